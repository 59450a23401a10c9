//! The release images, worked as a player would work them. `cargo xtask firmware` builds them.
#![cfg(feature = "simavr")]

mod arpeggiator;
mod backup;
mod compaction;
mod cv;
mod drums;
mod effects;
mod faults;
mod guests;
mod headless;
mod memory;
mod monkey;
mod patching;
mod pico;
mod playing;
mod power_up;
mod routing;
mod same_as_host;
mod scenarios;
mod timing;
mod tools;

use gizmo_emu::{Board, Emulator, Image, Player, ms};

/// The RAM that must never be touched, as a margin for paths that no test takes.
const SPARE_RAM: usize = 128;

const BOARDS: [Board; 2] = [Board::Uno, Board::Mega];

/// Runs a test on each board, just powered on for the first time.
fn on_new_boards(test: impl FnMut(&mut Emulator)) {
    on_boards(Emulator::new, test);
}

/// Runs a test on each board, at its root menu.
fn on_booted_boards(test: impl FnMut(&mut Emulator)) {
    on_boards(Emulator::booted, test);
}

fn on_boards(start: fn(&Image) -> Emulator, mut test: impl FnMut(&mut Emulator)) {
    for board in BOARDS {
        println!("On the {board:?}");
        let mut gizmo = start(&Image::release(board));
        test(&mut gizmo);
        assert_sound(&gizmo);
    }
}

/// Gives a save time to end, then switches off and on.
fn power_cycle(gizmo: &mut Emulator) {
    gizmo.wait(ms(500));
    assert_sound(gizmo);
    *gizmo = Emulator::with_eeprom(&Image::release(gizmo.board()), gizmo.eeprom());
}

/// What must hold whatever was played.
#[track_caller]
fn assert_sound(gizmo: &Emulator) {
    assert_eq!(gizmo.log().overruns, [], "the UART was read too late");
    let (spare, stack) = (gizmo.untouched_ram(), gizmo.peak_stack());
    assert!(spare >= SPARE_RAM, "{stack} B of stack leaves only {spare} B of RAM");
}
