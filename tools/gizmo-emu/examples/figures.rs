//! Prints the timing of the images that `cargo xtask firmware` last built.

use gizmo_emu::measure::Figures;
use gizmo_emu::{Board, Image, ms};

fn main() {
    std::thread::scope(|scope| {
        for board in [Board::Mega, Board::Uno] {
            let figures = move || Figures::of(&Image::release(board), ms(10_000));
            scope.spawn(move || println!("{board:?}\n{}", figures()));
        }
    });
}
