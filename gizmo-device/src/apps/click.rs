//! The click of the sequencer and the recorder: a note of one pulse on every beat.

use gizmo_clock::{PULSES_PER_BEAT, Tick};
use midi_wire::{Note, U7};

use crate::context::Context;
use crate::{Board, options};

/// Ends the click when its time is up, and strikes it if `strikes` and the latest pulse was a beat.
#[inline(never)]
pub(super) fn follow(tick: Tick, strikes: bool, cx: &mut Context<impl Board>) {
    let in_beat = cx.clock.pulse_in_measure() % PULSES_PER_BEAT;
    if in_beat == 1 || !matches!(tick, Tick::Pulse | Tick::Step) {
        cx.output.end_click();
    } else if strikes
        && in_beat == 0
        // The value for no click is -1.
        && let Some(note) = Note::new(cx.settings.byte(options::CLICK))
    {
        cx.output.click(note, U7::masked(cx.settings.byte(options::CLICK_VELOCITY)));
    }
}
