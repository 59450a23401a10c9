//! The HT16K33 and its 16x8 matrix.

use std::fmt;

/// What a player sees. It prints as eight rows, with `#` for a lit LED.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Screen {
    /// From the top. Bit 0 is the leftmost LED.
    pub rows: [u16; 8],
    /// 0-15, where 0 is dim but not dark.
    pub brightness: u8,
}

impl Screen {
    /// Whether the LED in column `x` from the left and row `y` from the top is lit.
    pub fn is_lit(&self, x: usize, y: usize) -> bool {
        self.rows[y] >> x & 1 != 0
    }
}

impl fmt::Display for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row =
            |y| (0..16).map(|x| if self.is_lit(x, y) { '#' } else { '.' }).collect::<String>();
        (0..8).try_for_each(|y| writeln!(f, "{}", row(y)))
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "brightness {}\n{self}", self.brightness)
    }
}

#[derive(Clone)]
pub struct Display {
    garbage: u128,
    ram: [u8; 16],
    is_oscillating: bool,
    is_on: bool,
    brightness: u8,
}

impl Display {
    pub fn new(garbage: u128) -> Self {
        let ram = garbage.to_le_bytes();
        Self { garbage, ram, is_oscillating: false, is_on: false, brightness: 15 }
    }

    pub fn lose_power(&mut self) {
        *self = Self::new(self.garbage);
    }

    /// Obeys one whole I2C transfer.
    pub fn take(&mut self, transfer: &[u8]) {
        let Some((&command, data)) = transfer.split_first() else { return };
        let argument = command & 0x0F;
        match command & 0xF0 {
            0x00 => {
                for (address, &byte) in (usize::from(argument)..).zip(data) {
                    self.ram[address % 16] = byte;
                }
            }
            0x20 => self.is_oscillating = argument & 1 != 0,
            0x80 => self.is_on = argument & 1 != 0,
            0xE0 => self.brightness = argument,
            _ => {}
        }
    }

    pub fn screen(&self) -> Screen {
        let ram = if self.is_oscillating && self.is_on { self.ram } else { [0; 16] };
        let rows = std::array::from_fn(|y| u16::from_le_bytes([ram[2 * y], ram[2 * y + 1]]));
        Screen { rows, brightness: self.brightness }
    }
}
