//! Relative controllers, the bend range, sets of channels, and names.

use midi_wire::Relative::{BinaryOffset, SignMagnitude, TwosComplement};
use midi_wire::{BendRange, Change, Channel, Channels, Control, Parameter, U7, U14, Value};

#[test]
fn relative_steps_come_back_as_they_went_or_stop_at_the_ends() {
    for (encoding, lowest, ends) in [
        (TwosComplement, -64, [64, 63]),
        (SignMagnitude, -63, [127, 63]),
        (BinaryOffset, -64, [0, 127]),
    ] {
        assert_eq!([i8::MIN, i8::MAX].map(|steps| encoding.encode(steps).get()), ends);
        for steps in i8::MIN..=i8::MAX {
            assert_eq!(encoding.decode(encoding.encode(steps)), steps.clamp(lowest, 63));
        }
    }
    assert_eq!(SignMagnitude.decode(U7::masked(64)), 0);
}

#[test]
fn a_long_turn_is_split() {
    assert!(SignMagnitude.split(-32, 15).map(U7::get).eq([79, 79, 66]));
    assert_eq!(BinaryOffset.split(0, 15).count(), 0);
}

#[test]
fn the_bend_range_is_rpn_0() {
    let range = BendRange { semitones: U7::masked(1), cents: U7::masked(28) };
    assert_eq!(BendRange::from_control(range.to_control()), Some(range));
    let two = Change::Set(Value::Coarse(U7::masked(2)));
    let read = |parameter| BendRange::from_control(Control::Parameter(parameter, two));
    assert_eq!(read(BendRange::PARAMETER), Some(BendRange::DEFAULT));
    assert_eq!(read(Parameter::NonRegistered(U14::MIN)), None);
    assert_eq!([-999, -64, 0, 128].map(|cents| range.bend(cents).get()), [0, 4096, 8192, 16383]);
}

#[cfg(feature = "names")]
#[test]
fn general_midi_has_names() {
    use midi_wire::{Note, names};

    let programs = [0, 40, 73, 127].map(|number| names::program(U7::masked(number)));
    assert_eq!(programs, ["Acoustic Grand Piano", "Violin", "Flute", "Gunshot"]);
    let drums = [34, 35, 56, 81, 82].map(|key| names::drum(Note::masked(key)));
    assert_eq!(
        drums,
        [None, Some("Acoustic Bass Drum"), Some("Cowbell"), Some("Open Triangle"), None]
    );
}

#[test]
fn a_set_holds_just_the_channels_that_were_put_in() {
    for channel in Channel::all() {
        assert!(Channels::only(channel).iter().eq([channel]));
        let others = Channel::all().filter(|&other| other != channel);
        let mut set = Channels::ALL;
        set.remove(channel);
        assert!(set.iter().eq(others.clone()));
        assert_eq!(set, others.collect());
        assert_eq!(set.union(Channels::only(channel)), Channels::ALL);
        set.insert(channel);
        assert_eq!(set, Channels::ALL);
    }
}
