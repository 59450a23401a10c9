//! The journal's operations, and its path through whatever room is unused.

use crate::{Eeprom, Layout, header};

pub(crate) const END: u8 = 0x00;
pub(crate) const LONGEST_SKIP: u8 = 0x7F;
/// Added to the number of bytes that follow.
pub(crate) const COPY: u8 = 0x80;
pub(crate) const LONGEST_COPY: u8 = 32;

/// Walks the journal. Only the record being saved changes length meanwhile, and its part is fixed
/// in the header, so the walk after a power cut takes the same path.
#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    address: u16,
    end: u16,
    next_record: u8,
}

impl Cursor {
    pub const UNSET: Self = Self { address: 0, end: 0, next_record: 0 };

    pub const fn new(layout: &Layout) -> Self {
        Self { address: header::LEN, end: layout.first_home(), next_record: 0 }
    }

    /// The next address, while `saving` is treated as having the `reserved` length.
    pub fn next(
        &mut self,
        layout: &Layout,
        eeprom: &mut (impl Eeprom + ?Sized),
        saving: u8,
        reserved: u8,
    ) -> Option<u16> {
        while self.address == self.end {
            let home = layout.home(self.next_record)?;
            let length =
                if self.next_record == saving { reserved } else { eeprom.read(home.address) };
            self.address = home.address + home.extent(length);
            self.end = home.address + home.size();
            self.next_record += 1;
        }
        self.address += 1;
        Some(self.address - 1)
    }
}
