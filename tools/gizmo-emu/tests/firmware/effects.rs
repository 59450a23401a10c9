//! The effects: their scenarios, the deepest chains, and the Uno's edition.

use gizmo_emu::{Board, Button, Emulator, Image, Player, ms};

use crate::assert_sound;
use crate::playing::*;

const CONSUME: usize = 1;
// In the Mega's root menu.
pub const EFFECTS: usize = 9;
// In its effects menu.
pub const GO: usize = 0;
/// Those of the chain's effects follow, in its order.
pub const FIRST_SETTINGS: usize = 5;
const AFTER_APPS: usize = 10;
// In its list of effects.
pub const TRIPLE: usize = 3;
pub const TRIAD: usize = 5;
pub const ECHO: usize = 6;
const LOOPER: usize = 7;
const ROUNDER: usize = 8;
const SCALE: usize = 9;
/// The Uno's list has no looper before it.
pub const UNO_ROUNDER: usize = 7;

/// From the root menu; it ends in the effects menu.
pub fn build_chain(gizmo: &mut dyn Player, application: usize, effects: &[usize]) {
    gizmo.choose(application);
    for (stage, &effect) in effects.iter().enumerate() {
        gizmo.choose(GO + 1 + stage);
        gizmo.choose(effect);
    }
}

pub fn on_keys(gizmo: &mut dyn Player) {
    build_chain(gizmo, EFFECTS, &[ROUNDER, TRIAD, SCALE, TRIPLE]);
    gizmo.choose(GO);
    for (key, velocity) in
        [(52, 9), (64, 127), (127, 1), (64, 0), (0, 77), (52, 0), (0, 0), (127, 0)]
    {
        keys(gizmo, &[key], velocity);
        gizmo.wait(ms(60));
    }
}

pub fn after_arpeggio(gizmo: &mut dyn Player) {
    // A clock that passed would race the repeats to the wire.
    gizmo.set_option("CLOCK", CONSUME);
    build_chain(gizmo, EFFECTS, &[LOOPER, ECHO]);
    // DELAY is one pulse, so that no repeat falls on a step.
    [FIRST_SETTINGS + 1, 0, 0].into_iter().for_each(|position| gizmo.choose(position));
    gizmo.press(Button::Back);
    // LENGTH is MEASURES, and PEDAL CC is 0.
    [FIRST_SETTINGS, 0, 1, 1, 1].into_iter().for_each(|position| gizmo.choose(position));
    gizmo.press(Button::Back);
    [AFTER_APPS, 1].into_iter().for_each(|position| gizmo.choose(position));
    gizmo.press(Button::Back);
    arpeggiate(gizmo, UP);
    start(gizmo);
    for _ in 0..2 {
        gizmo.midi(&[0xB0, 0, 127]);
        keys(gizmo, &C_MAJOR, 90);
        steps(gizmo, 3);
        keys(gizmo, &C_MAJOR, 0);
        steps(gizmo, 9);
    }
    steps(gizmo, 6);
}

/// Floods the running chain with keys and bends, works the looper, and leaves with keys down.
fn overload(gizmo: &mut Emulator) {
    gizmo.choose(GO);
    for key in (30..100).step_by(3) {
        gizmo.button(Button::Select, key % 10 == 0);
        gizmo.midi(&[0x90, key, 100, key - 6, 0, 0xF8, 0xE0, 0, key, 0xE0, 1, key]);
        gizmo.wait(ms(40));
    }
    gizmo.press(Button::Back);
    gizmo.wait(ms(300));
    assert!(pitches(gizmo, ms(0)).len() >= 24);
    assert_eq!(sounding(gizmo), []);
    println!("{} B of stack, {} B spare", gizmo.peak_stack(), gizmo.untouched_ram());
    assert_sound(gizmo);
}

#[test]
fn the_deepest_chains_fit_the_megas_stack() {
    for chain in [[ECHO, ROUNDER, ROUNDER, ROUNDER], [LOOPER, ECHO, LOOPER, ROUNDER]] {
        let gizmo = &mut Emulator::booted(&Image::release(Board::Mega));
        build_chain(gizmo, EFFECTS, &chain);
        overload(gizmo);
    }
}

#[test]
fn the_deepest_chains_fit_the_unos_stack() {
    for chain in
        [[ECHO, UNO_ROUNDER], [UNO_ROUNDER, UNO_ROUNDER], [UNO_ROUNDER, ECHO], [ECHO, ECHO]]
    {
        let gizmo = &mut Emulator::booted(&Image::edition(Board::Uno, "effects"));
        build_chain(gizmo, 0, &chain);
        overload(gizmo);
    }
}

#[test]
fn the_uno_rounds_and_echoes() {
    let gizmo = &mut Emulator::booted(&Image::edition(Board::Uno, "effects"));
    build_chain(gizmo, 0, &[UNO_ROUNDER, ECHO]);
    gizmo.choose(GO);
    for key in [64, 71, 55] {
        for velocity in [100, 0] {
            keys(gizmo, &[key], velocity);
            gizmo.wait(ms(30));
        }
    }
    gizmo.wait(ms(1000));
    assert_eq!(pitches(gizmo, ms(0)), [64, 59, 55].repeat(4));
}
