//! Choosing with pots and a button.

use crate::Pot;

/// A place in a list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Menu {
    index: u8,
}

impl Menu {
    /// At the first item.
    pub const fn new() -> Self {
        Self { index: 0 }
    }

    /// The item on show, from 0.
    pub const fn index(self) -> u8 {
        self.index
    }

    /// Follows a pot, whose travel `len` items share equally.
    pub fn turn(&mut self, position: u16, len: u8) {
        self.index = Pot::choice(position, len.into()) as u8;
    }

    /// Goes to the next of `len` items, and round from the last to the first.
    pub const fn step(&mut self, len: u8) {
        self.index = if self.index + 1 < len { self.index + 1 } else { 0 };
    }

    /// Goes the other way.
    pub const fn step_back(&mut self, len: u8) {
        self.index = if self.index > 0 { self.index } else { len }.saturating_sub(1);
    }
}

/// A number being dialled. It keeps its value until a control moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Dial {
    min: i16,
    max: i16,
    coarse: i16,
    fine: i8,
}

impl Dial {
    /// Pots are too noisy to pick from more values than this without fine tuning.
    const COARSE_LIMIT: u16 = 128;

    /// A dial from `min` to `max` that starts at `value`. Both ends lie within ±32,700.
    pub const fn new(min: i16, max: i16, value: i16) -> Self {
        Self { min, max, coarse: value, fine: 0 }
    }

    /// The value dialled.
    #[inline(never)]
    pub fn value(&self) -> i16 {
        self.coarse.wrapping_add(self.fine.into()).min(self.max).max(self.min)
    }

    /// Jumps to `value`, forgetting any fine tuning.
    pub const fn set(&mut self, value: i16) {
        (self.coarse, self.fine) = (value, 0);
    }

    /// Follows a pot whose travel the whole range shares equally.
    pub fn turn_coarse(&mut self, position: u16) {
        self.coarse = self.min.wrapping_add_unsigned(Pot::choice(position, self.count()));
    }

    /// Follows a pot that adds -64 to 63. It does nothing in a range of 128 values or fewer.
    pub fn turn_fine(&mut self, position: u16) {
        if self.count() > Self::COARSE_LIMIT {
            self.fine = (position.min(Pot::MAX) / 8) as i8 - 64;
        }
    }

    /// Goes up by one, and round from the top to the bottom.
    pub fn step(&mut self) {
        let value = self.value();
        self.set(if value < self.max { value + 1 } else { self.min });
    }

    /// Goes the other way.
    pub fn step_back(&mut self) {
        let value = self.value();
        self.set(if value > self.min { value - 1 } else { self.max });
    }

    fn count(&self) -> u16 {
        self.max.wrapping_sub(self.min).wrapping_add(1) as u16
    }
}
