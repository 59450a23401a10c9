//! Measures an external clock.

use crate::tempo::SLOWEST_PULSE;
use crate::{Instant, MILLISECOND, Period};

/// A longer gap than this is a pause, not a tempo.
const LONGEST_PULSE: u32 = SLOWEST_PULSE + 100 * MILLISECOND;
/// A clock is lost when this long has passed beyond two of its pulses.
const GRACE: u32 = 300 * MILLISECOND;

/// Takes the length of a pulse from the latest interval between two, and notices when they stop.
#[derive(Clone, Debug)]
pub struct Follower {
    latest: Instant,
    interval: u32,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// The next pulse has nothing to be measured against.
    Unheard,
    Following,
    /// Overdue, though the next pulse may yet show that the tempo just became very slow.
    Lost,
}

impl Follower {
    /// A follower that assumes `period` until it has measured one.
    pub const fn new(period: Period) -> Self {
        Self { latest: Instant::ZERO, interval: period.micros(), state: State::Unheard }
    }

    /// Takes a pulse, and returns its length.
    pub const fn pulse(&mut self, at: Instant) -> Period {
        let gap = at.since(self.latest);
        if !matches!(self.state, State::Unheard) && gap <= LONGEST_PULSE {
            self.interval = gap;
        }
        (self.latest, self.state) = (at, State::Following);
        Period::from_micros(self.interval)
    }

    /// Says that the time until the next pulse means nothing, as after Start or Continue.
    pub const fn interrupt(&mut self) {
        self.state = State::Unheard;
    }

    /// When the next pulse should come, while there is a clock to follow.
    pub const fn expected(&self) -> Option<Instant> {
        match self.state {
            State::Following => Some(self.latest.after(self.interval)),
            _ => None,
        }
    }

    /// When the clock will count as lost.
    pub fn deadline(&self) -> Option<Instant> {
        Some(self.expected()?.after(self.interval + GRACE))
    }

    /// Whether the clock has just been lost. It says so once.
    pub fn poll_lost(&mut self, now: Instant) -> bool {
        let lost = self.deadline().is_some_and(|deadline| now.has_reached(deadline));
        if lost {
            self.state = State::Lost;
        }
        lost
    }
}
