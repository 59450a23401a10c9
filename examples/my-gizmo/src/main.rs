//! A Gizmo with an application and an effect of one's own. On a laptop it is the `gizmo` program, and
//! `cargo xtask firmware --from examples/my-gizmo` makes it a Mega's firmware.

#![cfg_attr(target_arch = "avr", no_std, no_main, feature(abi_avr_interrupt))]

use gizmo_device::apps::{Arp, Effects, Gauge, StepSequencer};
use gizmo_interval::Interval;
use gizmo_mirror::Mirror;

gizmo_device::guests! {
    enum MyEffects { Mirror }
}

gizmo_shell::edition! {
    struct MyGizmo {
        apps: [Interval, Effects<MyEffects>, Arp, StepSequencer, Gauge],
        rack: Effects<MyEffects>,
    }
}

#[cfg(target_arch = "avr")]
gizmo_fw_avr::firmware!(MyGizmo);

#[cfg(not(target_arch = "avr"))]
fn main() -> std::process::ExitCode {
    gizmo_cli::main_with::<MyGizmo>()
}
