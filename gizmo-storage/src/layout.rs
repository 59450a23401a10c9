//! Where each record lives.

use crate::eeprom::ERASED;
use crate::header;

/// A length byte and a CRC come before the data.
pub(crate) const OVERHEAD: u16 = 3;
/// Lengths are stored in units of this many bytes.
pub(crate) const UNIT: u16 = 4;
/// The length of a record that is not there.
pub(crate) const EMPTY: u8 = ERASED;

/// The journal for a new length and CRC and two neighbouring bytes.
const LEAST_JOURNAL: u16 = 9;

/// Records of one size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Group {
    /// How many there are.
    pub count: u8,
    /// The most bytes that one holds, up to [`Layout::MAX_CAPACITY`].
    pub capacity: u16,
}

impl Group {
    /// `count` records of up to `capacity` bytes each.
    pub const fn new(count: u8, capacity: u16) -> Self {
        Self { count, capacity }
    }
}

/// The records in an EEPROM, numbered from 0 through all the groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Layout {
    signature: [u8; header::SIGNATURE_LEN as usize],
    /// How many bits of that may be wrong.
    pub(crate) forgiven: u8,
    size: u16,
    first_home: u16,
    groups: &'static [Group],
}

impl Layout {
    /// Keeps every length byte at least two bits away from "empty".
    pub const MAX_CAPACITY: u16 = 126 * UNIT;

    /// A layout for `size` bytes. Change `version`, 1 to 14, whenever the groups change: memory
    /// with another magic or version is foreign, and is left alone.
    ///
    /// One flipped bit in the magic is forgiven, so choose one that differs in three bits or more
    /// from any other that the chip may meet, or be [`strict`](Self::strict). `Mx` and `My` differ in
    /// one. Versions always differ enough.
    ///
    /// # Panics
    /// If the records don't fit. Make it a `const`, and that fails the build instead.
    pub const fn new(magic: [u8; 2], version: u8, size: u16, groups: &'static [Group]) -> Self {
        assert!(version >= 1 && version <= 14, "the version must be 1 to 14");
        let (mut homes, mut records, mut index) = (0, 0, 0);
        while index < groups.len() {
            let Group { count, capacity } = groups[index];
            assert!(capacity <= Self::MAX_CAPACITY, "a record is too big");
            homes += count as u32 * (OVERHEAD + capacity) as u32;
            records += count as u32;
            index += 1;
        }
        assert!(records < header::ALL_RECORDS as u32, "there are too many records");
        assert!(
            homes + (header::LEN + LEAST_JOURNAL) as u32 <= size as u32,
            "the records don't fit"
        );
        let signature = [magic[0], magic[1], version << 4 | !version & 0x0F];
        Self { signature, forgiven: 1, size, first_home: size - homes as u16, groups }
    }

    /// This layout, forgiving nothing: memory with any other magic is foreign. So is this layout's
    /// own memory once a bit of its first three bytes has flipped.
    #[must_use]
    pub const fn strict(self) -> Self {
        Self { forgiven: 0, ..self }
    }

    /// The size of the EEPROM.
    pub const fn size(&self) -> u16 {
        self.size
    }

    /// The most bytes that `record` holds, or `None` if there is no such record.
    pub fn capacity(&self, record: u8) -> Option<u16> {
        self.home(record).map(|home| home.capacity)
    }

    pub(crate) const fn signature(&self, address: u8) -> u8 {
        match address {
            0 => self.signature[0],
            1 => self.signature[1],
            _ => self.signature[2],
        }
    }

    pub(crate) const fn groups(&self) -> &'static [Group] {
        self.groups
    }

    pub(crate) const fn first_home(&self) -> u16 {
        self.first_home
    }

    pub(crate) fn home(&self, mut record: u8) -> Option<Home> {
        let mut address = self.first_home;
        for &Group { count, capacity } in self.groups {
            for _ in 0..count {
                if record == 0 {
                    return Some(Home { address, capacity });
                }
                (address, record) = (address + OVERHEAD + capacity, record - 1);
            }
        }
        None
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Home {
    pub address: u16,
    pub capacity: u16,
}

impl Home {
    /// How many bytes of it a record with this length byte takes.
    #[inline(never)]
    pub fn extent(self, length: u8) -> u16 {
        if length == EMPTY {
            OVERHEAD
        } else {
            OVERHEAD + self.capacity.min(u16::from(length) * UNIT)
        }
    }

    pub const fn size(self) -> u16 {
        OVERHEAD + self.capacity
    }
}
