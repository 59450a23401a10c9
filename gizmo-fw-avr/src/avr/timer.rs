//! The microsecond clock and its alarm, on Timer 1.

use core::cell::Cell;

use avr_device::interrupt::{self, CriticalSection, Mutex};
use gizmo_clock::Instant;

use super::chip::registers;

/// The counter ticks twice a microsecond, so it wraps after this many.
const LAP: u32 = 1 << 15;

/// The time at which the counter last wrapped, and its latest reading.
static LAP_START: Mutex<Cell<u32>> = Mutex::new(Cell::new(0));
static LATEST: Mutex<Cell<u16>> = Mutex::new(Cell::new(0));

pub fn start() {
    let timer = registers!(TC1);
    timer.tccr1a().reset();
    timer.tccr1b().write(|w| w.cs1().prescale_8());
    timer.timsk1().write(|w| w.ocie1a().set_bit().ocie1b().set_bit());
}

pub fn now() -> Instant {
    interrupt::free(now_in)
}

/// Wraps are noticed here and need no interrupt, since the main loop asks far more often than
/// once in 32 ms.
#[inline(always)]
pub fn now_in(cs: CriticalSection) -> Instant {
    let (ticks, lap_start) = (registers!(TC1).tcnt1().read().bits(), LAP_START.borrow(cs));
    if ticks < LATEST.borrow(cs).replace(ticks) {
        lap_start.set(lap_start.get().wrapping_add(LAP));
    }
    Instant::from_micros(lap_start.get() | u32::from(ticks / 2))
}

/// Raises one interrupt at `deadline` and another `warning` microseconds before it. Both also come,
/// harmlessly, once in every earlier lap.
#[inline(always)]
pub fn set_alarm(deadline: Instant, warning: u16, _: CriticalSection) {
    let (timer, ticks) = (registers!(TC1), (deadline.micros() as u16) << 1);
    timer.ocr1a().write(|w| w.set(ticks));
    timer.ocr1b().write(|w| w.set(ticks.wrapping_sub(2 * warning)));
}
