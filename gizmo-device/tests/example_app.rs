//! The application in the guide does what the guide says.
#![cfg(all(feature = "sim", feature = "example"))]

use gizmo_device::sim::{Cable, Simulator};

#[test]
fn both_notes_end_though_the_interval_has_changed() {
    let mut gizmo = Simulator::new(Cable::Instant);
    gizmo.launch("example", None).unwrap();
    gizmo.midi_in(&[0x90, 60, 100]);
    gizmo.set("example.semitones", "4").unwrap();
    gizmo.midi_in(&[0x80, 60, 64]);
    let wire: Vec<_> = gizmo.drain_output().map(|(_, byte)| byte).collect();
    assert_eq!(wire, [0x90, 60, 100, 0x90, 67, 100, 0x80, 60, 64, 0x80, 67, 64]);
}
