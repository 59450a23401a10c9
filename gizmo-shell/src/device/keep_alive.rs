//! Keeps the promise that passing on Active Sensing makes to the synth.

use super::input_watch::samples;

/// MIDI 1.0 asks for a byte every 300 ms, and advises senders to leave a tenth of that spare.
const LONGEST_SILENCE: u8 = samples(270);

/// A keyboard need not send Active Sensing while it sends anything else. If none of that comes out
/// of the device, the synth takes the silence for a pulled cable and cuts its notes.
#[derive(Debug)]
pub(crate) struct KeepAlive {
    until_due: u8,
    /// Whether anything has come in since the latest byte went out.
    has_input: bool,
}

impl KeepAlive {
    pub const fn new() -> Self {
        Self { until_due: 0, has_input: false }
    }

    #[inline]
    pub const fn heard(&mut self) {
        self.has_input = true;
    }

    /// Takes whether a byte has gone out since the last panel sample, and says whether one must now.
    pub const fn sample(&mut self, has_sent: bool) -> bool {
        if has_sent {
            (self.until_due, self.has_input) = (LONGEST_SILENCE, false);
        }
        self.until_due = self.until_due.saturating_sub(1);
        self.until_due == 0 && core::mem::replace(&mut self.has_input, false)
    }
}
