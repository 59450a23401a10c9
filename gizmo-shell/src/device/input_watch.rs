//! Notices when the input falls silent.

use gizmo_ui::SAMPLE_INTERVAL;
use midi_wire::status;

/// The first sample may come at once, so it is not counted.
pub(crate) const fn samples(millis: u32) -> u8 {
    (millis * 1000).div_ceil(SAMPLE_INTERVAL) as u8 + 1
}

const PAUSE: u8 = samples(10);
const STALL: u8 = samples(300);

/// How long the input has been silent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Silence {
    /// For longer than any sender takes between the bytes of a message.
    Pause,
    /// For so long that an unfinished message never will be.
    Stall,
}

/// Counts down in panel samples, which is far cheaper than keeping times.
#[derive(Debug)]
pub(crate) struct InputWatch {
    until_stall: u8,
    /// 0 until Active Sensing has been seen.
    until_lost: u8,
}

impl InputWatch {
    pub const fn new() -> Self {
        Self { until_stall: 0, until_lost: 0 }
    }

    #[inline]
    pub fn heard(&mut self, byte: u8) {
        if byte == status::ACTIVE_SENSING || self.is_sensing() {
            self.until_lost = STALL;
        }
        if !status::is_real_time(byte) {
            self.until_stall = STALL;
        }
    }

    /// `unfinished` says that the merger may be waiting for more of the input.
    pub const fn is_counting(&self, unfinished: bool) -> bool {
        (unfinished && self.until_stall != 0) || self.is_sensing()
    }

    /// Whether the sender has promised never to be silent, and has kept to that.
    pub const fn is_sensing(&self) -> bool {
        self.until_lost != 0
    }

    /// Whether a byte came so lately that the rest of its message must be on its way.
    pub const fn is_fresh(&self) -> bool {
        self.until_stall >= STALL - 1
    }

    pub fn sample_silence(&mut self) -> Option<Silence> {
        self.until_stall = self.until_stall.checked_sub(1)?;
        match STALL - self.until_stall {
            PAUSE => Some(Silence::Pause),
            STALL => Some(Silence::Stall),
            _ => None,
        }
    }

    /// Whether a sender that promised never to be silent has just been given up on.
    pub fn sample_sender_lost(&mut self) -> bool {
        let was = self.until_lost;
        self.until_lost = was.saturating_sub(1);
        was == 1
    }
}
