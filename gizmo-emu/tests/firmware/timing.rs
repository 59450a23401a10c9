//! The timing that the images must keep. Emulated cycles repeat exactly, so nothing here is flaky.

use gizmo_emu::measure::{self, Figures, Thru};
use gizmo_emu::{Board, Image, ms, us};

fn keeps_time(board: Board) {
    // In less time, the 32 µs grain of the UART's bit clock could pass for 2 ppm.
    let figures = Figures::of(&Image::release(board), ms(6000));
    println!("{figures}");
    for (case, thru) in &figures.note_thru {
        assert!(thru.delivery.is_whole() && thru.delay.p99 <= us(400), "notes, {case}");
    }
    for (case, thru) in &figures.clock_thru {
        assert!(thru.delivery.is_whole() && thru.delay.p99 <= us(100), "clock, {case}");
    }
    for (case, clock) in &figures.generated_clock {
        assert!(clock.jitter <= us(50) && clock.ppm.abs() <= 2.0, "generated clock, {case:?}");
    }
    for (bpm, notes) in &figures.arpeggio {
        assert!(notes.jitter <= us(150), "arpeggio, {bpm} BPM");
    }
    for (case, delivery) in &figures.full_wire {
        assert!(delivery.is_whole(), "full wire, {case:?}");
    }
    for (case, is_intact) in &figures.sysex {
        assert!(is_intact, "SysEx, {case:?}");
    }
}

#[test]
fn the_uno_keeps_time() {
    keeps_time(Board::Uno);
}

#[test]
fn the_mega_keeps_time() {
    keeps_time(Board::Mega);
}

#[test]
fn the_splitter_adds_little_to_the_wires_own_delay() {
    let Thru { delay, delivery } = measure::split_notes(ms(4000));
    println!("{delay}; {delivery}");
    assert!(delivery.is_whole() && delay.p99 <= us(1100));
}

#[test]
fn the_clock_holds_under_twelve_tracks_a_save_and_a_scrolling_menu() {
    for board in crate::BOARDS {
        let loaded = measure::loaded_clock(board);
        println!("{board:?}: {loaded:?}");
        assert!(loaded.notes_a_step.round() == 12.0 && loaded.writes > 300 && loaded.scrolls > 10);
        assert!(board == Board::Uno || loaded.scrolls_while_saving > 0);
        assert!(loaded.clock.jitter <= us(50) && loaded.clock.ppm.abs() <= 2.0);
    }
}
