//! The EEPROM, and the device's way to the fast path.

use avr_device::interrupt;
use gizmo_shell::{Board, EepromSize, FastPath};
use gizmo_storage::Eeprom;

use super::chip::{self, registers};
use super::midi;

/// The chip, as a board.
#[derive(Debug)]
pub struct Arduino;

impl Board for Arduino {
    const IS_HEADLESS: bool = chip::HEADLESS;

    #[inline(always)]
    fn eeprom_size(&self) -> EepromSize {
        chip::EEPROM_SIZE
    }

    #[inline(always)]
    fn fast_path<R>(&mut self, work: impl FnOnce(&mut FastPath) -> R) -> R {
        // SAFETY: the device has the only `Arduino`, and it is borrowed while `work` runs.
        unsafe { midi::with_fast_path(work) }
    }

    #[inline(always)]
    fn wake_fast_path(&mut self) {
        midi::wake();
    }

    #[cfg(feature = "atmega2560")]
    #[inline(always)]
    fn send(&mut self, bytes: &[u8], is_first: bool) -> Result<(), midi_wire::Full> {
        let sent = self.fast_path(|fast| midi::send(fast, bytes, is_first));
        midi::wake();
        sent
    }
}

impl Eeprom for Arduino {
    fn is_ready(&mut self) -> bool {
        registers!(EEPROM).eecr().read().eepe().bit_is_clear()
    }

    #[inline(never)]
    fn read(&mut self, address: u16) -> u8 {
        let eeprom = registers!(EEPROM);
        // SAFETY: any address is harmless; the chip ignores the bits that it lacks.
        eeprom.eear().write(|w| unsafe { w.bits(address) });
        eeprom.eecr().write(|w| w.eere().set_bit());
        eeprom.eedr().read().bits()
    }

    fn start_write(&mut self, address: u16, byte: u8) {
        let eeprom = registers!(EEPROM);
        // SAFETY: as in `read`.
        eeprom.eear().write(|w| unsafe { w.bits(address) });
        eeprom.eedr().write(|w| w.set(byte));
        // SAFETY: it sets EEMPE and then EEPE in EECR, which must be at most four cycles apart.
        interrupt::free(|_| unsafe { core::arch::asm!("sbi 0x1F, 2", "sbi 0x1F, 1") });
    }
}
