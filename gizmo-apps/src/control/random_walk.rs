//! A random LFO.

use midi_wire::{U7, U14};

use super::shape::{Ahead, Point, ramp};
use super::timebase::PULSE;
use crate::Random;

/// Goes from one random value to the next. Its fields may change while it plays.
#[derive(Clone, Debug)]
pub struct RandomWalk {
    /// How far each value may lie from the one before.
    pub range: U7,
    /// The first value lies within the range of this.
    pub initial: U7,
    /// Whether it holds each value and jumps to the next, and does not glide.
    pub holds: bool,
    length: Option<u8>,
    from: U14,
    value: U14,
    goal: U14,
    elapsed: u32,
    random: Random,
}

impl RandomWalk {
    /// A walk over the whole range, with a new value as often as may be. `seed` decides it.
    pub const fn new(seed: u16) -> Self {
        Self {
            range: U7::MAX,
            initial: U14::CENTER.high(),
            holds: false,
            length: Some(0),
            from: U14::CENTER,
            value: U14::CENTER,
            goal: U14::CENTER,
            elapsed: 0,
            random: Random::new(seed),
        }
    }

    /// The value that it is heading for.
    pub const fn goal(&self) -> U14 {
        self.goal
    }

    /// The pulses from one value to the next, or `None` for ever.
    pub const fn length(&self) -> Option<u8> {
        self.length
    }

    /// Changes the length. The value goes on from where it is, without a jump.
    pub fn set_length(&mut self, length: Option<u8>) {
        match (core::mem::replace(&mut self.length, length), length) {
            (Some(old @ 1..), Some(new @ 1..)) => {
                self.elapsed = self.elapsed * u32::from(new) / u32::from(old);
            }
            _ => (self.from, self.elapsed) = (self.value, 0),
        }
    }

    pub(super) fn restart(&mut self) {
        self.value = self.near(U14::from_halves(self.initial, U7::MIN));
        self.resume();
    }

    pub(super) fn resume(&mut self) {
        (self.from, self.goal, self.elapsed) = (self.value, self.near(self.value), 0);
    }

    pub(super) fn advance(&mut self, time: u32) -> Point {
        let Some(pulses) = self.length else {
            return Point { value: self.value, ahead: Ahead::Open };
        };
        let length = u32::from(pulses) * PULSE;
        self.elapsed = self.elapsed.saturating_add(time);
        // One step at most, or the values that are sent could lie further apart than the range.
        if self.elapsed >= length.max(1) {
            (self.from, self.goal) = (self.goal, self.near(self.goal));
            self.elapsed = self.elapsed.checked_rem(length).unwrap_or(0);
        }
        let glides = !self.holds && length > 0;
        self.value =
            if glides { ramp(self.from, self.goal, self.elapsed, length) } else { self.from };
        let ahead = if length > 0 { Ahead::Corner(length - self.elapsed) } else { Ahead::Open };
        Point { value: self.value, ahead }
    }

    /// Every value within the range is equally likely, so none gather at the ends.
    fn near(&mut self, centre: U14) -> U14 {
        let reach = U14::from_halves(self.range, U7::MIN).get();
        let lowest = centre.get().saturating_sub(reach);
        let count = (centre.get() + reach).min(U14::MAX.get()) - lowest + 1;
        U14::masked(lowest + ((u32::from(self.random.next_u16()) * u32::from(count)) >> 16) as u16)
    }
}
