//! Our own images.

#![cfg_attr(target_arch = "avr", no_std, no_main, feature(abi_avr_interrupt))]

#[cfg(target_arch = "avr")]
gizmo_fw_avr::firmware!(gizmo_device::Gizmo);

#[cfg(not(target_arch = "avr"))]
fn main() -> std::process::ExitCode {
    eprintln!("This is firmware. Build it with `cargo xtask firmware`.");
    std::process::ExitCode::FAILURE
}
