//! The peripherals of the ATmega328P and ATmega2560, modelled from their data sheets.
//!
//! Only what Gizmo could use is here. Any other register or mode, and any use that the data sheet
//! forbids, is a [`Violation`], where a real chip would quietly misbehave.

mod adc;
mod eeprom;
mod ports;
mod timer;
mod twi;
mod uart;

use crate::board::Facts;
use crate::cpu::Bus;
use crate::log::Log;
use crate::time::Cycle;

/// What the firmware did wrong.
pub type Violation = &'static str;

/// The interrupts, most urgent first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    CompareA,
    CompareB,
    Overflow,
    Received,
    DataEmpty,
    Transmitted,
    Converted,
    EepromReady,
    TwoWire,
}

const SMCR: u16 = 0x53;
pub const MCUSR: u16 = 0x54;
pub const WDTCSR: u16 = 0x60;
const DIDR0: u16 = 0x7E;
pub const WDCE: u8 = 0x10;
pub const WDE: u8 = 0x08;
const WDIE: u8 = 0x40;

#[derive(Clone)]
pub struct Chip {
    facts: &'static Facts,
    timer: timer::Timer,
    pub uart: uart::Uart,
    pub twi: twi::Twi,
    pub adc: adc::Adc,
    pub eeprom: eeprom::Eeprom,
    pub ports: ports::Ports,
    pub log: Log,
    /// The first violation, and the register where it happened.
    pub violation: Option<(u16, Violation)>,
}

impl Chip {
    pub fn new(facts: &'static Facts, eeprom: Vec<u8>, chance: &mut fastrand::Rng) -> Self {
        Self {
            facts,
            timer: timer::Timer::default(),
            uart: uart::Uart::new(),
            twi: twi::Twi::new(chance),
            adc: adc::Adc::new(chance.fork()),
            eeprom: eeprom::Eeprom::new(eeprom),
            ports: ports::Ports::new(facts),
            log: Log::default(),
            violation: None,
        }
    }

    /// Puts what a bootloader uses back as a reset leaves it.
    pub fn reset(&mut self) {
        self.timer = timer::Timer::default();
        self.uart.reset();
    }

    /// When something next happens without the processor's doing.
    pub fn alarm(&self) -> Cycle {
        let slow = self.twi.alarm().min(self.adc.alarm()).min(self.eeprom.alarm());
        slow.min(self.timer.alarm()).min(self.uart.alarm())
    }

    /// Lets everything happen that is due by `now`.
    pub fn advance(&mut self, now: Cycle) {
        while let due = self.alarm()
            && due <= now
        {
            self.timer.ring(due);
            self.uart.ring(due, &mut self.log);
            self.twi.ring(due, &mut self.log);
            self.adc.ring(due);
            self.eeprom.ring(due, &mut self.log);
        }
    }

    /// The most urgent interrupt that is enabled and whose flag is up.
    pub fn request(&self) -> Option<Source> {
        (self.timer.request())
            .or_else(|| self.uart.request())
            .or_else(|| self.adc.request())
            .or_else(|| self.eeprom.request())
            .or_else(|| self.twi.request())
    }

    /// Clears the flag, for those that entering the handler clears, and gives the vector.
    pub fn acknowledge(&mut self, source: Source) -> u8 {
        match source {
            Source::CompareA | Source::CompareB | Source::Overflow => {
                self.timer.acknowledge(source)
            }
            Source::Transmitted => self.uart.acknowledge_transmitted(),
            Source::Converted => self.adc.acknowledge(),
            Source::Received | Source::DataEmpty | Source::EepromReady | Source::TwoWire => {}
        }
        self.facts.vectors[source as usize]
    }

    fn note<T: Default>(&mut self, address: u16, result: Result<T, Violation>) -> T {
        result.unwrap_or_else(|violation| {
            self.violation.get_or_insert((address, violation));
            T::default()
        })
    }
}

const UNMODELLED: Violation = "the emulator has no model of this register";

impl Bus for Chip {
    fn read(&mut self, now: Cycle, address: u16) -> u8 {
        let result = match address {
            0x20..=0x34 | 0x100..=0x10B => Ok(self.ports.read(address, self.twi.is_stuck())),
            timer::TIFR1 | timer::TIMSK1 | 0x80..=0x8B => self.timer.read(now, address),
            0x3F..=0x42 => Ok(self.eeprom.read(now, address)),
            0x78..=0x7C => Ok(self.adc.read(address)),
            0xB8..=0xBC => self.twi.read(address),
            0xC0..=0xC6 => self.uart.read(address),
            SMCR | MCUSR | WDTCSR | DIDR0 => Ok(0),
            _ => Err(UNMODELLED),
        };
        self.note(address, result)
    }

    fn write(&mut self, now: Cycle, address: u16, value: u8, mask: u8) -> u8 {
        let result = match address {
            0x20..=0x34 | 0x100..=0x10B => {
                self.ports.write(now, address, value, mask, &mut self.log)
            }
            timer::TIFR1 => self.timer.write(now, address, value & mask),
            timer::TIMSK1 | 0x80..=0x8B => self.timer.write(now, address, value),
            0x3F..=0x42 => {
                let stall = self.eeprom.write(now, address, value, mask);
                return self.note(address, stall);
            }
            0x78..=0x7C => self.adc.write(now, address, value),
            0xB8..=0xBC => self.twi.write(now, address, value),
            0xC0..=0xC6 => self.uart.write(now, address, value, &mut self.log),
            WDTCSR if value & WDCE == 0 && value & (WDE | WDIE) != 0 => {
                Err("the watchdog was armed, and its reset traps older Mega bootloaders")
            }
            SMCR | MCUSR | WDTCSR | DIDR0 => Ok(()),
            _ => Err(UNMODELLED),
        };
        self.note(address, result);
        0
    }
}

/// `bits` if the condition holds, for putting a status register together.
fn flag(condition: bool, bits: u8) -> u8 {
    if condition { bits } else { 0 }
}
