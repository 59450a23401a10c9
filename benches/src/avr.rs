//! The parser's cost on AVR, as `gizmo-fw-avr/examples/parser_cycles.rs` counts it.

use std::path::Path;

use gizmo_emu::{BYTE_TIME, Board, Emulator, Image, Player, ms};

/// The most cycles that a byte may take, on average over a stream.
pub const MOST_CYCLES: f64 = 55.0;

/// How long a stream is enough.
pub const LENGTH: usize = 1024;

/// A program that `cargo xtask` has built, such as `gizmo-uno`.
///
/// # Panics
/// If it has not been built.
pub fn image(name: &str) -> Image {
    let board = if name.starts_with("gizmo-mega") { Board::Mega } else { Board::Uno };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/firmware");
    Image::load(board, &folder.join(name).with_extension("elf"))
        .unwrap_or_else(|error| panic!("cannot load {name}: {error}; run `cargo xtask test`"))
}

/// The mean cycles a byte that `Parser::push` takes on an ATmega328P, and then `midi-convert`.
///
/// # Panics
/// Unless every byte is answered.
pub fn cycles(bytes: &[u8]) -> [f64; 2] {
    let mut probe = Emulator::new(&image("parser_cycles"));
    probe.wait(ms(1));
    for &byte in bytes {
        probe.midi(&[byte]);
        probe.wait(2 * BYTE_TIME);
    }
    probe.wait(ms(1));
    let counts = probe.log().output.bytes(ms(0));
    assert_eq!(counts.len(), 2 * bytes.len());
    [0, 1].map(|parser| {
        let total: f64 = counts[parser..].iter().step_by(2).copied().map(f64::from).sum();
        total / bytes.len() as f64
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parser_keeps_to_its_cycles() {
        for stream in crate::streams::all(LENGTH) {
            let [mean, peer] = cycles(&stream.bytes);
            // Loading its state and storing its result alone take more than four.
            assert!((4.0..=MOST_CYCLES).contains(&mean), "{}: {mean}", stream.name);
            assert!(stream.name != "notes" || mean < peer, "{mean} cycles against {peer}");
        }
    }
}
