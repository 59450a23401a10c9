//! Slows a clock down.

/// Lets pulses 1, N + 1, 2N + 1... through.
#[derive(Clone, Debug, Default)]
pub struct Divider {
    skips: u8,
    skips_left: u8,
}

impl Divider {
    /// A divider that lets every pulse through.
    pub const fn new() -> Self {
        Self { skips: 0, skips_left: 0 }
    }

    /// Sets N. 0 is taken as 1.
    #[inline]
    pub fn set_ratio(&mut self, ratio: u8) {
        self.skips = ratio.saturating_sub(1);
        self.skips_left = self.skips_left.min(self.skips);
    }

    /// Makes the next pulse the first, as after Start.
    #[inline]
    pub const fn restart(&mut self) {
        self.skips_left = 0;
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
        self.skips_left = if open { self.skips } else { self.skips_left - 1 };
        open
    }
}
