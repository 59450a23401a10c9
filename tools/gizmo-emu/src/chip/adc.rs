//! The analog-to-digital converter, with the two pots on its first two inputs.

use super::{Source, Violation, flag};
use crate::time::{Cycle, NEVER};

const ADCL: u16 = 0x78;
const ADCH: u16 = 0x79;
const ADCSRA: u16 = 0x7A;
const ADCSRB: u16 = 0x7B;
const ADMUX: u16 = 0x7C;

const ADEN: u8 = 0x80;
const ADSC: u8 = 0x40;
const ADATE: u8 = 0x20;
const ADIF: u8 = 0x10;
const ADIE: u8 = 0x08;
const REFERENCE: u8 = 0xC0;
const AVCC: u8 = 0x40;
const ADLAR: u8 = 0x20;

#[derive(Clone)]
pub struct Adc {
    pub pots: [u16; 2],
    /// How far a pot's reading strays either way.
    pub noise: u16,
    chance: fastrand::Rng,
    control: u8,
    multiplexer: u8,
    enabled_at: Cycle,
    is_warm: bool,
    sample: u16,
    ends: Cycle,
    result: u16,
    /// Reading the low byte freezes the result until the high byte is read.
    is_frozen: bool,
}

impl Adc {
    pub fn new(chance: fastrand::Rng) -> Self {
        Self {
            pots: [512; 2],
            noise: 0,
            chance,
            control: 0,
            multiplexer: 0,
            enabled_at: 0,
            is_warm: false,
            sample: 0,
            ends: NEVER,
            result: 0,
            is_frozen: false,
        }
    }

    pub fn read(&mut self, address: u16) -> u8 {
        match address {
            ADCL | ADCH => {
                self.is_frozen = address == ADCL;
                let aligned = self.result << flag(self.multiplexer & ADLAR != 0, 6);
                aligned.to_le_bytes()[usize::from(address - ADCL)]
            }
            ADCSRA => self.control | flag(self.ends != NEVER, ADSC),
            ADMUX => self.multiplexer,
            _ => 0,
        }
    }

    pub fn write(&mut self, now: Cycle, address: u16, value: u8) -> Result<(), Violation> {
        match address {
            ADMUX => self.multiplexer = value,
            ADCSRB if value != 0 => return Err("ADC triggers and high inputs are not modelled"),
            ADCSRA => {
                if self.control & ADEN == 0 {
                    (self.enabled_at, self.is_warm) = (now, false);
                }
                self.control = (value & !(ADSC | ADIF)) | (self.control & !value & ADIF);
                if value & ADEN == 0 {
                    self.ends = NEVER;
                } else if value & ADSC != 0 && self.ends == NEVER {
                    if self.multiplexer & REFERENCE != AVCC {
                        return Err("the ADC's reference is not AVCC, which feeds the pots");
                    }
                    self.convert(now + self.period() - (now - self.enabled_at) % self.period());
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub fn alarm(&self) -> Cycle {
        self.ends
    }

    pub fn ring(&mut self, now: Cycle) {
        if self.ends == now {
            if !self.is_frozen {
                self.result = self.sample;
            }
            self.control |= ADIF;
            self.ends = NEVER;
            if self.control & ADATE != 0 {
                self.convert(now);
            }
        }
    }

    pub fn request(&self) -> Option<Source> {
        (self.control & (ADIF | ADIE) == ADIF | ADIE).then_some(Source::Converted)
    }

    pub fn acknowledge(&mut self) {
        self.control &= !ADIF;
    }

    fn period(&self) -> Cycle {
        1 << (self.control & 7).max(1)
    }

    fn convert(&mut self, start: Cycle) {
        let (lowest, highest) = match self.pots.get(usize::from(self.multiplexer & 0x1F)) {
            Some(pot) => (pot.saturating_sub(self.noise), pot.saturating_add(self.noise).min(1023)),
            // The other inputs float.
            None => (0, 1023),
        };
        self.sample = self.chance.u16(lowest..=highest);
        self.ends = start + self.period() * if self.is_warm { 13 } else { 25 };
        self.is_warm = true;
    }
}
