//! How fast pulses come.

use crate::{OutOfRange, PULSES_PER_BEAT, SECOND};

/// The length of a pulse at 1 BPM.
pub(crate) const SLOWEST_PULSE: u32 = 60 * SECOND / PULSES_PER_BEAT as u32;

/// Beats a minute, 1 to 999. For fractions there is [`FineTempo`](crate::FineTempo).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "u16", into = "u16"))]
pub struct Tempo(u16);

impl Tempo {
    /// 1 BPM.
    pub const MIN: Self = Self(1);
    /// 120 BPM.
    pub const DEFAULT: Self = Self(120);
    /// 999 BPM.
    pub const MAX: Self = Self(999);

    /// `None` outside 1 to 999.
    pub const fn new(bpm: u16) -> Option<Self> {
        if bpm >= Self::MIN.0 && bpm <= Self::MAX.0 { Some(Self(bpm)) } else { None }
    }

    /// The nearest tempo there is.
    #[inline(never)]
    pub const fn saturating(bpm: u16) -> Self {
        if bpm == 0 {
            Self::MIN
        } else if bpm > Self::MAX.0 {
            Self::MAX
        } else {
            Self(bpm)
        }
    }

    /// The tempo nearest to a beat of this length.
    pub fn from_beat(micros: u32) -> Self {
        // Twice the tempo, to round with. The floor under the beat keeps that within 16 bits.
        let doubled = (120 * SECOND / micros.max(4096)) as u16;
        Self::saturating(doubled.div_ceil(2))
    }

    /// Beats a minute.
    pub const fn bpm(self) -> u16 {
        self.0
    }

    /// The exact length of a pulse. This divides, so keep the result.
    pub const fn period(self) -> Period {
        Period::from_ratio(SLOWEST_PULSE, self.0)
    }
}

impl TryFrom<u16> for Tempo {
    type Error = OutOfRange;

    fn try_from(bpm: u16) -> Result<Self, OutOfRange> {
        Self::new(bpm).ok_or(OutOfRange::TEMPO)
    }
}

impl From<Tempo> for u16 {
    fn from(tempo: Tempo) -> Self {
        tempo.0
    }
}

impl From<Tempo> for Period {
    fn from(tempo: Tempo) -> Self {
        tempo.period()
    }
}

impl Default for Tempo {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The length of a pulse: whole microseconds and an exact fraction of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Period {
    pub(crate) whole: u32,
    pub(crate) numerator: u16,
    /// One less than the denominator, so that all zeros is a valid period.
    pub(crate) largest_numerator: u16,
}

impl Period {
    /// A whole number of microseconds.
    pub const fn from_micros(micros: u32) -> Self {
        Self { whole: micros, numerator: 0, largest_numerator: 0 }
    }

    /// `micros / denominator` microseconds. A fraction that needs more than 15 bits is rounded down to
    /// that many. A denominator of 0 counts as 1.
    pub const fn from_fraction(micros: u32, denominator: u32) -> Self {
        /// With more, the metronome's sum of two numerators would overflow.
        const FINEST: u32 = 1 << 15;
        let Some(whole) = micros.checked_div(denominator) else { return Self::from_micros(micros) };
        let (mut numerator, mut denominator) = (micros % denominator, denominator);
        let (mut common, mut rest) = (denominator, numerator);
        while rest != 0 {
            (common, rest) = (rest, common % rest);
        }
        (numerator, denominator) = (numerator / common, denominator / common);
        if denominator > FINEST {
            numerator = (numerator as u64 * FINEST as u64 / denominator as u64) as u32;
            denominator = FINEST;
        }
        Self { whole, numerator: numerator as u16, largest_numerator: (denominator - 1) as u16 }
    }

    const fn from_ratio(micros: u32, denominator: u16) -> Self {
        let Some(whole) = micros.checked_div(denominator as u32) else {
            return Self::from_micros(micros);
        };
        let numerator = (micros % denominator as u32) as u16;
        Self { whole, numerator, largest_numerator: denominator - 1 }
    }

    /// One pulse, rounded down to microseconds.
    pub const fn micros(self) -> u32 {
        self.whole
    }

    /// `pulses` of them, rounded down to microseconds only at the end.
    pub fn times(self, pulses: u8) -> u32 {
        let fraction = u32::from(self.numerator) * u32::from(pulses);
        let carried = fraction / (u32::from(self.largest_numerator) + 1);
        self.whole.wrapping_mul(pulses.into()).wrapping_add(carried)
    }
}
