//! The timing that the images must keep. Emulated cycles repeat exactly, so nothing here is flaky.

use gizmo_emu::measure::{self, Figures, Music, Thru};
use gizmo_emu::{Machine, ms, us};

const MACHINES: [Machine; 2] = [Machine::Uno, Machine::Mega];

fn keeps_time(board: Machine) {
    // In less time, the 32 µs grain of the UART's bit clock could pass for 2 ppm.
    let figures = Figures::of(board, ms(6000));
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
    keeps_time(Machine::Uno);
}

#[test]
fn the_mega_keeps_time() {
    keeps_time(Machine::Mega);
}

#[test]
fn the_splitter_adds_little_to_the_wires_own_delay() {
    let Thru { delay, delivery } = measure::split_notes(Machine::Mega, ms(4000));
    println!("{delay}; {delivery}");
    assert!(delivery.is_whole() && delay.p99 <= us(1050));
}

#[test]
fn four_effects_add_little_more() {
    for chain in measure::CHAINS {
        let delay = measure::notes_through(Machine::Mega, &chain, ms(12_000));
        assert!(delay.min >= us(960) && delay.p99 <= us(1200), "{chain:?}: {delay}");
    }
}

#[test]
fn the_beat_belongs_to_note_ons() {
    let targets =
        [(Music::Arpeggio, 1, 1050), (Music::Chord, 4, 3000), (Music::TwelveTracks, 12, 8200)];
    let chained = [(Music::ChainedArpeggio, 1, 1050), (Music::EuclideanChord, 4, 3000)];
    for board in MACHINES {
        let chained = chained.into_iter().filter(|_| board != Machine::Uno);
        for (music, notes, last) in targets.into_iter().chain(chained) {
            let beat = measure::beat(board, music, ms(3000));
            println!("{board:?}, {music:?}: {beat:?}");
            assert_eq!(beat.notes, notes);
            assert!(beat.first <= us(1050) && beat.last <= us(last));
            assert!(beat.shortest_note >= ms(112));
            assert!(beat.clock_jitter <= us(100), "a note-off held up a clock byte");
        }
    }
}

#[test]
fn swung_notes_wobble_little_more_than_the_clock_that_they_follow() {
    for board in MACHINES {
        let jitter = measure::swung_notes(board, ms(1), ms(8000));
        assert!(jitter > us(0) && jitter <= us(3000), "{board:?}: {jitter:?}");
    }
}

#[test]
fn the_clock_holds_under_twelve_tracks_a_save_and_a_scrolling_menu() {
    for board in MACHINES {
        let loaded = measure::loaded_clock(board);
        println!("{board:?}: {loaded:?}");
        assert!(loaded.notes_a_step.round() == 12.0 && loaded.writes > 300 && loaded.scrolls > 10);
        assert!(board == Machine::Uno || loaded.scrolls_while_saving > 0);
        assert!(loaded.clock.jitter <= us(50) && loaded.clock.ppm.abs() <= 2.0);
    }
}
