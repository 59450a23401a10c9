//! MIDI keeps flowing when the hardware around it fails.

use gizmo_emu::measure::{self, Stream};
use gizmo_emu::{Button, Emulator, Image, Part, Player, ms, us};

use crate::memory::{BRIGHTER, DEFAULT_BRIGHTNESS, has_pattern, save_both};
use crate::playing::*;
use crate::{on_booted_boards, on_new_boards};

#[test]
fn it_plays_with_nothing_on_the_i2c_bus() {
    on_new_boards(|gizmo| {
        for part in [Part::Display, Part::DacA, Part::DacB] {
            gizmo.connect(part, false);
        }
        gizmo.boot();
        arpeggiate(gizmo, UP);
        keys(gizmo, &[60], 100);
        gizmo.wait(ms(490));
        assert_eq!(pitches(gizmo, ms(0)), [60; 4]);
    });
}

#[test]
fn it_plays_with_the_i2c_bus_stuck_and_draws_again_afterwards() {
    on_booted_boards(|gizmo| {
        gizmo.jam_i2c(true);
        let frozen = gizmo.screen();
        arpeggiate(gizmo, UP);
        keys(gizmo, &[60], 100);
        gizmo.wait(ms(490));
        assert_eq!(pitches(gizmo, ms(0)), [60; 4]);
        gizmo.jam_i2c(false);
        gizmo.wait(ms(100));
        assert_ne!(gizmo.screen().rows[..5], frozen.rows[..5]);
    });
}

#[test]
fn the_message_after_a_framing_error_is_understood() {
    on_booted_boards(|gizmo| {
        gizmo.midi(&[0xB1, 7]);
        gizmo.midi_with_framing_error(0);
        gizmo.wait(ms(10));
        assert_midi_passes(gizmo);
    });
}

#[test]
fn a_sender_that_is_1_percent_fast_loses_nothing_in_a_burst_and_no_note_off_ever() {
    on_booted_boards(|gizmo| {
        gizmo.set_sender_speed(1.01);
        let burst = measure::full_wire(gizmo, Stream::VelocityZero, ms(500));
        assert!(burst.is_whole(), "{burst}");
        // This one gains more bytes than either board can hold.
        let flood = measure::full_wire(gizmo, Stream::VelocityZero, ms(6000));
        assert!(flood.wrong == 0 && flood.lost < flood.sent / 50, "{flood}");
        assert_eq!(sounding(gizmo), []);
    });
}

#[test]
fn a_note_off_that_the_port_garbles_or_loses_still_ends_its_note() {
    for spoil in [Emulator::midi_with_framing_error, Emulator::midi_after_overrun] {
        on_booted_boards(|gizmo| {
            arpeggiate(gizmo, UP);
            gizmo.midi(&[0x90, 60, 100, 0x91, 40, 100]);
            gizmo.wait(ms(200));
            assert_eq!(sounding(gizmo), [(1, 60), (2, 40)]);
            spoil(gizmo, 0);
            gizmo.wait(ms(200));
            assert_eq!(sounding(gizmo), []);
            assert_midi_passes(gizmo);
        });
    }
}

#[test]
fn a_cable_pulled_in_mid_message_holds_nothing_up_and_its_notes_end() {
    for unfinished in [&[0x91, 41][..], &[0xF0, 1, 2]] {
        on_booted_boards(|gizmo| {
            arpeggiate(gizmo, UP);
            gizmo.press(Button::Middle);
            gizmo.midi(&[0xFE, 0x90, 60, 100, 0x91, 40, 100]);
            gizmo.midi(unfinished);
            gizmo.wait(ms(350));
            let since = gizmo.now();
            gizmo.wait(ms(500));
            assert_eq!(pitches(gizmo, since), [60; 4], "the latched arpeggio plays on");
            gizmo.press(Button::Back);
            assert_eq!(sounding(gizmo), []);
            assert_midi_passes(gizmo);
        });
    }
}

#[test]
fn a_bouncing_button_and_noisy_pots_make_one_press() {
    on_booted_boards(|gizmo| {
        gizmo.set_pot_noise(3);
        gizmo.turn(gizmo_emu::Pot::Left, 20);
        for (settles_down, time) in [(true, ms(60)), (false, ms(200))] {
            for bounce in 0..=20 {
                gizmo.button(Button::Middle, settles_down == (bounce % 2 == 0));
                gizmo.wait(us(700));
            }
            gizmo.wait(time);
        }
        assert_eq!(crate::power_up::application_bar(gizmo.screen()), "##....");
    });
}

/// The host's tests flip every bit. These are one in each record, and one in the signature.
#[test]
fn a_save_that_the_eeprom_does_not_keep_is_reported() {
    on_booted_boards(|gizmo| {
        gizmo.wear_out_eeprom();
        gizmo.choose_last();
        gizmo.choose_option("BRIGHTNESS");
        gizmo.choose(BRIGHTER.into());
        // The rows of the text, before it starts to scroll.
        let top = |picture: String| picture[..5 * 17].to_owned();
        let mut notice = gizmo_ui::Frame::new();
        gizmo_ui::Line::new().text(gizmo_ui::text!("SAVE FAILED")).draw(&mut notice, 0);
        assert_eq!(top(gizmo.screen().to_string()), top(notice.to_string()));
        assert_midi_passes(gizmo);
    });
}

#[test]
fn a_flipped_eeprom_bit_costs_only_its_own_record() {
    on_booted_boards(|gizmo| {
        save_both(gizmo);
        let (image, good) = (Image::release(gizmo.board()), gizmo.eeprom().to_vec());
        let (options, arpeggio) = if good.len() == 1024 { (15, 60) } else { (236, 367) };
        for address in [1, options + 4, arpeggio + 5] {
            let mut memory = good.clone();
            memory[address] ^= 0x10;
            *gizmo = Emulator::with_eeprom(&image, &memory);
            gizmo.boot();
            assert_midi_passes(gizmo);
            let brightness = if address == options + 4 { DEFAULT_BRIGHTNESS } else { BRIGHTER };
            assert_eq!(gizmo.screen().brightness, brightness);
            assert_eq!(has_pattern(gizmo), address != arpeggio + 5);
        }
    });
}
