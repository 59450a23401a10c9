//! The Uno's image is compacted after it is linked, so it is held to the image that was linked.

use fastrand::Rng;
use gizmo_emu::{Board, Button, Image, Lockstep, Player, Pot, ms};
use midi_wire::status;

use crate::effects::{ECHO, UNO_ROUNDER};
use crate::scenarios::SCENARIOS;

/// Two return addresses for shared routines, and a few registers that are saved without need.
const ADDED_STACK: usize = 12;
const BUTTONS: [Button; 3] = [Button::Back, Button::Middle, Button::Select];

fn in_lockstep(image: &Image, seed: u64, play: impl FnOnce(&mut Lockstep)) {
    let mut gizmo = Lockstep::new(&image.uncompacted(), image, seed);
    gizmo.boot();
    play(&mut gizmo);
    gizmo.wait(ms(300));
    let (board, stack) = (gizmo.emulator(), gizmo.twins_peak_stack());
    let (sent, stored) = (board.log().output.0.len(), board.log().eeprom_writes.len());
    println!("{sent} B sent, {stored} B stored, stack {} B and then {stack} B", board.peak_stack());
    assert!(sent > 0, "nothing was played");
    assert!(stack <= board.peak_stack() + ADDED_STACK);
}

fn random_message(chance: &mut Rng) -> Vec<u8> {
    let channel = if chance.u8(..8) == 0 { chance.u8(..16) } else { 0 };
    let (key, value) = (chance.u8(55..67), chance.u8(..0x80));
    match chance.u8(..24) {
        0..6 => vec![status::NOTE_ON | channel, key, value],
        6..10 => vec![status::NOTE_OFF | channel, key, value],
        10..13 => {
            let controls = [0, 1, 6, 32, 38, 64, 96, 97, 98, 99, 100, 101, 123, chance.u8(..0x80)];
            vec![0xB0 | channel, controls[chance.usize(..controls.len())], value]
        }
        13 => vec![chance.u8(0x80..0xF0), chance.u8(..0x80), value],
        14 => (0..chance.u8(..6)).map(|_| chance.u8(..)).collect(),
        15 => vec![[status::START, status::CONTINUE, status::STOP][chance.usize(..3)]],
        _ => vec![0xF8],
    }
}

/// Goes into an item of the root menu, and works every control at random while MIDI comes in.
fn improvise(gizmo: &mut dyn Player, item: usize, chance: &mut Rng) {
    let mut play = |gizmo: &mut dyn Player, time: u64| {
        for _ in 0..time / 10 {
            gizmo.midi(&random_message(chance));
            gizmo.wait(ms(10));
        }
        chance.fork()
    };
    gizmo.choose(item);
    for _ in 0..40 {
        let mut chance = play(gizmo, 120);
        let pressed = match chance.u8(..16) {
            0..2 => &BUTTONS[..1],
            2..5 => &BUTTONS[1..2],
            5..11 => &BUTTONS[2..],
            11 => &BUTTONS[1..],
            _ => &[],
        };
        if pressed.is_empty() || chance.bool() {
            gizmo.pot(if chance.u8(..3) == 0 { Pot::Right } else { Pot::Left }, chance.u16(..1024));
        }
        pressed.iter().for_each(|&button| gizmo.button(button, true));
        let is_long = pressed != [Button::Back] && chance.u8(..4) == 0;
        play(gizmo, if is_long { 600 } else { 60 });
        pressed.iter().for_each(|&button| gizmo.button(button, false));
    }
}

#[test]
fn the_scenarios_do_the_same_io_after_compaction() {
    for scenario in SCENARIOS.iter().filter(|scenario| scenario.boards.contains(&Board::Uno)) {
        println!("Playing {}", scenario.name);
        in_lockstep(&Image::release(Board::Uno), 0, |gizmo| (scenario.play)(gizmo));
    }
}

/// `SEEDS=100` in the environment makes a longer run.
#[test]
fn random_playing_does_the_same_io_after_compaction() {
    let seeds = std::env::var("SEEDS").map_or(6, |count| count.parse().expect("SEEDS is a number"));
    for seed in 0..seeds {
        println!("Seed {seed}");
        in_lockstep(&Image::release(Board::Uno), seed, |gizmo| {
            improvise(gizmo, seed as usize % 6, &mut Rng::with_seed(seed))
        });
    }
}

#[test]
fn the_backup_edition_does_the_same_io_after_compaction() {
    let image = Image::edition(Board::Uno, "backup");
    in_lockstep(&image, 0, |gizmo| improvise(gizmo, 0, &mut Rng::with_seed(0)));
}

/// The chain's functions call each other in a circle, as no others do.
#[test]
fn the_effects_do_the_same_io_after_compaction() {
    in_lockstep(&Image::edition(Board::Uno, "effects"), 0, |gizmo| {
        crate::effects::build_chain(gizmo, 0, &[UNO_ROUNDER, ECHO]);
        improvise(gizmo, 0, &mut Rng::with_seed(0));
    });
}
