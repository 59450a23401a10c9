//! Counts time in fractions of a pulse, by the clock or at a fixed 120 BPM.

use gizmo_clock::Instant;

/// The units of time in a pulse.
pub(super) const PULSE: u32 = 256;

/// At 120 BPM, three pulses are a whole number of microseconds.
const FIXED_UNITS: u32 = 3 * PULSE;
const FIXED_MICROS: u32 = 62_500;

/// Time is counted in spans. Between two pulses it is estimated, and waits if the second is late.
#[derive(Clone, Debug)]
pub(super) struct Timebase {
    synced: bool,
    span_began: Instant,
    span_micros: u32,
    /// How much of this span has been taken.
    taken: u32,
    /// How much of the spans before it has not.
    owed: u32,
}

impl Timebase {
    /// If it is synced, time stands until the first pulse.
    pub const fn new(synced: bool, now: Instant) -> Self {
        let taken = if synced { PULSE } else { 0 };
        Self { synced, span_began: now, span_micros: FIXED_MICROS, taken, owed: 0 }
    }

    pub fn pulse(&mut self, at: Instant, micros: u32) {
        if self.synced {
            self.end_spans(1);
            (self.span_began, self.span_micros) = (at, micros.max(1));
        }
    }

    /// Forgets the time up to `now`, however long it was.
    pub fn skip(&mut self, now: Instant) {
        if self.synced {
            self.take(now);
        } else {
            *self = Self::new(false, now);
        }
    }

    /// The units that have passed since the last call.
    pub fn take(&mut self, now: Instant) -> u32 {
        // A pulse can be stamped a moment after the time was read.
        let mut micros =
            if now.has_reached(self.span_began) { now.since(self.span_began) } else { 0 };
        if !self.synced && micros >= FIXED_MICROS {
            self.end_spans(micros / FIXED_MICROS);
            self.span_began = self.span_began.after(micros - micros % FIXED_MICROS);
            micros %= FIXED_MICROS;
        }
        let reached = micros.min(self.span_micros).saturating_mul(self.units()) / self.span_micros;
        let new = reached.saturating_sub(self.taken);
        self.taken += new;
        core::mem::take(&mut self.owed).saturating_add(new)
    }

    /// How long it will be until so many more units have surely passed, at the present tempo.
    pub const fn micros_for(&self, units: u32) -> u32 {
        units.saturating_mul(self.span_micros) / self.units() + 2
    }

    const fn units(&self) -> u32 {
        if self.synced { PULSE } else { FIXED_UNITS }
    }

    fn end_spans(&mut self, count: u32) {
        self.owed = self.owed.saturating_add(count * self.units() - self.taken);
        self.taken = 0;
    }
}
