//! Sending the values of knobs.

use gizmo_apps::Voices;
use gizmo_apps::control::{Sender, Target};
use gizmo_clock::Instant;
use midi_wire::{Channel, U14};

use crate::Tape;

#[test]
fn a_value_that_finds_the_wire_full_is_tried_again_or_replaced() {
    let mut out = Voices::<_, 1>::new(Tape { room: Some(0), ..Tape::default() });
    let mut sender = Sender::<2>::new(Some(Channel::FIRST));
    for (control, target) in [(0, Target::Bend), (1, Target::Pressure)] {
        sender.assign(control, &target);
        sender.turn(control, U14::MAX);
    }
    sender.advance(Instant::ZERO, &mut out);
    sender.turn(0, U14::CENTER);
    out.wire_mut().room = None;
    while let Some(deadline) = sender.deadline() {
        sender.advance(deadline, &mut out);
    }
    assert_eq!(out.wire().bytes(), [0xE0, 0, 64, 0xD0, 127]);
    assert!(!sender.is_waiting());
}
