//! What can go wrong in flash.

use core::fmt;

/// Why a [`FlashStore`](super::FlashStore) could not do as it was asked. After a change that failed,
/// the record is all old or all new, and the others are as they were.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FlashError<E> {
    /// The chip or its bus reported this.
    Flash(E),
    /// The range is not an even number of whole sectors inside the chip, or is too small to use.
    BadRange,
    /// The range holds something else, and was left alone.
    Foreign,
    /// The records together would take more than half of the range.
    NoRoom,
    /// The record fails its check.
    Damaged,
    /// The buffer is shorter than the record, which has this many bytes.
    ShortBuffer(usize),
    /// What was written or erased did not read back: the chip is protected or worn out.
    NotKept,
}

impl<E: fmt::Debug> fmt::Display for FlashError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flash(error) => write!(f, "the flash reported {error:?}"),
            Self::BadRange => {
                f.write_str("the range must be an even number of whole sectors inside the flash")
            }
            Self::Foreign => f.write_str("the flash holds something else"),
            Self::NoRoom => f.write_str("the records would take more than half of the range"),
            Self::Damaged => f.write_str("the record is damaged"),
            Self::ShortBuffer(len) => {
                write!(f, "the buffer is shorter than the record's {len} bytes")
            }
            Self::NotKept => f.write_str("the flash did not keep what was written"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for FlashError<E> {}
