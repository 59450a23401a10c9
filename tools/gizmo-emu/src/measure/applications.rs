//! Measurements of the splitter, the effects and the step sequencer at work.

use std::time::Duration;

use midi_wire::{Channel, Message, Note, U7};

use super::figures::GENERATE;
use super::{Delivery, Spread, Steadiness, Thru, note, send_spaced};
use crate::{BYTE_TIME, Board, Button, Emulator, Image, Passage, Player, Pot, ms};

/// Positions in the root menu.
pub(super) const SEQUENCER: usize = 1;
const SPLIT: usize = 5;
const EFFECTS: usize = 9;
const TRACKS: u8 = 12;
const STEPS: u8 = 16;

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

/// Notes that the Mega's splitter moves from channel 1 to 2 or 3, from the end of the last byte in
/// to the end of the last byte out.
pub fn split_notes(time: Duration) -> Thru {
    let gizmo = &mut Emulator::booted(&Image::release(Board::Mega));
    // The list of Out channels begins with none.
    gizmo.set_option("OUT MIDI", 3);
    gizmo.choose(SPLIT);
    gizmo.hold(Button::Select);
    gizmo.choose(1);

    let since = gizmo.now();
    send_spaced(gizmo, time, ms(5)..ms(11), |n| {
        let [status, key, velocity] = note(n);
        [midi_wire::status::kind(status), key, velocity]
    });
    let [mut expected, mut output] =
        [&gizmo.log().input, &gizmo.log().output].map(|wire| wire.messages(since));
    for Passage { message, .. } in &mut expected {
        let is_left = message.to_parts().1 < Note::MIDDLE_C.get();
        *message = message.with_channel(Channel::masked(if is_left { 1 } else { 2 }));
    }
    for passage in expected.iter_mut().chain(&mut output) {
        if let Message::NoteOff { velocity, .. } = &mut passage.message {
            *velocity = U7::MIN;
        }
    }
    let (delivery, pairs) = Delivery::of(&expected, &output);
    Thru { delay: Spread::of(pairs.iter().map(|(sent, out)| out.end - sent.end)), delivery }
}

/// Notes through the Mega's effects, which are given by their places in its list: from the end of
/// the last byte in to the end of the first message that answers it. The chain must delay nothing.
pub fn notes_through(effects: &[usize], time: Duration) -> Spread {
    let gizmo = &mut Emulator::booted(&Image::release(Board::Mega));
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
pub(super) fn play_chain(gizmo: &mut Emulator, effects: &[usize]) {
    gizmo.choose(EFFECTS);
    for (stage, &effect) in (1..).zip(effects) {
        [stage, effect].into_iter().for_each(|position| gizmo.choose(position));
    }
    gizmo.choose(0);
}

/// The generated clock under the heaviest load, and evidence of that load.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LoadedClock {
    /// The clock, at 120 BPM.
    pub clock: Steadiness,
    /// How many Note Ons there were for each sixteenth.
    pub notes_a_step: f64,
    /// How many bytes the save wrote.
    pub writes: usize,
    /// How often the picture changed while a menu item was on show.
    pub scrolls: usize,
    /// How many of those times were during the save. An Uno shows `WAIT` instead.
    pub scrolls_while_saving: usize,
}

/// The generated clock while twelve full tracks play, the sequence is saved, and a menu scrolls.
pub fn loaded_clock(board: Board) -> LoadedClock {
    let gizmo = &mut Emulator::booted(&Image::release(board));
    gizmo.set_option("CLOCK", GENERATE);
    if board == Board::Mega {
        gizmo.set_option("MENU DELAY", 0);
    }
    gizmo.choose(SEQUENCER);
    fill_a_new_sequence(gizmo);
    // It starts with the next measure.
    gizmo.press(Button::Select);
    gizmo.wait(ms(2000));

    let (since, written) = (gizmo.now(), gizmo.log().eeprom_writes.len());
    gizmo.hold(Button::Select);
    // SAVE, and then the first slot.
    gizmo.choose(if board == Board::Mega { 12 } else { 6 });
    gizmo.press(Button::Select);
    if board == Board::Uno {
        gizmo.wait(ms(2000));
    }
    // RESET TRACK, which is too long for the display.
    gizmo.hold(Button::Select);
    gizmo.press(Button::Middle);
    let scrolls = changes_of_picture(gizmo, ms(4000));

    let (log, steps) = (gizmo.log(), (gizmo.now() - since).div_duration_f64(ms(125)));
    let mut notes = log.output.messages(since);
    notes.retain(|note| matches!(note.message.normalized(), Message::NoteOn { .. }));
    let saved = log.eeprom_writes.last().map_or(since, |write| write.at);
    LoadedClock {
        clock: Steadiness::of(&log.output.clocks(since), 24 * 120),
        notes_a_step: notes.len() as f64 / steps,
        writes: log.eeprom_writes.len() - written,
        scrolls: scrolls.len(),
        scrolls_while_saving: scrolls.iter().filter(|&&at| at < saved).count(),
    }
}

/// From the slot chooser, enters a different note at every step of every track.
pub(super) fn fill_a_new_sequence(gizmo: &mut Emulator) {
    gizmo.choose(0);
    gizmo.choose(0);
    for track in 0..TRACKS {
        gizmo.turn(Pot::Left, (2 * u16::from(track) + 1) * 512 / u16::from(TRACKS));
        for step in 0..STEPS {
            let key = 8 * track + step;
            gizmo.midi(&[0x90, key, 100, key, 0]);
            gizmo.wait(ms(5));
        }
    }
}

fn changes_of_picture(gizmo: &mut Emulator, time: Duration) -> Vec<Duration> {
    let (end, mut changes) = (gizmo.now() + time, Vec::new());
    while gizmo.now() < end {
        let before = gizmo.screen();
        gizmo.wait(ms(20));
        changes.extend((gizmo.screen() != before).then(|| gizmo.now()));
    }
    changes
}
