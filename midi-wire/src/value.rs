//! Numbers that cannot be out of range.

use core::{cmp::Ordering, fmt};

/// A number did not fit the type it was converted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct OutOfRange;

impl fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the number is out of range for MIDI")
    }
}

impl core::error::Error for OutOfRange {}

macro_rules! conversions {
    ($name:ident, $raw:ty, $new:ident, $get:ident) => {
        impl TryFrom<$raw> for $name {
            type Error = $crate::OutOfRange;

            fn try_from(value: $raw) -> Result<Self, Self::Error> {
                Self::$new(value).ok_or($crate::OutOfRange)
            }
        }

        impl From<$name> for $raw {
            fn from(value: $name) -> Self {
                value.$get()
            }
        }
    };
}
pub(crate) use conversions;

macro_rules! seven_bits {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(try_from = "u8", into = "u8"))]
        #[repr(transparent)]
        pub struct $name(u8);

        impl $name {
            /// 0.
            pub const MIN: Self = Self(0);
            /// 127.
            pub const MAX: Self = Self(127);

            /// `None` above 127.
            #[inline]
            pub const fn new(value: u8) -> Option<Self> {
                if value <= Self::MAX.0 { Some(Self(value)) } else { None }
            }

            /// Drops the top bit.
            #[inline]
            pub const fn masked(value: u8) -> Self {
                Self(value & Self::MAX.0)
            }

            /// The number, 0 to 127.
            #[inline]
            pub const fn get(self) -> u8 {
                self.0
            }
        }

        conversions!($name, u8, new, get);
    };
}

seven_bits! {
    /// A 7-bit value: a velocity, a pressure, a controller's number or value.
    U7
}

seven_bits! {
    /// A key number.
    Note
}

impl U7 {
    /// 64: the middle of a control, and the velocity of a key that senses none.
    pub const CENTER: Self = Self(64);

    /// Anything above 127 becomes 127.
    #[inline]
    pub const fn saturating(value: u16) -> Self {
        if value > Self::MAX.0 as u16 { Self::MAX } else { Self(value as u8) }
    }
}

impl Note {
    /// Key 60.
    pub const MIDDLE_C: Self = Self(60);

    /// `None` if the result is off the keyboard.
    #[inline]
    pub const fn transposed(self, semitones: i8) -> Option<Self> {
        // Past either end the sum lands in 128..=255.
        Self::new(self.0.wrapping_add_signed(semitones))
    }
}

/// A 14-bit value, kept as the two halves that go on the wire.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "u16", into = "u16"))]
#[repr(C)]
pub struct U14 {
    low: U7,
    high: U7,
}

impl U14 {
    /// 0.
    pub const MIN: Self = Self::masked(0);
    /// 8192, the pitch wheel at rest.
    pub const CENTER: Self = Self::masked(8192);
    /// 16383.
    pub const MAX: Self = Self::masked(16383);

    /// `None` above 16383.
    #[inline]
    pub const fn new(value: u16) -> Option<Self> {
        if value <= Self::MAX.get() { Some(Self::masked(value)) } else { None }
    }

    /// Drops the top two bits.
    #[inline]
    pub const fn masked(value: u16) -> Self {
        Self::from_halves(U7::masked((value >> 7) as u8), U7::masked(value as u8))
    }

    /// `high * 128 + low`.
    #[inline]
    pub const fn from_halves(high: U7, low: U7) -> Self {
        Self { low, high }
    }

    /// The most significant seven bits.
    #[inline]
    pub const fn high(self) -> U7 {
        self.high
    }

    /// The least significant seven bits.
    #[inline]
    pub const fn low(self) -> U7 {
        self.low
    }

    /// The number, 0 to 16383.
    #[inline]
    pub const fn get(self) -> u16 {
        (self.high.0 as u16) << 7 | self.low.0 as u16
    }

    /// The distance from [`CENTER`](Self::CENTER), -8192 to 8191.
    #[inline]
    pub const fn signed(self) -> i16 {
        self.get() as i16 - Self::CENTER.get() as i16
    }
}

conversions!(U14, u16, new, get);

impl Ord for U14 {
    fn cmp(&self, other: &Self) -> Ordering {
        self.get().cmp(&other.get())
    }
}

impl PartialOrd for U14 {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// One of the sixteen channels. Players count them from 1 (the *number*), the wire from 0 (the
/// *index*). Conversions, text and `serde` all use the number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "u8", into = "u8"))]
#[repr(transparent)]
pub struct Channel(u8);

impl Channel {
    /// Channel 1.
    pub const FIRST: Self = Self(0);
    /// Channel 10, which General MIDI gives to percussion.
    pub const DRUMS: Self = Self(9);
    /// How many channels there are.
    pub const COUNT: u8 = 16;

    /// `None` outside 1 to 16.
    #[inline]
    pub const fn from_number(number: u8) -> Option<Self> {
        let index = number.wrapping_sub(1);
        if index < Self::COUNT { Some(Self(index)) } else { None }
    }

    /// `None` above 15.
    #[inline]
    pub const fn from_index(index: u8) -> Option<Self> {
        if index < Self::COUNT { Some(Self(index)) } else { None }
    }

    /// Takes the low four bits, as of a status byte.
    #[inline]
    pub const fn masked(index: u8) -> Self {
        Self(index & 0x0F)
    }

    /// 1 to 16.
    #[inline]
    pub const fn number(self) -> u8 {
        self.0 + 1
    }

    /// 0 to 15.
    #[inline]
    pub const fn index(self) -> u8 {
        self.0
    }

    /// The channel `steps` further up, going round from 16 to 1.
    #[inline]
    pub const fn wrapping_add(self, steps: u8) -> Self {
        Self::masked(self.0.wrapping_add(steps))
    }

    /// Channels 1 to 16 in order.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Self::COUNT).map(Self)
    }
}

conversions!(Channel, u8, from_number, number);

#[cfg(feature = "defmt")]
impl defmt::Format for Channel {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "channel {=u8}", self.number());
    }
}
