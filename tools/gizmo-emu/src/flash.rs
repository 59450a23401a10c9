//! The whole flash of an Arduino: its bootloader, and whatever has been uploaded.

use std::error::Error;
use std::path::Path;

use ihex::{Reader, Record};

use crate::Image;

const ERASED: u8 = 0xFF;

/// A bootloader in otherwise erased flash, or beside an image.
#[derive(Clone)]
pub struct Flash {
    pub(crate) bytes: Vec<u8>,
    pub(crate) bootloader_start: u32,
}

impl Flash {
    /// Reads a bootloader's Intel HEX file. If it runs past the end of the chip's flash, as Debian's
    /// build of the Uno's does by 20 bytes, the chip gets more.
    ///
    /// # Errors
    /// If it cannot be read, or holds no program.
    pub fn with_bootloader(hex: &Path) -> Result<Self, Box<dyn Error>> {
        let (mut bytes, mut base, mut start) = (Vec::new(), 0, None);
        for record in Reader::new(&std::fs::read_to_string(hex)?) {
            match record? {
                Record::ExtendedSegmentAddress(segment) => base = usize::from(segment) << 4,
                Record::ExtendedLinearAddress(high) => base = usize::from(high) << 16,
                Record::Data { offset, value } => {
                    let address = base + usize::from(offset);
                    start.get_or_insert(address);
                    // The same build's version number would land in the middle of its code.
                    if address >= bytes.len() {
                        bytes.resize(address, ERASED);
                        bytes.extend(value);
                    }
                }
                _ => {}
            }
        }
        Ok(Self { bytes, bootloader_start: start.ok_or("it holds no program")?.try_into()? })
    }

    /// The same flash, as an upload of `image` leaves it.
    ///
    /// # Panics
    /// If the image reaches the bootloader.
    pub fn holding(mut self, image: &Image) -> Self {
        self.bytes[..self.bootloader_start as usize][..image.flash().len()]
            .copy_from_slice(image.flash());
        self
    }
}
