//! The guides' application and effect, in the Mega image of `examples/my-gizmo`.

use std::path::Path;

use gizmo_emu::{Board, Button, Emulator, Image, Player, ms};
use gizmo_ui::{Frame, Half};

use crate::assert_sound;
use crate::effects::{FIRST_SETTINGS, GO, build_chain};
use crate::playing::*;

// In its root menu, and then in each menu named.
const INTERVAL: usize = 0;
const EFFECTS: usize = 1;
const LEARN: usize = 2;
const MIRROR_IN_LIST: usize = 20;
const BOTH: usize = 1;
const SHOW: usize = 2;

fn booted(eeprom: &[u8]) -> Emulator {
    let elf = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target/firmware/my-gizmo.elf");
    let image = Image::load(Board::Mega, &elf).expect("`cargo xtask test` builds it");
    let mut gizmo = Emulator::with_seed(&image, eeprom, 0);
    gizmo.boot();
    gizmo
}

fn strike(gizmo: &mut Emulator, key: u8) -> Vec<u8> {
    let since = gizmo.now();
    keys(gizmo, &[key], 100);
    keys(gizmo, &[key], 0);
    assert_eq!(sounding(gizmo), []);
    pitches(gizmo, since)
}

#[test]
fn a_guests_application_and_effect_play_draw_and_keep_their_settings() {
    let gizmo = &mut booted(&[]);
    gizmo.choose(INTERVAL);
    assert_eq!(strike(gizmo, 60), [60, 67]);
    gizmo.hold(Button::Select);
    gizmo.choose(LEARN);
    strike(gizmo, 64);
    (0..2).for_each(|_| gizmo.press(Button::Back));

    build_chain(gizmo, EFFECTS, &[MIRROR_IN_LIST]);
    [FIRST_SETTINGS, BOTH, SHOW].into_iter().for_each(|position| gizmo.choose(position));
    assert_eq!(strike(gizmo, 60), [60, 64]);
    gizmo.wait(ms(500));
    let mut expected = Frame::new();
    expected.note(Half::Left, 60);
    expected.note(Half::Right, 64);
    let [shown, expected] = [gizmo.screen().to_string(), expected.to_string()];
    assert!(shown.lines().take(5).eq(expected.lines().take(5)), "\n{shown}");
    assert_sound(gizmo);

    let gizmo = &mut booted(gizmo.eeprom());
    gizmo.choose(INTERVAL);
    assert_eq!(strike(gizmo, 50), [50, 54]);
    gizmo.press(Button::Back);
    [EFFECTS, GO].into_iter().for_each(|position| gizmo.choose(position));
    assert_eq!(strike(gizmo, 50), [50, 74]);
}
