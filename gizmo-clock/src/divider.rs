//! Slows a clock down.

use crate::PULSES_PER_BEAT;

/// Lets pulses 1, N + 1, 2N + 1... of a song through.
///
/// Many sequencers go on sending pulses while they are stopped. Tell it of [`stop`](Self::stop) and
/// [`resume`](Self::resume), and those don't shift the ones that count.
#[derive(Clone, Debug, Default)]
pub struct Divider {
    skips: u8,
    skips_left: u16,
    is_stopped: bool,
    /// What `skips_left` is at the place from which the song will go on.
    cue: Option<u16>,
}

impl Divider {
    /// A divider that lets every pulse through.
    pub const fn new() -> Self {
        Self { skips: 0, skips_left: 0, is_stopped: false, cue: None }
    }

    /// Sets N. 0 is taken as 1.
    #[inline]
    pub fn set_ratio(&mut self, ratio: u8) {
        let skips = ratio.saturating_sub(1);
        if core::mem::replace(&mut self.skips, skips) != skips {
            (self.skips_left, self.cue) = (self.skips_left.min(skips.into()), None);
        }
    }

    /// Whether it holds any pulses back.
    #[inline]
    pub const fn divides(&self) -> bool {
        self.skips != 0
    }

    /// Makes the next pulse the first, as after Start.
    #[inline]
    pub const fn restart(&mut self) {
        (self.skips_left, self.is_stopped, self.cue) = (0, false, None);
    }

    /// Remembers the place in the song, as after Stop.
    #[inline]
    pub const fn stop(&mut self) {
        if !core::mem::replace(&mut self.is_stopped, true) {
            self.cue = Some(self.skips_left);
        }
    }

    /// Goes on from the place that was remembered or sought, as after Continue.
    #[inline]
    pub const fn resume(&mut self) {
        if let Some(cue) = self.cue.take() {
            self.skips_left = cue;
        }
        self.is_stopped = false;
    }

    /// Moves to a MIDI Song Position, and returns the one to send on. That is the slow song's next
    /// whole sixteenth, and no pulse gets through until the fast one has come to it.
    pub fn seek(&mut self, sixteenths: u16) -> u16 {
        let ratio = u16::from(self.skips) + 1;
        let ahead = (ratio - sixteenths % ratio) % ratio;
        let skips = ahead * u16::from(PULSES_PER_BEAT / 4);
        self.cue = Some(skips);
        if !self.is_stopped {
            self.skips_left = skips;
        }
        sixteenths.div_ceil(ratio)
    }

    /// Whether the next pulse will get through.
    #[inline]
    pub const fn is_open(&self) -> bool {
        self.skips_left == 0
    }

    /// Counts a pulse, and says whether it gets through.
    #[inline]
    pub const fn pulse(&mut self) -> bool {
        let open = self.is_open();
        self.skips_left = if open { self.skips as u16 } else { self.skips_left - 1 };
        open
    }
}
