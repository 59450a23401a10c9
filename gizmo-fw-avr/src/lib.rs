//! Gizmo firmware for the Arduino Uno and Mega 2560: registers, interrupts and `main`.
//!
//! Four interrupts run the fast path (`avr::midi`). Everything else is polled from the main loop.
//! On any other chip this crate is empty.

#![no_std]
#![cfg(target_arch = "avr")]
#![feature(asm_experimental_arch)]

#[expect(unsafe_code, reason = "registers, and state shared with interrupts")]
mod avr;

#[doc(hidden)]
pub use {avr::Arduino, avr::run, avr::serve, gizmo_shell::Device};

/// Makes a program the firmware of an [`Edition`](gizmo_shell::Edition). The program needs
/// `#![no_std]`, `#![no_main]` and `#![feature(abi_avr_interrupt)]`.
#[macro_export]
macro_rules! firmware {
    ($edition:ty) => {
        // Compiled beside `main`, it shares functions with it that would otherwise come twice.
        #[unsafe(export_name = "__vector_midi")]
        extern "avr-interrupt" fn serve_midi() {
            // SAFETY: this is the interrupt handler.
            unsafe { $crate::serve() }
        }

        #[unsafe(export_name = "main")]
        extern "C" fn main() -> ! {
            // A static has a fixed address, which makes for far shorter code than a stack frame does.
            static mut DEVICE: $crate::Device<$crate::Arduino, $edition> =
                $crate::Device::new($crate::Arduino, 0);
            // SAFETY: `main` runs once, and nothing else names this static.
            unsafe { $crate::run(&raw mut DEVICE) }
        }
    };
}
