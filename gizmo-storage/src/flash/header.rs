//! The twelve bytes that make a bank or an entry count. Each is written after what it vouches for.

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};

pub(super) const LEN: usize = 12;
pub(super) type Header = [u8; LEN];

static CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

pub(super) fn checksum(bytes: &[u8]) -> u32 {
    CRC.checksum(bytes)
}

/// Two words, and a check of them and of `place`. So a copy that lies anywhere else, such as in a
/// record's data, is not taken for a header.
fn seal(first: [u8; 4], second: u32, place: u32) -> Header {
    let mut header = [0; LEN];
    header.copy_from_slice([first, second.to_le_bytes(), place.to_le_bytes()].as_flattened());
    let check = checksum(&header);
    header[8..].copy_from_slice(&check.to_le_bytes());
    header
}

fn unseal(header: Header, place: u32) -> Option<([u8; 4], u32)> {
    let [a, b, c, d, e, f, g, h, ..] = header;
    let (first, second) = ([a, b, c, d], u32::from_le_bytes([e, f, g, h]));
    (header != [0xFF; LEN] && seal(first, second, place) == header).then_some((first, second))
}

/// Whose a bank is, and how recent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Signature {
    pub magic: [u8; 4],
    pub generation: u32,
}

impl Signature {
    /// With the bank's `size` in its check, a range that has been resized is not half understood.
    pub fn to_header(self, size: u32) -> Header {
        seal(self.magic, self.generation, size)
    }

    pub fn from_header(header: Header, size: u32) -> Option<Self> {
        unseal(header, size).map(|(magic, generation)| Self { magic, generation })
    }
}

/// One version of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub record: u8,
    pub is_erased: bool,
    pub len: u16,
    pub checksum: u32,
}

impl Entry {
    pub fn to_header(self, offset: u32) -> Header {
        let [low, high] = self.len.to_le_bytes();
        seal([self.record, self.is_erased.into(), low, high], self.checksum, offset)
    }

    pub fn from_header(header: Header, offset: u32) -> Option<Self> {
        let ([record, erased, low, high], checksum) = unseal(header, offset)?;
        Some(Self {
            record,
            is_erased: erased != 0,
            len: u16::from_le_bytes([low, high]),
            checksum,
        })
    }
}
