//! The controller's wave envelope and random LFO. The engines' tests cover their shapes.

use gizmo_device::Side::{Left, Right};
use gizmo_ui::Button::{Back, Select};
use gizmo_ui::{Half, text};

use crate::player::Player;

const DOWN: &[u8] = &[0x90, 60, 100];
const UP: &[u8] = &[0x80, 60, 0];

/// Up from 0 to 100 in a second, and in a loop down again in another.
const RAMP: &str = "controller.screen=wave wave.type=aftertouch wave.length1=16 wave.value2=100";
const LFO: &str = "controller.screen=random random.type=aftertouch";

fn playing(base: &str, settings: &str) -> Player {
    Player::running("controller", &format!("{base} {settings}"))
}

fn pressures(player: &mut Player) -> Vec<u8> {
    let heard = player.heard().into_iter().filter(|(_, bytes)| bytes[0] == 0xD0);
    heard.map(|(_, bytes)| bytes[1]).collect()
}

#[test]
fn the_menus() {
    let mut player = Player::new();
    let mut items = |labels| player.choose(labels).items().join(",");
    assert_eq!(
        items(&["CONTROLLER"]),
        "GO,L KNOB,R KNOB,M BUTTON,R BUTTON,WAVE,RANDOM,M WHILE HELD,R WHILE HELD"
    );
    assert_eq!(items(&["WAVE"]), "GO,CONTROL,ENVELOPE,MODE,SYNC");
    let stages: String = (1..=8).map(|n| format!("{n} VALUE,{n} LENGTH,")).collect();
    assert_eq!(items(&["ENVELOPE"]), stages + "CLEAR");
    player.press(Back).press(Back).choose(&["RANDOM"]);
    assert_eq!(player.items().join(","), "GO,CONTROL,MODE,RANGE,INITIAL VALUE,LENGTH,SYNC");
    assert_eq!(player.choose(&["SYNC"]).shown(), "UNSYNC");
    player.choose(&["LENGTH"]).turn(Left, 1023).assert_draws(|frame| frame.word(text!("HIGH")));
}

#[test]
fn the_factory_defaults() {
    let player = Player::new();
    let expected = "wave.type=off wave.mode=gated wave.sync=off wave.value8=0 wave.length1=0 \
        wave.length2=off random.type=off random.mode=gated random.sync=off random.range=127 \
        random.initial=64 random.length=0";
    for (key, value) in expected.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        assert_eq!(player.get(key), value, "{key}");
    }
}

#[test]
fn an_envelope_is_entered_by_hand_saved_played_and_cleared() {
    let mut player = Player::new();
    player.choose(&["CONTROLLER", "WAVE", "CONTROL", "CC"]).turn(Left, 635).press(Select);
    player.choose(&["ENVELOPE", "1 LENGTH", "wave.length1 2", "2 VALUE", "wave.value2 3"]);
    let mut player = player.power_cycled();
    player.choose(&["CONTROLLER", "WAVE", "GO"]).assert_draws(|frame| frame.word(text!("----")));
    let expected = [DOWN, &[0xB0, 74, 0, 0xB0, 74, 1, 0xB0, 74, 2, 0xB0, 74, 3]].concat();
    assert_eq!(player.midi(DOWN).wait(200).bytes(), expected);
    player.assert_draws(|frame| frame.word(text!("----")));

    let player = player.press(Back).choose(&["ENVELOPE", "CLEAR"]).power_cycled();
    assert_eq!([player.get("wave.length1"), player.get("wave.value2")], ["0", "0"]);
}

#[test]
fn the_envelopes_modes() {
    // A key is held from 0 to 505 ms.
    for (mode, at_1255_ms) in [("gated", 50), ("triggered", 100), ("looped", 50), ("free", 75)] {
        let mut player = playing(RAMP, &format!("wave.mode={mode}"));
        if mode != "triggered" {
            player.set("wave.length2=16");
        }
        let last = pressures(player.midi(DOWN).wait(505).midi(UP).wait(750)).pop().unwrap();
        assert!(last.abs_diff(at_1255_ms) <= 1, "{mode}: {last}");
    }
    let mut player = playing(RAMP, "wave.mode=looped wave.length2=16 wave.value3=127");
    assert_eq!(player.midi(DOWN).wait(1505).shown(), "value 50, stage 2");
    player.assert_draws(|frame| {
        frame.half_number(Half::Left, 50);
        frame.half_number(Half::Right, 2);
    });
}

#[test]
fn sync_follows_the_tempo_or_an_external_clock() {
    let mut player = playing(RAMP, "wave.sync=on tempo=240");
    assert_eq!(player.midi(DOWN).wait(255).shown(), "value 50, stage 1");
    let mut player = playing(RAMP, "wave.sync=on clock=use");
    assert_eq!(player.midi(DOWN).wait(1000).shown(), "value 0, stage 1");
    assert_eq!(player.clocks(24).wait(1000).shown(), "value 50, stage 1");
}

#[test]
fn it_plays_on_in_bypass_and_stops_on_leaving() {
    let mut player = playing(RAMP, "");
    assert_eq!(pressures(player.hold(&[Back]).midi(DOWN).wait(2000)).last(), Some(&100));
    player.hold(&[Back]).midi(UP).midi(DOWN).press(Back).heard();
    assert_eq!(player.wait(1000).bytes(), []);
}

#[test]
fn all_notes_off_counts_as_every_key_going_up() {
    let mut player = playing(RAMP, "");
    player.midi(DOWN).wait(105).midi(&[0xB0, 123, 0]).wait(500);
    assert_eq!(pressures(player.midi(&[0x90, 62, 1])), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0]);
}

#[test]
fn the_lfos_eight_modes() {
    // Whether it moves before a key and after it, and whether the next key finds it where it stood.
    let modes = [
        ("gated", [false, false, false]),
        ("triggered", [false, true, false]),
        ("not-reset", [false, false, true]),
        ("free", [true, true, true]),
    ];
    for (mode, expected) in modes {
        for prefix in ["", "sh-"] {
            let mut player = playing(LFO, &format!("random.length=24 random.mode={prefix}{mode}"));
            let before = pressures(player.wait(1100));
            let mut during = pressures(player.midi(DOWN).wait(2000));
            assert_eq!(during.len() <= 4, prefix == "sh-", "{prefix}{mode}: {during:?}");
            let after = pressures(player.midi(UP).wait(1200));
            during.extend(&after);
            let stays = pressures(player.midi(DOWN)).iter().all(|next| Some(next) == during.last());
            assert_eq!([!before.is_empty(), !after.is_empty(), stays], expected, "{prefix}{mode}");
        }
    }
}

#[test]
fn the_lfo_starts_within_its_range_of_the_initial_value() {
    let mut player = playing(LFO, "random.initial=2 random.range=5 random.length=high");
    let mut starts = pressures(player.keys(&[60; 100]));
    starts.sort_unstable();
    starts.dedup();
    assert_eq!(starts, [0, 1, 2, 3, 4, 5, 6]);
}

#[test]
fn the_pots_set_length_and_range_until_back() {
    let mut player = playing(LFO, "random.mode=free");
    assert_eq!(player.row(6), "#...............");
    player.turn(Left, 200).turn(Right, 512).hold(&[Back]);
    assert!(player.shown().ends_with("length 50, range 64"), "{}", player.shown());
    assert_eq!(player.row(6), "####.....#######");
    player.turn(Left, 1023).wait(20).heard();
    assert_eq!(player.wait(9000).bytes(), []);
    player.press(Back).choose(&["RANDOM", "GO"]);
    assert!(player.shown().ends_with("length 0, range 127"), "{}", player.shown());
}

#[test]
fn under_faded_a_further_key_goes_on_from_the_present_value() {
    // Half way up, it takes the stage's whole second again.
    for (mode, at_1005_ms) in [("gated", 100), ("faded", 75)] {
        let mut player = playing(RAMP, &format!("wave.mode={mode}"));
        let values = pressures(player.midi(DOWN).wait(505).midi(&[0x90, 62, 100]).wait(505));
        assert!(values.is_sorted() && values.last() == Some(&at_1005_ms), "{values:?}");
    }
}
