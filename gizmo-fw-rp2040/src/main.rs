//! Gizmo firmware for the Raspberry Pi Pico: registers, interrupts and `main`.
//!
//! It runs at three priorities. The fast path (`pico::midi`) interrupts the device (`pico::run_device`),
//! which interrupts the writing of flash (`pico::memory`). So a save never holds up the music.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
#[expect(unsafe_code, reason = "start-up, registers and the boot ROM")]
mod pico;

#[cfg(not(target_os = "none"))]
fn main() -> std::process::ExitCode {
    eprintln!("This is firmware. Build it with `cargo xtask firmware pico`.");
    std::process::ExitCode::FAILURE
}
