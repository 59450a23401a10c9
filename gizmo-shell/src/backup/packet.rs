//! The one form that every request and answer has.

use gizmo_storage::checksum;
use heapless::Vec;
use midi_wire::status;
use num_enum::{IntoPrimitive, TryFromPrimitive};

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub(super) enum Request {
    Hello,
    Read,
    Ask,
    Put,
    Save,
    Erase,
    End,
}

/// The record that [`Request::Erase`] takes for all of them.
pub(super) const ALL_RECORDS: u8 = 0x7F;

/// What the board says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub(super) enum Reply {
    Ok = 0x40,
    Busy,
    Asking,
    NotAgreed,
    NoRoom,
    Foreign,
    Invalid,
    OtherVersion,
    NotKept,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Packet {
    pub version: u8,
    /// A [`Request`] or a [`Reply`], perhaps of a later version.
    pub kind: u8,
    /// Any number, which the answer repeats.
    pub tag: u8,
    pub record: u8,
    pub part: u8,
    pub data: Vec<u8, PART, u8>,
}

impl Packet {
    pub fn new(kind: impl Into<u8>, record: u8, part: u8) -> Self {
        Self { version: VERSION, kind: kind.into(), tag: 0, record, part, data: Vec::new() }
    }

    pub const fn is_request(&self) -> bool {
        self.kind < Reply::Ok as u8
    }

    /// Writes the whole SysEx, from its F0 to its F7.
    pub fn encode(&self, sysex: &mut SysEx) {
        // A `SysEx` has room for the longest packet.
        sysex.clear();
        sysex.extend([status::SYSEX_START].into_iter().chain(SIGNATURE));
        sysex.extend([self.version, self.kind, self.tag, self.record, self.part]);
        for group in self.data.chunks(GROUP) {
            sysex.extend([group.iter().rev().fold(0, |tops, byte| tops << 1 | byte >> 7)]);
            sysex.extend(group.iter().map(|byte| byte & 0x7F));
        }
        sysex.extend(check(sysex.get(1..).unwrap_or_default()));
        sysex.extend([status::SYSEX_END]);
    }

    /// Reads what came between an F0 and an F7, unless it is somebody else's or fails its check.
    /// It does so in place, which spares an Uno's stack a second packet.
    pub fn decode(&mut self, body: &[u8]) -> Option<&mut Self> {
        let (checked, stated) = body.split_last_chunk::<CHECK>()?;
        let (&[version, kind, tag, record, part], packed) =
            checked.strip_prefix(&SIGNATURE)?.split_first_chunk()?;
        if body.len() > LONGEST_BODY || check(checked) != *stated {
            return None;
        }
        (self.version, self.kind, self.tag) = (version, kind, tag);
        (self.record, self.part) = (record, part);
        self.data.clear();
        for group in packed.chunks(GROUP + 1) {
            let (&(mut tops), lows) = group.split_first()?;
            for low in lows {
                _ = self.data.push(low | tops << 7);
                tops >>= 1;
            }
        }
        Some(self)
    }
}

fn check(bytes: &[u8]) -> [u8; CHECK] {
    let sum = checksum(bytes);
    [(sum >> 14) as u8, (sum >> 7) as u8 & 0x7F, sum as u8 & 0x7F]
}

/// The first bytes of a SysEx: enough for any packet, and to tell that a longer one is none.
pub(super) type SysEx = Vec<u8, { LONGEST_BODY + 2 }, u8>;

/// Whether this body begins as a packet does.
pub(super) fn is_signed(body: &[u8]) -> bool {
    body.starts_with(&SIGNATURE)
}
