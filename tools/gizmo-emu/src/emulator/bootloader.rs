//! The time between a reset and the firmware, which belongs to Arduino's bootloader.
//!
//! It gets what the firmware may not use: the watchdog, writes to flash, and other baud rates.
//! Writes to flash take no time. The firmware inherits the registers as the bootloader leaves them.

use super::Emulator;
use crate::chip::{Chip, MCUSR, WDCE, WDE, WDTCSR};
use crate::cpu::{Bus, Stop};
use crate::time::{Cycle, NEVER, cycles, ms};
use crate::{Flash, Image};

const EEARH: u16 = 0x42;
const SPMCSR: u16 = 0x57;

// In MCUSR.
const EXTERNAL_RESET: u8 = 0x02;
const WATCHDOG_RESET: u8 = 0x08;

/// In WDTCSR: each step doubles the watchdog's shortest time.
const PRESCALER: u8 = 0x07;
const SHORTEST_WATCH: Cycle = cycles(ms(16));

pub(super) struct Bootloader {
    start: u32,
    reset_cause: u8,
    watchdog: u8,
    watchdog_set: Cycle,
}

impl Bootloader {
    fn watchdog_bites(&self, last_fed: Cycle) -> Cycle {
        match self.watchdog & WDE {
            0 => NEVER,
            _ => last_fed.max(self.watchdog_set) + (SHORTEST_WATCH << (self.watchdog & PRESCALER)),
        }
    }
}

struct Registers<'a>(&'a mut Bootloader, &'a mut Chip);

impl Bus for Registers<'_> {
    fn read(&mut self, now: Cycle, address: u16) -> u8 {
        match address {
            MCUSR => self.0.reset_cause,
            WDTCSR => self.0.watchdog,
            SPMCSR => 0,
            _ => self.1.read(now, address),
        }
    }

    fn write(&mut self, now: Cycle, address: u16, value: u8, mask: u8) -> u8 {
        let Self(bootloader, chip) = self;
        match address {
            MCUSR => bootloader.reset_cause &= value,
            WDTCSR if value & WDCE == 0 => {
                (bootloader.watchdog, bootloader.watchdog_set) = (value, now);
            }
            WDTCSR | SPMCSR => {}
            // The chip has no address bits beyond its EEPROM.
            EEARH => {
                let pages = (chip.eeprom.bytes.len() >> 8) as u8;
                return chip.write(now, address, value % pages, mask);
            }
            _ => return chip.write(now, address, value, mask),
        }
        0
    }
}

impl Emulator {
    /// A board at the moment when its USB port is opened or its reset button is let go, so that the
    /// bootloader runs first. `flash` holds `image`, or else `image` is about to be uploaded.
    pub fn after_reset(flash: &Flash, image: &Image, eeprom: &[u8]) -> Self {
        let mut board = Self::with_flash(image, &flash.bytes, eeprom, 0);
        board.reset(flash.bootloader_start, EXTERNAL_RESET);
        board
    }

    /// Whether the firmware has yet to start.
    pub fn is_in_bootloader(&self) -> bool {
        self.bootloader.is_some()
    }

    fn reset(&mut self, start: u32, reset_cause: u8) {
        // The watchdog outlives a reset of its own making.
        let watchdog = if reset_cause == WATCHDOG_RESET { WDE } else { 0 };
        let watchdog_set = self.cpu.now();
        self.bootloader = Some(Bootloader { start, reset_cause, watchdog, watchdog_set });
        self.cpu.reset(start);
        self.chip.reset();
    }

    pub(super) fn step_bootloader(&mut self) -> Result<(), String> {
        let Some(bootloader) = &mut self.bootloader else { return Ok(()) };
        let bites = bootloader.watchdog_bites(self.cpu.last_watchdog_reset());
        if bites <= self.cpu.now() {
            let start = bootloader.start;
            self.reset(start, WATCHDOG_RESET);
            return Ok(());
        }
        let until = self.chip.alarm().min(self.now).min(bites);
        let stop = self.cpu.run_bootloader(&mut Registers(bootloader, &mut self.chip), until);
        match (self.chip.violation, stop) {
            (Some((address, violation)), _) => {
                Err(format!("has a bootloader that misused register {address:#x}: {violation}"))
            }
            (_, Stop::Paused) => Ok(()),
            (_, Stop::Restarted) if bootloader.watchdog & WDE != 0 => {
                Err("was started with the watchdog armed".into())
            }
            (_, Stop::Restarted) => {
                (self.bootloader, self.chip.uart.is_held_to_midi) = (None, true);
                Ok(())
            }
            _ => Err("has a bootloader that crashed".into()),
        }
    }
}
