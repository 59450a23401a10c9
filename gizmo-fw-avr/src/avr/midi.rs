//! The serial port, and the interrupts that run the fast path.

use core::cell::UnsafeCell;

use avr_device::interrupt::{self, CriticalSection, Mutex};
use gizmo_shell::FastPath;

use super::chip::registers;
use super::timer;

/// 16 MHz / (16 x 31,250 baud) - 1, which is exact.
const BAUD_DIVISOR: u16 = 31;
/// One call of `serve` takes less than this many microseconds.
const LONGEST_SERVICE: u16 = 72;

static FAST_PATH: Mutex<UnsafeCell<FastPath>> = Mutex::new(UnsafeCell::new(FastPath::new()));

pub fn start() {
    let port = registers!(USART0);
    // A bootloader may leave bytes unread, which turning the receiver off drops, and double speed.
    port.ucsr0b().reset();
    port.ucsr0a().write(|w| w.u2x0().clear_bit());
    port.ubrr0().write(|w| w.set(BAUD_DIVISOR));
    port.ucsr0c().write(|w| w.ucsz0().chr8());
    listen(true, false);
}

/// # Safety
/// `work` must not call this again.
#[inline(always)]
pub unsafe fn with_fast_path<R>(work: impl FnOnce(&mut FastPath) -> R) -> R {
    // SAFETY: with interrupts off and no nested call, this is the only reference.
    interrupt::free(|cs| work(unsafe { &mut *FAST_PATH.borrow(cs).get() }))
}

/// Sends without waiting for an interrupt, if the wire is free.
#[cfg(feature = "atmega2560")]
#[inline(always)]
pub fn send(fast: &mut FastPath, bytes: &[u8], is_first: bool) -> Result<(), midi_wire::Full> {
    let port = registers!(USART0);
    if port.ucsr0a().read().udre0().bit_is_clear() {
        return fast.send(bytes, is_first);
    }
    fast.send_at_once(bytes, is_first, timer::now, |byte| _ = port.udr0().write(|w| w.set(byte)))
}

/// Has `serve` run as soon as the port can take a byte.
#[inline(always)]
pub fn wake() {
    listen(true, true);
}

/// Says which of the port's two interrupts are wanted. It is a single write, so it needs no lock.
#[inline(always)]
fn listen(for_input: bool, for_room: bool) {
    registers!(USART0).ucsr0b().write(|w| {
        w.rxen0().set_bit().txen0().set_bit().rxcie0().bit(for_input).udrie0().bit(for_room)
    });
}

/// Moves at most one byte in and one out. The port's interrupts follow its state rather than its
/// events, so whatever is left raises another.
///
/// # Safety
/// Only the interrupt handler calls it.
#[inline(always)]
pub unsafe fn serve() {
    // SAFETY: interrupts are off inside a handler.
    let cs = unsafe { CriticalSection::new() };
    // SAFETY: the main loop holds its reference only with interrupts off.
    let fast = unsafe { &mut *FAST_PATH.borrow(cs).get() };
    let port = registers!(USART0);

    let clock_is_waiting = fast.tick(timer::now_in(cs));
    if fast.would_delay_clock(LONGEST_SERVICE) {
        // The warning comes here, so that the port can't interrupt just before the clock. It holds
        // input for 640 us, and the alarm will turn it back on.
        return listen(false, false);
    }

    let flags = port.ucsr0a().read();
    let has_room = flags.udre0().bit_is_set();
    if flags.rxc0().bit_is_set() && !(clock_is_waiting && has_room) {
        let (byte, garbled) = (port.udr0().read().bits(), flags.fe0().bit_is_set());
        if garbled || flags.dor0().bit_is_set() {
            fast.receive_error();
        }
        if !garbled {
            fast.receive(byte);
        }
    }

    let mut wants_room = fast.has_output();
    if wants_room && has_room {
        let byte = fast.transmit();
        if let Some(byte) = byte {
            port.udr0().write(|w| w.set(byte));
        }
        // What is held back waits for more input or for the alarm, not for room.
        wants_room = byte.is_some() && fast.has_output();
    }
    listen(true, wants_room);
    // Last, because a new deadline is always milliseconds away and a byte is waiting now.
    if let Some(deadline) = fast.deadline() {
        timer::set_alarm(deadline, LONGEST_SERVICE, cs);
    }
}

// The timer's two vectors and the port's two share one handler, which saves flash and a call.
#[cfg(feature = "atmega328p")]
core::arch::global_asm!(
    ".irp number, 11, 12, 18, 19",
    ".global __vector_\\number",
    ".set __vector_\\number, __vector_midi",
    ".endr",
);
#[cfg(feature = "atmega2560")]
core::arch::global_asm!(
    ".irp number, 17, 18, 25, 26",
    ".global __vector_\\number",
    ".set __vector_\\number, __vector_midi",
    ".endr",
);
