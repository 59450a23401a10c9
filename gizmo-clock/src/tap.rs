//! Tempo from a tapped button.

use crate::{Instant, Tempo};

/// Moves a tempo halfway to each tapped beat, so that one sloppy tap does little harm.
#[derive(Clone, Debug, Default)]
pub struct TapTempo {
    latest: Option<Instant>,
}

impl TapTempo {
    /// Waits for a first tap.
    pub const fn new() -> Self {
        Self { latest: None }
    }

    /// Takes a tap, and returns the new tempo. The first tap changes nothing.
    pub fn tap(&mut self, now: Instant, current: Tempo) -> Tempo {
        let Some(previous) = self.latest.replace(now) else { return current };
        let (current, tapped) = (current.bpm(), Tempo::from_beat(now.since(previous)).bpm());
        // Round towards the taps, or steady tapping would stop one short of its tempo.
        Tempo::saturating((current + tapped + u16::from(tapped > current)) / 2)
    }
}
