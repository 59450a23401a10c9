//! Timer 1, in normal mode, with compare points A and B.

use super::{Source, UNMODELLED, Violation};
use crate::time::{Cycle, NEVER};

pub const TIFR1: u16 = 0x36;
pub const TIMSK1: u16 = 0x6F;
const TCCR1A: u16 = 0x80;
const TCCR1B: u16 = 0x81;
const TCNT1L: u16 = 0x84;
const TCNT1H: u16 = 0x85;
const OCR1AL: u16 = 0x88;
const OCR1AH: u16 = 0x89;
const OCR1BL: u16 = 0x8A;
const OCR1BH: u16 = 0x8B;

/// Each interrupt's bit in `TIFR1` and `TIMSK1`.
const FLAGS: [(Source, u8); 3] =
    [(Source::CompareA, 0x02), (Source::CompareB, 0x04), (Source::Overflow, 0x01)];

#[derive(Clone)]
pub struct Timer {
    clock_select: u8,
    /// A time, and the count then.
    origin: (Cycle, u16),
    /// Each of [`FLAGS`] rises as the counter *leaves* its value here.
    points: [u16; 3],
    alarms: [Cycle; 3],
    /// The high byte of every 16-bit access goes through this one latch.
    latch: u8,
    flags: u8,
    enabled: u8,
}

impl Default for Timer {
    fn default() -> Self {
        let (points, alarms) = ([0, 0, u16::MAX], [NEVER; 3]);
        Self { clock_select: 0, origin: (0, 0), points, alarms, latch: 0, flags: 0, enabled: 0 }
    }
}

impl Timer {
    pub fn read(&mut self, now: Cycle, address: u16) -> Result<u8, Violation> {
        Ok(match address {
            TIFR1 => self.flags,
            TIMSK1 => self.enabled,
            TCCR1A => 0,
            TCCR1B => self.clock_select,
            TCNT1L => {
                let [low, high] = self.count(now).to_le_bytes();
                self.latch = high;
                low
            }
            TCNT1H => self.latch,
            OCR1AL..=OCR1BH => {
                let offset = usize::from(address - OCR1AL);
                self.points[offset / 2].to_le_bytes()[offset % 2]
            }
            _ => return Err(UNMODELLED),
        })
    }

    pub fn write(&mut self, now: Cycle, address: u16, value: u8) -> Result<(), Violation> {
        let wide = u16::from_le_bytes([value, self.latch]);
        match address {
            TIFR1 => self.flags &= !value,
            TIMSK1 => self.enabled = value,
            TCCR1A if value == 0 => {}
            TCCR1B if value <= 5 => {
                (self.origin, self.clock_select) = ((now, self.count(now)), value)
            }
            TCCR1A | TCCR1B => return Err("only Timer 1's normal mode is modelled"),
            TCNT1H | OCR1AH | OCR1BH => self.latch = value,
            TCNT1L => self.origin = (now, wide),
            OCR1AL => self.points[0] = wide,
            OCR1BL => self.points[1] = wide,
            _ => return Err(UNMODELLED),
        }
        self.schedule(now);
        Ok(())
    }

    pub fn alarm(&self) -> Cycle {
        self.alarms[0].min(self.alarms[1]).min(self.alarms[2])
    }

    pub fn ring(&mut self, now: Cycle) {
        if self.alarm() == now {
            for (alarm, (_, bit)) in self.alarms.into_iter().zip(FLAGS) {
                self.flags |= super::flag(alarm == now, bit);
            }
            self.schedule(now);
        }
    }

    pub fn request(&self) -> Option<Source> {
        let raised = self.flags & self.enabled;
        FLAGS.into_iter().find(|(_, bit)| raised & bit != 0).map(|(source, _)| source)
    }

    pub fn acknowledge(&mut self, source: Source) {
        self.flags &= !FLAGS[source as usize].1;
    }

    /// The prescaler as a power of two, while the timer runs. It counts from power-on.
    fn shift(&self) -> Option<u8> {
        [None, Some(0), Some(3), Some(6), Some(8), Some(10)][usize::from(self.clock_select)]
    }

    fn count(&self, now: Cycle) -> u16 {
        let (then, count) = self.origin;
        count.wrapping_add(self.shift().map_or(0, |shift| (now >> shift) - (then >> shift)) as u16)
    }

    fn schedule(&mut self, now: Cycle) {
        self.alarms = self.points.map(|point| {
            let ticks = Cycle::from(point.wrapping_sub(self.count(now))) + 1;
            self.shift().map_or(NEVER, |shift| ((now >> shift) + ticks) << shift)
        });
    }
}
