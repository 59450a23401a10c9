//! An I2C master that posts its writes: it takes a copy, and sends it as it is polled.

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};

use super::chip::{self, registers};

/// 16 MHz / (16 + 2 x 12) is 400 kHz.
const BIT_RATE: u8 = 12;
/// An address, and the display's command and 16 bytes.
const CAPACITY: usize = 18;
/// A write takes half a millisecond, so one that outlasts this many polls is stuck.
const PATIENCE: u16 = 2000;

/// Values of TWSR.
const STARTED: u8 = 0x08;
const ADDRESS_ACKNOWLEDGED: u8 = 0x18;
const DATA_ACKNOWLEDGED: u8 = 0x28;

/// A device that does not answer goes unreported, and so does a stuck bus, which is reset.
#[derive(Debug)]
pub struct Twi {
    /// 0 while idle.
    len: u8,
    sent: u8,
    polls: u16,
    bytes: [u8; CAPACITY],
}

impl Twi {
    pub fn new() -> Self {
        registers!(TWI).twbr().write(|w| w.set(BIT_RATE));
        Self { len: 0, sent: 0, polls: 0, bytes: [0; CAPACITY] }
    }

    pub const fn is_idle(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn poll(&mut self) {
        if self.len == 0 {
            return;
        }
        let twi = registers!(TWI);
        let control = twi.twcr().read();
        self.polls += 1;
        if self.polls == PATIENCE {
            // A device that a reset left in mid-byte holds SDA low until it gets more clock pulses.
            twi.twcr().reset();
            chip::hold_scl_low(true);
        } else if self.polls > PATIENCE {
            chip::hold_scl_low(false);
            self.len = 0;
        } else if control.twint().bit_is_set() {
            let status = twi.twsr().read().bits();
            let goes_on = self.sent < self.len
                && matches!(status, STARTED | ADDRESS_ACKNOWLEDGED | DATA_ACKNOWLEDGED);
            if let Some(&byte) = self.bytes.get(usize::from(self.sent)).filter(|_| goes_on) {
                twi.twdr().write(|w| w.set(byte));
            }
            self.sent = if goes_on { self.sent + 1 } else { u8::MAX };
            twi.twcr().write(|w| w.twen().set_bit().twint().set_bit().twsto().bit(!goes_on));
        } else if self.sent == u8::MAX && control.twsto().bit_is_clear() {
            self.len = 0;
        }
    }
}

impl ErrorType for Twi {
    type Error = ErrorKind;
}

impl I2c for Twi {
    /// Fails while the write before is still under way.
    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
        if self.len != 0 {
            return Err(ErrorKind::Other);
        }
        let copy = self.bytes[1..].get_mut(..bytes.len()).ok_or(ErrorKind::Overrun)?;
        copy.copy_from_slice(bytes);
        self.bytes[0] = address << 1;
        (self.len, self.sent, self.polls) = (1 + bytes.len() as u8, 0, 0);
        registers!(TWI).twcr().write(|w| w.twen().set_bit().twint().set_bit().twsta().set_bit());
        Ok(())
    }

    /// Anything but a single write would have to wait, and fails.
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ErrorKind> {
        match operations {
            [Operation::Write(bytes)] => self.write(address, bytes),
            _ => Err(ErrorKind::Other),
        }
    }
}
