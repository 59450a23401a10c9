//! The EEPROM.

use super::{Source, Violation, flag};
use crate::log::{EepromWrite, Log, timed};
use crate::time::{Cycle, NEVER, cycles, us};

const EECR: u16 = 0x3F;
const EEDR: u16 = 0x40;
const EEARL: u16 = 0x41;

const EERE: u8 = 0x01;
const EEPE: u8 = 0x02;
const EEMPE: u8 = 0x04;
const EERIE: u8 = 0x08;
const MODE: u8 = 0x30;
const ERASE_ONLY: u8 = 0x10;
const WRITE_ONLY: u8 = 0x20;

#[derive(Clone)]
pub struct Eeprom {
    pub bytes: Vec<u8>,
    pub is_worn_out: bool,
    address: [u8; 2],
    data: u8,
    control: u8,
    /// `EEMPE` allows a write before this.
    locks: Cycle,
    writing: Option<(Cycle, EepromWrite)>,
}

impl Eeprom {
    pub fn new(bytes: Vec<u8>) -> Self {
        // The address register is undefined at power-on.
        Self {
            bytes,
            is_worn_out: false,
            address: [0xFF; 2],
            data: 0,
            control: 0,
            locks: 0,
            writing: None,
        }
    }

    pub fn read(&self, now: Cycle, address: u16) -> u8 {
        match address {
            EECR => self.control | flag(now < self.locks, EEMPE) | flag(self.is_busy(), EEPE),
            EEDR => self.data,
            _ => self.address[usize::from(address - EEARL)],
        }
    }

    /// Returns the cycles for which the processor stalls.
    pub fn write(
        &mut self,
        now: Cycle,
        address: u16,
        value: u8,
        mask: u8,
    ) -> Result<u8, Violation> {
        match address {
            EECR => return self.command(now, value, value & mask),
            EEDR => self.data = value,
            _ if self.is_busy() => return Err("the EEPROM's address was changed during a write"),
            _ => self.address[usize::from(address - EEARL)] = value,
        }
        Ok(0)
    }

    pub fn alarm(&self) -> Cycle {
        self.writing.map_or(NEVER, |(ends, _)| ends)
    }

    pub fn ring(&mut self, now: Cycle, log: &mut Log) {
        if let Some((_, write)) = self.writing.take_if(|(ends, _)| *ends == now) {
            if !self.is_worn_out {
                self.bytes[write.address] = write.byte;
            }
            log.eeprom_writes.push(timed(now, write));
        }
    }

    pub fn request(&self) -> Option<Source> {
        (self.control & EERIE != 0 && !self.is_busy()).then_some(Source::EepromReady)
    }

    /// What is left if the power goes now, with `torn` in the byte being written.
    pub fn after_power_cut(mut self, torn: u8) -> Vec<u8> {
        if let Some((_, write)) = self.writing {
            self.bytes[write.address] = torn;
        }
        self.bytes
    }

    fn is_busy(&self) -> bool {
        self.writing.is_some()
    }

    fn command(&mut self, now: Cycle, value: u8, strobes: u8) -> Result<u8, Violation> {
        self.control = value & (MODE | EERIE);
        if strobes & EERE != 0 {
            self.data = self.bytes[self.cell()?];
            return Ok(4);
        }
        if strobes & EEPE != 0 && !self.is_busy() {
            if now >= self.locks {
                return Err("EEPE was not set within four cycles of EEMPE, so nothing is written");
            }
            let address = self.cell()?;
            let (byte, time) = match value & MODE {
                ERASE_ONLY => (0xFF, us(1800)),
                WRITE_ONLY => (self.bytes[address] & self.data, us(1800)),
                _ => (self.data, us(3400)),
            };
            self.writing = Some((now + cycles(time), EepromWrite { address, byte }));
            return Ok(2);
        }
        if strobes & EEMPE != 0 {
            self.locks = now + 5;
        }
        Ok(0)
    }

    fn cell(&self) -> Result<usize, Violation> {
        match usize::from(u16::from_le_bytes(self.address)) {
            _ if self.is_busy() => Err("the EEPROM was read during a write"),
            address if address < self.bytes.len() => Ok(address),
            _ => Err("the address lies past the end of the EEPROM"),
        }
    }
}
