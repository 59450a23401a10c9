//! A board made of memory.

use alloc::vec::Vec;

use gizmo_clock::Instant;
use gizmo_storage::Eeprom;

use super::Cable;
use crate::board::Board;
use crate::fast_path::{BYTE_TIME, FastPath};
use crate::layout::EepromSize;

/// How long an AVR takes to write a byte of EEPROM, in microseconds.
const WRITE_TIME: u64 = 3_400;

#[derive(Debug)]
pub(super) struct SimBoard {
    pub now: u64,
    pub byte_time: u64,
    pub fast: FastPath,
    /// When the last byte handed to the serial port will have left.
    pub wire_free: u64,
    pub output: Vec<(u64, u8)>,
    pub size: EepromSize,
    pub eeprom: Vec<u8>,
    pub eeprom_ready: u64,
    pub eeprom_writes: u64,
}

impl SimBoard {
    pub fn new(eeprom: Vec<u8>, size: EepromSize, cable: Cable) -> Self {
        let mut fast = FastPath::new();
        fast.instant_cable.set(cable == Cable::Instant);
        let byte_time = if fast.instant_cable.get() { 0 } else { BYTE_TIME.into() };
        let output = Vec::new();
        Self {
            now: 0,
            byte_time,
            fast,
            wire_free: 0,
            output,
            size,
            eeprom,
            eeprom_ready: 0,
            eeprom_writes: 0,
        }
    }

    /// The time as the device sees it, wrapped to 32 bits.
    pub const fn instant(&self) -> Instant {
        Instant::from_micros(self.now as u32)
    }

    /// When the serial port can take a byte: like a real one, it holds one while sending another.
    pub const fn port_ready(&self) -> u64 {
        self.wire_free.saturating_sub(self.byte_time)
    }
}

impl Board for SimBoard {
    fn eeprom_size(&self) -> EepromSize {
        self.size
    }

    fn fast_path<R>(&mut self, work: impl FnOnce(&mut FastPath) -> R) -> R {
        work(&mut self.fast)
    }

    fn wake_fast_path(&mut self) {
        self.fast.set_time(self.instant());
        while self.port_ready() <= self.now
            && let Some(byte) = self.fast.transmit()
        {
            let start = self.wire_free.max(self.now);
            self.output.push((start, byte));
            self.wire_free = start + self.byte_time;
        }
    }
}

impl Eeprom for SimBoard {
    fn is_ready(&mut self) -> bool {
        self.eeprom_ready <= self.now
    }

    fn read(&mut self, address: u16) -> u8 {
        self.eeprom[usize::from(address)]
    }

    fn start_write(&mut self, address: u16, byte: u8) {
        self.eeprom[usize::from(address)] = byte;
        (self.eeprom_ready, self.eeprom_writes) = (self.now + WRITE_TIME, self.eeprom_writes + 1);
    }
}
