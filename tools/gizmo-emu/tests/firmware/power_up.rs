//! The first seconds.

use gizmo_emu::{Button, Emulator, Image, Player, Screen, Signal, ms};

use crate::playing::assert_midi_passes;
use crate::{BOARDS, on_booted_boards, on_new_boards};

/// The bar that numbers the root menu's items.
pub fn application_bar(screen: Screen) -> String {
    (9..=14).map(|x| if screen.is_lit(x, 7) { '#' } else { '.' }).collect()
}

#[test]
fn a_new_board_shows_its_name_then_the_first_application() {
    on_new_boards(|gizmo| {
        gizmo.wait(ms(100));
        let name = gizmo.screen();
        assert_ne!(name.rows, [0; 8]);
        gizmo.wait(ms(1800));
        assert_eq!(gizmo.screen().rows[..7], name.rows[..7]);
        gizmo.wait(ms(300));
        assert_ne!(gizmo.screen().rows[..7], name.rows[..7]);
        assert_eq!(application_bar(gizmo.screen()), "#.....");
        assert_eq!(gizmo.screen().brightness, 3, "the fourth of sixteen");
    });
}

#[test]
fn left_alone_it_sends_nothing_and_writes_nothing() {
    on_new_boards(|gizmo| {
        gizmo.set_pot_noise(3);
        gizmo.wait(ms(4000));
        assert_eq!(gizmo.log().output.0, []);
        assert_eq!(gizmo.log().eeprom_writes, []);
        assert_eq!(application_bar(gizmo.screen()), "#.....");
    });
}

#[test]
fn midi_passes_during_the_boot_screen() {
    on_new_boards(|gizmo| {
        gizmo.wait(ms(100));
        assert_midi_passes(gizmo);
    });
}

#[test]
fn middle_steps_through_the_root_menu() {
    on_booted_boards(|gizmo| {
        gizmo.press(Button::Middle);
        assert_ne!(application_bar(gizmo.screen()), "#.....", "{:?}", gizmo.screen());
    });
}

#[test]
fn traffic_lights_both_leds() {
    on_booted_boards(|gizmo| {
        let before = gizmo.log().signals.len();
        gizmo.midi(&[0x91, 60, 100]);
        gizmo.wait(ms(30));
        for led in [Signal::RedLed(true), Signal::GreenLed(true)] {
            assert!(
                gizmo.log().signals[before..].iter().any(|signal| signal.value == led),
                "{led:?}"
            );
        }
    });
}

#[test]
fn garbage_in_ram_makes_no_difference() {
    for image in BOARDS.map(Image::release) {
        let screens = [1, 2, 3].map(|seed| {
            let mut gizmo = Emulator::with_seed(&image, &[], seed);
            gizmo.boot();
            assert_midi_passes(&mut gizmo);
            gizmo.screen()
        });
        assert_eq!(screens, [screens[0]; 3]);
    }
}
