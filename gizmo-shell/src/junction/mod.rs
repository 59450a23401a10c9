//! Joins a USB port to the fast path, beside DIN.

mod debts;
mod input;
mod outbox;
#[cfg(test)]
mod tests;

use gizmo_clock::Instant;
use midi_wire::usb::Unpacker;
use midi_wire::{Merger, status};

use self::input::{Input, LOSS, is_fence};
use self::outbox::Outbox;
use crate::fast_path::FastPath;
use crate::route::Port;
use crate::sizes::SENDING;

/// The most that one USB transfer brings.
const TRANSFER_BYTES: usize = 48;
/// The computer is made to wait while more bytes than this do.
const USB_BACKLOG: usize = 2 * TRANSFER_BYTES;
/// Bytes that can wait go on only while fewer than this are queued for the wire, so that DIN input is
/// never far behind them; and while fewer than this are queued for the main loop.
const WIRE_BACKLOG: u8 = 6;
const INBOX_BACKLOG: u8 = 32;
/// A clock overtakes them, so it can go on under a backlog of this many.
const CLOCK_BACKLOG: u8 = 64;
/// While the device's own messages fill the wire, USB still gets one in after this many microseconds.
/// It may be the key-up that stops them.
const LONGEST_WAIT: u32 = 10_000;

/// A [`FastPath`] with two inputs and two outputs.
///
/// The inputs take turns by whole messages, and each has its own running status, SysEx and held
/// notes. DIN goes first, and byte by byte while USB is between messages. USB is made to wait for the
/// wire. A computer that does not read holds nothing up: it misses what is played meanwhile, and is
/// then sent the note-offs that it is owed.
///
/// Every method takes microseconds, so it can be shared with the serial port's interrupt handler.
#[derive(Debug)]
pub struct Junction {
    fast: FastPath,
    /// By [`Port`].
    inputs: [Input; 2],
    /// The input whose status the fast path has.
    speaker: Option<Port>,
    unpacker: Unpacker<1>,
    outbox: Outbox,
}

impl Junction {
    /// One with nothing waiting.
    pub const fn new() -> Self {
        let mut fast = FastPath::new();
        fast.outputs.fit_usb();
        Self {
            fast,
            inputs: [Input::NEW; 2],
            speaker: Some(Port::Din),
            unpacker: Unpacker::new(),
            outbox: Outbox::NEW,
        }
    }

    /// For everything but receiving.
    pub const fn fast_path(&mut self) -> &mut FastPath {
        &mut self.fast
    }

    /// Takes a byte from the serial port.
    pub fn receive_din(&mut self, byte: u8) {
        let is_free = status::is_real_time(byte) || self.is_free_for(Port::Din);
        let input = &mut self.inputs[Port::Din as usize];
        input.hear(byte, self.fast.now);
        if input.can_overtake(byte) || (is_free && input.is_empty()) {
            self.let_in(Port::Din, byte);
        } else {
            input.push(byte);
        }
    }

    /// Says that the serial port lost or garbled a byte. It may have ended a note, so all of that
    /// input's are ended.
    pub fn receive_din_error(&mut self) {
        self.inputs[Port::Din as usize].lose();
    }

    /// Whether there is room for a transfer of 64 bytes. If not, leave it unread.
    pub fn wants_usb(&self) -> bool {
        self.inputs[Port::Usb as usize].len() <= USB_BACKLOG
    }

    /// Takes a packet from the computer. One that is malformed, or not for the first cable, is skipped.
    pub fn receive_usb(&mut self, packet: [u8; 4]) {
        self.fast.outputs.usb().into_iter().for_each(|usb| usb.has_spoken = true);
        let (input, now) = (&mut self.inputs[Port::Usb as usize], self.fast.now);
        _ = self.unpacker.push(packet, |_, event| {
            for &byte in event.to_bytes().iter() {
                input.hear(byte, now);
                input.push(byte);
            }
        });
    }

    /// Says that the computer has gone, or is asleep. The notes that came from it are ended, and it is
    /// owed the ends of those that went to it. The latest 32 packets may not have arrived.
    pub fn usb_unplugged(&mut self) {
        self.unpacker = Unpacker::new();
        self.inputs[Port::Usb as usize].lose();
        self.outbox.break_off();
    }

    /// The next packet for the computer.
    pub fn next_for_usb(&mut self) -> Option<[u8; 4]> {
        self.outbox.pop(self.fast.now)
    }

    /// Moves on a little of what is waiting, and says whether anything was. Call it until there is
    /// not, after each interrupt and about every millisecond, and then wake the fast path.
    pub fn poll(&mut self, now: Instant) -> bool {
        self.fast.set_time(now);
        self.outbox.watch(now);
        if let Some(byte) = self.fast.outputs.usb().and_then(|usb| usb.merger.next_byte()) {
            self.outbox.push(byte);
            return true;
        }
        let is_alone = !self.fast.outputs.has_usb_spoken();
        self.inputs.iter_mut().for_each(|input| input.watch(now, is_alone));
        self.admit(Port::Din) || self.admit(Port::Usb)
    }

    /// Lets in a message, or three bytes of a SysEx, or else a clock.
    fn admit(&mut self, port: Port) -> bool {
        let backlog = self.fast.outputs.din.backlog().max(self.fast.inbox.len());
        let has_room_for_clock = backlog < CLOCK_BACKLOG;
        let input = &self.inputs[port as usize];
        // On the wire it would overtake what came before it, such as the choice of a pattern.
        let is_early = |byte| {
            status::is_real_time(byte)
                && is_fence(byte)
                && self.fast.outputs.din.backlog() > 0
                && input.rested_for(self.fast.now) < LONGEST_WAIT
        };
        match input.peek().filter(|&byte| !is_early(byte)) {
            Some(byte) if byte != LOSS && status::is_real_time(byte) && has_room_for_clock => {
                self.let_next_in(port);
            }
            Some(LOSS) if self.has_turn(port) => self.release_one(port),
            Some(_) if self.has_turn(port) => {
                for _ in 0..3 {
                    if !self.let_next_in(port) || !self.inputs[port as usize].is_mid_message() {
                        break;
                    }
                }
            }
            _ if has_room_for_clock && self.inputs[port as usize].take_clock() => {
                self.let_in(port, status::CLOCK);
            }
            _ => return false,
        }
        true
    }

    fn has_turn(&self, port: Port) -> bool {
        let (din, input) = (&self.fast.outputs.din, &self.inputs[port as usize]);
        let own_backlog = (SENDING - 1) as u8 - din.room();
        let yields_to_own = port == Port::Usb
            && own_backlog >= WIRE_BACKLOG
            && !input.is_mid_message()
            && input.rested_for(self.fast.now) < LONGEST_WAIT;
        din.backlog() < WIRE_BACKLOG
            && self.fast.inbox.len() < INBOX_BACKLOG
            && !yields_to_own
            && self.is_free_for(port)
    }

    fn is_free_for(&self, port: Port) -> bool {
        let other = self.speaker.filter(|&speaker| speaker != port);
        other.is_none_or(|other| self.inputs[other as usize].can_be_interrupted(self.fast.now))
    }

    /// After a loss, ends one of the input's notes, or else goes on to what came after.
    fn release_one(&mut self, port: Port) {
        if self.speaker == Some(port) {
            self.fast.outputs.each(Merger::input_garbled);
            self.speaker = None;
        }
        if let Some(release) = self.inputs[port as usize].release_one() {
            self.speaker = None;
            release.to_bytes().iter().for_each(|&byte| self.receive(port, byte));
        }
    }

    fn let_next_in(&mut self, port: Port) -> bool {
        self.inputs[port as usize].pop().map(|byte| self.let_in(port, byte)).is_some()
    }

    fn let_in(&mut self, port: Port, byte: u8) {
        if !status::is_real_time(byte) {
            if status::is_data(byte) && self.speaker != Some(port) {
                let Some((status, first)) = self.inputs[port as usize].beginning() else { return };
                [status].into_iter().chain(first).for_each(|byte| self.receive(port, byte));
            }
            self.speaker = Some(port);
            self.inputs[port as usize].follow(byte, self.fast.now);
        }
        self.receive(port, byte);
    }

    fn receive(&mut self, port: Port, byte: u8) {
        self.fast.outputs.usb().into_iter().for_each(|usb| usb.source = port);
        self.fast.receive(byte);
    }
}

impl Default for Junction {
    fn default() -> Self {
        Self::new()
    }
}
