//! The release images behind Arduino's own bootloaders. `cargo xtask test` installs those and
//! avrdude, and builds the images.
#![cfg(all(unix, feature = "simavr"))]

mod avrdude;
mod backup;
mod starting;
mod uploading;

use std::time::Duration;

use gizmo_emu::{Board, Emulator, Flash, Image, Player, ms};

/// A board's flash as it leaves the factory.
fn new_flash(board: Board) -> Flash {
    let hex = xtask::bootloader(&format!("{board:?}")).unwrap();
    Flash::with_bootloader(&hex).unwrap_or_else(|error| {
        panic!("cannot load {}: {error}; `cargo xtask test` installs it", hex.display())
    })
}

/// A board that has `image` on it, and has just been reset.
fn reset_with(image: &Image, eeprom: &[u8]) -> Emulator {
    Emulator::after_reset(&new_flash(image.board()).holding(image), image, eeprom)
}

/// Waits for the firmware to start, with `traffic` every 20 ms, and says whether it did in time.
fn starts_within(gizmo: &mut Emulator, limit: Duration, traffic: &[u8]) -> bool {
    let since = gizmo.now();
    while gizmo.is_in_bootloader() && gizmo.now() - since < limit {
        gizmo.midi(traffic);
        gizmo.wait(ms(20));
    }
    let outcome = if gizmo.is_in_bootloader() { "is still waiting" } else { "has started" };
    println!("The {:?} {outcome} after {:.2?}", gizmo.board(), gizmo.now() - since);
    !gizmo.is_in_bootloader()
}

#[track_caller]
fn assert_midi_passes(gizmo: &mut Emulator) {
    gizmo.wait(ms(100));
    let (since, messages) = (gizmo.now(), [0x91, 60, 100, 0xB2, 1, 33]);
    gizmo.midi(&messages);
    gizmo.wait(ms(5));
    assert_eq!(gizmo.log().output.bytes(since), messages);
}
