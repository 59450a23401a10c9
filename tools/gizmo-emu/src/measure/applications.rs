//! Measurements of the splitter and the step sequencer at work.

use std::time::Duration;

use midi_wire::{Channel, Message, Note, U7};

use super::figures::GENERATE;
use super::{Delivery, Spread, Steadiness, Thru, note, send_spaced};
use crate::{Button, Machine, Passage, Rig, ms};

/// Positions in the root menu.
pub(super) const SEQUENCER: usize = 1;
const SPLIT: usize = 5;
const TRACKS: u8 = 12;
const STEPS: u8 = 16;

/// Notes that the Mega's splitter moves from channel 1 to 2 or 3, from the end of the last byte in
/// to the end of the last byte out.
pub fn split_notes(machine: Machine, time: Duration) -> Thru {
    let gizmo = &mut *machine.booted();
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
pub fn loaded_clock(machine: Machine) -> LoadedClock {
    let gizmo = &mut *machine.booted();
    gizmo.set_option("CLOCK", GENERATE);
    if machine != Machine::Uno {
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
    gizmo.choose(if machine != Machine::Uno { 12 } else { 6 });
    gizmo.press(Button::Select);
    if machine == Machine::Uno {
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
pub(super) fn fill_a_new_sequence(gizmo: &mut dyn Rig) {
    gizmo.choose(0);
    gizmo.choose(0);
    for track in 0..TRACKS {
        gizmo.pick(track.into(), TRACKS.into());
        (0..STEPS).for_each(|step| gizmo.tap(8 * track + step));
    }
}

fn changes_of_picture(gizmo: &mut dyn Rig, time: Duration) -> Vec<Duration> {
    let (end, mut changes) = (gizmo.now() + time, Vec::new());
    while gizmo.now() < end {
        let before = gizmo.screen();
        gizmo.wait(ms(20));
        changes.extend((gizmo.screen() != before).then(|| gizmo.now()));
    }
    changes
}
