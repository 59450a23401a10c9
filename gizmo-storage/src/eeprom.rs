//! The hardware contract.

/// A byte-wide EEPROM whose writes run in the background. A byte slice is one that is never busy.
///
/// The store reads and writes only while it is ready, and only inside the layout's size.
pub trait Eeprom {
    /// Whether the latest write has finished.
    fn is_ready(&mut self) -> bool;

    /// Reads a byte.
    fn read(&mut self, address: u16) -> u8;

    /// Starts to write a byte. A power cut before it finishes may leave any value in that byte,
    /// and must leave the others alone.
    fn start_write(&mut self, address: u16, byte: u8);
}

impl Eeprom for [u8] {
    fn is_ready(&mut self) -> bool {
        true
    }

    fn read(&mut self, address: u16) -> u8 {
        self.get(usize::from(address)).copied().unwrap_or(ERASED)
    }

    fn start_write(&mut self, address: u16, byte: u8) {
        if let Some(cell) = self.get_mut(usize::from(address)) {
            *cell = byte;
        }
    }
}

pub(crate) const ERASED: u8 = 0xFF;
