//! USB beside DIN. `gizmo-shell`'s own tests merge far more at random.

use gizmo_emu::{Button, Pico, Player, Pot, Rig, Screen, Wire, ms, us};
use gizmo_testing::Synth;

use super::{heard, pico_with};
use crate::playing::{UP, arpeggiate};

const CHORD: [u8; 7] = [0x90, 60, 100, 64, 100, 67, 100];

fn sounding(wire: &Wire) -> Vec<(u8, u8)> {
    Synth::after(&wire.bytes(ms(0))).sounding()
}

fn without_clock(wire: &Wire) -> Vec<u8> {
    wire.bytes(ms(0)).into_iter().filter(|&byte| byte != 0xF8).collect()
}

#[test]
fn a_chord_over_usb_comes_back_arpeggiated_on_both_until_the_cable_is_pulled() {
    let pico = &mut Pico::booted();
    arpeggiate(pico, UP);
    pico.usb(&CHORD);
    pico.usb(&[0x91, 30, 100, 0xB1, 64, 127]);
    pico.midi(&[0x92, 40, 100]);
    pico.wait(ms(800));
    for wire in [&pico.log().output, &pico.usb_output] {
        let notes = heard(wire, ms(0)).into_iter().filter(|it| it[0] == 0x90 && it[2] > 0);
        assert!(notes.map(|it| it[1]).take(6).eq([60, 64, 67, 60, 64, 67]));
    }
    assert!(heard(&pico.usb_output, ms(0)).iter().all(|it| it[0] % 16 != 1), "it was echoed");

    pico.unplug();
    pico.wait(ms(500));
    let synth = Synth::after(&pico.log().output.bytes(ms(0)));
    assert_eq!((synth.sounding(), synth.pedals_down()), (vec![(3, 40)], vec![]));
    let since = pico.now();
    pico.plug_in();
    pico.usb(&[0xC1, 5]);
    pico.midi(&[0xC2, 6]);
    pico.wait(ms(300));
    assert_eq!(heard(&pico.log().output, since).len(), 2);
    assert!(heard(&pico.usb_output, since).contains(&vec![0xC2, 6]));
}

#[test]
fn each_source_goes_where_its_option_says_and_a_change_ends_notes_where_they_began() {
    let pico = &mut pico_with(&[
        ("ports.din", "usb"),
        ("ports.usb", "both"),
        ("ports.own", "din"),
        ("clock", "generate"),
        ("control", "16"),
    ]);
    arpeggiate(pico, UP);
    pico.midi(&[0x91, 1, 100]);
    pico.wait(ms(2));
    pico.usb(&[0x92, 2, 100, 0x90, 3, 100]);
    pico.wait(ms(200));
    assert_eq!(sounding(&pico.log().output), [(1, 3), (3, 2)]);
    assert_eq!(heard(&pico.usb_output, ms(2250)), [[0x91, 1, 100], [0x92, 2, 100]]);

    // NRPN 2284 is GIZMO TO, and 2 is USB.
    pico.usb(&[0xBF, 99, 17, 98, 108, 6, 0, 38, 2]);
    pico.wait(ms(30));
    let since = pico.now();
    pico.wait(ms(300));
    assert_eq!(
        (sounding(&pico.log().output), pico.log().output.bytes(since)),
        (vec![(3, 2)], vec![])
    );
    assert!(
        pico.usb_output.clocks(since).len() > 10 && sounding(&pico.usb_output).contains(&(1, 3))
    );
}

/// The laptop has no such menu, so `cargo xtask pictures` can't draw it.
fn assert_is_the_manuals_picture(screen: &Screen) {
    // The bottom row flashes with the clock.
    let lit = (0..16 * 7).map(|n| (n % 16, n / 16)).filter(|&(x, y)| screen.is_lit(x, y));
    let dots = String::from_iter(lit.map(|(x, y)| format!("M{} {}h0", 24 * x + 12, 24 * y + 12)));
    let kept = include_str!("../../../../../docs/images/ports.svg");
    assert!(kept.contains(&format!("\"{dots}\"")), "the picture should light {dots}");
}

#[test]
fn the_options_menu_makes_it_a_plain_interface() {
    let pico = &mut Pico::booted();
    pico.choose_last();
    // PORTS, DIN TO, USB.
    [21, 0].into_iter().for_each(|position| pico.choose(position));
    pico.turn(Pot::Left, 640);
    assert_is_the_manuals_picture(&pico.screen());
    pico.press(Button::Select);
    let [keys, song] = [0x91, 0x92].map(|status| [status, 60, 100, status, 60, 0].repeat(100));
    pico.midi(&keys);
    pico.usb(&song);
    pico.wait(ms(200));
    assert_eq!(
        [&pico.usb_output, &pico.log().output].map(|wire| heard(wire, ms(0)).concat()),
        [keys, song]
    );
}

#[test]
fn a_computer_that_outruns_the_wire_waits_and_din_input_still_gets_through() {
    let pico = &mut Pico::booted();
    let dump =
        Vec::from_iter([0xF0].into_iter().chain((0..1500).map(|n| n as u8 % 128)).chain([0xF7]));
    let song =
        Vec::from_iter((0..600).map(|n| vec![0x91 - n as u8 % 2 * 16, (n / 2 % 128) as u8, 9]));
    let since = pico.now();
    pico.usb(&[song.concat(), dump.clone()].concat());
    let keys = Vec::from_iter((0..200).map(|n| vec![0x92, n / 2, 100 * (1 - n % 2)]));
    for (n, key) in keys.iter().enumerate() {
        pico.midi(&[&key[usize::from(n > 0)..], &[0xF8]].concat());
        pico.wait(ms(8));
    }
    pico.wait(ms(300));

    let out = &pico.log().output;
    let on = |channel| {
        Vec::from_iter(
            heard(out, since).into_iter().filter(|it| it[0] < 0xF0 && it[0] % 16 == channel),
        )
    };
    assert_eq!((on(1), on(2), out.clocks(since).len()), (song, keys, 200));
    assert!(without_clock(out).windows(dump.len()).any(|bytes| bytes == dump));
    assert!(pico.usb_input.0.last().unwrap().at > since + ms(1000), "it never waited");
    let [sent, passed] = [&pico.log().input, out].map(|wire| wire.clocks(since));
    assert!(sent.into_iter().zip(passed).all(|(sent, passed)| passed - sent < us(1000)));
    assert_eq!(pico.log().overruns, []);
}

#[test]
fn a_computer_that_floods_an_effect_loses_nothing() {
    let pico = &mut pico_with(&[("effects.chain", "chord")]);
    [9, 0].into_iter().for_each(|position| pico.choose(position));
    pico.usb(&[0x90, 60, 100, 60, 0].repeat(150));
    pico.wait(ms(1200));
    for wire in [&pico.log().output, &pico.usb_output] {
        let struck = heard(wire, ms(0)).iter().filter(|it| it[0] == 0x90 && it[2] > 0).count();
        assert_eq!((struck, sounding(wire)), (3 * 150, vec![]));
    }
}

#[test]
fn a_computer_that_stops_reading_holds_nothing_up_and_is_left_with_no_note() {
    let pico = &mut Pico::booted();
    pico.midi(&CHORD);
    pico.wait(ms(10));
    pico.set_reading(false);
    let keys =
        Vec::from_iter((0..2000).flat_map(|n| [(n % 100) as u8, 100 * (1 - (n / 100 % 2) as u8)]));
    pico.midi(&keys);
    pico.wait(ms(1281));
    assert_eq!(pico.log().output.bytes(ms(0)), [&CHORD[..], &keys].concat());
    pico.wait(ms(300));
    pico.set_reading(true);
    pico.wait(ms(20));
    assert!(heard(&pico.usb_output, ms(0)).len() < 20, "it heard old notes");
    assert_eq!(sounding(&pico.usb_output), []);
}

#[test]
fn bad_packets_are_skipped_and_a_pulled_din_cable_ends_only_its_own_notes() {
    let pico = &mut Pico::booted();
    pico.usb(&[0x91, 1, 100]);
    pico.usb_packets(&[
        [0x04, 2, 100, 3],
        [0x09, 0x91, 0x84, 1],
        [0x19, 0x91, 5, 1],
        [0; 4],
        [0x01, 1, 2, 3],
    ]);
    pico.midi(&CHORD);
    pico.midi_with_framing_error(0);
    pico.midi(&[70, 100]);
    pico.wait(ms(20));
    assert_eq!((sounding(&pico.log().output), sounding(&pico.usb_output)), (vec![(2, 1)], vec![]));
}

#[test]
fn a_sender_whose_sensing_stops_loses_only_its_own_notes_and_bypass_hushes_both_outputs() {
    let pico = &mut pico_with(&[("ports.own", "usb")]);
    pico.usb(&[0x91, 1, 100]);
    pico.midi(&[0xFE, 0x92, 2, 100]);
    pico.wait(ms(700));
    assert_eq!(sounding(&pico.log().output), [(2, 1)]);
    pico.midi(&[0x92, 3, 100]);
    pico.usb(&[0xFE]);
    pico.wait(ms(700));
    assert_eq!(sounding(&pico.log().output), [(3, 3)]);

    pico.hold(Button::Back);
    pico.wait(ms(50));
    for wire in [&pico.log().output, &pico.usb_output] {
        assert!((0xB0..=0xBF).all(|status| heard(wire, ms(0)).contains(&vec![status, 120, 0])));
    }
}

#[test]
fn a_key_that_goes_up_as_the_cable_is_pulled_is_ended_when_it_comes_back() {
    let pico = &mut Pico::booted();
    pico.midi(&[0x90, 62, 100]);
    pico.wait(ms(5));
    pico.unplug();
    pico.midi(&[0x80, 62, 64]);
    pico.wait(ms(400));
    pico.plug_in();
    pico.wait(ms(10));
    assert_eq!(heard(&pico.usb_output, ms(0)), [[0x90, 62, 100], [0x80, 62, 64]]);
}
