//! The flash chip, through the boot ROM. Interrupts stay on, since nothing else reads it.

use embedded_storage::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use rp2040_hal::rom_data;

pub const BYTES: u32 = 2 << 20;
/// Where it can be read.
const WINDOW: *const u8 = 0x1000_0000 as *const u8;
const SECTOR_ERASE: u8 = 0x20;

/// Its user must keep within [`BYTES`], and to whole pages and sectors, as a `FlashStore` does.
pub struct Flash;

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), NorFlashErrorKind> {
        // SAFETY: the window is open whenever `with_window_shut` is not running.
        unsafe {
            WINDOW.add(offset as usize).copy_to_nonoverlapping(bytes.as_mut_ptr(), bytes.len())
        };
        Ok(())
    }

    fn capacity(&self) -> usize {
        BYTES as usize
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 256;
    const ERASE_SIZE: usize = 4096;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), NorFlashErrorKind> {
        let (len, sector) = ((to - from) as usize, Self::ERASE_SIZE as u32);
        // SAFETY: the window is shut.
        with_window_shut(|| unsafe { rom_data::flash_range_erase(from, len, sector, SECTOR_ERASE) })
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), NorFlashErrorKind> {
        // SAFETY: the window is shut, and the bytes are in RAM, as everything is.
        with_window_shut(|| unsafe {
            rom_data::flash_range_program(offset, bytes.as_ptr(), bytes.len())
        })
    }
}

fn with_window_shut(work: impl FnOnce()) -> Result<(), NorFlashErrorKind> {
    // SAFETY: all code and data are in RAM, and these are the ROM's steps in the data sheet's order.
    unsafe {
        rom_data::connect_internal_flash();
        rom_data::flash_exit_xip();
        work();
        rom_data::flash_flush_cache();
        rom_data::flash_enter_cmd_xip();
    }
    Ok(())
}
