//! The standard measurements of an image.

use std::fmt;
use std::time::Duration;

use super::{Delivery, Input, Steadiness, Stream, Thru};
use crate::{Button, Machine, Rig, measure, ms};

/// Positions in the CLOCK option's list.
pub(super) const USE: usize = 0;
pub(super) const GENERATE: usize = 3;

/// An image's timing, with each figure beside the conditions that it was taken under.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Figures {
    /// See [`measure::note_thru`].
    pub note_thru: Vec<(&'static str, Thru)>,
    /// See [`measure::clock_thru`].
    pub clock_thru: Vec<(&'static str, Thru)>,
    /// By tempo, while the root menu scrolls.
    pub generated_clock: Vec<((u32, Input), Steadiness)>,
    /// The Note Ons of a triad in sixteenths, by tempo.
    pub arpeggio: Vec<(u32, Steadiness)>,
    /// See [`measure::full_wire`].
    pub full_wire: Vec<((&'static str, Stream), Delivery)>,
    /// Whether a SysEx of each length is intact.
    pub sysex: Vec<((&'static str, usize), bool)>,
    /// The most stack that any of these took, in bytes.
    pub peak_stack: usize,
    /// The bytes of RAM that none of them touched.
    pub untouched_ram: usize,
}

impl Figures {
    /// Takes every measurement, each for `time`, on boards that are set up through their menus.
    pub fn of(machine: Machine, time: Duration) -> Self {
        let mut figures = Self::default();
        for part in [Self::passing, Self::clock, Self::arpeggio] {
            let gizmo = &mut *machine.booted();
            part(&mut figures, gizmo, time);
            let (stack, spare) = gizmo.stack_and_spare_ram();
            if stack > figures.peak_stack {
                (figures.peak_stack, figures.untouched_ram) = (stack, spare);
            }
        }
        figures
    }

    fn passing(&mut self, gizmo: &mut dyn Rig, time: Duration) {
        for mode in ["root menu", "bypass"] {
            self.note_thru.push((mode, measure::note_thru(gizmo, time)));
            self.clock_thru.push((mode, measure::clock_thru(gizmo, time)));
            for length in [100, 4096] {
                self.sysex.push(((mode, length), measure::sysex_passes(gizmo, length)));
            }
            for stream in [Stream::FullStatus, Stream::VelocityZero, Stream::RunningStatus] {
                self.full_wire.push(((mode, stream), measure::full_wire(gizmo, stream, time)));
            }
            gizmo.hold(Button::Back);
            gizmo.wait(ms(500));
        }
        gizmo.set_option("CLOCK", USE);
        self.clock_thru.push(("clock set to USE", measure::clock_thru(gizmo, time)));
    }

    fn clock(&mut self, gizmo: &mut dyn Rig, time: Duration) {
        gizmo.set_option("CLOCK", GENERATE);
        for bpm in [120, 133, 999] {
            gizmo.choose_last();
            gizmo.choose_option("TEMPO");
            measure::dial_tempo(gizmo, bpm);
            gizmo.press(Button::Select);
            gizmo.press(Button::Back);
            for input in [Input::Idle, Input::Busy] {
                let steadiness = measure::generated_clock(gizmo, bpm, input, time);
                self.generated_clock.push(((bpm, input), steadiness));
            }
        }
    }

    fn arpeggio(&mut self, gizmo: &mut dyn Rig, time: Duration) {
        // ARPEGGIATOR, then its first pattern.
        gizmo.choose(0);
        gizmo.choose(0);
        gizmo.midi(&[0x90, 60, 100, 64, 100, 67, 100]);
        gizmo.wait(ms(500));
        self.arpeggio.push((120, measure::played_notes(gizmo, 4 * 120, time)));
    }
}

impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (what, rows) in [("Note", &self.note_thru), ("Clock", &self.clock_thru)] {
            for (mode, Thru { delay, delivery }) in rows {
                writeln!(f, "{what} passing, {mode}: {delay}; {delivery}")?;
            }
        }
        for ((bpm, input), steadiness) in &self.generated_clock {
            writeln!(f, "Clock at {bpm} BPM, input {input:?}: {steadiness}")?;
        }
        for (bpm, steadiness) in &self.arpeggio {
            writeln!(f, "Arpeggio at {bpm} BPM: {steadiness}")?;
        }
        for ((mode, stream), delivery) in &self.full_wire {
            writeln!(f, "Full wire, {mode}, {stream:?}: {delivery}")?;
        }
        for ((mode, length), is_intact) in &self.sysex {
            let verdict = if *is_intact { "intact" } else { "damaged" };
            writeln!(f, "SysEx of {length} B, {mode}: {verdict}")?;
        }
        writeln!(f, "Peak stack: {} B", self.peak_stack)
    }
}
