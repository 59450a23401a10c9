//! Seeded random MIDI, buttons and pots, through every application of every image that has controls.

use fastrand::Rng;
use gizmo_device::Side;
use gizmo_emu::{Board, Button, Emulator, Image, Player, Pot, ms};
use gizmo_testing::monkey::{Instrument, Monkey};

use crate::assert_sound;
use crate::effects::{ECHO, UNO_ROUNDER, build_chain};
use crate::playing::*;
use crate::power_up::application_bar;

const MOVES: usize = 20;

/// Puts a player's Gizmo under a monkey's hands.
pub struct Under<'a>(pub &'a mut dyn Player);

impl Instrument for Under<'_> {
    fn pass(&mut self, millis: u64) {
        self.0.wait(ms(millis));
    }

    fn send(&mut self, bytes: &[u8]) {
        self.0.midi(bytes);
    }

    fn push(&mut self, button: Button, is_down: bool) {
        self.0.button(button, is_down);
    }

    fn place(&mut self, side: Side, position: u16) {
        self.0.pot(if side == Side::Left { Pot::Left } else { Pot::Right }, position);
    }
}

/// A noisy one, whose moves take a third of a second on average.
pub fn restless(seed: u64) -> Monkey<Rng> {
    let mut monkey = Monkey::seeded(seed);
    (monkey.is_noisy, monkey.is_restless) = (true, true);
    monkey
}

pub fn make_moves(monkey: &mut Monkey<Rng>, gizmo: &mut dyn Player, count: usize) {
    (0..count).for_each(|_| monkey.make_move(&mut Under(gizmo)));
}

fn play(image: &Image, prepare: fn(&mut Emulator), position: usize, seed: u64) {
    println!("In item {position}, with seed {seed}");
    let gizmo = &mut Emulator::with_seed(image, &[], seed);
    gizmo.boot();
    prepare(gizmo);
    // A message that arrives cut short may leave so, which is why the noise comes later.
    let mut monkey = restless(seed);
    monkey.is_noisy = false;
    visit(gizmo, position, &mut monkey, MOVES);
    let (output, whole) = (gizmo.log().output.bytes(ms(0)), gizmo.log().output.messages(ms(0)));
    let data = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte < 0x80).count();
    let in_messages: usize = whole.iter().map(|passage| data(&passage.message.to_bytes())).sum();
    assert!(output.contains(&0xF0) || data(&output) == in_messages, "a byte is in no message");
    monkey.is_noisy = true;
    visit(gizmo, position, &mut monkey, MOVES / 2);
}

/// Lets a monkey into an item of the root menu, and comes back to silence.
fn visit(gizmo: &mut Emulator, position: usize, monkey: &mut Monkey<Rng>, moves: usize) {
    gizmo.choose(position);
    make_moves(monkey, gizmo, moves);
    monkey.let_go(&mut Under(gizmo));
    // A save may keep the controls waiting.
    gizmo.wait(ms(500));
    (0..8).for_each(|_| gizmo.press(Button::Back));
    // Only in the root menu does the pot change the application's number.
    for (position, bar) in [(1023, false), (0, true)] {
        gizmo.turn(Pot::Left, position);
        assert_eq!(application_bar(gizmo.screen()) == "#.....", bar);
    }
    assert_eq!(sounding(gizmo), []);
    assert_sound(gizmo);
}

fn play_everything(image: &Image, items: usize, prepare: fn(&mut Emulator)) {
    let rounds = std::env::var("MONKEY_SEEDS").map_or(1, |count| count.parse().unwrap());
    for round in 0..rounds {
        (0..items)
            .for_each(|position| play(image, prepare, position, 100 * round + position as u64));
    }
}

#[test]
fn the_uno_survives_a_monkey() {
    play_everything(&Image::release(Board::Uno), 6, |_| {});
}

#[test]
fn the_mega_survives_a_monkey() {
    play_everything(&Image::release(Board::Mega), 13, |_| {});
}

#[test]
fn the_unos_other_editions_survive_a_monkey() {
    play_everything(&Image::edition(Board::Uno, "backup"), 2, |_| {});
    play_everything(&Image::edition(Board::Uno, "effects"), 2, |gizmo| {
        build_chain(gizmo, 0, &[UNO_ROUNDER, ECHO]);
        gizmo.press(Button::Back);
    });
}
