//! Packets on their way to a computer, which may not be reading.

use gizmo_clock::Instant;
use heapless::Deque;
use midi_wire::usb::{Cable, Packer, Packet};
use midi_wire::{HeldNotes, status};

/// More than a full wire and the device together make in [`PATIENCE`].
const PACKETS: usize = 1024;
/// A computer that takes nothing for this many microseconds is not reading. What waits is dropped, so
/// that a program which opens the port later hears no old notes.
const PATIENCE: u32 = 250_000;

#[derive(Debug)]
pub(super) struct Outbox {
    packer: Packer,
    packets: Deque<Packet, PACKETS>,
    /// When one was last taken, or none was waiting.
    moved_at: Instant,
    /// As the computer has them.
    held: HeldNotes,
    /// Packets were dropped, and may have ended those.
    owes_releases: bool,
    /// They may have begun a SysEx too, whose rest must follow them.
    skips_sysex: bool,
}

impl Outbox {
    pub const NEW: Self = Self {
        packer: Packer::new(Cable::FIRST),
        packets: Deque::new(),
        moved_at: Instant::ZERO,
        held: HeldNotes::new(),
        owes_releases: false,
        skips_sysex: false,
    };

    pub fn watch(&mut self, now: Instant) {
        if self.packets.is_empty() {
            self.moved_at = now;
        } else if now.since(self.moved_at) > PATIENCE || self.packets.len() >= PACKETS - 2 {
            self.packets.clear();
            (self.owes_releases, self.skips_sysex) = (true, true);
        }
    }

    /// Call [`watch`](Self::watch) before each, which makes room.
    pub fn push(&mut self, byte: u8) {
        self.skips_sysex &= !matches!(byte, status::SYSEX_START);
        for packet in [self.packer.push(byte), self.packer.flush()].into_iter().flatten() {
            if packet.message().is_some() || !self.skips_sysex {
                _ = self.packets.push_back(packet);
            }
        }
    }

    pub fn pop(&mut self, now: Instant) -> Option<Packet> {
        self.moved_at = now;
        if self.owes_releases {
            match self.held.release_one() {
                Some(release) => return Some(Packet::new(Cable::FIRST, release)),
                None => self.owes_releases = false,
            }
        }
        let packet = self.packets.pop_front()?;
        packet.message().into_iter().for_each(|message| self.held.follow(message));
        Some(packet)
    }
}
