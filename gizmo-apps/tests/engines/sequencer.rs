use gizmo_apps::sequencer::{
    BASIC_BYTES, FULL_BYTES, Field, Layout, Sequence, Sequencer, Settings, Step, TrackType,
};
use gizmo_clock::{Clock, Instant, Tempo};
use midi_wire::{Note, U7, U14};
use proptest::prelude::*;

use crate::{Engine, Stage, seeded};

fn note(key: u8, velocity: u8) -> Step {
    Step::note(Note::masked(key), U7::masked(velocity))
}

fn playing<const BYTES: usize, const N: usize>(bytes: &[u8]) -> Stage<Sequencer<BYTES, N>> {
    let mut stage = Stage::new(Sequencer::new());
    stage.engine.configure(Settings::default(), &mut stage.out);
    stage.engine.sequence_mut().as_bytes_mut().copy_from_slice(&bytes[..BYTES]);
    stage.engine.start();
    stage
}

#[test]
fn the_stored_form_is_as_documented() {
    let mut sequence: Sequence = Sequence::new(Layout::Steps24);
    sequence.set(0, Field::MUTE, 1);
    sequence.set(0, Field::CHANNEL, 16);
    sequence.set(1, Field::FADER, 9);
    sequence.set(1, Field::PATTERN, 0b0101);
    sequence.set(1, Field::TRANSPOSABLE, 0);
    sequence.set_type(2, TrackType::Nrpn, U14::masked(0x2001));
    sequence.set_step(0, 0, note(60, 100));
    sequence.set_step(7, 23, Step::TIE);
    sequence.set_repeats(12);
    sequence.set_next_slot(Some(8));
    let set = sequence.as_bytes().iter().copied().enumerate().filter(|&(_, byte)| byte != 0);
    let header = [(0, 0x32), (6, 0x02), (7, 0x10), (9, 0x02)];
    let rest = [(38, 0x64), (39, 0x1E), (373, 2), (375, 0x1A), (376, 0x60), (386, 12), (387, 9)];
    assert_eq!(Vec::from_iter(set), [&header[..], &rest].concat());
}

#[test]
fn a_control_tracks_number_is_safe_from_the_settings_for_notes() {
    let mut sequence: Sequence = Sequence::new(Layout::Steps16);
    sequence.set_type(11, TrackType::Rpn, U14::MAX);
    sequence.set(11, Field::LENGTH, 5);
    sequence.set(11, Field::VELOCITY, 5);
    assert_eq!((sequence.number(11), sequence.get(11, Field::VELOCITY)), (U14::MAX, 0));
    sequence.reset_track(11);
    assert_eq!(sequence, Sequence::new(Layout::Steps16));
}

#[test]
fn notes_of_different_lengths_end_in_turn_and_a_tie_wraps_round() {
    let mut sequence: Sequence = Sequence::new(Layout::Steps16);
    for (track, length) in [(0, 81), (1, 0), (2, 41), (3, 41)] {
        sequence.set_step(track, 15, note(60 + track, 100));
        sequence.set(track, Field::LENGTH, length);
    }
    sequence.set_step(3, 0, Step::TIE);
    let mut stage = playing::<FULL_BYTES, 2>(sequence.as_bytes());
    assert_eq!(
        stage.wait(2200).tape().keys(0x80),
        [(1875, 61), (1926, 62), (1976, 60), (2051, 63)]
    );
}

#[test]
fn a_swung_step_that_overruns_the_bar_line_is_not_the_first() {
    let mut sequence: Sequence = Sequence::new(Layout::Steps16);
    sequence.set_step(0, 0, note(60, 100));
    sequence.set_step(0, 1, note(61, 100));
    let mut stage = playing::<FULL_BYTES, 2>(sequence.as_bytes());
    let mut clock = Clock::new();
    clock.set_swing(99);
    clock.seek(15);
    // The pulses come sooner than their period says, as when a master speeds up.
    for pulse in 0..=6 {
        let now = Instant::from_micros(pulse * 20_000);
        clock.pulse(now, Tempo::DEFAULT.period());
        while let Some(tick) = clock.poll(now) {
            stage.engine.tick(tick, &clock, &mut stage.out);
        }
    }
    assert_eq!(stage.take_notes(), [60]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_change_touches_nothing_else(
        bytes in any::<[u8; FULL_BYTES]>(), track in 0..14_u8, step in 0..66_u8, key in 0..128_u8,
    ) {
        let Some(old) = Sequence::from_bytes(bytes) else { return Ok(()) };
        let mut new = old.clone();
        new.set_step(track, step, note(key, key));
        for (t, s) in (0..old.tracks()).flat_map(|t| (0..old.steps()).map(move |s| (t, s))) {
            let expected = if (t, s) == (track, step) { note(key, key) } else { old.step(t, s) };
            prop_assert_eq!(new.step(t, s), expected);
            prop_assert_eq!(new.occupied(t, s / 4 * 4) >> (3 - s % 4) & 1 == 0, expected == Step::REST);
        }
        new.set_step(track, step, old.step(track, step));
        prop_assert_eq!(new, old);
    }

    #[test]
    fn any_bytes_play_and_fall_silent(bytes in any::<[u8; FULL_BYTES]>(), millis in 0..3000_u32) {
        let mut stage = playing::<FULL_BYTES, 2>(&bytes);
        stage.wait(millis);
        stage.engine.stop(&mut stage.out);
        prop_assert!(stage.tape().is_silent());
    }

    #[test]
    fn a_basic_sequencer_plays_as_a_full_one_does(mut bytes in any::<[u8; FULL_BYTES]>()) {
        bytes[BASIC_BYTES..].fill(0);
        prop_assume!(!Sequence::from_bytes(bytes).is_some_and(|full| full.is_extended()));
        let (mut basic, mut full) =
            (playing::<BASIC_BYTES, 1>(&bytes), playing::<FULL_BYTES, 2>(&bytes));
        prop_assert_eq!(&basic.wait(2500).tape().written, &full.wait(2500).tape().written);
    }
}

#[test]
fn only_a_muted_control_track_keeps_its_values_through_a_change_of_type() {
    use TrackType::{Bend, Controller, Notes};
    let cases = [
        (Bend, 1, Controller, true),
        (Bend, 0, Controller, false),
        (Bend, 1, Notes, false),
        (Notes, 1, Bend, false),
    ];
    for (old, mute, new, keeps) in cases {
        let (mut sequence, value): (Sequence, _) =
            (Sequence::new(Layout::Steps16), Step::value(U14::MIN));
        sequence.set_type(2, old, U14::MIN);
        sequence.set_step(2, 5, value);
        sequence.set(2, Field::MUTE, mute);
        sequence.set_type(2, new, U14::masked(74));
        assert_eq!((sequence.step(2, 5) == value, sequence.get(2, Field::MUTE)), (keeps, 0));
        assert_eq!(sequence.track_type(2), new);
    }
}
