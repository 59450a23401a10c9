//! What differs between the two Arduinos.

use std::ffi::CStr;
use std::ops::Range;

/// An Arduino, with the MIDI shield on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Board {
    /// The Uno: an ATmega328P.
    Uno,
    /// The Mega 2560: an ATmega2560.
    Mega,
}

/// The address of a port's `PINx` register, and a bit of it.
pub type Pin = (u16, u8);

pub struct Facts {
    pub chip: &'static CStr,
    pub flash_size: usize,
    pub ram: Range<u16>,
    pub eeprom_size: usize,
    /// The vector of each [`Source`](crate::chip::Source), in its order.
    pub vectors: [u8; 9],
    /// Back, Middle and Select.
    pub buttons: [Pin; 3],
    pub red_led: Pin,
    pub green_led: Pin,
    pub gate: Pin,
    pub sda: Pin,
    pub scl: Pin,
}

const B: u16 = 0x23;
const C: u16 = 0x26;
const D: u16 = 0x29;
const E: u16 = 0x2C;
const G: u16 = 0x32;
const H: u16 = 0x100;

const UNO: Facts = Facts {
    chip: c"atmega328p",
    flash_size: 32 * 1024,
    ram: 0x100..0x900,
    eeprom_size: 1024,
    vectors: [11, 12, 13, 18, 19, 20, 21, 22, 24],
    buttons: [(D, 4), (D, 3), (D, 2)],
    red_led: (D, 7),
    green_led: (D, 6),
    gate: (B, 0),
    sda: (C, 4),
    scl: (C, 5),
};

const MEGA: Facts = Facts {
    chip: c"atmega2560",
    flash_size: 256 * 1024,
    ram: 0x200..0x2200,
    eeprom_size: 4096,
    vectors: [17, 18, 20, 25, 26, 27, 29, 30, 39],
    buttons: [(G, 5), (E, 5), (E, 4)],
    red_led: (H, 4),
    green_led: (H, 3),
    gate: (H, 5),
    sda: (D, 1),
    scl: (D, 0),
};

impl Board {
    /// How many bytes its EEPROM holds.
    pub const fn eeprom_size(self) -> usize {
        self.facts().eeprom_size
    }

    pub(crate) const fn facts(self) -> &'static Facts {
        match self {
            Self::Uno => &UNO,
            Self::Mega => &MEGA,
        }
    }
}
