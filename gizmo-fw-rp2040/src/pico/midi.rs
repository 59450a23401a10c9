//! The serial port, and the interrupts that run the fast path.

use core::cell::RefCell;

use cortex_m::interrupt::{self, Mutex};
use cortex_m::peripheral::NVIC;
use gizmo_shell::Junction;
use rp2040_hal::pac::{Interrupt, UART0, uart0};

use super::timer::{self, Alarm};

const WAKE: Interrupt = Interrupt::SW0_IRQ;
pub const INTERRUPTS: [Interrupt; 3] = [WAKE, Interrupt::TIMER_IRQ_0, Interrupt::UART0_IRQ];
/// Raised after each service, since the device may now have input, or room on the wire.
pub const SERVED: Interrupt = Interrupt::SW1_IRQ;

static JUNCTION: Mutex<RefCell<Junction>> = Mutex::new(RefCell::new(Junction::new()));

pub fn start() {
    listen(false);
    // SAFETY: no critical section depends on masks.
    INTERRUPTS.into_iter().for_each(|source| unsafe { NVIC::unmask(source) });
}

pub fn with_junction<R>(work: impl FnOnce(&mut Junction) -> R) -> R {
    interrupt::free(|cs| work(&mut JUNCTION.borrow(cs).borrow_mut()))
}

pub fn wake() {
    NVIC::pend(WAKE);
}

/// Moves at most one byte in and one out.
pub extern "C" fn serve() {
    Alarm::FastPath.clear();
    with_junction(|junction| {
        junction.fast_path().tick(timer::now());
        if port().uartfr().read().rxfe().bit_is_clear() {
            let received = port().uartdr().read();
            let is_garbled = received.fe().bit() || received.be().bit();
            if is_garbled || received.oe().bit() {
                junction.receive_din_error();
            }
            if !is_garbled {
                junction.receive_din(received.data().bits());
            }
        }

        let fast = junction.fast_path();
        let mut wants_room = fast.has_output();
        if wants_room && port().uartfr().read().txff().bit_is_clear() {
            let byte = fast.transmit();
            if let Some(byte) = byte {
                // SAFETY: any byte can be sent.
                port().uartdr().write(|w| unsafe { w.data().bits(byte) });
            }
            // What is held back waits for more input or for the alarm, not for room.
            wants_room = byte.is_some() && fast.has_output();
        }
        listen(wants_room);
        if fast.deadline().is_some_and(|deadline| !Alarm::FastPath.set(deadline)) {
            wake();
        }
    });
    NVIC::pend(SERVED);
}

/// The port reports room only when it has just emptied, so ask only while it has a byte.
fn listen(for_room: bool) {
    port().uartimsc().write(|w| w.rxim().set_bit().txim().bit(for_room));
}

fn port() -> &'static uart0::RegisterBlock {
    // SAFETY: once it is set up, only `serve` uses it.
    unsafe { &*UART0::ptr() }
}
