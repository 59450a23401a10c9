//! Gizmo firmware for the Arduino Uno and Mega 2560: registers, interrupts and `main`.
//!
//! Four interrupts run the fast path (`avr::midi`). Everything else is polled from the main loop.

#![cfg_attr(target_arch = "avr", no_std, no_main)]
#![cfg_attr(target_arch = "avr", feature(abi_avr_interrupt, asm_experimental_arch))]

#[cfg(target_arch = "avr")]
#[expect(unsafe_code, reason = "registers, and state shared with interrupts")]
mod avr;

#[cfg(not(target_arch = "avr"))]
fn main() -> std::process::ExitCode {
    eprintln!("This is firmware. Build it with `cargo xtask firmware`.");
    std::process::ExitCode::FAILURE
}
