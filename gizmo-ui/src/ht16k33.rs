//! The driver for the matrix.

use embedded_hal::i2c::I2c;

use crate::Frame;

/// The address with no jumper bridged.
pub const DEFAULT_ADDRESS: u8 = 0x70;

const WRITE_RAM: u8 = 0x00;
const OSCILLATOR_ON: u8 = 0x21;
const DISPLAY_ON: u8 = 0x81;
const DIMMING: u8 = 0xE0;
const BRIGHTEST: u8 = 15;

/// An HT16K33 wired as on Adafruit's 1.2" 16x8 backpack.
///
/// Each call of [`update`](Self::update) is one I2C write of at most 17 bytes and nothing is ever
/// read, so a bus that posts its writes makes the driver non-blocking. The set-up commands are
/// repeated every 256 updates: a display that was unplugged comes back by itself. While the brightness
/// keeps changing, it and the frame take turns.
#[derive(Debug)]
pub struct Ht16k33<I> {
    bus: I,
    address: u8,
    turn: u8,
    level: u8,
    has_just_dimmed: bool,
}

impl<I: I2c> Ht16k33<I> {
    /// The same as the module's [`DEFAULT_ADDRESS`], which needs no type for the bus.
    pub const DEFAULT_ADDRESS: u8 = DEFAULT_ADDRESS;

    /// Takes over `bus`, and sends nothing yet.
    pub const fn new(bus: I, address: u8) -> Self {
        Self { bus, address, turn: 0, level: 0, has_just_dimmed: false }
    }

    /// Brings the display one write closer to showing `frame` at `level`, from 0 (dim) to 15.
    ///
    /// # Errors
    /// The bus's error. The next call tries the same step again.
    pub fn update(&mut self, frame: &Frame, level: u8) -> Result<(), I::Error> {
        let level = level.min(BRIGHTEST);
        let mut bytes = [WRITE_RAM; 17];
        // The RAM is random at power-up, so a frame goes before the display is turned on.
        bytes[0] = match self.turn {
            0 => OSCILLATOR_ON,
            1 => WRITE_RAM,
            2 => DIMMING | level,
            3 => DISPLAY_ON,
            _ if level != self.level && !self.has_just_dimmed => DIMMING | level,
            _ => WRITE_RAM,
        };
        let is_frame = bytes[0] == WRITE_RAM;
        if is_frame {
            to_rows(frame, &mut bytes);
        }
        self.bus.write(self.address, if is_frame { &bytes } else { &bytes[..1] })?;
        self.has_just_dimmed = bytes[0] == DIMMING | level;
        if self.has_just_dimmed {
            self.level = level;
        }
        self.turn = self.turn.wrapping_add(1);
        Ok(())
    }

    /// The bus, for other devices on it.
    pub const fn bus_mut(&mut self) -> &mut I {
        &mut self.bus
    }

    /// Gives the bus back.
    pub fn release(self) -> I {
        self.bus
    }
}

/// After the command byte, pixel (x, y) is bit `x % 8` of byte `2 * y + x / 8`.
fn to_rows(frame: &Frame, bytes: &mut [u8; 17]) {
    let rows = bytes[1..].as_chunks_mut::<2>().0;
    for (x, mut column) in frame.columns.iter().copied().enumerate() {
        for row in &mut *rows {
            let byte = &mut row[usize::from(x >= 8)];
            *byte = *byte >> 1 | column << 7;
            column >>= 1;
        }
    }
}
