//! Why a backup or a restore stopped.

use alloc::vec::Vec;
use core::fmt;

use crate::image::{Record, WriteError};

/// Why a backup or a restore stopped. Each of the board's records is whole, old or new.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error<E> {
    /// The [`Link`](super::Link) failed.
    Link(E),
    /// Nothing answered, or the answers stopped.
    NoAnswer,
    /// A request was answered twice.
    SeveralBoards,
    /// The board has another version of the protocol or of the stored format.
    OtherVersion,
    /// The board stayed busy, or its memory kept changing.
    Busy,
    /// The player declined, stopped the restore, or never answered.
    NotAgreed,
    /// The board has no Control channel on which to agree.
    NoRemoteControl,
    /// The image to restore is another program's, or another version's.
    Foreign,
    /// These records of the image to restore fail their check.
    Damaged(Vec<Record>),
    /// The image to restore has something that the board can't hold.
    TooBig(WriteError),
    /// The board is too full to replace these records without erasing them first.
    NoRoom(Vec<Record>),
    /// This record read back wrong.
    NotKept(Record),
    /// The board gave an answer, with this code, that makes no sense here.
    Unexpected(u8),
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Link(error) => error.fmt(f),
            Self::NoAnswer => f.write_str("the board doesn't answer"),
            Self::SeveralBoards => {
                f.write_str("two answers came: there is a second Gizmo in the chain, or a loop")
            }
            Self::OtherVersion => f.write_str("the board's firmware is of another version"),
            Self::Busy => f.write_str("the board stays busy"),
            Self::NotAgreed => f.write_str("the board did not get the player's agreement"),
            Self::NoRemoteControl => f.write_str("the board's Control channel is off"),
            Self::Foreign => WriteError::Foreign.fmt(f),
            Self::Damaged(records) => write!(f, "there is damage in {}", List(records)),
            Self::TooBig(error) => error.fmt(f),
            Self::NoRoom(records) => {
                write!(f, "the board is too full to replace {} in one step", List(records))
            }
            Self::NotKept(record) => write!(f, "the board's EEPROM did not keep {record}"),
            Self::Unexpected(code) => write!(f, "the board gave the unexpected answer {code:02X}"),
        }
    }
}

impl<E: core::error::Error> core::error::Error for Error<E> {}

struct List<'a>(&'a [Record]);

impl fmt::Display for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(index, record)| match index {
            0 => record.fmt(f),
            _ if index + 1 == self.0.len() => write!(f, " and {record}"),
            _ => write!(f, ", {record}"),
        })
    }
}
