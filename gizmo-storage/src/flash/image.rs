//! An EEPROM's contents, for a board that has only flash.

use embedded_storage::nor_flash::NorFlash;

use super::{FlashError, FlashStore};
use crate::eeprom::ERASED;

/// With two, a damaged cell costs nothing.
const COPIES: [u8; 2] = [0, 1];

/// A board with no EEPROM can give a [`Store`](crate::Store) an image of one in RAM, and keep that here,
/// in records 0 and 1. The image may be saved between any two of the store's writes, since a power
/// cut could have come just then.
impl<F: NorFlash> FlashStore<F> {
    /// Reads the image. One that was never saved is blank, as a new EEPROM is.
    ///
    /// # Errors
    /// As for [`load`](Self::load). The image is then all zeros, which a store takes for another
    /// program's memory, and leaves alone until it is told otherwise.
    pub fn load_image(&mut self, image: &mut [u8]) -> Result<(), FlashError<F::Error>> {
        let mut outcome = Ok(());
        for copy in COPIES {
            image.fill(ERASED);
            match self.load(copy, image) {
                Ok(Some(_)) => return Ok(()),
                Ok(None) => {}
                Err(error) => outcome = Err(error),
            }
        }
        outcome.inspect_err(|_| image.fill(0))
    }

    /// Saves the image, all of it or none. It takes over foreign flash.
    ///
    /// # Errors
    /// As for [`save`](Self::save).
    pub fn save_image(&mut self, image: &[u8]) -> Result<(), FlashError<F::Error>> {
        if self.is_foreign() {
            self.erase_all()?;
        }
        COPIES.into_iter().try_for_each(|copy| self.save(copy, image))
    }
}
