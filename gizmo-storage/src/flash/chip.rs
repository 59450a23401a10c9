//! Reads and checked writes of any length, on a chip that takes only whole words.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use super::FlashError;
use crate::eeprom::ERASED;

/// The most that is read or written at once. Every word size divides it.
const PIECE: usize = 256;

pub(super) type Outcome<T, F> =
    Result<T, FlashError<<F as embedded_storage::nor_flash::ErrorType>::Error>>;

/// Every address given to it is that of a word.
#[derive(Debug)]
pub(super) struct Chip<F>(pub F);

impl<F: NorFlash> Chip<F> {
    /// What can be both read and written by itself.
    pub const WORD: u32 = {
        let word = if F::READ_SIZE > F::WRITE_SIZE { F::READ_SIZE } else { F::WRITE_SIZE };
        assert!(
            PIECE.is_multiple_of(F::READ_SIZE) && PIECE.is_multiple_of(F::WRITE_SIZE),
            "the flash must read and write in powers of two up to 256 bytes"
        );
        word as u32
    };

    pub const fn padded(len: u32) -> u32 {
        len.next_multiple_of(Self::WORD)
    }

    /// Gives `visit` the bytes of `range` in pieces, each with its offset, for as long as it says to
    /// go on. Returns whether it always did.
    pub fn scan(
        &mut self,
        range: Range<u32>,
        mut visit: impl FnMut(usize, &[u8]) -> bool,
    ) -> Outcome<bool, F> {
        let mut piece = [0; PIECE];
        for address in range.clone().step_by(PIECE) {
            let len = (range.end - address).min(PIECE as u32);
            let words = &mut piece[..Self::padded(len) as usize];
            self.0.read(address, words).map_err(FlashError::Flash)?;
            if !visit((address - range.start) as usize, &words[..len as usize]) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn read(&mut self, address: u32, bytes: &mut [u8]) -> Outcome<(), F> {
        let range = address..address + bytes.len() as u32;
        let copy = |offset: usize, piece: &[u8]| {
            bytes[offset..][..piece.len()].copy_from_slice(piece);
            true
        };
        self.scan(range, copy).map(drop)
    }

    pub fn holds(&mut self, address: u32, bytes: &[u8]) -> Outcome<bool, F> {
        let range = address..address + bytes.len() as u32;
        self.scan(range, |offset, piece| bytes[offset..].starts_with(piece))
    }

    pub fn is_blank(&mut self, range: Range<u32>) -> Outcome<bool, F> {
        self.scan(range, |_, piece| is_blank(piece))
    }

    /// Blank words are left out. Once written they would still look unused, and many chips can't
    /// write a word twice.
    pub fn write(&mut self, address: u32, bytes: &[u8]) -> Outcome<(), F> {
        let word = Self::WORD as usize;
        for (index, part) in bytes.chunks(PIECE).enumerate() {
            let mut piece = [ERASED; PIECE];
            piece[..part.len()].copy_from_slice(part);
            let mut start = 0;
            while start < part.len() {
                let used = piece[start..].chunks(word).take_while(|word| !is_blank(word)).count();
                if used > 0 {
                    let (at, run) = (index * PIECE + start, &piece[start..][..used * word]);
                    self.0.write(address + at as u32, run).map_err(FlashError::Flash)?;
                }
                start += (used + 1) * word;
            }
        }
        self.holds(address, bytes)?.then_some(()).ok_or(FlashError::NotKept)
    }

    pub fn copy(&mut self, from: Range<u32>, to: u32) -> Outcome<(), F> {
        let mut piece = [0; PIECE];
        for address in from.clone().step_by(PIECE) {
            let piece = &mut piece[..PIECE.min((from.end - address) as usize)];
            self.read(address, piece)?;
            self.write(to + (address - from.start), piece)?;
        }
        Ok(())
    }

    pub fn erase(&mut self, range: Range<u32>) -> Outcome<(), F> {
        self.0.erase(range.start, range.end).map_err(FlashError::Flash)
    }
}

fn is_blank(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == ERASED)
}
