//! The Uno's images are compacted after they are linked, so each is held to the one that was linked.

use gizmo_device::backup::RestoreOptions;
use gizmo_device::image::Record;
use gizmo_emu::{Board, Image, Lockstep, Player, ms};

use crate::backup::connected;
use crate::effects::{ECHO, GO, TRIAD, TRIPLE, UNO_ROUNDER, build_chain};
use crate::monkey::{Under, make_moves, restless};
use crate::scenarios::SCENARIOS;

/// Two return addresses for shared routines, and a few registers that are saved without need.
const ADDED_STACK: usize = 12;
/// The items of the default image's root menu.
const ITEMS: usize = 6;
const UNO_SCALE: usize = UNO_ROUNDER + 1;

fn in_lockstep(image: &Image, seed: u64, play: impl FnOnce(&mut Lockstep)) {
    let mut gizmo = Lockstep::new(&image.uncompacted(), image, seed);
    gizmo.boot();
    play(&mut gizmo);
    gizmo.wait(ms(300));
    let (board, stack) = (gizmo.as_ref(), gizmo.twins_peak_stack());
    let (sent, stored) = (board.log().output.0.len(), board.log().eeprom_writes.len());
    println!("{sent} B sent, {stored} B stored, stack {} B and then {stack} B", board.peak_stack());
    assert!(sent > 0, "nothing was played");
    assert!(stack <= board.peak_stack() + ADDED_STACK);
}

/// One for each of so many runs. `SEEDS=10` in the environment makes ten for each.
fn seeds(runs: usize) -> impl Iterator<Item = (usize, u64)> {
    let rounds = std::env::var("SEEDS").map_or(1, |count| count.parse().expect("a number"));
    (0..rounds * runs).map(move |seed| {
        println!("Seed {seed}");
        (seed % runs, seed as u64)
    })
}

#[test]
fn the_scenarios_do_the_same_io_after_compaction() {
    for scenario in SCENARIOS.iter().filter(|scenario| scenario.boards.contains(&Board::Uno)) {
        println!("Playing {}", scenario.name);
        in_lockstep(&Image::release(Board::Uno), 0, |gizmo| (scenario.play)(gizmo));
    }
}

#[test]
fn the_controller_does_the_same_io_after_compaction() {
    in_lockstep(&Image::release(Board::Uno), 0, |gizmo| crate::tools::knobs_and_buttons(gizmo));
}

#[test]
fn random_playing_does_the_same_io_after_compaction() {
    for (item, seed) in seeds(ITEMS) {
        in_lockstep(&Image::release(Board::Uno), seed, |gizmo| {
            gizmo.choose(item);
            make_moves(&mut restless(seed), gizmo, 25);
        });
    }
}

/// The chain's functions call each other in a circle.
#[test]
fn the_effects_do_the_same_io_after_compaction() {
    let chains = [[UNO_ROUNDER, ECHO], [TRIAD, UNO_SCALE], [ECHO, TRIPLE]];
    for (chain, seed) in seeds(chains.len()) {
        in_lockstep(&Image::edition(Board::Uno, "effects"), seed, |gizmo| {
            let mut monkey = restless(seed);
            build_chain(gizmo, 0, &chains[chain]);
            gizmo.choose(GO);
            monkey.play(&mut Under(gizmo), 2000);
            make_moves(&mut monkey, gizmo, 20);
        });
    }
}

#[test]
fn the_backup_editions_gauge_and_options_do_the_same_io_after_compaction() {
    for (is_options, seed) in seeds(2) {
        in_lockstep(&Image::edition(Board::Uno, "backup"), seed, |gizmo| {
            if is_options == 1 {
                gizmo.choose_last()
            } else {
                gizmo.choose(0)
            }
            make_moves(&mut restless(seed), gizmo, 20);
        });
    }
}

#[test]
fn backup_and_restore_do_the_same_io_after_compaction() {
    in_lockstep(&Image::edition(Board::Uno, "backup"), 0, |gizmo| {
        let mut memory = connected(gizmo, |host| host.backup()).unwrap();
        memory.set("brightness", "16").unwrap();
        memory.write(Record::Slot(1), &[0xA5; 100]).unwrap();
        let changed = connected(gizmo, |host| host.restore(&memory, RestoreOptions::default()));
        assert_eq!(changed, Ok(vec![Record::Options, Record::Slot(1)]));
    });
}
