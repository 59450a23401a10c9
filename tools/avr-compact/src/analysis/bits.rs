//! Bytes of which only some bits are known.

use std::ops::{BitAnd, BitOr, BitXor, Not};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bits {
    /// The bits that are surely set, which is also the least that it can be.
    pub min: u8,
    /// The bits that may be set, which is also the most that it can be.
    pub max: u8,
}

impl Bits {
    pub const UNKNOWN: Self = Self { min: 0, max: 0xFF };

    pub const fn exactly(value: u8) -> Self {
        Self { min: value, max: value }
    }

    pub fn value(self) -> Option<u8> {
        (self.min == self.max).then_some(self.min)
    }

    /// Whether the one bit of `mask` is set.
    pub fn get(self, mask: u8) -> Option<bool> {
        ((self.min ^ self.max) & mask == 0).then_some(self.min & mask != 0)
    }

    /// With every bit of `mask` set, clear or unknown.
    pub fn with(self, mask: u8, to: Option<bool>) -> Self {
        Self {
            min: if to == Some(true) { self.min | mask } else { self.min & !mask },
            max: if to == Some(false) { self.max & !mask } else { self.max | mask },
        }
    }

    /// With the bits of `mask` taken from another.
    pub fn mix(self, mask: u8, other: Self) -> Self {
        Self { min: self.min & !mask | other.min & mask, max: self.max & !mask | other.max & mask }
    }

    /// What is known of a byte that is one or the other.
    pub fn either(self, other: Self) -> Self {
        Self { min: self.min & other.min, max: self.max | other.max }
    }

    /// Moves the bits about.
    pub fn map(self, shift: impl Fn(u8) -> u8) -> Self {
        Self { min: shift(self.min), max: shift(self.max) }
    }

    pub fn is_zero(self) -> Option<bool> {
        if self.min == 0 { self.value().map(|_| true) } else { Some(false) }
    }

    /// The sum, and the carry out of each bit.
    pub fn sum(self, other: Self, carry: Option<bool>) -> (Self, Self) {
        // A carry can only appear as the inputs grow, so the extremes bound it.
        let carries = |a: u8, b: u8, carry: bool| {
            let (a, b) = (u16::from(a), u16::from(b));
            (((a + b + u16::from(carry)) ^ a ^ b) >> 1) as u8
        };
        let out = Self {
            min: carries(self.min, other.min, carry == Some(true)),
            max: carries(self.max, other.max, carry != Some(false)),
        };
        (self ^ other ^ out.map(|bits| bits << 1).with(1, carry), out)
    }
}

impl Not for Bits {
    type Output = Self;
    fn not(self) -> Self {
        Self { min: !self.max, max: !self.min }
    }
}

impl BitAnd for Bits {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self { min: self.min & other.min, max: self.max & other.max }
    }
}

impl BitOr for Bits {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self { min: self.min | other.min, max: self.max | other.max }
    }
}

impl BitXor for Bits {
    type Output = Self;
    fn bitxor(self, other: Self) -> Self {
        (self & !other) | (!self & other)
    }
}
