//! Sets of registers and flags.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A working register's number, 0-31.
pub type Reg = u8;

/// The register in which compilers keep 0.
pub const ZERO: Reg = 1;
pub const X: Reg = 26;
pub const Y: Reg = 28;
pub const Z: Reg = 30;

/// The flags, as masks of the status register.
pub mod flag {
    pub const C: u8 = 1;
    pub const Z: u8 = 2;
    pub const N: u8 = 4;
    pub const V: u8 = 8;
    pub const S: u8 = 16;
    pub const H: u8 = 32;
    pub const T: u8 = 64;
    pub const LOGIC: u8 = Z | N | V | S;
    pub const ARITHMETIC: u8 = LOGIC | C | H;
}

/// Registers and flags. The interrupt flag is in no set: whatever touches it has an effect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Set(u64);

impl Set {
    pub const NONE: Self = Self(0);
    pub const FLAGS: Self = Self::flags(0x7F);
    pub const ALL: Self = Self(Self::FLAGS.0 | 0xFFFF_FFFF);

    pub const fn reg(reg: Reg) -> Self {
        Self(1 << reg)
    }

    pub const fn pair(low: Reg) -> Self {
        Self(3 << low)
    }

    pub const fn flags(mask: u8) -> Self {
        Self((mask as u64) << 32)
    }

    pub fn flag_mask(self) -> u8 {
        (self.0 >> 32) as u8
    }

    pub fn has(self, reg: Reg) -> bool {
        self.meets(Self::reg(reg))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Adds to the set, and says whether that made it larger.
    pub fn grow(&mut self, more: Self) -> bool {
        let is_new = !(more - *self).is_empty();
        *self |= more;
        is_new
    }

    /// The registers, from the lowest.
    pub fn regs(self) -> impl Iterator<Item = Reg> {
        let mut rest = self.0 as u32;
        std::iter::from_fn(move || {
            let reg = (rest != 0).then(|| rest.trailing_zeros() as Reg)?;
            rest &= rest - 1;
            Some(reg)
        })
    }
}

impl FromIterator<Reg> for Set {
    fn from_iter<I: IntoIterator<Item = Reg>>(regs: I) -> Self {
        regs.into_iter().fold(Self::NONE, |set, reg| set | Self::reg(reg))
    }
}

impl BitOr for Set {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Set {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Set {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Set {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
