//! The driver for a control voltage.

use embedded_hal::i2c::I2c;

/// The address of Adafruit's board. With its A0 pin high it is the next one.
pub const DEFAULT_ADDRESS: u8 = 0x62;

/// Sets the output, and leaves the chip's own EEPROM alone.
const WRITE_DAC: u8 = 0x40;

/// An MCP4725, a 12-bit DAC.
///
/// It has no state, so to share a bus make one for each write, from `&mut` the bus. Nothing is ever
/// read, so a bus that posts its writes makes the driver non-blocking.
#[derive(Debug)]
pub struct Mcp4725<I> {
    bus: I,
    address: u8,
}

impl<I: I2c> Mcp4725<I> {
    /// The same as the module's [`DEFAULT_ADDRESS`], which needs no type for the bus.
    pub const DEFAULT_ADDRESS: u8 = DEFAULT_ADDRESS;

    /// Takes over `bus`, and sends nothing yet.
    pub const fn new(bus: I, address: u8) -> Self {
        Self { bus, address }
    }

    /// Sets the output to `code` 4096ths of the supply. Anything above 4095 is 4095.
    ///
    /// # Errors
    /// The bus's error.
    pub fn set(&mut self, code: u16) -> Result<(), I::Error> {
        let [high, low] = (code.min(4095) << 4).to_be_bytes();
        self.bus.write(self.address, &[WRITE_DAC, high, low])
    }

    /// Gives the bus back.
    pub fn release(self) -> I {
        self.bus
    }
}
