//! Tempos between the whole numbers.

use crate::tempo::SLOWEST_PULSE;
use crate::{OutOfRange, Period, Tempo};

/// Thousandths in a BPM.
pub(crate) const MILLI: u32 = 1000;

/// Beats a minute to a thousandth, 1 to 999. Conversions and `serde` use the thousandths.
///
/// ```
/// let tempo: gizmo_clock::FineTempo = "112.5".parse()?;
/// assert_eq!((tempo.millibpm(), tempo.period().times(9)), (112_500, 200_000));
/// # Ok::<(), gizmo_clock::OutOfRange>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "u32", into = "u32"))]
pub struct FineTempo(u32);

impl FineTempo {
    /// 1 BPM.
    pub const MIN: Self = Self::whole(Tempo::MIN);
    /// 999 BPM.
    pub const MAX: Self = Self::whole(Tempo::MAX);

    /// `None` outside 1,000 to 999,000.
    pub const fn from_millibpm(millibpm: u32) -> Option<Self> {
        if millibpm >= Self::MIN.0 && millibpm <= Self::MAX.0 { Some(Self(millibpm)) } else { None }
    }

    /// The nearest to a tempo such as a plug-in's host gives. `None` outside 1 to 999.
    pub const fn from_bpm(bpm: f64) -> Option<Self> {
        Self::from_millibpm((bpm * MILLI as f64 + 0.5) as u32)
    }

    /// The tempo nearest to a pulse of this length, such as a [`Follower`](crate::Follower) gives.
    pub fn from_period(period: Period) -> Self {
        let denominator = u64::from(period.largest_numerator) + 1;
        let pulse = (u64::from(period.whole) * denominator + u64::from(period.numerator)).max(1);
        let millibpm = (u64::from(SLOWEST_PULSE * MILLI) * denominator + pulse / 2) / pulse;
        Self(millibpm.clamp(Self::MIN.0.into(), Self::MAX.0.into()) as u32)
    }

    /// Thousandths of a beat a minute.
    pub const fn millibpm(self) -> u32 {
        self.0
    }

    /// The nearest whole tempo.
    pub const fn rounded(self) -> Tempo {
        Tempo::saturating(((self.0 + MILLI / 2) / MILLI) as u16)
    }

    /// The length of a pulse. It is exact for tenths of a BPM, and otherwise short by less than
    /// 1/32,768 of a microsecond. This divides, so keep the result.
    pub const fn period(self) -> Period {
        Period::from_fraction(SLOWEST_PULSE * MILLI, self.0)
    }

    const fn whole(tempo: Tempo) -> Self {
        Self(tempo.bpm() as u32 * MILLI)
    }
}

impl Default for FineTempo {
    fn default() -> Self {
        Self::whole(Tempo::DEFAULT)
    }
}

impl From<Tempo> for FineTempo {
    fn from(tempo: Tempo) -> Self {
        Self::whole(tempo)
    }
}

impl TryFrom<u32> for FineTempo {
    type Error = OutOfRange;

    fn try_from(millibpm: u32) -> Result<Self, OutOfRange> {
        Self::from_millibpm(millibpm).ok_or(OutOfRange::FINE_TEMPO)
    }
}

impl From<FineTempo> for u32 {
    fn from(tempo: FineTempo) -> Self {
        tempo.0
    }
}

impl From<FineTempo> for Period {
    fn from(tempo: FineTempo) -> Self {
        tempo.period()
    }
}
