//! A queue of messages, some of which real-time bytes may not overtake.

use crate::{ByteQueue, status};

#[derive(Clone, Debug, Default)]
pub(super) struct Lane<const N: usize> {
    /// How many bytes must leave before a real-time byte may go ahead of the rest.
    fenced: u8,
    pub queue: ByteQueue<N>,
}

impl<const N: usize> Lane<N> {
    pub const fn new() -> Self {
        Self { fenced: 0, queue: ByteQueue::new() }
    }

    /// Whether a real-time byte must queue here too. Reset always must: a note that it overtook
    /// would start afterwards, and its sender never end it.
    #[inline]
    pub const fn holds_up(&self, byte: u8) -> bool {
        self.fenced != 0 || byte == status::RESET
    }

    /// Says that a message with this status has just been queued. Song Position and Song Select
    /// say what the Start or Continue after them is to play.
    #[inline]
    pub const fn queued(&mut self, status: u8) {
        if matches!(status, status::SONG_POSITION | status::SONG_SELECT | status::CLOCK..) {
            self.fenced = self.queue.len();
        }
    }

    #[inline]
    pub const fn pop(&mut self) -> Option<u8> {
        self.fenced = self.fenced.saturating_sub(1);
        self.queue.pop()
    }
}

/// Whether a queued byte may leave in the middle of a message.
#[inline]
pub(super) const fn continues(byte: u8) -> bool {
    status::is_data(byte) || byte >= status::SYSEX_END
}
