//! Measures an external clock.

use crate::tempo::SLOWEST_PULSE;
use crate::{Instant, MILLISECOND, Period};

/// A longer gap than this is a pause, not a tempo.
const LONGEST_PULSE: u32 = SLOWEST_PULSE + 100 * MILLISECOND;
/// A clock is lost when this long has passed beyond two of its pulses.
const GRACE: u32 = 300 * MILLISECOND;
/// For how many pulses after a surprise the follower moves quickly.
const SETTLING: u8 = 6;
/// A jump counts as no more than this when the wobble is learnt.
const WIDEST_WOBBLE: u16 = 8_000;
/// What a perfect clock can seem to be off by: two bits on the wire.
const GRAIN: u16 = 64;

/// Estimates the period and the phase of a clock from many pulses, and notices when they stop.
///
/// It is an alpha-beta filter that also learns how much the clock wobbles. A pulse within that
/// wobble only nudges the estimate. One outside it is believed at once for the phase, and a second
/// on the same side for the period. So a steady clock is followed through a change of tempo in two
/// pulses and a shaky one within a beat, and one late or missing pulse changes no tempo.
#[derive(Clone, Debug)]
pub struct Follower {
    state: State,
    /// How many pulses it still takes to settle.
    settling: u8,
    /// How late the latest pulse was, as far as 16 bits go.
    error: i16,
    /// The mean difference between neighbouring errors, which a ramp hardly changes.
    wobble: u16,
    /// When the latest pulse should have come.
    smoothed: Instant,
    period: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// The next pulse has nothing to be measured against.
    Unheard,
    /// There has been one pulse, so the period is only the one from before.
    Begun,
    Following,
    /// Overdue, though the next pulse may yet show that the tempo just became very slow.
    Lost,
}

impl Follower {
    /// A follower that assumes `period` until it has measured one. No pulse is taken to be longer
    /// than at 1 BPM.
    pub const fn new(period: Period) -> Self {
        Self {
            state: State::Unheard,
            settling: 0,
            error: 0,
            wobble: 0,
            smoothed: Instant::ZERO,
            period: if period.micros() < LONGEST_PULSE { period.micros() } else { LONGEST_PULSE },
        }
    }

    /// Takes a pulse, and returns the length of one.
    #[inline(always)]
    pub const fn pulse(&mut self, at: Instant) -> Period {
        self.update(at);
        Period::from_micros(self.period)
    }

    #[inline(never)]
    const fn update(&mut self, at: Instant) {
        let gap = at.since(self.smoothed);
        let error = match gap.wrapping_sub(self.period) as i32 {
            error if error == error as i16 as i32 => error as i16,
            error => (error >> 31) as i16 ^ i16::MAX,
        };
        let state = core::mem::replace(&mut self.state, State::Following);
        let before = core::mem::replace(&mut self.error, error);
        self.smoothed = at;
        if matches!(state, State::Unheard) || gap > LONGEST_PULSE {
            return self.state = State::Begun;
        }
        if error.unsigned_abs() <= self.tolerance() {
            self.nudge(error);
        } else {
            let is_confirmed = self.settling == SETTLING && error ^ before >= 0;
            self.settling = SETTLING;
            if is_confirmed || !matches!(state, State::Following) {
                return self.period = gap;
            }
        }
        self.learn_wobble(error.abs_diff(before));
    }

    /// When the latest pulse would have come from a clock that didn't wobble.
    pub const fn pulse_time(&self) -> Instant {
        self.smoothed
    }

    /// How many microseconds from the [`expected`](Self::expected) time a pulse is no surprise.
    #[inline(never)]
    pub const fn tolerance(&self) -> u16 {
        3 * self.wobble + GRAIN
    }

    /// Whether the latest few pulses came as expected.
    pub const fn is_settled(&self) -> bool {
        self.settling == 0
    }

    /// Says that the time until the next pulse means nothing, as after Start or Continue.
    pub const fn interrupt(&mut self) {
        self.state = State::Unheard;
    }

    /// When the next pulse should come, while there is a clock to follow.
    pub const fn expected(&self) -> Option<Instant> {
        match self.state {
            State::Begun | State::Following => Some(self.smoothed.after(self.period)),
            _ => None,
        }
    }

    /// When the clock will count as lost.
    pub fn deadline(&self) -> Option<Instant> {
        Some(self.expected()?.after(self.period.wrapping_add(GRACE)))
    }

    /// Whether the clock has just been lost. It says so once.
    pub fn poll_lost(&mut self, now: Instant) -> bool {
        let lost = self.deadline().is_some_and(|deadline| now.has_reached(deadline));
        if lost {
            self.state = State::Lost;
        }
        lost
    }

    /// Takes a quarter of the error into the phase and 1/32 into the period, or while settling a
    /// half and a quarter.
    #[inline(never)]
    const fn nudge(&mut self, error: i16) {
        let (mut ignored, mut correction) = (error >> 1, error >> 2);
        if self.settling > 0 {
            self.settling -= 1;
        } else {
            (ignored, correction) = (ignored + correction, (correction + 4) >> 3);
        }
        self.smoothed = self.smoothed.after(-ignored as u32);
        // A pulse can't be early by more than a period, so this stays above 0.
        self.period = self.period.wrapping_add_signed(correction as i32);
    }

    const fn learn_wobble(&mut self, change: u16) {
        let change = if change < WIDEST_WOBBLE { change } else { WIDEST_WOBBLE };
        self.wobble = self.wobble.wrapping_add_signed(change.wrapping_sub(self.wobble) as i16 >> 5);
    }
}

impl Default for Follower {
    /// A follower that assumes a period of 0.
    #[inline]
    fn default() -> Self {
        Self::new(Period::from_micros(0))
    }
}
