//! Saving, loading, power cuts and the two resets.

use gizmo_emu::{Button, Emulator, Image, Player, Signal, ms};

use crate::playing::*;
use crate::{on_booted_boards, power_cycle};

const C_SEVENTH: [u8; 4] = [60, 64, 67, 70];
/// What the manual's pattern makes of it.
const PATTERN: [u8; 7] = [60, 64, 64, 67, 70, 64, 67];

pub const DEFAULT_BRIGHTNESS: u8 = 3;
pub const BRIGHTER: u8 = 6;

/// Saves an option and an arpeggio, and switches off and on.
pub fn save_both(gizmo: &mut Emulator) {
    gizmo.set_option("BRIGHTNESS", BRIGHTER.into());
    enter_the_manuals_pattern(gizmo);
    gizmo.press(Button::Select);
    power_cycle(gizmo);
}

/// From the root menu, whether the first saved arpeggio is the manual's. If not, it must be empty.
pub fn has_pattern(gizmo: &mut Emulator) -> bool {
    gizmo.set_option("CLOCK", USE);
    arpeggiate(gizmo, FIRST_SAVED);
    let since = gizmo.now();
    // An empty slot may not open at all, and then these keys pass through.
    keys(gizmo, &C_SEVENTH, 100);
    let passed = pitches(gizmo, since).len();
    start(gizmo);
    steps(gizmo, 14);
    let played = &pitches(gizmo, since)[passed..];
    assert!(played.is_empty() || played == PATTERN.repeat(2), "{played:?}");
    !played.is_empty()
}

/// Holds buttons from power-on until both LEDs light, and waits for the root menu.
pub fn reset(gizmo: &mut Emulator, buttons: &[Button]) {
    buttons.iter().for_each(|&button| gizmo.button(button, true));
    gizmo.wait(ms(500));
    let lights: Vec<_> = gizmo.log().signals.iter().map(|signal| signal.value).collect();
    for (lit, dark) in [Signal::RedLed, Signal::GreenLed].map(|led| (led(true), led(false))) {
        assert_eq!(lights.iter().rfind(|&&light| light == lit || light == dark), Some(&lit));
    }
    buttons.iter().for_each(|&button| gizmo.button(button, false));
    gizmo.wait(ms(5500));
    gizmo.boot();
}

#[test]
fn an_option_and_an_arpeggio_outlast_the_power() {
    on_booted_boards(|gizmo| {
        save_both(gizmo);
        gizmo.boot();
        assert_eq!(gizmo.log().eeprom_writes, []);
        assert_eq!(gizmo.screen().brightness, BRIGHTER);
        assert!(has_pattern(gizmo));
    });
}

#[test]
fn back_and_select_at_power_up_reset_only_the_options() {
    on_booted_boards(|gizmo| {
        save_both(gizmo);
        reset(gizmo, &[Button::Back, Button::Select]);
        assert_eq!(gizmo.screen().brightness, DEFAULT_BRIGHTNESS);
        power_cycle(gizmo);
        gizmo.boot();
        assert_eq!(gizmo.screen().brightness, DEFAULT_BRIGHTNESS);
        assert!(has_pattern(gizmo));
    });
}

#[test]
fn all_three_buttons_at_power_up_reset_everything() {
    on_booted_boards(|gizmo| {
        save_both(gizmo);
        reset(gizmo, &[Button::Back, Button::Middle, Button::Select]);
        assert_eq!(gizmo.screen().brightness, DEFAULT_BRIGHTNESS);
        power_cycle(gizmo);
        gizmo.boot();
        assert_eq!(gizmo.screen().brightness, DEFAULT_BRIGHTNESS);
        assert!(!has_pattern(gizmo));
    });
}

#[test]
fn a_power_cut_during_a_save_leaves_the_old_option_or_the_new() {
    on_booted_boards(|gizmo| {
        gizmo.set_option("BRIGHTNESS", BRIGHTER.into());
        gizmo.wait(ms(500));
        let (mut eeprom, earlier) = (gizmo.eeprom().to_vec(), gizmo.log().eeprom_writes.len());
        gizmo.set_option("BRIGHTNESS", 1);
        gizmo.wait(ms(500));

        let image = Image::release(gizmo.board());
        let brightness = |eeprom: &[u8]| {
            let mut gizmo = Emulator::with_eeprom(&image, eeprom);
            gizmo.wait(ms(100));
            gizmo.screen().brightness
        };
        for write in gizmo.log().eeprom_writes[earlier..].iter().map(|write| write.value) {
            for byte in [0xFF, write.byte | 0x55, write.byte] {
                eeprom[write.address] = byte;
                assert!([BRIGHTER, 1].contains(&brightness(&eeprom)), "cut at {write:?}");
            }
        }
        assert_eq!(brightness(&eeprom), 1);
    });
}
