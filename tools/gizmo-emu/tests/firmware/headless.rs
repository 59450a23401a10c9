//! The image for a shield with no buttons, pots or LEDs.

use gizmo_emu::{Board, Button, Emulator, Image, Player, Pot, ms};

use crate::assert_sound;
use crate::playing::*;

const LEFT_POT: u8 = 0;
const BACK: u8 = 2;
const SELECT: u8 = 4;

fn headless(eeprom: &[u8]) -> Emulator {
    Emulator::with_eeprom(&Image::edition(Board::Mega, "headless"), eeprom)
}

fn nrpn(gizmo: &mut Emulator, number: u8, value: u16) {
    gizmo.midi(&[0xBF, 99, 0, 98, number, 6, (value >> 7) as u8, 38, value as u8 & 0x7F]);
    gizmo.wait(ms(10));
}

fn press(gizmo: &mut Emulator, button: u8) {
    nrpn(gizmo, button, 128);
    nrpn(gizmo, button, 0);
}

fn choose(gizmo: &mut Emulator, position: u16) {
    nrpn(gizmo, LEFT_POT, position * 16);
    press(gizmo, SELECT);
}

/// Chooses the second arpeggio, and returns what it plays in a second.
fn arpeggiate_down(gizmo: &mut Emulator) -> Vec<u8> {
    choose(gizmo, 0);
    choose(gizmo, 64);
    keys(gizmo, &C_MAJOR, 100);
    gizmo.wait(ms(990));
    keys(gizmo, &C_MAJOR, 0);
    assert_sound(gizmo);
    pitches(gizmo, ms(0))
}

#[test]
fn an_arpeggio_and_its_tempo_are_chosen_by_midi_alone_and_no_button_resets_them() {
    let mut gizmo = headless(&[0xFF; 4096]);
    gizmo.boot();
    // OPTIONS, TEMPO, 180.
    [1023, 0, 184].into_iter().for_each(|position| choose(&mut gizmo, position));
    press(&mut gizmo, BACK);
    assert_eq!(arpeggiate_down(&mut gizmo), [67, 64, 60].repeat(4));

    let mut gizmo = headless(gizmo.eeprom());
    Button::ALL.into_iter().for_each(|button| gizmo.button(button, true));
    gizmo.wait(ms(7500));
    assert_eq!(arpeggiate_down(&mut gizmo), [67, 64, 60].repeat(4));
    assert_eq!(gizmo.log().eeprom_writes, []);
}

#[test]
fn the_buttons_pots_and_leds_are_left_alone() {
    let mut gizmo = headless(&[0xFF; 4096]);
    gizmo.boot();
    gizmo.turn(Pot::Left, 1023);
    gizmo.press(Button::Select);
    // Had they counted, these would choose TEMPO, and the keys would pass.
    press(&mut gizmo, SELECT);
    press(&mut gizmo, SELECT);
    keys(&mut gizmo, &[67, 60], 100);
    gizmo.wait(ms(490));
    assert_eq!(pitches(&gizmo, ms(0)), [60, 67, 60, 67]);
    assert_eq!(gizmo.log().signals, []);
}
