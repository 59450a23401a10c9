//! Seeded random keys, clock, buttons and pots, through every application of both images.

use fastrand::Rng;
use gizmo_emu::{Board, Button, Emulator, Image, Player, Pot, ms};

use crate::assert_sound;
use crate::playing::*;
use crate::power_up::application_bar;

const MOVES: usize = 70;

/// Makes one random move. `down` has the channel and number of each key that is down.
pub fn make_a_move(gizmo: &mut dyn Player, chance: &mut Rng, down: &mut Vec<(u8, u8)>) {
    let (channel, value) = (u8::from(chance.u8(..4) == 0), chance.u8(..128));
    match chance.u8(..16) {
        0..4 if !down.contains(&(channel, value)) => {
            gizmo.midi(&[0x90 | channel, value, chance.u8(1..128)]);
            down.push((channel, value));
        }
        0..7 if !down.is_empty() => {
            let (channel, key) = down.swap_remove(chance.usize(..down.len()));
            gizmo.midi(&[0x80 | channel, key, 0]);
        }
        7 => gizmo.midi(&[0xB0 | channel, [1, 6, 64, 98, 99][chance.usize(..5)], value]),
        8 => {
            gizmo.midi(&[chance.u8(0xFA..=0xFC)]);
            steps(gizmo, 1);
        }
        9 => gizmo.press(Button::Back),
        10 => gizmo.press(Button::Middle),
        11..14 => gizmo.press(Button::Select),
        14 => gizmo.hold([Button::Back, Button::Middle, Button::Select][chance.usize(..3)]),
        _ => gizmo.turn(if chance.bool() { Pot::Left } else { Pot::Right }, chance.u16(..1024)),
    }
    gizmo.wait(ms(chance.u64(1..30)));
}

fn play(board: Board, position: usize, seed: u64) {
    println!("On the {board:?}, in item {position}, with seed {seed}");
    let (mut chance, mut down) = (Rng::with_seed(seed), Vec::new());
    let gizmo = &mut Emulator::with_seed(&Image::release(board), &[], seed);
    gizmo.boot();
    gizmo.choose(position);
    (0..MOVES).for_each(|_| make_a_move(gizmo, &mut chance, &mut down));
    for (channel, key) in down {
        gizmo.midi(&[0x80 | channel, key, 0]);
    }
    // A save may keep the controls waiting.
    gizmo.wait(ms(500));
    (0..8).for_each(|_| gizmo.press(Button::Back));
    // Only in the root menu does the pot change the application's number.
    for (position, bar) in [(1023, false), (0, true)] {
        gizmo.turn(Pot::Left, position);
        assert_eq!(application_bar(gizmo.screen()) == "#.....", bar);
    }
    assert_eq!(sounding(gizmo), []);
    let (output, whole) = (gizmo.log().output.bytes(ms(0)), gizmo.log().output.messages(ms(0)));
    let data = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte < 0x80).count();
    let in_messages: usize = whole.iter().map(|passage| data(&passage.message.to_bytes())).sum();
    assert!(output.contains(&0xF0) || data(&output) == in_messages, "a byte is in no message");
    assert_sound(gizmo);
}

fn play_everything(board: Board, items: usize) {
    let rounds = std::env::var("MONKEY_SEEDS").map_or(1, |count| count.parse().unwrap());
    for round in 0..rounds {
        (0..items).for_each(|position| play(board, position, 100 * round + position as u64));
    }
}

#[test]
fn the_uno_survives_a_monkey() {
    play_everything(Board::Uno, 6);
}

#[test]
fn the_mega_survives_a_monkey() {
    play_everything(Board::Mega, 11);
}
