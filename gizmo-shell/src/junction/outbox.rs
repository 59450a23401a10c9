//! Packets on their way to a computer, which may not be reading.

use gizmo_clock::Instant;
use heapless::{Deque, HistoryBuf};
use midi_wire::status;
use midi_wire::usb::{Cable, Packer, Packet};

use super::debts::Debts;

/// More than a full wire and the device together make in [`PATIENCE`].
const PACKETS: usize = 1024;
/// A computer that takes nothing for this many microseconds is not reading. What waits is dropped, so
/// that a program which opens the port later hears no old notes.
const PATIENCE: u32 = 250_000;
/// Two transfers: one in the endpoint, and one that is ready for it.
const IN_FLIGHT: usize = 32;
const END_OF_SYSEX: [u8; 4] = [5, status::SYSEX_END, 0, 0];

#[derive(Debug)]
pub(super) struct Outbox {
    packer: Packer,
    packets: Deque<Packet, PACKETS>,
    /// When one was last taken, or none was waiting.
    moved_at: Instant,
    in_flight: HistoryBuf<Packet, IN_FLIGHT>,
    /// As the packets that were taken have left the computer.
    debts: Debts,
    is_in_sysex: bool,
    /// Packets were dropped, and may have ended any of that.
    must_pay: bool,
    /// They may have begun a SysEx too, whose rest must follow them.
    skips_sysex: bool,
}

impl Outbox {
    pub const NEW: Self = Self {
        packer: Packer::new(Cable::FIRST),
        packets: Deque::new(),
        moved_at: Instant::ZERO,
        in_flight: HistoryBuf::new(),
        debts: Debts::NONE,
        is_in_sysex: false,
        must_pay: false,
        skips_sysex: false,
    };

    pub fn watch(&mut self, now: Instant) {
        if self.packets.is_empty() {
            self.moved_at = now;
        } else if now.since(self.moved_at) > PATIENCE || self.packets.len() >= PACKETS - 2 {
            self.drop_all();
        }
    }

    pub fn break_off(&mut self) {
        let messages = self.in_flight.iter().filter_map(|packet| packet.message());
        messages.for_each(|message| self.debts.doubt(message));
        self.drop_all();
    }

    fn drop_all(&mut self) {
        self.packets.clear();
        (self.must_pay, self.skips_sysex) = (true, true);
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

    pub fn pop(&mut self, now: Instant) -> Option<[u8; 4]> {
        self.moved_at = now;
        // Some programs hear nothing more until a SysEx has ended.
        if self.must_pay && core::mem::take(&mut self.is_in_sysex) {
            return Some(END_OF_SYSEX);
        }
        let payment = self.must_pay.then(|| self.debts.pay_one()).flatten();
        self.must_pay = payment.is_some();
        let packet = match payment {
            Some(message) => Packet::new(Cable::FIRST, message),
            None => self.packets.pop_front()?,
        };
        match packet.message() {
            Some(message) => self.debts.follow(message),
            None => self.is_in_sysex = !packet.bytes().ends_with(&[status::SYSEX_END]),
        }
        self.in_flight.write(packet);
        Some(packet.into())
    }
}
