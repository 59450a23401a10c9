//! The internal source of pulses.

use crate::{Instant, Period};

/// Gives pulses that never drift: each is scheduled from the one before, and the fraction of a
/// microsecond is carried. Polling takes only additions, and suits an interrupt handler.
///
/// With a period of 0, or of over 35 minutes, a pulse is always due.
#[derive(Clone, Debug)]
pub struct Metronome {
    next: Instant,
    period: Period,
    carried: u16,
}

impl Metronome {
    /// A metronome whose first pulse is due at `first`.
    pub const fn new(period: Period, first: Instant) -> Self {
        Self { next: first, period, carried: 0 }
    }

    /// When the next pulse is due.
    #[inline]
    pub const fn deadline(&self) -> Instant {
        self.next
    }

    /// The length of a pulse.
    #[inline]
    pub const fn period(&self) -> Period {
        self.period
    }

    /// Changes the tempo. The next pulse stays where it is, unless that is more than a new period
    /// from `now`: leaving 1 BPM does not take seconds. The period that it has already changes
    /// nothing, so this can be called in every audio block.
    #[inline(never)]
    pub fn set_period(&mut self, period: Period, now: Instant) {
        if core::mem::replace(&mut self.period, period).whole != period.whole {
            self.next = self.next.earlier(now.after(period.whole));
        }
        self.carried = self.carried.min(period.largest_numerator);
    }

    /// Starts the pulses afresh at `first`.
    #[inline]
    pub const fn restart(&mut self, first: Instant) {
        (self.next, self.carried) = (first, 0);
    }

    /// Moves the next pulse, and so all that follow, later or earlier.
    #[inline]
    pub const fn shift(&mut self, micros: i32) {
        self.next = self.next.after(micros as u32);
    }

    /// Takes the next pulse if it is due, and returns the time that it was due at.
    #[inline]
    pub const fn poll(&mut self, now: Instant) -> Option<Instant> {
        let due = self.next;
        if !now.has_reached(due) {
            return None;
        }
        self.next = due.after(self.period.whole);
        self.carried += self.period.numerator;
        if self.carried > self.period.largest_numerator {
            self.carried -= self.period.largest_numerator + 1;
            self.next = self.next.after(1);
        }
        Some(due)
    }
}
