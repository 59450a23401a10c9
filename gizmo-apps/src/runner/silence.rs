//! Notices when a runner's input falls silent.

use gizmo_clock::{Instant, MILLISECOND};
use midi_wire::status;

use crate::engine::earlier;

/// Longer than any sender takes between the bytes of a message.
const PAUSE: u32 = 10 * MILLISECOND;
/// MIDI 1.0's limit for a sender that has sent Active Sensing.
const STALL: u32 = 300 * MILLISECOND;

/// When each kind of silence will have lasted long enough.
#[derive(Clone, Debug, Default)]
pub(super) struct Silence {
    pub pause: Option<Instant>,
    pub stall: Option<Instant>,
    pub lost_sender: Option<Instant>,
}

impl Silence {
    pub const NONE: Self = Self { pause: None, stall: None, lost_sender: None };

    pub const fn heard(&mut self, byte: u8, now: Instant) {
        if byte == status::ACTIVE_SENSING || self.lost_sender.is_some() {
            self.lost_sender = Some(now.after(STALL));
        }
        if !status::is_real_time(byte) {
            (self.pause, self.stall) = (Some(now.after(PAUSE)), Some(now.after(STALL)));
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        earlier(self.pause.or(self.stall), self.lost_sender)
    }
}
