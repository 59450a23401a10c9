//! What a store can be asked to do, and how that can end.

use core::fmt;

/// Work for a [`Store`](crate::Store).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Job {
    /// Reads and checks a record. The buffer is filled up with zeros, and is all zeros unless the
    /// record is good. A short buffer gets the record's beginning; all of it is still checked.
    Load(u8),
    /// Replaces a record with the buffer, or with as much of it as the record holds.
    Save(u8),
    /// Makes a record empty.
    Erase(u8),
    /// Makes every record empty, all at once. This is the only way to take over foreign memory.
    EraseAll,
}

/// How a [`Job`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Outcome {
    /// The buffer holds the record.
    Loaded,
    /// The record was never saved, or was erased.
    Empty,
    /// The record fails its check.
    Damaged,
    /// The change is in the EEPROM, and has been read back.
    Written,
    /// The journal can't hold the changes. The record is as it was.
    NoRoom,
    /// The memory is not this layout's, and was left alone.
    Foreign,
    /// The layout has no record of that number.
    NoSuchRecord,
    /// A byte did not read back as it was written: the chip is protected, too short or worn out. The
    /// record is as it was, unless the fault lies in its own home, which leaves it damaged.
    NotKept,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Loaded => "the record was loaded",
            Self::Empty => "the record is empty",
            Self::Damaged => "the record is damaged",
            Self::Written => "the change was written",
            Self::NoRoom => "the journal has no room for the change",
            Self::Foreign => "the memory holds something else",
            Self::NoSuchRecord => "there is no such record",
            Self::NotKept => "the memory did not keep what was written",
        })
    }
}

/// The store is still working on another job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Busy;

impl fmt::Display for Busy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the store is still working on another job")
    }
}

impl core::error::Error for Busy {}
