//! The thru facility.

use gizmo_apps::thru::{Chord, ChordLearner, Settings, Thru};
use gizmo_apps::{Engine, Voice};
use midi_wire::{Channel, Event, Note, Parser};
use proptest::prelude::*;

use crate::{Stage, seeded};

fn thru(change: impl FnOnce(&mut Settings)) -> Stage<Thru> {
    let (mut stage, mut settings) = (Stage::new(Thru::new()), Settings::default());
    change(&mut settings);
    stage.engine.configure(settings);
    stage
}

fn chord(keys: &[u8]) -> Chord {
    keys.iter().copied().map(Note::masked).collect()
}

/// The status and first data byte of each message that `input` gives.
fn answer(stage: &mut Stage<Thru>, input: &[u8]) -> Vec<(u8, u8)> {
    let before = stage.tape().written.len();
    stage.midi(input).tape().written[before..]
        .iter()
        .map(|(_, bytes)| (bytes[0], bytes[1]))
        .collect()
}

#[test]
fn everything_is_readdressed() {
    let mut stage = thru(|settings| settings.channel = Channel::from_number(3));
    stage.midi(&[0x95, 60, 1, 0x96, 62, 2, 0xA5, 60, 3, 0xB5, 7, 4, 0xC6, 5, 0xD6, 6, 0xE6, 7, 8]);
    let expected =
        [0x92, 60, 1, 0x92, 62, 2, 0xA2, 60, 3, 0xB2, 7, 4, 0xC2, 5, 0xD2, 6, 0xE2, 7, 8];
    assert_eq!(stage.tape().bytes(), expected);
    assert_eq!(answer(&mut thru(|off| off.channel = None), &[0x90, 60, 1, 0xC0, 1]), []);
}

#[test]
fn extra_notes_repeat_ons_and_offs_but_not_pressure() {
    let mut stage = thru(|settings| settings.extra_notes = 2);
    assert_eq!(answer(&mut stage, &[0x90, 67, 90]), [(0x90, 67); 3]);
    assert_eq!(answer(&mut stage, &[0xA0, 67, 90]), [(0xA0, 67)]);
    assert_eq!(answer(&mut stage, &[0x80, 67, 90]), [(0x80, 67); 3]);
}

#[test]
fn notes_take_the_channels_in_turn_and_end_the_note_that_was_there() {
    let mut stage = thru(|settings| {
        (settings.channel, settings.extra_channels) = (Channel::from_number(15), 2);
    });
    let dealt = answer(&mut stage, &[0x90, 1, 9, 2, 9, 3, 9, 4, 9]);
    assert_eq!(dealt, [(0x9E, 1), (0x9F, 2), (0x90, 3), (0x8E, 1), (0x9E, 4)]);
    assert_eq!(answer(&mut stage, &[0xA0, 1, 9, 2, 9]), [(0xAF, 2)]);
    assert_eq!(answer(&mut stage, &[0x80, 1, 0, 3, 0, 4, 0]), [(0x80, 3), (0x8E, 4)]);
    assert_eq!(answer(&mut stage, &[0x90, 5, 9]), [(0x8F, 2), (0x9F, 5)]);
}

#[test]
fn controls_are_copied_to_every_channel_in_use() {
    let mut stage = thru(|settings| (settings.extra_channels, settings.extra_notes) = (2, 5));
    for input in [&[0xB0, 1, 9][..], &[0xB0, 64, 127], &[0xB0, 64, 0], &[0xC0, 9], &[0xE0, 9, 9]] {
        let copies = [0, 1, 2].map(|channel| (input[0] + channel, input[1]));
        assert_eq!(answer(&mut stage, input), copies);
    }
}

#[test]
fn a_chord_is_built_on_the_key_as_far_as_the_keyboard_goes() {
    let mut stage = thru(|settings| settings.chord = chord(&[67, 60, 63, 60]));
    assert_eq!(answer(&mut stage, &[0x90, 50, 9]), [(0x90, 50), (0x90, 53), (0x90, 57)]);
    assert_eq!(answer(&mut stage, &[0xA0, 50, 9]), [(0xA0, 50), (0xA0, 53), (0xA0, 57)]);
    assert_eq!(answer(&mut stage, &[0x90, 124, 9]), [(0x90, 124), (0x90, 127)]);
    assert_eq!(answer(&mut stage, &[0x80, 50, 0]), [(0x80, 50), (0x80, 53), (0x80, 57)]);
}

#[test]
fn a_chords_other_notes_are_neither_dealt_nor_repeated() {
    let mut stage = thru(|settings| {
        (settings.chord, settings.extra_channels, settings.extra_notes) = (chord(&[0, 7]), 1, 1);
    });
    assert_eq!(answer(&mut stage, &[0x90, 40, 9]), [(0x90, 40), (0x90, 40), (0x90, 47)]);
    assert_eq!(answer(&mut stage, &[0x90, 50, 9]), [(0x91, 50), (0x91, 50), (0x90, 57)]);
    let stolen = [(0x80, 40), (0x80, 40), (0x90, 60), (0x90, 60), (0x90, 67)];
    assert_eq!(answer(&mut stage, &[0x90, 60, 9]), stolen);
    assert_eq!(answer(&mut stage, &[0x80, 40, 0]), [(0x80, 47)]);
}

#[test]
fn a_chord_is_learned_when_its_last_key_goes_up() {
    let learn = |bytes: &[u8]| {
        let (mut learner, mut learned) = (ChordLearner::new(), Vec::new());
        Parser::new().feed(bytes, |event| {
            if let Event::Message(message) = event {
                learned.extend(learner.push(message));
            }
        });
        learned
    };
    assert_eq!(learn(&[0x90, 40, 0, 64, 9, 60, 9, 64, 0, 67, 9, 60, 0]), []);
    assert_eq!(learn(&[0x90, 64, 9, 60, 9, 64, 0, 67, 9, 60, 0, 67, 0]), [chord(&[60, 64, 67])]);

    let ten_keys = |velocity| (1..=10).rev().flat_map(move |key| [0x90, key, velocity]);
    let learned = learn(&ten_keys(9).chain(ten_keys(0)).collect::<Vec<_>>());
    assert_eq!(learned[0].notes(), [3, 4, 5, 6, 7, 8, 9, 10].map(Note::masked));
}

#[test]
fn a_short_note_is_stretched_and_its_bounces_ignored() {
    let mut stage = thru(|settings| settings.debounce_millis = 100);
    stage.midi(&[0x90, 36, 99]).wait(5).midi(&[0x90, 36, 0, 38, 99]).wait(5);
    stage.midi(&[0x90, 36, 20]).wait(5).midi(&[0x90, 36, 0]).wait(85);
    stage.midi(&[0x90, 36, 99]).wait(200).midi(&[0x90, 36, 0, 38, 0]);
    assert_eq!(stage.tape().keys(0x90), [(0, 36), (5, 38), (100, 36)]);
    assert_eq!(stage.tape().keys(0x80), [(100, 36), (300, 36), (300, 38)]);
}

#[test]
fn a_pad_that_bounces_and_stays_down_sounds_until_it_is_let_go() {
    let mut stage = thru(|settings| settings.debounce_millis = 100);
    stage.midi(&[0x90, 36, 99, 36, 0]).wait(9).midi(&[0x90, 36, 50]).wait(491).midi(&[0x90, 36, 0]);
    assert_eq!(
        (stage.tape().keys(0x90), stage.tape().keys(0x80)),
        (vec![(0, 36)], vec![(500, 36)])
    );
}

#[test]
fn releasing_all_keys_does_not_wait_for_the_debounce() {
    let mut stage = thru(|settings| (settings.debounce_millis, settings.extra_channels) = (255, 3));
    stage.midi(&[0x90, 36, 99, 38, 99]);
    stage.engine.release(Voice::ALL_KEYS, &mut stage.out);
    assert_eq!(stage.tape().keys(0x80), [(0, 36), (0, 38)]);
}

#[test]
fn a_value_is_not_sent_after_its_parameter_number_was_lost() {
    let mut stage = thru(|_| {});
    stage.out.wire_mut().room = Some(0);
    (10..26).for_each(|controller| _ = stage.midi(&[0xB0, controller, 1]));
    stage.midi(&[0xB0, 99, 1]).out.wire_mut().room = None;
    assert_eq!(stage.wait(50).tape().written.len(), 16);
    assert_eq!(answer(&mut stage, &[0xB0, 98, 2, 6, 3]), [(0xB0, 98)]);
    assert_eq!(answer(&mut stage, &[0xB0, 99, 1, 6, 3]), [(0xB0, 99), (0xB0, 6)]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn notes_end_in_any_combination_on_any_wire(
        moves in prop::collection::vec(
            (0..2_u8, 0..48_u8, any::<bool>(), 0..4_u32, prop::option::of(0..9_usize), any::<[u8; 5]>()),
            0..120,
        ),
    ) {
        let mut stage = Stage::new(Thru::new());
        for (channel, key, is_down, pause, room, [change, out, channels, notes, interval]) in moves {
            if change < 40 {
                let mut settings = Settings::default();
                (settings.channel, settings.debounce_millis) = (Channel::from_number(out % 18), change * 6);
                (settings.extra_channels, settings.extra_notes) = (channels % 18, notes % 34);
                settings.chord = chord(&[0, interval % 12, interval]);
                stage.engine.configure(settings);
            }
            stage.out.wire_mut().room = room;
            stage.midi(&[0x90 + channel, key, is_down.into()]).wait(pause);
        }
        stage.out.wire_mut().room = None;
        (0..48).for_each(|key| _ = stage.midi(&[0x80, key, 0, 0x81, key, 0]));
        prop_assert!(stage.wait(256).tape().is_silent());
    }
}
