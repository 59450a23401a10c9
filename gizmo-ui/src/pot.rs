//! Turns a noisy pot into deliberate moves.

/// A pot at rest must move this far to count.
const THRESHOLD: u16 = 8;

/// Filters the readings of a 10-bit pot, taken every [`SAMPLE_INTERVAL`](crate::SAMPLE_INTERVAL).
///
/// The median of three readings removes spikes, and is averaged with the result before. A pot at
/// rest reports nothing. Once it has moved it is followed until it stops, so it settles where it
/// really is, and both ends can be reached.
#[derive(Clone, Debug, Default)]
pub struct Pot {
    old: u16,
    older: u16,
    smooth: u16,
    position: u16,
    motion: Motion,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Motion {
    #[default]
    Unread,
    Resting,
    Rising,
    Falling,
}

impl Pot {
    /// The position fully clockwise.
    pub const MAX: u16 = 1023;

    /// A pot whose first reading will be taken as where it rests.
    pub const fn new() -> Self {
        Self { old: 0, older: 0, smooth: 0, position: 0, motion: Motion::Unread }
    }

    /// Which of `count` choices, sharing the travel equally, `position` picks.
    #[inline(never)]
    pub fn choice(position: u16, count: u16) -> u16 {
        // Scaled to a fraction of 2^16, so that dividing is only taking the high word.
        ((u32::from(position.min(Self::MAX) << 6) * u32::from(count)) >> 16) as u16
    }

    /// The position last reported, or the first one read.
    pub const fn position(&self) -> u16 {
        self.position
    }

    /// Whether more of the same `reading` would change nothing.
    pub fn is_settled(&self, reading: u16) -> bool {
        self.motion == Motion::Resting && [self.old, self.older, self.smooth] == [reading; 3]
    }

    /// Takes a reading, and returns the new position if the pot moved.
    #[inline(never)]
    pub fn sample(&mut self, reading: u16) -> Option<u16> {
        let new = reading.min(Self::MAX);
        if self.motion == Motion::Unread {
            (self.old, self.older, self.smooth, self.position) = (new, new, new, new);
        }
        let (old, older) = (self.old, self.older);
        (self.old, self.older) = (new, old);
        let median = new.min(old.max(older)).max(old.min(older));
        // Rounded towards the median, so that the average does arrive.
        let smooth = (self.smooth + median + u16::from(median > self.smooth)) / 2;
        self.smooth = smooth;

        let direction = if smooth > self.position { Motion::Rising } else { Motion::Falling };
        let distance = smooth.abs_diff(self.position);
        let at_end = smooth == 0 || smooth == Self::MAX;
        if distance == 0 || !(direction == self.motion || distance >= THRESHOLD || at_end) {
            self.motion = Motion::Resting;
            return None;
        }
        (self.position, self.motion) = (smooth, direction);
        Some(smooth)
    }
}
