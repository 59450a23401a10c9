//! The digital pins, with the buttons, LEDs and gate that are wired to them.

use super::{Violation, flag};
use crate::board::{Facts, Pin};
use crate::log::{Log, Signal, timed};
use crate::time::Cycle;

// Each port is three registers in a row.
const PIN: u16 = 0;
const DDR: u16 = 1;
const PORT: u16 = 2;

#[derive(Clone)]
pub struct Ports {
    /// Back, Middle and Select.
    pub is_pressed: [bool; 3],
    facts: &'static Facts,
    /// By address.
    registers: [u8; 0x10C],
}

impl Ports {
    pub fn new(facts: &'static Facts) -> Self {
        Self { is_pressed: [false; 3], facts, registers: [0; _] }
    }

    pub fn read(&self, address: u16, is_i2c_stuck: bool) -> u8 {
        if role(address) != PIN {
            return self.register(address);
        }
        let bit = |(port, bit): Pin| flag(port == address, 1 << bit);
        // An input without its pull-up floats, and reads as low: a button that is held for ever.
        let pulled_up = (bit(self.facts.sda) | bit(self.facts.scl)) & !self.register(address + DDR);
        let buttons = self.facts.buttons.into_iter().zip(self.is_pressed);
        let grounded = buttons.chain([(self.facts.sda, is_i2c_stuck)]);
        let grounded = grounded.fold(0, |bits, (pin, is_low)| bits | flag(is_low, bit(pin)));
        (self.register(address + PORT) | pulled_up) & !grounded
    }

    pub fn write(
        &mut self,
        now: Cycle,
        address: u16,
        value: u8,
        mask: u8,
        log: &mut Log,
    ) -> Result<(), Violation> {
        let before = self.signals();
        match role(address) {
            PIN => self.registers[usize::from(address + PORT)] ^= value & mask,
            _ => self.registers[usize::from(address)] = value,
        }
        let changes = self.signals().into_iter().filter(|signal| !before.contains(signal));
        log.signals.extend(changes.map(|signal| timed(now, signal)));
        match self.facts.buttons.into_iter().any(|pin| self.drives(pin, true)) {
            true => Err("a button's pin is driven high, so a press would short it"),
            false => Ok(()),
        }
    }

    fn signals(&self) -> [Signal; 3] {
        [
            Signal::RedLed(self.drives(self.facts.red_led, false)),
            Signal::GreenLed(self.drives(self.facts.green_led, false)),
            Signal::Gate(self.drives(self.facts.gate, true)),
        ]
    }

    fn drives(&self, (port, bit): Pin, level: bool) -> bool {
        let is_set = |role| self.register(port + role) >> bit & 1 != 0;
        is_set(DDR) && is_set(PORT) == level
    }

    fn register(&self, address: u16) -> u8 {
        self.registers[usize::from(address)]
    }
}

fn role(address: u16) -> u16 {
    (address - if address < 0x100 { 0x20 } else { 0x100 }) % 3
}
