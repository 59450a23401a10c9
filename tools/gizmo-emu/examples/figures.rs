//! Prints the timing of the images that `cargo xtask firmware` last built.

use gizmo_emu::measure::Figures;
use gizmo_emu::{Machine, ms};

fn main() {
    std::thread::scope(|scope| {
        for board in [Machine::Mega, Machine::Pico, Machine::Uno] {
            let figures = move || Figures::of(board, ms(10_000));
            scope.spawn(move || println!("{board:?}\n{}", figures()));
        }
    });
}
