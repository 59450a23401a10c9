//! An effect that times its own notes, in an edition of its own.

use gizmo_device::apps::effects::{Effect, Effects, Names, Number};
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Guest;
use gizmo_shell::sim::{Cable, Simulator};

/// Sends Tune Request 50 ms after a key.
#[derive(Debug)]
pub struct Late {
    now: Instant,
    due: Option<Instant>,
}

impl Engine for Late {
    fn play(&mut self, _: Voice, _: Channel, _: Note, _: U7, _: &mut impl Sink) {
        self.due = Some(self.now.after(50 * MILLISECOND));
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.now = now;
        if now.take_due(&mut self.due) {
            out.send(Message::TuneRequest).unwrap();
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.due
    }
}

impl Effect for Late {
    const NUMBER: Number = Number::guest(Guest::Fourth);
    const NAMES: Names = gizmo_device::names!("late", "LATE", "L");
    const KEYS: &[Key] = &[];
    const MENU: Menu = menu![options::ITEM];

    fn new(_: u8, _: u16) -> Self {
        Self { now: Instant::ZERO, due: None }
    }

    fn configure(&mut self, _: &Settings) {}
}

gizmo_device::guests! {
    enum Guests { Late }
}

gizmo_shell::edition! {
    struct Timed { apps: [Effects<Guests>], rack: Effects<Guests> }
}

#[test]
fn a_run_waits_for_a_guests_deadline() {
    let mut gizmo = Simulator::<Timed>::new(Cable::Instant);
    gizmo.set("effects.chain", "late").unwrap();
    gizmo.launch("effects", None).unwrap();
    gizmo.midi_in(&[0x90, 60, 100, 60, 0]);
    assert!(gizmo.has_more_to_play());
    gizmo.run_until(60_000);
    assert!(gizmo.drain_output().eq([(50_000, 0xF6)]));
    assert!(!gizmo.has_more_to_play());
}
