//! Records in NOR flash. The README gives the format.

mod bank;
mod chip;
mod error;
mod header;
mod image;

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use self::bank::{Bank, Found};
use self::chip::{Chip, Outcome};
pub use self::error::FlashError;
use self::header::{Entry, Signature, checksum};

/// What the range holds.
#[derive(Clone, Copy, Debug)]
enum Contents {
    /// It has not been read since the store was opened, or since a change failed.
    Unknown,
    Blank,
    /// With the bank and the generation of the latest signature, or else the second bank and 0.
    Foreign(Bank, u32),
    Ours(Bank, u32),
}

/// Up to 256 numbered records of any length below 64 KiB, in a range of NOR flash.
///
/// A save is added to a log, and erases nothing. When the log fills its half of the range, the other
/// half is erased and takes the latest version of each record, so every sector wears alike. After a
/// power cut in any write or erase, a record is all old or all new. No word is written twice between
/// erases, so chips with error correction are suited too.
///
/// Each method waits for the chip, as [`NorFlash`] does, and has buffers of up to 768 bytes on the stack.
/// The chip must read and write in powers of two up to 256 bytes, or the build fails.
#[derive(Debug)]
pub struct FlashStore<F> {
    chip: Chip<F>,
    banks: [Bank; 2],
    magic: [u8; 4],
    contents: Contents,
}

impl<F: NorFlash> FlashStore<F> {
    /// Takes over `range` of `flash`, which can be a `&mut`. Nothing is written, and blank flash needs
    /// no formatting. `magic` names your program and the version of its records: flash with any other
    /// is [foreign](Self::is_foreign). So is a range that has been resized.
    ///
    /// # Errors
    /// [`FlashError::BadRange`], or the chip's.
    pub fn open(flash: F, range: Range<u32>, magic: [u8; 4]) -> Result<Self, FlashError<F::Error>> {
        let (start, half) = (range.start, range.end.saturating_sub(range.start) / 2);
        let is_aligned = |bytes: u32| {
            bytes.is_multiple_of(F::ERASE_SIZE as u32) && bytes.is_multiple_of(Chip::<F>::WORD)
        };
        if !(is_aligned(start) && is_aligned(half) && start + 2 * half == range.end)
            || half < Chip::<F>::SIGNATURES + Chip::<F>::size_of(0)
            || usize::try_from(range.end).is_ok_and(|end| end > flash.capacity())
        {
            return Err(FlashError::BadRange);
        }
        let bank = |start| Bank { start, end: start + half, used: start + Chip::<F>::SIGNATURES };
        let banks = [bank(start), bank(start + half)];
        let mut store = Self { chip: Chip(flash), banks, magic, contents: Contents::Unknown };
        store.contents()?;
        Ok(store)
    }

    /// Whether the range holds something else. Only [`erase_all`](Self::erase_all) takes it over.
    pub const fn is_foreign(&self) -> bool {
        matches!(self.contents, Contents::Foreign(..))
    }

    /// Reads a record into the beginning of `buffer`, and returns that part. It is `None` if the
    /// record was never saved, or was erased.
    ///
    /// # Errors
    /// [`FlashError::Damaged`], [`FlashError::ShortBuffer`], [`FlashError::Foreign`], or the chip's.
    pub fn load<'a>(
        &mut self,
        record: u8,
        buffer: &'a mut [u8],
    ) -> Result<Option<&'a [u8]>, FlashError<F::Error>> {
        let Some((entry, address)) = self.find(record)? else { return Ok(None) };
        let len = entry.len.into();
        let data = buffer.get_mut(..len).ok_or(FlashError::ShortBuffer(len))?;
        self.chip.read(address, data)?;
        if checksum(data) != entry.checksum {
            data.fill(0);
            return Err(FlashError::Damaged);
        }
        Ok(Some(data))
    }

    /// Replaces a record, and reads it back. One that has not changed is not written.
    ///
    /// # Errors
    /// [`FlashError::NoRoom`], [`FlashError::NotKept`], [`FlashError::Foreign`], or the chip's.
    pub fn save(&mut self, record: u8, data: &[u8]) -> Result<(), FlashError<F::Error>> {
        let len = data.len().try_into().map_err(|_| FlashError::NoRoom)?;
        let entry = Entry { record, is_erased: false, len, checksum: checksum(data) };
        match self.find(record)? {
            Some((old, address)) if old == entry && self.chip.holds(address, data)? => Ok(()),
            _ => self.add(entry, data),
        }
    }

    /// Makes a record empty.
    ///
    /// # Errors
    /// [`FlashError::NotKept`], [`FlashError::Foreign`], or the chip's.
    pub fn erase(&mut self, record: u8) -> Result<(), FlashError<F::Error>> {
        let entry = Entry { record, is_erased: true, len: 0, checksum: 0 };
        self.find(record)?.map_or(Ok(()), |_| self.add(entry, &[]))
    }

    /// Makes every record empty, all at once, and takes over foreign flash.
    ///
    /// # Errors
    /// [`FlashError::NotKept`], or the chip's.
    pub fn erase_all(&mut self) -> Result<(), FlashError<F::Error>> {
        match self.contents()? {
            Contents::Ours(old, generation) | Contents::Foreign(old, generation) => {
                self.turn_over(old, generation, |_, _| Ok(()))
            }
            _ => Ok(()),
        }
    }

    /// The chip, for its other ranges.
    pub const fn flash_mut(&mut self) -> &mut F {
        &mut self.chip.0
    }

    /// Gives the chip back.
    pub fn release(self) -> F {
        self.chip.0
    }

    fn contents(&mut self) -> Outcome<Contents, F> {
        if let Contents::Unknown = self.contents {
            self.contents = self.survey()?;
        }
        Ok(self.contents)
    }

    fn survey(&mut self) -> Outcome<Contents, F> {
        let mut latest: Option<(Bank, Signature)> = None;
        for bank in self.banks {
            let is_later = |new: &Signature| {
                latest.is_none_or(|(_, old)| new.generation.wrapping_sub(old.generation) as i32 > 0)
            };
            latest = self.chip.signature(bank)?.filter(is_later).map(|new| (bank, new)).or(latest);
        }
        let [first, second] = self.banks;
        Ok(match latest {
            Some((bank, Signature { magic, generation })) if magic == self.magic => {
                Contents::Ours(self.chip.measure(bank)?, generation)
            }
            Some((bank, signature)) => Contents::Foreign(bank, signature.generation),
            // The signatures' places are left out: a cut may have left anything there.
            None if self.chip.is_blank(first.used..first.end)?
                && self.chip.is_blank(second.used..second.end)? =>
            {
                Contents::Blank
            }
            None => Contents::Foreign(second, 0),
        })
    }

    fn find(&mut self, record: u8) -> Outcome<Option<Found>, F> {
        let latest = match self.contents()? {
            Contents::Ours(bank, _) => self.chip.latest_from(bank, record)?,
            Contents::Foreign(..) => return Err(FlashError::Foreign),
            _ => None,
        };
        Ok(latest.filter(|(entry, _)| entry.record == record && !entry.is_erased))
    }

    fn add(&mut self, entry: Entry, data: &[u8]) -> Outcome<(), F> {
        let (mut bank, generation) = match self.contents {
            Contents::Ours(bank, generation) => (bank, generation),
            _ => self.claim()?,
        };
        let size = if entry.is_erased { 0 } else { Chip::<F>::size_of(entry.len) };
        let put = |chip: &mut Chip<F>, address| chip.write(address, data);
        if Chip::<F>::size_of(entry.len) <= bank.end - bank.used {
            let appended = self.chip.append(&mut bank, entry, put);
            self.contents = Contents::Ours(bank, generation);
            // A cell that is worn out is left behind with this bank.
            if !matches!(appended, Err(FlashError::NotKept)) {
                return appended;
            }
        }

        let mut needed = Chip::<F>::SIGNATURES + size;
        for_others(&mut self.chip, bank, entry.record, |_, (other, _)| {
            needed = needed.saturating_add(Chip::<F>::size_of(other.len));
            Ok(())
        })?;
        if needed > bank.size() {
            return Err(FlashError::NoRoom);
        }
        self.turn_over(bank, generation, |chip, new| {
            for_others(chip, bank, entry.record, |chip, (other, from)| {
                chip.append(new, other, |chip, to| chip.copy(from..from + u32::from(other.len), to))
            })?;
            if entry.is_erased { Ok(()) } else { chip.append(new, entry, put) }
        })
    }

    /// Signs blank flash without erasing it, since an erase that is cut short could look foreign.
    fn claim(&mut self) -> Outcome<(Bank, u32), F> {
        self.contents = Contents::Unknown;
        for bank in self.banks {
            if self.chip.sign(bank, Signature { magic: self.magic, generation: 0 })? {
                self.contents = Contents::Ours(bank, 0);
                return Ok((bank, 0));
            }
        }
        self.turn_over(self.banks[1], 0, |_, _| Ok(()))?;
        Ok((self.banks[0], 1))
    }

    /// Erases the other bank, has `fill` write its log, and only then signs it.
    fn turn_over(
        &mut self,
        old: Bank,
        generation: u32,
        fill: impl FnOnce(&mut Chip<F>, &mut Bank) -> Outcome<(), F>,
    ) -> Outcome<(), F> {
        let mut new = self.banks[usize::from(old.start == self.banks[0].start)];
        let generation = generation.wrapping_add(1);
        self.chip.erase(new.start..new.end)?;
        // Old entries that outlived the erase would come back to life.
        if !self.chip.is_blank(new.start..new.end)? {
            return Err(FlashError::NotKept);
        }
        fill(&mut self.chip, &mut new)?;
        self.contents = Contents::Unknown;
        if !self.chip.sign(new, Signature { magic: self.magic, generation })? {
            return Err(FlashError::NotKept);
        }
        self.contents = Contents::Ours(new, generation);
        Ok(())
    }
}

/// Visits the latest version of each record but `except`.
fn for_others<F: NorFlash>(
    chip: &mut Chip<F>,
    bank: Bank,
    except: u8,
    mut visit: impl FnMut(&mut Chip<F>, Found) -> Outcome<(), F>,
) -> Outcome<(), F> {
    let mut next = Some(0);
    while let Some(lowest) = next
        && let Some(found @ (entry, _)) = chip.latest_from(bank, lowest)?
    {
        if entry.record != except && !entry.is_erased {
            visit(chip, found)?;
        }
        next = entry.record.checked_add(1);
    }
    Ok(())
}
