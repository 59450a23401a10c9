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
    sent: u8,
    polls: u16,
    /// Empty while idle.
    bytes: heapless::Vec<u8, CAPACITY, u8>,
}

impl Twi {
    pub fn new() -> Self {
        registers!(TWI).twbr().write(|w| w.set(BIT_RATE));
        Self { sent: 0, polls: 0, bytes: heapless::Vec::new() }
    }

    pub fn is_idle(&self) -> bool {
        self.bytes.is_empty()
    }

    #[inline]
    pub fn poll(&mut self) {
        if self.bytes.is_empty() {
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
            self.bytes.clear();
        } else if control.twint().bit_is_set() {
            let status = twi.twsr().read().bits();
            let goes_on = usize::from(self.sent) < self.bytes.len()
                && matches!(status, STARTED | ADDRESS_ACKNOWLEDGED | DATA_ACKNOWLEDGED);
            if let Some(&byte) = self.bytes.get(usize::from(self.sent)).filter(|_| goes_on) {
                twi.twdr().write(|w| w.set(byte));
            }
            self.sent = if goes_on { self.sent + 1 } else { u8::MAX };
            twi.twcr().write(|w| w.twen().set_bit().twint().set_bit().twsto().bit(!goes_on));
        } else if self.sent == u8::MAX && control.twsto().bit_is_clear() {
            self.bytes.clear();
        }
    }
}

impl ErrorType for Twi {
    type Error = ErrorKind;
}

impl I2c for Twi {
    /// Fails while the write before is still under way.
    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
        if !self.is_idle() {
            return Err(ErrorKind::Other);
        }
        if bytes.len() >= CAPACITY {
            return Err(ErrorKind::Overrun);
        }
        _ = self.bytes.push(address << 1);
        _ = self.bytes.extend_from_slice(bytes);
        (self.sent, self.polls) = (0, 0);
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
