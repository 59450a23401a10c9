//! A point in time that is safe to wrap.

/// A millisecond, in the microseconds that every duration here is given in.
pub const MILLISECOND: u32 = 1_000;
/// A second, likewise.
pub const SECOND: u32 = 1_000_000;

/// A reading of a microsecond counter that wraps every 71 minutes.
///
/// There is no `Ord`, because `<` would be wrong across the wrap. The comparisons here hold for
/// instants less than 35 minutes apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Instant(u32);

impl Instant {
    /// The counter's first reading.
    pub const ZERO: Self = Self(0);

    /// The instant at which the counter reads `micros`.
    #[inline]
    pub const fn from_micros(micros: u32) -> Self {
        Self(micros)
    }

    /// The instant of a sample, counted from 0 at `rate` a second. Convert the whole count each time,
    /// and rounding never adds up. A rate of 0 counts as 1.
    pub fn from_sample(sample: u64, rate: u32) -> Self {
        Self(whole_micros(sample, rate) as u32)
    }

    /// The first sample, from `earliest` on, whose [instant](Self::from_sample) has reached this.
    pub fn to_sample(self, earliest: u64, rate: u32) -> u64 {
        let wait = Self::from_sample(earliest, rate).until(self);
        let micros = whole_micros(earliest, rate) + u128::from(wait);
        let sample = (micros * u128::from(rate.max(1))).div_ceil(SECOND.into());
        u64::try_from(sample).unwrap_or(u64::MAX).max(earliest)
    }

    /// The counter's reading.
    #[inline]
    pub const fn micros(self) -> u32 {
        self.0
    }

    /// The instant `micros` later.
    #[inline]
    #[must_use]
    pub const fn after(self, micros: u32) -> Self {
        Self(self.0.wrapping_add(micros))
    }

    /// The microseconds from `earlier` to this.
    #[inline]
    pub const fn since(self, earlier: Self) -> u32 {
        self.0.wrapping_sub(earlier.0)
    }

    /// Whether this is `deadline` or later.
    #[inline]
    pub const fn has_reached(self, deadline: Self) -> bool {
        self.since(deadline) as i32 >= 0
    }

    /// Clears `deadline` if this has reached it, and says whether it has.
    #[inline(never)]
    pub const fn take_due(self, deadline: &mut Option<Self>) -> bool {
        let is_due = matches!(*deadline, Some(due) if self.has_reached(due));
        if is_due {
            *deadline = None;
        }
        is_due
    }

    /// The microseconds left until `deadline`, or 0 if it has passed.
    #[inline]
    pub const fn until(self, deadline: Self) -> u32 {
        if self.has_reached(deadline) { 0 } else { deadline.since(self) }
    }

    /// Whichever of the two comes first.
    #[inline(never)]
    #[must_use]
    pub const fn earlier(self, other: Self) -> Self {
        if self.has_reached(other) { other } else { self }
    }
}

fn whole_micros(sample: u64, rate: u32) -> u128 {
    u128::from(sample) * u128::from(SECOND) / u128::from(rate.max(1))
}
