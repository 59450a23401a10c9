use gizmo_apps::recorder::{Event, Recorder, Recording, Refused, Settings};
use midi_wire::{Note, U7};
use proptest::prelude::*;

use crate::{Stage, seeded};

fn event(pulse: u16, key: u8, velocity: u8) -> Event {
    Event::new(pulse, Note::masked(key), U7::masked(velocity))
}

fn stage() -> Stage<Recorder> {
    let mut stage = Stage::new(Recorder::new());
    stage.engine.configure(Settings::default(), &mut stage.out);
    stage
}

#[test]
fn keys_go_to_the_nearer_pulse() {
    let mut stage = stage();
    stage.engine.record(&mut stage.out);
    stage
        .wait(2010)
        .midi(&[0x90, 60, 1])
        .wait(1)
        .midi(&[0x90, 0, 2])
        .wait(1985)
        .midi(&[0x80, 0, 0]);
    stage.engine.stop(&mut stage.out);
    let recording = stage.engine.recording();
    let expected = [event(0, 60, 1), event(1, 0, 2), event(96, 0, 0), event(96, 60, 0)];
    assert_eq!((Vec::from_iter(recording.events()), recording.measures()), (expected.into(), 1));
    assert!(stage.tape().is_silent());
}

#[test]
fn an_event_that_does_not_fit_says_why() {
    let mut recording = Recording::new();
    assert_eq!(recording.push(event(2016, 60, 1)), Err(Refused::TooLate));
    (0..72).for_each(|key| recording.push(event(2015, key, 1)).unwrap());
    assert_eq!(recording.push(event(2015, 99, 1)), Err(Refused::Full));
    assert_eq!(recording.push(event(2014, 0, 0)), Err(Refused::OutOfOrder));
    (0..72).for_each(|key| recording.push(event(2016, key, 0)).unwrap());
    assert_eq!((recording.events().count(), recording.measures()), (144, 21));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_72_notes_fit_and_read_back(
        notes in prop::collection::vec((0..2016_u16, 0..=2016_u16, 0..128_u8, 1..128_u8), 0..=72),
    ) {
        let pair = |&(on, off, key, velocity)| [event(on, key, velocity), event(off, key, 0)];
        let mut events: Vec<_> = notes.iter().flat_map(pair).collect();
        events.sort_by_key(|event| event.pulse);
        let mut recording = Recording::new();
        for &event in &events {
            prop_assert_eq!(recording.push(event), Ok(()));
        }
        prop_assert_eq!(Vec::from_iter(recording.events()), events);
    }

    #[test]
    fn any_bytes_play_and_fall_silent(bytes in any::<[u8; Recording::BYTES]>()) {
        let mut stage = stage();
        *stage.engine.recording_mut().as_bytes_mut() = bytes;
        // With repeats of its own it could play for an hour.
        stage.engine.recording_mut().as_bytes_mut()[0] &= 0x0F;
        stage.engine.start(&mut stage.out);
        prop_assert!(stage.wait(42_100).tape().is_silent());
    }
}
