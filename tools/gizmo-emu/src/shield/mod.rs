//! What is wired to the chip: the MIDI In cable, and the devices on the I2C bus.

mod cable;
mod dac;
mod display;

pub use cable::{Cable, Flaw};
pub use display::Screen;

use crate::log::{Log, Signal, timed};
use crate::time::Cycle;

/// A device on the I2C bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// The HT16K33 that drives the LED matrix.
    Display,
    /// The MCP4725 for pitch.
    DacA,
    /// The MCP4725 for velocity or pressure.
    DacB,
}

#[derive(Clone)]
pub struct I2cDevices {
    pub display: display::Display,
    /// By [`Part`].
    is_connected: [bool; 3],
    listener: Option<Part>,
    /// What the listener has been sent since it was addressed.
    transfer: Vec<u8>,
}

impl I2cDevices {
    pub fn new(chance: &mut fastrand::Rng) -> Self {
        let display = display::Display::new(chance.u128(..));
        Self { display, is_connected: [true; 3], listener: None, transfer: Vec::new() }
    }

    pub fn connect(&mut self, part: Part, is_connected: bool) {
        self.is_connected[part as usize] = is_connected;
        if !is_connected {
            self.listener.take_if(|listener| *listener == part);
            if part == Part::Display {
                self.display.lose_power();
            }
        }
    }

    /// Whether anything answers to an address byte.
    pub fn address(&mut self, byte: u8) -> bool {
        let part = match byte >> 1 {
            0x70 => Some(Part::Display),
            0x62 => Some(Part::DacA),
            0x63 => Some(Part::DacB),
            _ => None,
        };
        self.listener = part.filter(|&part| self.is_connected[part as usize]);
        self.listener.is_some()
    }

    /// Whether anything takes a data byte.
    pub fn write(&mut self, now: Cycle, byte: u8, log: &mut Log) -> bool {
        self.transfer.push(byte);
        let signal = match self.listener {
            None => return false,
            Some(Part::Display) => return true,
            Some(Part::DacA) => Signal::DacA,
            Some(Part::DacB) => Signal::DacB,
        };
        if let Some(code) = dac::code(&self.transfer) {
            log.signals.push(timed(now, signal(code)));
            self.transfer.clear();
        }
        true
    }

    pub fn end_transfer(&mut self) {
        // Taking a frame only at its end means that a test never sees half of one.
        if self.listener.take() == Some(Part::Display) {
            self.display.take(&self.transfer);
        }
        self.transfer.clear();
    }
}
