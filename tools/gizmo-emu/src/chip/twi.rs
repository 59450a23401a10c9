//! The two-wire interface, as the one master on an I2C bus. It only writes.

use super::{Source, UNMODELLED, Violation, flag};
use crate::log::Log;
use crate::shield::I2cDevices;
use crate::time::{Cycle, NEVER};

const TWBR: u16 = 0xB8;
const TWSR: u16 = 0xB9;
const TWDR: u16 = 0xBB;
const TWCR: u16 = 0xBC;

const TWINT: u8 = 0x80;
const TWSTA: u8 = 0x20;
const TWSTO: u8 = 0x10;
const TWEN: u8 = 0x04;
const TWIE: u8 = 0x01;

const STARTED: u8 = 0x08;
const RESTARTED: u8 = 0x10;
const ADDRESS_ACKNOWLEDGED: u8 = 0x18;
const ADDRESS_REFUSED: u8 = 0x20;
const DATA_ACKNOWLEDGED: u8 = 0x28;
const DATA_REFUSED: u8 = 0x30;
const IDLE: u8 = 0xF8;

/// One bit at 400 kHz, the most that the display and the chip allow.
const SHORTEST_BIT: Cycle = 40;

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Start,
    Byte,
    Stop,
}

#[derive(Clone)]
pub struct Twi {
    pub devices: I2cDevices,
    rate: u8,
    prescaler: u8,
    data: u8,
    control: u8,
    /// The outcome of the last action.
    status: u8,
    action: Option<Action>,
    ends: Cycle,
    is_stuck: bool,
}

impl Twi {
    pub fn new(chance: &mut fastrand::Rng) -> Self {
        Self {
            devices: I2cDevices::new(chance),
            rate: 0,
            prescaler: 0,
            data: 0xFF,
            control: 0,
            status: IDLE,
            action: None,
            ends: NEVER,
            is_stuck: false,
        }
    }

    pub fn read(&self, address: u16) -> Result<u8, Violation> {
        Ok(match address {
            TWBR => self.rate,
            TWSR => self.prescaler | if self.control & TWINT == 0 { IDLE } else { self.status },
            TWDR => self.data,
            TWCR => self.control | flag(self.action == Some(Action::Stop), TWSTO),
            _ => return Err(UNMODELLED),
        })
    }

    pub fn write(&mut self, now: Cycle, address: u16, value: u8) -> Result<(), Violation> {
        match address {
            TWBR => self.rate = value,
            TWSR => self.prescaler = value & 3,
            TWDR if self.control & TWINT == 0 => {
                return Err("TWDR was written while TWINT was low");
            }
            TWDR => self.data = value,
            TWCR => return self.command(now, value),
            _ => return Err(UNMODELLED),
        }
        Ok(())
    }

    pub fn alarm(&self) -> Cycle {
        if self.is_stuck { NEVER } else { self.ends }
    }

    pub fn ring(&mut self, now: Cycle, log: &mut Log) {
        if self.alarm() != now {
            return;
        }
        self.ends = NEVER;
        let Some(action) = self.action.take() else { return };
        if action != Action::Byte {
            self.devices.end_transfer();
        }
        self.status = match (action, self.status) {
            (Action::Stop, _) => IDLE,
            (Action::Start, IDLE) => STARTED,
            (Action::Start, _) => RESTARTED,
            (Action::Byte, STARTED | RESTARTED) => match self.devices.address(self.data) {
                true => ADDRESS_ACKNOWLEDGED,
                false => ADDRESS_REFUSED,
            },
            (Action::Byte, _) => match self.devices.write(now, self.data, log) {
                true => DATA_ACKNOWLEDGED,
                false => DATA_REFUSED,
            },
        };
        if action != Action::Stop {
            self.control |= TWINT;
        } else if self.control & TWSTA != 0 {
            self.begin(now, Action::Start);
        }
    }

    pub fn request(&self) -> Option<Source> {
        (self.control & (TWINT | TWIE) == TWINT | TWIE).then_some(Source::TwoWire)
    }

    pub fn is_stuck(&self) -> bool {
        self.is_stuck
    }

    /// While a line is held low, no action ends.
    pub fn set_stuck(&mut self, now: Cycle, is_stuck: bool) {
        self.is_stuck = is_stuck;
        self.ends = self.ends.max(now);
    }

    fn command(&mut self, now: Cycle, value: u8) -> Result<(), Violation> {
        self.control = (value & !(TWINT | TWSTO)) | (self.control & !value & TWINT);
        if value & TWEN == 0 {
            (self.action, self.ends, self.status) = (None, NEVER, IDLE);
            self.devices.end_transfer();
        } else if value & TWINT != 0 && self.action.is_none() {
            let has_bus = self.status != IDLE;
            if self.bit() < SHORTEST_BIT {
                return Err("the I2C clock is faster than 400 kHz");
            } else if value & TWSTO != 0 && has_bus {
                self.begin(now, Action::Stop);
            } else if value & TWSTA != 0 {
                self.begin(now, Action::Start);
            } else if matches!(self.status, STARTED | RESTARTED) && self.data & 1 != 0 {
                return Err("I2C reads are not modelled");
            } else if has_bus {
                self.begin(now, Action::Byte);
            }
        }
        Ok(())
    }

    fn begin(&mut self, now: Cycle, action: Action) {
        let bits = if action == Action::Byte { 9 } else { 1 };
        (self.action, self.ends) = (Some(action), now + bits * self.bit());
    }

    fn bit(&self) -> Cycle {
        16 + ((2 * Cycle::from(self.rate)) << (2 * self.prescaler))
    }
}
