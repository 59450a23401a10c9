//! A looper without its notes, and where in its loop it is.

use gizmo_clock::{Instant, MILLISECOND, PULSES_PER_MEASURE, SECOND};
use midi_wire::U7;

use super::{Mode, Settings, Status};
use crate::effects::timeline::{PULSE, Timeline};

pub(super) const MEASURE: u32 = PULSE * PULSES_PER_MEASURE as u32;
/// A press within a sixteenth note of a bar line was meant for it.
const NEAR_MISS: u32 = MEASURE / 16;
/// The limits of a loop, in grains.
pub(super) const SHORTEST: u32 = 50;
pub(super) const LONGEST: u32 = 600_000;

#[derive(Clone, Debug)]
pub(in crate::effects) struct State {
    pub settings: Settings,
    pub(super) owner: u8,
    pub(super) mode: Mode,
    pub(super) len: u8,
    /// How many of the notes have their keys still down.
    pub(super) held: u8,
    /// How many slots after the notes hold keys that were struck while nothing was recorded.
    pub(super) early: u8,
    pub(super) is_sustained: bool,
    pub(super) layer_is_new: bool,
    pub(super) pedal_value: U7,
    /// Where on the timeline this lap began. Each lap adds the length, so lateness never adds up.
    pub(super) origin: u32,
    /// The loop's length on the timeline, or 0 until it is closed.
    pub(super) length: u32,
    /// The same in grains, rounded up.
    pub(super) lap: u32,
    /// The grain at which something next happens; `lap` for the end of this one.
    pub(super) next: u32,
    /// How far into the song the clock's next pulse is, if that has stopped or moved.
    pub(super) cue: Option<u32>,
    /// When the clock's latest pulse came, and where in its measure.
    pub(super) pulse_time: Instant,
    pub(super) in_measure: u8,
    /// How far a foot that meant the bar line was ahead of it, when it began the loop.
    pub(super) haste: i16,
    pub(super) timeline: Timeline,
}

impl State {
    pub fn new(owner: u8) -> Self {
        Self {
            settings: Settings::default(),
            owner,
            mode: Mode::Empty,
            len: 0,
            held: 0,
            early: 0,
            is_sustained: false,
            layer_is_new: false,
            pedal_value: U7::MIN,
            origin: 0,
            length: 0,
            lap: 0,
            next: 0,
            cue: None,
            pulse_time: Instant::ZERO,
            in_measure: 0,
            haste: 0,
            timeline: Timeline::new(false),
        }
    }

    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    pub const fn status(&self) -> Status {
        Status { mode: self.mode, notes: self.len }
    }

    pub const fn deadline(&self) -> Option<Instant> {
        self.timeline.deadline()
    }

    /// Begins a lap now.
    pub(super) fn begin_here(&mut self) {
        self.origin = self.timeline.position();
        let since_pulse = self.timeline.now.since(self.pulse_time).min(2 * SECOND);
        let in_measure =
            u32::from(self.in_measure) * PULSE + self.timeline.distance_in(since_pulse);
        self.haste = match in_measure {
            late @ ..=NEAR_MISS => -(late as i16),
            early if MEASURE.wrapping_sub(early) <= NEAR_MISS => (MEASURE - early) as i16,
            _ => 0,
        };
    }

    /// Moves the beginning of a loop in measures back to a bar line that the foot has just missed,
    /// and returns by how many microseconds.
    pub(super) fn go_back_to_bar_line(&mut self) -> u32 {
        if !self.timeline.is_musical() || self.haste >= 0 {
            return 0;
        }
        let late = u32::from(core::mem::take(&mut self.haste).unsigned_abs());
        self.origin = self.origin.wrapping_sub(late);
        late * 1000 / self.timeline.distance_in(SECOND).max(1) * MILLISECOND
    }

    /// How much of the timeline a grain is.
    pub(super) const fn grain(&self) -> u32 {
        if self.timeline.is_musical() { PULSE / 32 } else { MILLISECOND }
    }

    /// How many grains go by in `micros`.
    pub(super) fn grains_in(&self, micros: u32) -> u32 {
        self.timeline.distance_in(micros) / self.grain()
    }

    /// How far this lap has got. A late pulse sets the timeline back a little.
    pub(super) fn elapsed(&mut self) -> u32 {
        (self.timeline.position().wrapping_sub(self.origin) as i32).max(0) as u32
    }

    pub(super) fn grains_elapsed(&mut self) -> u32 {
        self.elapsed() / self.grain()
    }

    /// How far into the lap `next` is.
    pub(super) fn next_offset(&self) -> u32 {
        if self.next == self.lap && self.length > 0 {
            self.length
        } else {
            self.next * self.grain()
        }
    }
}
