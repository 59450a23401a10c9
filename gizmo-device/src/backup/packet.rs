//! The one form that every request and answer has.

use gizmo_storage::checksum;
use midi_wire::status;

/// The non-commercial ID, then `Gz`.
const SIGNATURE: [u8; 3] = [0x7D, b'G', b'z'];
pub(super) const VERSION: u8 = 1;

/// The most data in a packet, and so the size of a page of the EEPROM or a part of a record.
pub(super) const PART: usize = 32;

const HEADER: usize = SIGNATURE.len() + 5;
const CHECK: usize = 3;
/// Seven bytes of data travel as eight, their top bits first.
const GROUP: usize = 7;
const LONGEST_BODY: usize = HEADER + PART + PART.div_ceil(GROUP) + CHECK;

/// What the computer asks.
pub(super) mod request {
    pub const HELLO: u8 = 0x00;
    pub const READ: u8 = 0x01;
    pub const ASK: u8 = 0x02;
    pub const PUT: u8 = 0x03;
    pub const SAVE: u8 = 0x04;
    pub const ERASE: u8 = 0x05;
    pub const END: u8 = 0x06;

    /// For `ERASE`.
    pub const ALL_RECORDS: u8 = 0x7F;
}

/// What the board says.
pub(super) mod answer {
    pub const OK: u8 = 0x40;
    pub const BUSY: u8 = 0x41;
    pub const ASKING: u8 = 0x42;
    pub const NOT_AGREED: u8 = 0x43;
    pub const NO_ROOM: u8 = 0x44;
    pub const FOREIGN: u8 = 0x45;
    pub const INVALID: u8 = 0x46;
    pub const OTHER_VERSION: u8 = 0x47;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Packet {
    pub version: u8,
    pub kind: u8,
    /// Any number, which the answer repeats.
    pub tag: u8,
    pub record: u8,
    pub part: u8,
    len: u8,
    data: [u8; PART],
}

impl Packet {
    pub const fn new(kind: u8, record: u8, part: u8) -> Self {
        Self { version: VERSION, kind, tag: 0, record, part, len: 0, data: [0; PART] }
    }

    pub const fn is_request(&self) -> bool {
        self.kind < answer::OK
    }

    pub fn data(&self) -> &[u8] {
        self.data.get(..self.len.into()).unwrap_or_default()
    }

    pub const fn clear_data(&mut self) {
        self.len = 0;
    }

    /// Adds a byte of data, if there is room.
    pub fn push(&mut self, byte: u8) {
        if let Some(free) = self.data.get_mut(usize::from(self.len)) {
            (*free, self.len) = (byte, self.len + 1);
        }
    }

    /// Writes the whole SysEx, from its F0 to its F7.
    pub fn encode(&self, sysex: &mut SysEx) {
        sysex.clear();
        sysex.extend(&[status::SYSEX_START]);
        sysex.extend(&SIGNATURE);
        sysex.extend(&[self.version, self.kind, self.tag, self.record, self.part]);
        for group in self.data().chunks(GROUP) {
            sysex.push(group.iter().rev().fold(0, |tops, byte| tops << 1 | byte >> 7));
            group.iter().for_each(|byte| sysex.push(byte & 0x7F));
        }
        sysex.extend(&check(sysex.bytes().get(1..).unwrap_or_default()));
        sysex.push(status::SYSEX_END);
    }

    /// Reads what came between an F0 and an F7, unless it is somebody else's or fails its check.
    pub fn decode(body: &[u8]) -> Option<Self> {
        let (checked, stated) = body.split_last_chunk::<CHECK>()?;
        let (&[version, kind, tag, record, part], packed) =
            checked.strip_prefix(&SIGNATURE)?.split_first_chunk()?;
        if body.len() > LONGEST_BODY || check(checked) != *stated {
            return None;
        }
        let mut packet = Self { version, tag, ..Self::new(kind, record, part) };
        for group in packed.chunks(GROUP + 1) {
            let (&(mut tops), lows) = group.split_first()?;
            for low in lows {
                packet.push(low | tops << 7);
                tops >>= 1;
            }
        }
        Some(packet)
    }
}

fn check(bytes: &[u8]) -> [u8; CHECK] {
    let sum = checksum(bytes);
    [(sum >> 14) as u8, (sum >> 7) as u8 & 0x7F, sum as u8 & 0x7F]
}

/// The first bytes of a SysEx: enough for any packet, and to tell that a longer one is none.
#[derive(Clone, Debug)]
pub(super) struct SysEx {
    len: u8,
    bytes: [u8; LONGEST_BODY + 2],
}

impl SysEx {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { len: 0, bytes: [0; LONGEST_BODY + 2] }
    }

    pub fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.len.into()).unwrap_or_default()
    }

    pub const fn clear(&mut self) {
        self.len = 0;
    }

    pub fn push(&mut self, byte: u8) {
        if let Some(free) = self.bytes.get_mut(usize::from(self.len)) {
            (*free, self.len) = (byte, self.len + 1);
        }
    }

    /// Whether this body begins as a packet does.
    pub fn is_signed(&self) -> bool {
        self.bytes().starts_with(&SIGNATURE)
    }

    fn extend(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.push(byte));
    }
}
