//! The splitter, the thru facility, the synth helpers and the measure counter, on the Mega.

use gizmo_emu::{Board, Button, Emulator, Image, Player, Pot, ms};
use midi_wire::status;

use crate::assert_sound;
use crate::playing::*;

/// Positions in the root menu and in Thru's.
const SPLIT: usize = 5;
const THRU: usize = 6;
const SYNTH: usize = 7;
const MEASURE: usize = 8;
const GO: usize = 0;
const EXTRA_NOTES: usize = 1;
const DISTRIBUTE_NOTES: usize = 2;
const CHORD_MEMORY: usize = 3;
const DEBOUNCE: usize = 4;
const MERGE_CHANNEL: usize = 5;

/// Sends each message, and leaves time for whatever it sets off.
fn send_each(gizmo: &mut dyn Player, messages: &[&[u8]]) {
    for message in messages {
        gizmo.midi(message);
        gizmo.wait(ms(25));
    }
}

pub fn split(gizmo: &mut dyn Player) {
    gizmo.choose(SPLIT);
    gizmo.hold(Button::Select);
    gizmo.choose(1);
    gizmo.press(Button::Middle);
    keys(gizmo, &[64], 90);
    for _mode in 0..3 {
        for message in [[0x90, 59, 11], [0x90, 60, 100], [0x90, 65, 127], [0xA0, 60, 5]] {
            send_each(gizmo, &[&message]);
        }
        send_each(gizmo, &[&[0xB0, 64, 127], &[0xE0, 1, 2]]);
        gizmo.hold(Button::Middle);
        send_each(gizmo, &[&[0x80, 59, 0], &[0x80, 60, 0], &[0x80, 65, 0], &[0xC0, 3]]);
    }
    gizmo.press(Button::Back);
}

pub fn thru(gizmo: &mut dyn Player) {
    gizmo.choose(THRU);
    for (item, value) in [(EXTRA_NOTES, 1), (DISTRIBUTE_NOTES, 1), (MERGE_CHANNEL, 2)] {
        gizmo.choose(item);
        gizmo.choose(value);
    }
    gizmo.choose(DEBOUNCE);
    gizmo.turn(Pot::Left, 256);
    gizmo.press(Button::Select);
    gizmo.choose(CHORD_MEMORY);
    keys(gizmo, &[67, 60], 90);
    keys(gizmo, &[67, 60], 0);
    gizmo.choose(GO);
    send_each(gizmo, &[&[0x90, 40, 90, 40, 0, 40, 9], &[0x91, 50, 80], &[0x90, 125, 70, 125, 0]]);
    gizmo.wait(ms(100));
    send_each(gizmo, &[&[0xA1, 50, 5], &[0xB1, 7, 1], &[0xE1, 1, 2], &[0x92, 1, 0]]);
    gizmo.press(Button::Back);
}

pub fn synths(gizmo: &mut dyn Player) {
    let edits: [&[(u16, u8, u8)]; 5] = [
        &[(400, 3, 0), (311, 1, 0)],
        &[(100, 2, 0), (36, 1, 72), (101, 60, 0), (76, 50, 0), (104, 0, 0)],
        &[(21, 100, 0)],
        &[(8, 9, 48), (125, 116, 0), (31, 3, 0), (934, 127, 0), (210, 8, 0)],
        &[(52, 4, 0), (668, 1, 0), (1060, 60, 22), (1205, 1, 32), (1603, 80, 0)],
    ];
    gizmo.choose(SYNTH);
    for (model, edits) in edits.into_iter().enumerate() {
        gizmo.choose(model);
        for &(number, high, low) in edits {
            gizmo.midi(&[
                0xB0,
                99,
                (number / 128) as u8,
                98,
                (number % 128) as u8,
                6,
                high,
                38,
                low,
            ]);
            gizmo.wait(ms(45));
        }
        send_each(gizmo, &[&[0xB0, 1, 2], &[0x90, 60, 9, 60, 0]]);
        gizmo.press(Button::Back);
    }
}

pub fn measure(gizmo: &mut dyn Player) {
    gizmo.set_option("CLOCK", USE);
    gizmo.choose(MEASURE);
    // The third beat of the sixth bar.
    send_each(gizmo, &[&[status::SONG_POSITION, 88, 0, status::CONTINUE], &[0x90, 60, 9, 60, 0]]);
    steps(gizmo, 5);
}

fn booted_mega() -> Emulator {
    Emulator::booted(&Image::release(Board::Mega))
}

/// The bar at the bottom left of the screen.
fn beat_bar(gizmo: &Emulator) -> String {
    gizmo.screen().to_string().lines().nth(7).unwrap()[..8].to_owned()
}

#[test]
fn the_measure_counter_shows_the_beat_and_the_time() {
    let mut gizmo = booted_mega();
    measure(&mut gizmo);
    assert_eq!(beat_bar(&gizmo), "####....");
    gizmo.press(Button::Select);
    gizmo.midi(&[status::START]);
    gizmo.wait(ms(1700));
    assert_eq!(beat_bar(&gizmo), "######..");
    assert_sound(&gizmo);
}

#[test]
fn ten_keys_with_31_extra_notes_leave_nothing_sounding() {
    let mut gizmo = booted_mega();
    gizmo.choose(THRU);
    gizmo.choose(EXTRA_NOTES);
    gizmo.choose_last();
    gizmo.choose(GO);
    let ten: Vec<u8> = (60..70).collect();
    for held in [0, 300] {
        let since = gizmo.now();
        keys(&mut gizmo, &ten, 100);
        gizmo.wait(ms(held));
        keys(&mut gizmo, &ten, 0);
        gizmo.wait(ms(500));
        assert!(pitches(&gizmo, since).len() >= 64);
        assert_eq!(sounding(&gizmo), []);
    }
    assert_sound(&gizmo);
}
