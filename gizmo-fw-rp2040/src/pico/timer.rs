//! The microsecond counter, and its alarms.

use gizmo_clock::Instant;
use rp2040_hal::pac::{TIMER, timer};

#[derive(Clone, Copy)]
pub enum Alarm {
    FastPath,
    Device,
}

pub fn start() {
    registers().inte().write(|w| w.alarm_0().set_bit().alarm_1().set_bit());
}

pub fn now() -> Instant {
    Instant::from_micros(registers().timerawl().read().bits())
}

impl Alarm {
    pub fn clear(self) {
        // SAFETY: a 1 clears that alarm's interrupt, and a 0 does nothing.
        registers().intr().write(|w| unsafe { w.bits(1 << self as u32) });
    }

    /// Returns whether that is still to come. An alarm rings only when the counter equals it.
    pub fn set(self, time: Instant) -> bool {
        self.clear();
        // SAFETY: any time is harmless.
        unsafe {
            match self {
                Self::FastPath => registers().alarm0().write(|w| w.bits(time.micros())),
                Self::Device => registers().alarm1().write(|w| w.bits(time.micros())),
            }
        };
        !now().has_reached(time)
    }
}

fn registers() -> &'static timer::RegisterBlock {
    // SAFETY: each alarm has one user, and no register is read, changed and written back.
    unsafe { &*TIMER::ptr() }
}
