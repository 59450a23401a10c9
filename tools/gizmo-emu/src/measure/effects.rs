//! Measurements of the Mega's chain of effects.

use std::collections::BTreeSet;
use std::time::Duration;

use midi_wire::Message;

use super::Drums;
use super::applications::{SEQUENCER, fill_a_new_sequence};
use super::{Spread, send_spaced};
use crate::{BYTE_TIME, Board, Button, Emulator, Image, Machine, Player, Rig, ms};

/// In the root menu.
const EFFECTS: usize = 9;

/// Chains for [`notes_through`]. They have every effect that answers each key at once, and each is slow in its own way.
pub const CHAINS: [[usize; 4]; 8] = [
    // Triple, triad, ADT, double: the most notes.
    [3, 5, 2, 1],
    // Rounder, triad, scale, triple: the most work for the first note.
    [8, 5, 9, 3],
    // Echo, looper, rounder, scale: every pool.
    [6, 7, 8, 9],
    // Rounder, scale, triad, echo: each pulse goes all the way down.
    [8, 9, 5, 6],
    // Triad, rounder, ADT, drums: a bend is copied twice.
    [5, 8, 2, 4],
    // Triad, echo, double, looper: a key's notes are ended among many echoes.
    [5, 6, 1, 7],
    // Zone, chord, velocity, map.
    [10, 12, 16, 18],
    // Velocity, zone, scale, hold: each note is timed.
    [16, 10, 9, 17],
];

/// Chains for [`ram_left_by`]: those that take the stack deepest.
pub const HEAVY_CHAINS: [[usize; 4]; 3] = [
    // Arp, humanize, hold, map.
    [11, 15, 17, 18],
    // Euclid, and three arpeggiators.
    [13, 11, 11, 11],
    // Echo, rounder, chord, LFO.
    [6, 8, 12, 19],
];

/// Notes through the Mega's effects, which are given by their places in its list: from the end of
/// the last byte in to the end of the first message that answers it. The chain must delay nothing.
pub fn notes_through(machine: Machine, effects: &[usize], time: Duration) -> Spread {
    let gizmo = &mut *machine.booted();
    play_chain(gizmo, effects);

    let since = gizmo.now();
    // Far enough apart for the longest answer to have left, and never when an echo is due.
    send_spaced(gizmo, time, ms(110)..ms(112), |n| {
        [if n % 2 == 0 { 0x90 } else { 0x80 }, 53 + (n / 2 % 5) as u8, 100]
    });
    let [input, output] =
        [&gizmo.log().input, &gizmo.log().output].map(|wire| wire.messages(since));
    Spread::of(input.iter().filter_map(|sent| {
        let mut later = output.iter().filter(|answer| answer.end >= sent.end + 2 * BYTE_TIME);
        let answer =
            later.find(|answer| !matches!(answer.message, Message::ControlChange { .. }))?;
        // A release has no answer if an echo of the same pitch outlasts it.
        Some(answer.end - sent.end).filter(|&delay| delay < ms(10))
    }))
}

/// From the root menu, puts effects into the chain by their places in its list, and goes.
pub(super) fn play_chain(gizmo: &mut dyn Rig, effects: &[usize]) {
    gizmo.choose(EFFECTS);
    for (stage, &effect) in (1..).zip(effects) {
        [stage, effect].into_iter().for_each(|position| gizmo.choose(position));
    }
    gizmo.choose(0);
}

/// How many bytes of RAM stay untouched while twelve tracks and then twelve drums play through a chain,
/// under a flood of keys, pedals and bends, and are left.
pub fn ram_left_by(effects: &[usize]) -> usize {
    let gizmo = &mut Emulator::booted(&Image::release(Board::Mega));
    play_chain(gizmo, effects);
    gizmo.press(Button::Back);
    // AFTER APPS and PLAY ALONG follow the settings of the later effects that are in the chain.
    let later = BTreeSet::from_iter(effects.iter().filter(|&&effect| effect >= 10)).len();
    [10 + later, 1, 11 + later, 1].into_iter().for_each(|position| gizmo.choose(position));
    gizmo.press(Button::Back);
    gizmo.choose(SEQUENCER);
    fill_a_new_sequence(gizmo);
    gizmo.press(Button::Select);
    gizmo.wait(ms(1400));
    play_along_and_leave(gizmo);
    gizmo.play_twelve_drums();
    play_along_and_leave(gizmo);
    gizmo.untouched_ram()
}

fn play_along_and_leave(gizmo: &mut dyn Rig) {
    gizmo.hold_both();
    for key in 30..70 {
        gizmo.midi(&[0x90, key, 100, key - 6, 0, 0xE0, 0, key, 0xB0, 64, key % 8 * 16]);
        gizmo.wait(ms(37));
    }
    gizmo.midi(&[0xB0, 123, 0, 120, 0]);
    (0..4).for_each(|_| gizmo.press(Button::Back));
}
