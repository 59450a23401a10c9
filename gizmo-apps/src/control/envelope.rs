//! An envelope of eight stages, after the wave envelope of Waldorf's Microwave.

use midi_wire::{U7, U14};

use super::shape::{Ahead, Point, ramp};
use super::timebase::PULSE;

const THIRTY_SECOND: u32 = 3 * PULSE;

/// One stage of an [`Envelope`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stage {
    /// Where it starts.
    pub value: U7,
    /// How many thirty-second notes it takes to reach the next stage's value. `None` ends the
    /// envelope here.
    pub length: Option<u8>,
}

impl Stage {
    /// A stage that starts at `value` and lasts for `length`.
    pub const fn new(value: U7, length: Option<u8>) -> Self {
        Self { value, length }
    }

    const fn level(self) -> U14 {
        U14::from_halves(self.value, U7::MIN)
    }

    fn time(self) -> u32 {
        u32::from(self.length.unwrap_or(0)) * THIRTY_SECOND
    }
}

/// Straight lines through up to eight values. Its fields may change while it plays.
#[derive(Clone, Debug, Default)]
pub struct Envelope {
    /// The stages, in order.
    pub stages: [Stage; Self::STAGES],
    /// Whether the last stage that has a length leads back to the first. If not, the envelope ends
    /// on reaching the eighth stage, or one with no length.
    pub loops: bool,
    elapsed: u32,
    stage: u8,
    /// What stands in for the first stage's value.
    origin: Option<U14>,
}

impl Envelope {
    /// How many stages there are.
    pub const STAGES: usize = 8;

    /// The stage that it has reached, from 0.
    pub const fn stage(&self) -> u8 {
        self.stage
    }

    pub(super) const fn restart(&mut self) {
        (self.elapsed, self.origin) = (0, None);
    }

    pub(super) const fn fade_from(&mut self, value: U14) {
        (self.elapsed, self.origin) = (0, Some(value));
    }

    pub(super) fn advance(&mut self, time: u32) -> Point {
        let most = if self.loops { Self::STAGES } else { Self::STAGES - 1 };
        let count =
            self.stages.iter().take(most).take_while(|stage| stage.length.is_some()).count();
        let timed = &self.stages[..count];
        self.elapsed = self.elapsed.saturating_add(time);
        if self.loops {
            let cycle = timed.iter().map(|stage| stage.time()).sum();
            self.elapsed = self.elapsed.checked_rem(cycle).unwrap_or(0);
        }
        let last = if self.loops { 0 } else { count };
        let mut elapsed = self.elapsed;
        for (index, stage) in timed.iter().enumerate() {
            if elapsed < stage.time() {
                self.stage = index as u8;
                let next = timed.get(index + 1).unwrap_or(&self.stages[last]);
                let from = self.origin.filter(|_| index == 0).unwrap_or(stage.level());
                let value = ramp(from, next.level(), elapsed, stage.time());
                return Point { value, ahead: Ahead::Corner(stage.time() - elapsed) };
            }
            elapsed -= stage.time();
        }
        self.stage = last as u8;
        let ahead = if self.loops { Ahead::Open } else { Ahead::End };
        Point { value: self.stages[last].level(), ahead }
    }
}
