//! An I2C master that posts its writes: it takes a copy, and sends it as it is polled.

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use gizmo_clock::Instant;
use heapless::Deque;
use rp2040_hal::pac::{I2C0, i2c0};

use super::timer;

/// The display's command and 16 bytes, which is one more than the chip holds.
const CAPACITY: usize = 17;
/// A write takes half a millisecond, so one that outlasts this many microseconds is stuck.
const PATIENCE: u32 = 5_000;

/// A device that does not answer goes unreported, and so does a stuck bus, whose write is given up.
pub struct PostedI2c {
    unsent: Deque<u8, CAPACITY>,
    /// `None` while idle.
    began: Option<Instant>,
}

impl PostedI2c {
    /// I2C0 must be set up as a controller, and have no other user.
    pub const fn new() -> Self {
        Self { unsent: Deque::new(), began: None }
    }

    pub const fn is_idle(&self) -> bool {
        self.began.is_none()
    }

    pub fn poll(&mut self) {
        let Some(began) = self.began else { return };
        let events = bus().ic_raw_intr_stat().read();
        if events.stop_det().bit() || timer::now().since(began) > PATIENCE {
            // This also empties it, and its address can be changed only while it is off.
            bus().ic_enable().write(|w| w.enable().clear_bit());
            return *self = Self::new();
        }
        while !bus().ic_raw_intr_stat().read().tx_abrt().bit()
            && bus().ic_status().read().tfnf().bit()
            && let Some(byte) = self.unsent.pop_front()
        {
            // SAFETY: any byte can be sent.
            bus()
                .ic_data_cmd()
                .write(|w| unsafe { w.dat().bits(byte) }.stop().bit(self.unsent.is_empty()));
        }
    }
}

impl ErrorType for PostedI2c {
    type Error = ErrorKind;
}

impl I2c for PostedI2c {
    /// Fails while the write before is still under way, and for anything but a single write.
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), ErrorKind> {
        let ([Operation::Write(bytes)], true) = (operations, self.is_idle()) else {
            return Err(ErrorKind::Other);
        };
        if bytes.len() > CAPACITY {
            return Err(ErrorKind::Overrun);
        }
        self.unsent.extend(*bytes);
        bus().ic_enable().write(|w| w.enable().clear_bit());
        // SAFETY: any address is harmless.
        bus().ic_tar().write(|w| unsafe { w.ic_tar().bits(address.into()) });
        bus().ic_clr_intr().read();
        bus().ic_enable().write(|w| w.enable().set_bit());
        self.began = Some(timer::now());
        self.poll();
        Ok(())
    }
}

fn bus() -> &'static i2c0::RegisterBlock {
    // SAFETY: the one `PostedI2c` is its only user.
    unsafe { &*I2C0::ptr() }
}
