//! USB-MIDI 1.0 event packets: four bytes, each with a cable number and up to three bytes of MIDI.
//!
//! ```
//! use midi_wire::usb::{Cable, Packer, Unpacker};
//! use midi_wire::{Event, U7};
//!
//! let mut packer = Packer::new(Cable::masked(1));
//! let sysex = [0xF0, 0x7D, 5, 0xF7];
//! let packets: Vec<[u8; 4]> =
//!     sysex.into_iter().filter_map(|byte| packer.push(byte)).map(Into::into).collect();
//! assert_eq!(packets, [[0x14, 0xF0, 0x7D, 5], [0x15, 0xF7, 0, 0]]);
//!
//! let (mut unpacker, mut events) = (Unpacker::<2>::new(), Vec::new());
//! for packet in packets {
//!     unpacker.push(packet, |_cable, event| events.push(event))?;
//! }
//! assert_eq!(events[2..], [Event::SysExData(U7::masked(5)), Event::SysExEnd]);
//! # Ok::<(), midi_wire::usb::PacketError>(())
//! ```

use core::fmt;

use crate::value::conversions;
use crate::{Event, Message, Parser, U7, status};

// Code index numbers. Those of channel messages are the high half of their status.
const COMMON_2: u8 = 0x2;
const COMMON_3: u8 = 0x3;
const SYSEX: u8 = 0x4;
/// Also a system common message of one byte.
const SYSEX_END_1: u8 = 0x5;
const SYSEX_END_2: u8 = 0x6;
const SYSEX_END_3: u8 = 0x7;
const SINGLE_BYTE: u8 = 0xF;

/// One of the sixteen MIDI streams that share an endpoint.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "u8", into = "u8"))]
pub struct Cable(u8);

impl Cable {
    /// Cable 0, the only one that most devices have.
    pub const FIRST: Self = Self(0);

    /// `None` above 15.
    pub const fn new(number: u8) -> Option<Self> {
        if number < 16 { Some(Self(number)) } else { None }
    }

    /// Takes the low four bits.
    pub const fn masked(number: u8) -> Self {
        Self(number & 0x0F)
    }

    /// 0 to 15.
    pub const fn get(self) -> u8 {
        self.0
    }
}

conversions!(Cable, u8, new, get);

/// What is wrong with a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PacketError {
    /// Its code index number is 0 or 1, which have no meaning yet.
    ReservedCode,
    /// Its bytes are not what its code index number says.
    Mismatch,
    /// It has a status byte where a data byte belongs.
    BadData,
    /// It goes on with a SysEx that never began.
    StraySysEx,
    /// It is for a cable that the [`Unpacker`] doesn't have.
    NoSuchCable(Cable),
}

impl fmt::Display for PacketError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the USB-MIDI packet ")?;
        match self {
            Self::ReservedCode => f.write_str("has a reserved code index number"),
            Self::Mismatch => f.write_str("does not hold what its code index number says"),
            Self::BadData => f.write_str("has a status byte in place of data"),
            Self::StraySysEx => f.write_str("continues a SysEx that never began"),
            Self::NoSuchCable(cable) => write!(f, "is for cable {}, which doesn't exist", cable.0),
        }
    }
}

impl core::error::Error for PacketError {}

/// A well-formed event packet. It converts to `[u8; 4]`, and with `try_from` from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "[u8; 4]", into = "[u8; 4]"))]
pub struct Packet([u8; 4]);

impl Packet {
    /// The packet for a message.
    pub const fn new(cable: Cable, message: Message) -> Self {
        let (status, first, second) = message.to_parts();
        Self::from_parts(cable, code_of(status), [status, first, second])
    }

    /// The cable that it is for.
    pub const fn cable(self) -> Cable {
        Cable(self.0[0] >> 4)
    }

    /// Its one to three bytes of MIDI, ready for a serial port.
    pub fn bytes(&self) -> &[u8] {
        &self.0[1..=len_of(self.code())]
    }

    /// The message, unless it holds a part of a SysEx or a lone byte of something longer.
    pub fn message(self) -> Option<Message> {
        let [_, status, first, second] = self.0;
        Message::from_parts(status, U7::masked(first), U7::masked(second))
            .filter(|_| self.code() == code_of(status))
    }

    const fn from_parts(cable: Cable, code: u8, [first, second, third]: [u8; 3]) -> Self {
        Self([cable.0 << 4 | code, first, second, third])
    }

    const fn code(self) -> u8 {
        self.0[0] & 0x0F
    }

    fn continues_sysex(self) -> bool {
        (SYSEX..=SYSEX_END_3).contains(&self.code())
            && (status::is_data(self.0[1]) || self.0[1] == status::SYSEX_END)
    }
}

/// The code index number for a whole message.
const fn code_of(status: u8) -> u8 {
    match (status, status::data_len(status)) {
        (..status::SYSEX_START, _) => status >> 4,
        (status::CLOCK.., _) => SINGLE_BYTE,
        (_, 0) => SYSEX_END_1,
        (_, 1) => COMMON_2,
        _ => COMMON_3,
    }
}

const fn len_of(code: u8) -> usize {
    match code {
        SYSEX_END_1 | SINGLE_BYTE => 1,
        COMMON_2 | SYSEX_END_2 | 0xC | 0xD => 2,
        _ => 3,
    }
}

impl TryFrom<[u8; 4]> for Packet {
    type Error = PacketError;

    /// Bytes that the packet has no use for are ignored, since some devices leave rubbish there.
    fn try_from(bytes: [u8; 4]) -> Result<Self, PacketError> {
        let mut packet = Self(bytes);
        let code = packet.code();
        packet.0[1 + len_of(code)..].fill(0);
        let data = match (code, packet.bytes()) {
            (..COMMON_2, _) => return Err(PacketError::ReservedCode),
            (SINGLE_BYTE, _) => &[],
            (SYSEX, body) | (SYSEX_END_1..=SYSEX_END_3, [body @ .., status::SYSEX_END]) => {
                body.strip_prefix(&[status::SYSEX_START]).unwrap_or(body)
            }
            (_, [_, data @ ..]) if packet.message().is_some() => data,
            _ => return Err(PacketError::Mismatch),
        };
        let is_data = data.iter().all(|&byte| status::is_data(byte));
        if is_data { Ok(packet) } else { Err(PacketError::BadData) }
    }
}

impl From<Packet> for [u8; 4] {
    fn from(packet: Packet) -> Self {
        packet.0
    }
}

/// Turns one cable's byte stream into packets. It understands what a [`Parser`] does, and skips
/// what that skips. A SysEx that another status byte ends, as MIDI 1.0 allows, is closed with F7.
#[derive(Clone, Debug)]
pub struct Packer {
    cable: Cable,
    parser: Parser,
    /// The bytes of a SysEx that don't fill a packet yet.
    // A `heapless::Vec` would be this crate's only use of that one.
    pending: [u8; 3],
    len: u8,
    /// The second of two packets that one byte completed.
    overdue: Option<Packet>,
}

impl Packer {
    /// A packer whose packets are for `cable`.
    pub const fn new(cable: Cable) -> Self {
        Self { cable, parser: Parser::new(), pending: [0; 3], len: 0, overdue: None }
    }

    /// Takes the next byte, and gives the packet that it completes.
    ///
    /// A Tune Request that ends a SysEx completes two. The second comes with the next call, or from
    /// [`flush`](Self::flush).
    pub fn push(&mut self, byte: u8) -> Option<Packet> {
        let is_other_status = matches!(byte, status::NOTE_OFF..status::SYSEX_END);
        let first = match is_other_status && self.parser.is_in_sysex() {
            true => self.pack(status::SYSEX_END),
            false => self.overdue.take(),
        };
        self.overdue = self.pack(byte);
        first.or_else(|| self.overdue.take())
    }

    /// A packet that [`push`](Self::push) still owes. Call it when the input has nothing more.
    pub const fn flush(&mut self) -> Option<Packet> {
        self.overdue.take()
    }

    fn pack(&mut self, byte: u8) -> Option<Packet> {
        let event = self.parser.push(byte)?;
        if let Event::Message(message) = event {
            return Some(Packet::new(self.cable, message));
        }
        *self.pending.get_mut(usize::from(self.len))? = byte;
        self.len += 1;
        let code = match event {
            Event::SysExEnd => SYSEX + self.len,
            _ if self.len == 3 => SYSEX,
            _ => return None,
        };
        self.len = 0;
        Some(Packet::from_parts(self.cable, code, core::mem::take(&mut self.pending)))
    }
}

/// Turns packets into [`Event`]s, following a SysEx on each of the first `CABLES` cables.
#[derive(Clone, Debug)]
pub struct Unpacker<const CABLES: usize = 16> {
    parsers: [Parser; CABLES],
}

impl<const CABLES: usize> Unpacker<CABLES> {
    /// An unpacker with no SysEx under way.
    pub const fn new() -> Self {
        Self { parsers: [const { Parser::new() }; CABLES] }
    }

    /// Takes the next packet, and gives `found` its events. Four zeros are padding, and have none.
    ///
    /// # Errors
    /// [`PacketError`]. The packet is skipped, and a SysEx under way on its cable gets no end.
    pub fn push(
        &mut self,
        bytes: [u8; 4],
        mut found: impl FnMut(Cable, Event),
    ) -> Result<(), PacketError> {
        if bytes == [0; 4] {
            return Ok(());
        }
        let cable = Packet(bytes).cable();
        let parser =
            self.parsers.get_mut(usize::from(cable.0)).ok_or(PacketError::NoSuchCable(cable))?;
        let packet = Packet::try_from(bytes).inspect_err(|_| *parser = Parser::new())?;
        // Under running status, the parser would take its data for notes.
        if packet.continues_sysex() && !parser.is_in_sysex() {
            return Err(PacketError::StraySysEx);
        }
        let events = packet.bytes().iter().filter_map(|&byte| parser.push(byte));
        events.for_each(|event| found(cable, event));
        Ok(())
    }
}

impl<const CABLES: usize> Default for Unpacker<CABLES> {
    fn default() -> Self {
        Self::new()
    }
}
