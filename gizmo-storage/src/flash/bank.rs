//! Half of the range: two copies of a signature, and then a log of entries.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use super::FlashError;
use super::chip::{Chip, Outcome};
use super::header::{self, Entry, Header, Signature};

const SIGNATURE_COPIES: u32 = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Bank {
    pub start: u32,
    pub end: u32,
    /// Where the log ends. It is the bank's end if nothing more may be added.
    pub used: u32,
}

impl Bank {
    pub const fn size(self) -> u32 {
        self.end - self.start
    }
}

/// An entry, and where its data is.
pub(super) type Found = (Entry, u32);

impl<F: NorFlash> Chip<F> {
    const HEADER: u32 = Self::padded(header::LEN as u32);
    pub const SIGNATURES: u32 = SIGNATURE_COPIES * Self::HEADER;

    /// The room that an entry takes.
    pub const fn size_of(len: u16) -> u32 {
        Self::HEADER + Self::padded(len as u32)
    }

    pub fn signature(&mut self, bank: Bank) -> Outcome<Option<Signature>, F> {
        for place in Self::signature_places(bank) {
            if let Some(signature) = Signature::from_header(self.header(place.start)?, bank.size())
            {
                return Ok(Some(signature));
            }
        }
        Ok(None)
    }

    /// Signs in each place that is still blank, and says whether one of them kept it.
    pub fn sign(&mut self, bank: Bank, signature: Signature) -> Outcome<bool, F> {
        let mut is_signed = false;
        for place in Self::signature_places(bank) {
            if self.is_blank(place.clone())? {
                match self.write(place.start, &signature.to_header(bank.size())) {
                    Err(FlashError::NotKept) => {}
                    written => is_signed = written.map(|()| true)?,
                }
            }
        }
        Ok(is_signed)
    }

    /// Finds the end of the log. After a write that was cut short, nothing more may be added.
    pub fn measure(&mut self, mut bank: Bank) -> Outcome<Bank, F> {
        let mut used = bank.start + Self::SIGNATURES;
        bank.used = bank.end;
        self.walk(bank, |(entry, data)| used = data + Self::padded(entry.len.into()))?;
        if self.is_blank(used..bank.end)? {
            bank.used = used;
        }
        Ok(bank)
    }

    /// The latest entry of the lowest record from `lowest` up that has any.
    pub fn latest_from(&mut self, bank: Bank, lowest: u8) -> Outcome<Option<Found>, F> {
        let mut best: Option<Found> = None;
        self.walk(bank, |found @ (entry, _)| {
            if entry.record >= lowest && best.is_none_or(|(best, _)| entry.record <= best.record) {
                best = Some(found);
            }
        })?;
        Ok(best)
    }

    /// Adds an entry to the log, which must have room. `put` writes its data at an address.
    pub fn append(
        &mut self,
        bank: &mut Bank,
        entry: Entry,
        put: impl FnOnce(&mut Self, u32) -> Outcome<(), F>,
    ) -> Outcome<(), F> {
        let address = core::mem::replace(&mut bank.used, bank.end);
        put(self, address + Self::HEADER)?;
        self.write(address, &entry.to_header(address - bank.start))?;
        bank.used = address + Self::size_of(entry.len);
        Ok(())
    }

    /// Visits the entries in order. Past a header that is damaged, it looks for the next.
    fn walk(&mut self, bank: Bank, mut visit: impl FnMut(Found)) -> Outcome<(), F> {
        let mut address = bank.start + Self::SIGNATURES;
        while bank.used - address >= Self::HEADER {
            let entry = Entry::from_header(self.header(address)?, address - bank.start);
            address += match entry.filter(|entry| Self::size_of(entry.len) <= bank.used - address) {
                Some(entry) => {
                    visit((entry, address + Self::HEADER));
                    Self::size_of(entry.len)
                }
                None if self.is_blank(address..bank.used)? => break,
                None => Self::WORD,
            };
        }
        Ok(())
    }

    fn header(&mut self, address: u32) -> Outcome<Header, F> {
        let mut header = Header::default();
        self.read(address, &mut header).map(|()| header)
    }

    fn signature_places(bank: Bank) -> impl Iterator<Item = Range<u32>> {
        let starts = (0..SIGNATURE_COPIES).map(move |copy| bank.start + copy * Self::HEADER);
        starts.map(|start| start..start + Self::HEADER)
    }
}
