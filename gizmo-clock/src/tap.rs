//! Tempo from a tapped button.

use crate::{Instant, SECOND, Tempo};

/// A longer gap is taken for a pause, until the next is as long.
const LONGEST_LONE_BEAT: u32 = 2 * SECOND;

/// Takes the tempo from the latest three taps if they are about even, and so follows a change at
/// once. A pause or a missed tap changes nothing.
#[derive(Clone, Debug, Default)]
pub struct TapTempo {
    has_begun: bool,
    latest: Instant,
    /// The time between the latest two.
    gap: u32,
}

impl TapTempo {
    /// Waits for a first tap.
    pub const fn new() -> Self {
        Self { has_begun: false, latest: Instant::ZERO, gap: 0 }
    }

    /// Takes a tap, and returns the new tempo. The first tap changes nothing.
    pub fn tap(&mut self, now: Instant, current: Tempo) -> Tempo {
        let (gap, before) = (now.since(self.latest), self.gap);
        let is_first = !core::mem::replace(&mut self.has_begun, true);
        (self.latest, self.gap) = (now, if is_first { u32::MAX } else { gap });
        let is_even = before.wrapping_sub(gap).wrapping_add(gap / 4) <= gap / 2;
        Tempo::from_beat(match gap {
            _ if is_first => return current,
            _ if is_even => gap.wrapping_add(before) / 2,
            ..=LONGEST_LONE_BEAT if gap < before => gap,
            _ => return current,
        })
    }
}
