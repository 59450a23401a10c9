//! How long a step is.

use crate::OutOfRange;

const PULSES: [u8; NoteSpeed::COUNT as usize] =
    [1, 2, 3, 4, 6, 8, 12, 24, 32, 36, 48, 64, 72, 96, 144, 192];

/// One of eighteen step lengths, from a single pulse to two measures. Conversions and `serde` use its
/// pulses, and text its name: `1/16`, `1/8t` for a triplet, `1/4.` with a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "u8", into = "u8"))]
pub struct NoteSpeed {
    pulses: u8,
}

impl NoteSpeed {
    /// How many speeds [`from_index`](Self::from_index) gives: all but two.
    pub const COUNT: u8 = 16;
    /// Four steps a beat.
    pub const SIXTEENTH: Self = Self { pulses: 6 };
    /// Two steps a beat.
    pub const EIGHTH: Self = Self { pulses: 12 };
    /// One step a beat.
    pub const QUARTER: Self = Self { pulses: 24 };
    /// Three steps in two beats.
    pub const QUARTER_TRIPLET: Self = Self { pulses: 16 };
    /// Four steps in three beats.
    pub const DOTTED_EIGHTH: Self = Self { pulses: 18 };

    /// Every speed: those of [`from_index`](Self::from_index), then
    /// [`DOTTED_EIGHTH`](Self::DOTTED_EIGHTH) and [`QUARTER_TRIPLET`](Self::QUARTER_TRIPLET).
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        let indexed = (0..Self::COUNT).filter_map(Self::from_index);
        indexed.chain([Self::DOTTED_EIGHTH, Self::QUARTER_TRIPLET])
    }

    /// These speeds, fastest first, are 1, 2, 3, 4, 6, 8, 12, 24, 32, 36, 48, 64, 72, 96, 144 and 192
    /// pulses a step.
    pub fn from_index(index: u8) -> Option<Self> {
        PULSES.get(usize::from(index)).map(|&pulses| Self { pulses })
    }

    /// Pulses in a step.
    #[inline]
    pub const fn pulses(self) -> u8 {
        self.pulses
    }

    /// Whether swing applies: only to plain notes, from thirty-seconds to halves.
    pub const fn swings(self) -> bool {
        matches!(self.pulses, 3 | 6 | 12 | 24 | 48)
    }
}

impl TryFrom<u8> for NoteSpeed {
    type Error = OutOfRange;

    fn try_from(pulses: u8) -> Result<Self, OutOfRange> {
        Self::all().find(|speed| speed.pulses == pulses).ok_or(OutOfRange::PULSES)
    }
}

impl From<NoteSpeed> for u8 {
    fn from(speed: NoteSpeed) -> Self {
        speed.pulses
    }
}

impl Default for NoteSpeed {
    fn default() -> Self {
        Self::SIXTEENTH
    }
}
