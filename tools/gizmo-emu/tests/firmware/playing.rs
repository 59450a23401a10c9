//! Things that a player does in many tests, and ways to hear the result.

use std::time::Duration;

use gizmo_emu::{Button, Emulator, Player, ms, us};
use gizmo_testing::Synth;
use midi_wire::{Message, status};

/// Positions in the root menu, the arpeggiator's menu and the CLOCK option's list.
pub const ARPEGGIATOR: usize = 0;
pub const UP: usize = 0;
pub const DOWN: usize = 1;
pub const UP_DOWN: usize = 2;
pub const ASSIGN: usize = 4;
pub const CHORD: usize = 5;
pub const FIRST_SAVED: usize = 6;
pub const CREATE: usize = 16;
pub const USE: usize = 0;
pub const CONSUME: usize = 1;

pub const C_MAJOR: [u8; 3] = [60, 64, 67];

/// One pulse at 150 BPM, which no one could take for the default tempo.
pub const PULSE: Duration = us(16_667);

/// Strikes keys on channel 1, or with a velocity of 0 lets them go.
pub fn keys(gizmo: &mut dyn Player, keys: &[u8], velocity: u8) {
    for &key in keys {
        gizmo.midi(&[status::NOTE_ON, key, velocity]);
    }
    gizmo.wait(ms(10));
}

/// Sends Start.
pub fn start(gizmo: &mut dyn Player) {
    gizmo.midi(&[status::START]);
    gizmo.wait(ms(5));
}

/// Sends the clock for so many sixteenth notes.
pub fn steps(gizmo: &mut dyn Player, count: usize) {
    pulses(gizmo, 6 * count);
}

pub fn pulses(gizmo: &mut dyn Player, count: usize) {
    for _ in 0..count {
        gizmo.midi(&[status::CLOCK]);
        gizmo.wait(PULSE);
    }
}

/// From the root menu, starts playing one of the arpeggiator's patterns.
pub fn arpeggiate(gizmo: &mut dyn Player, pattern: usize) {
    gizmo.choose(ARPEGGIATOR);
    gizmo.choose(pattern);
}

/// From the root menu, enters the manual's pattern 1 2 2 3 4 2 3, and stops at the choice of slot.
pub fn enter_the_manuals_pattern(gizmo: &mut dyn Player) {
    gizmo.choose(ARPEGGIATOR);
    gizmo.choose(CREATE);
    // The first is the root.
    for key in [48, 48, 50, 50, 52, 53, 50, 52] {
        keys(gizmo, &[key], 100);
        keys(gizmo, &[key], 0);
    }
    gizmo.hold(Button::Select);
}

/// The pitches that were struck from `since` on.
pub fn pitches(gizmo: &Emulator, since: Duration) -> Vec<u8> {
    let messages = gizmo.log().output.messages(since).into_iter();
    messages
        .filter_map(|passage| match passage.message.normalized() {
            Message::NoteOn { note, .. } => Some(note.get()),
            _ => None,
        })
        .collect()
}

/// The channel and pitch of each note that was started and not ended.
pub fn sounding(gizmo: &Emulator) -> Vec<(u8, u8)> {
    Synth::after(&gizmo.log().output.bytes(ms(0))).sounding()
}

/// Asserts that a note on channel 2 passes at once.
#[track_caller]
pub fn assert_midi_passes(gizmo: &mut Emulator) {
    let (since, note) = (gizmo.now(), [0x91, 60, 100, 0x81, 60, 64]);
    gizmo.midi(&note);
    gizmo.wait(ms(3));
    let heard = gizmo.log().output.messages(since).into_iter();
    assert_eq!(
        heard.flat_map(|passage| passage.message.to_bytes().to_vec()).collect::<Vec<_>>(),
        note
    );
}
