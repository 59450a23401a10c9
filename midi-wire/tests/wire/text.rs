//! Conversions from text and from bytes, and extreme arguments.

use midi_wire::{BendRange, Channel, Message, MessageError, Note, Relative, U7, U14, controller};
use proptest::prelude::*;

use crate::{any_message, seeded};

#[test]
fn a_note_is_read_by_name_or_number() {
    let names =
        [("C4", 60), ("C#4", 61), ("db4", 61), ("B♭3", 58), ("bb3", 58), ("b3", 59), ("Cb4", 59)];
    for (name, key) in names.into_iter().chain([("A4", 69), ("C-1", 0), ("G9", 127), ("60", 60)]) {
        assert_eq!(name.parse(), Ok(Note::masked(key)), "{name}");
    }
    for wrong in ["", "C", "H4", "G#9", "Cb-1", "128", "-1", "C##4", "C4 ", "C+4", "é4", "C127"] {
        let error = wrong.parse::<Note>().unwrap_err().to_string();
        assert_eq!(error, "expected a note from C-1 to G9, or a number from 0 to 127", "{wrong}");
    }
    for note in (0..128).map(Note::masked) {
        assert_eq!([format!("{note}").parse(), format!("{note:#}").parse()], [Ok(note); 2]);
    }
    assert_eq!(format!("[{:<5}]", Note::masked(1)), "[C#-1 ]");
}

#[test]
fn a_channel_converts_by_its_number() {
    assert_eq!((Channel::try_from(10), "10".parse()), (Ok(Channel::DRUMS), Ok(Channel::DRUMS)));
    assert_eq!(
        (Channel::DRUMS.to_string(), Channel::from_index(9)),
        ("10".into(), Some(Channel::DRUMS))
    );
    assert_eq!("0".parse::<Channel>().unwrap_err().to_string(), "expected a channel from 1 to 16");
    assert!("128".parse::<U7>().is_err() && "16383".parse() == Ok(U14::MAX));
}

#[test]
fn bytes_that_are_not_one_message_say_why() {
    use MessageError::{BadData, NoSuchStatus, WrongLength};
    let cases: [(&[u8], _); 6] = [
        (&[], NoSuchStatus),
        (&[60, 100], NoSuchStatus),
        (&[0xF0, 0xF7], NoSuchStatus),
        (&[0x90, 60], WrongLength),
        (&[0xF8, 0], WrongLength),
        (&[0x90, 60, 0xF8], BadData),
    ];
    cases.into_iter().for_each(|(bytes, why)| assert_eq!(Message::try_from(bytes), Err(why)));
    let note = Message::try_from(&[0x91, 60, 100][..]).unwrap();
    assert_eq!(note.to_string(), "channel 2 note on C4 velocity 100");
}

#[test]
fn controllers_have_the_specifications_numbers() {
    use controller::{
        BANK_SELECT_FINE, BRIGHTNESS, EXPRESSION, GENERAL_PURPOSE_5, PHASER_DEPTH, POLY_ON,
    };
    let numbers =
        [EXPRESSION, BANK_SELECT_FINE, BRIGHTNESS, GENERAL_PURPOSE_5, PHASER_DEPTH, POLY_ON];
    assert_eq!(numbers.map(U7::get), [11, 32, 74, 80, 95, 127]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_message_converts_from_its_bytes(message in any_message()) {
        prop_assert_eq!(Message::try_from(&*message.to_bytes()), Ok(message));
    }

    #[test]
    fn any_text_is_a_note_or_is_refused(text in prop::collection::vec(prop::sample::select(&['C', 'b', '♭', '#', '-', '1', '9', 'é'][..]), 0..6)) {
        let note = String::from_iter(text).parse::<Note>();
        prop_assert!(note.ok().is_none_or(|note| note.to_string().parse() == Ok(note)));
    }

    #[test]
    fn extreme_steps_and_bends_stay_in_range(
        amount in prop_oneof![Just(i16::MIN), Just(i16::MAX), any::<i16>()],
        most in prop_oneof![Just(0), Just(255), any::<u8>()],
    ) {
        for way in [Relative::TwosComplement, Relative::SignMagnitude, Relative::BinaryOffset] {
            let steps = way.split(amount, most).map(|value| i32::from(way.decode(value)));
            prop_assert_eq!(steps.sum::<i32>(), i32::from(amount));
        }
        let range = BendRange { semitones: U7::masked(most), cents: U7::masked(most) };
        prop_assert!(i32::from(range.bend(amount).signed()) * i32::from(amount) >= 0);
    }
}
