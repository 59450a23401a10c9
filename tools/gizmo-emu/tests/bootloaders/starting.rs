//! How long a bootloader keeps the firmware waiting.

use gizmo_device::backup::STARTING_TIME;
use gizmo_emu::{Board, Image, ms};

use crate::{assert_midi_passes, reset_with, starts_within};

const CLOCK: &[u8] = &[0xF8];

#[test]
fn left_in_silence_both_boards_start_before_the_computer_speaks() {
    for board in [Board::Uno, Board::Mega] {
        let gizmo = &mut reset_with(&Image::release(board), &[]);
        assert!(starts_within(gizmo, STARTING_TIME - ms(100), &[]));
        assert_midi_passes(gizmo);
    }
}

#[test]
fn an_uno_starts_whatever_midi_arrives() {
    for traffic in [CLOCK, &[0xFE], &[0x90, 60, 100]] {
        let gizmo = &mut reset_with(&Image::release(Board::Uno), &[]);
        assert!(starts_within(gizmo, ms(1450), traffic));
        assert_midi_passes(gizmo);
    }
}

#[test]
fn a_mega_waits_for_as_long_as_midi_arrives() {
    let gizmo = &mut reset_with(&Image::release(Board::Mega), &[]);
    assert!(!starts_within(gizmo, ms(10_000), CLOCK));
    assert!(starts_within(gizmo, ms(10_000), &[]));
    assert_midi_passes(gizmo);
}
