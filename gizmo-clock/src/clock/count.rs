//! Numbers the pulses and steps of a song, and takes steps from a trigger.

use super::{Clock, LateStep, Stage};
#[cfg(feature = "counting")]
use crate::{Instant, Tick};

pub(super) const COUNTS: bool = cfg!(feature = "counting");

#[derive(Clone, Copy, Debug)]
pub(super) struct Count {
    /// The numbers of the next pulse and the next step.
    pub pulses: u32,
    pub steps: u32,
    is_triggered: bool,
}

impl Count {
    pub const ZERO: Self = Self { pulses: 0, steps: 0, is_triggered: false };
}

#[cfg(feature = "counting")]
impl Clock {
    /// The number of the latest pulse. The first of the song is 0.
    pub const fn pulse_count(&self) -> u32 {
        self.count[0].pulses.wrapping_sub(1)
    }

    /// The number of the latest step, as if the song had always had the speed in force.
    pub const fn step_count(&self) -> u32 {
        self.count[0].steps.wrapping_sub(1)
    }

    /// Says whether steps come from [`trigger`](Self::trigger) alone. Pulses go on either way.
    pub const fn set_triggered(&mut self, is_triggered: bool) {
        if core::mem::replace(&mut self.count[0].is_triggered, is_triggered) != is_triggered {
            (self.late_step, self.stage) = (LateStep::None, Stage::Done);
            self.recount_steps();
        }
    }

    /// Makes a step at `at`, even while stopped.
    pub fn trigger(&mut self, at: Instant) -> Tick {
        self.step(at)
    }
}

impl Clock {
    /// Whether steps come from a trigger, so that nobody can tell when the next is.
    #[inline(always)]
    pub const fn is_triggered(&self) -> bool {
        matches!(self.count.first(), Some(Count { is_triggered: true, .. }))
    }

    #[inline(always)]
    pub(super) const fn count_from_sought(&mut self) {
        if COUNTS {
            let pulses = self.pulses_sought();
            let steps = pulses.div_ceil(self.speed.pulses() as u32);
            let is_triggered = self.is_triggered();
            self.count = [Count { pulses, steps, is_triggered }; COUNTS as usize];
        }
    }

    /// Puts the count of steps back on the grid. Triggered ones are counted from the first.
    #[inline(always)]
    pub(super) const fn recount_steps(&mut self) {
        let Some(count) = self.count.first_mut() else { return };
        let is_owed = !matches!(self.late_step, LateStep::None);
        let past = count.pulses.wrapping_sub(!matches!(self.stage, Stage::Done) as u32);
        count.steps = match count.is_triggered {
            true => 0,
            false => past.div_ceil(self.speed.pulses() as u32).wrapping_sub(is_owed as u32),
        };
    }
}
