//! The thru facility.

use gizmo_device::Side;
use gizmo_ui::Button::{Back, Select};

use crate::player::Player;

fn playing(settings: &str) -> Player {
    Player::running("thru", settings)
}

#[test]
fn the_menu_is_the_manuals() {
    let items =
        "GO,EXTRA NOTES,DISTRIBUTE NOTES,CHORD MEMORY,DEBOUNCE,MERGE CHANNEL,BLOCK OTHERS,ALLOCATE";
    assert_eq!(Player::new().choose(&["THRU"]).items().join(","), items);
}

#[test]
fn it_is_set_up_by_buttons_and_pots_and_remembered() {
    let mut player = Player::new();
    player.choose(&[
        "THRU",
        "EXTRA NOTES",
        "thru.extra 2",
        "DISTRIBUTE NOTES",
        "thru.distribute 1",
    ]);
    for item in ["DEBOUNCE", "MERGE CHANNEL"] {
        player.choose(&[item]).turn(Side::Left, 500).turn(Side::Left, 1023).press(Select);
    }
    assert_eq!(player.choose(&["BLOCK OTHERS"]).shown(), "UNBLOCK OTHERS");
    let player = player.power_cycled();
    let values = ["extra", "distribute", "debounce", "merge", "block"];
    let values = values.map(|key| player.get(&format!("thru.{key}")));
    assert_eq!(values, ["2", "1", "255", "omni", "on"]);
}

#[test]
fn a_chord_is_taken_silently_saved_and_turned_off_again() {
    let mut player = Player::new();
    player.choose(&["THRU", "CHORD MEMORY"]).midi(&[0x90, 70, 9]).press(Back).midi(&[0x90, 70, 0]);
    assert_eq!(player.shown(), "CHORD MEMORY");
    player.press(Select).midi(&[0x90, 67, 9, 60, 9, 64, 9, 60, 0, 67, 0]);
    assert_eq!(player.shown(), "play a chord");
    assert_eq!(player.midi(&[0x80, 64, 0]).shown(), "NO CHORD MEMORY");
    assert_eq!(player.notes(), []);

    let mut player = player.power_cycled();
    assert_eq!(player.get("thru.chord"), "60,64,67");
    assert_eq!(player.choose(&["THRU", "GO"]).keys(&[50]).notes(), [50, 54, 57]);
    assert_eq!(player.press(Back).choose(&["NO CHORD MEMORY", "GO"]).keys(&[50]).notes(), [50]);
}

#[test]
fn the_merge_channel_gives_all_but_its_control_changes() {
    for merge in ["2", "omni"] {
        let mut player = playing("out=5");
        player.set(&format!("thru.merge={merge}"));
        player
            .midi(&[0x91, 60, 9, 0xB1, 7, 9, 99, 1, 98, 1, 6, 1, 0xC1, 3, 0xE1, 1, 2, 0xB0, 7, 4]);
        assert_eq!(player.bytes(), [0x94, 60, 9, 0xC4, 3, 0xE4, 1, 2, 0xB4, 7, 4]);
    }
}

#[test]
fn all_notes_off_on_the_merge_channel_leaves_the_in_channel_playing() {
    let mut player = playing("thru.merge=2");
    player.midi(&[0x90, 60, 9, 0x91, 62, 9, 0xB1, 123, 0]);
    assert_eq!(player.sounding(), [(1, 60)]);
    assert!(!player.bytes().contains(&123));
}

#[test]
fn other_channels_pass_unchanged_unless_blocked() {
    let (others, system) = ([0x92, 60, 9, 0xB2, 7, 9], [0xF8, 0xF0, 1, 0xF7]);
    assert_eq!(playing("transpose=3 thru.extra=1").midi(&others).bytes(), others);
    let mut player = playing("thru.block=on");
    assert_eq!(player.midi(&others).midi(&system).bytes(), system);
    assert_eq!(player.press(Back).midi(&others).bytes(), others);
}

#[test]
fn a_note_that_passed_before_blocking_still_ends() {
    let mut player = Player::new();
    player.set("thru.block=on").midi(&[0x92, 60, 9]).launch("thru");
    assert_eq!(player.midi(&[0x82, 60, 0]).sounding(), []);
}

#[test]
fn transpose_and_volume_apply_to_the_chord_too() {
    let mut player = playing("thru.chord=0,7 transpose=-12 volume=2");
    assert_eq!(player.midi(&[0x90, 60, 30]).bytes(), [0x90, 48, 60, 0x90, 55, 60]);
}

#[test]
fn leaving_ends_every_note_and_the_next_go_starts_afresh() {
    let mut player = playing("thru.distribute=3 thru.extra=1 thru.chord=0,4 thru.debounce=255");
    assert_eq!(player.midi(&[0x90, 60, 9, 70, 9]).press(Back).sounding(), []);
    player.set("thru.chord=off thru.extra=0").bytes();
    assert_eq!(player.press(Select).midi(&[0x90, 70, 9]).bytes(), [0x90, 70, 9]);
}

#[test]
fn ten_keys_with_31_extra_notes_leave_nothing_sounding_on_a_real_cable() {
    for (others, held) in [("", 0), ("", 500), ("thru.distribute=2 thru.chord=0,4,7", 30)] {
        let mut player = Player::on_real_cable();
        player.set("thru.extra=31").set(others).launch("thru");
        (60..70).for_each(|key| _ = player.midi(&[0x90, key, 100]));
        player.wait(held);
        (60..70).for_each(|key| _ = player.midi(&[0x80, key, 0]));
        assert_eq!(player.wait(1000).sounding(), []);
        assert!(player.notes().len() >= 64);
    }
}

#[test]
fn a_wheel_that_outruns_the_wire_comes_to_rest_on_every_channel() {
    let mut player = Player::on_real_cable();
    player.set("thru.distribute=15").launch("thru");
    (64..128).rev().for_each(|high| _ = player.midi(&[0xE0, 0, high]).wait(2));
    let heard = player.wait(500).heard();
    for status in 0xE0..=0xEF {
        let last = heard.iter().rfind(|(_, bytes)| bytes[0] == status).unwrap();
        assert_eq!(last.1, [status, 0, 64]);
    }
}

#[test]
fn counts_take_0_for_off_but_channels_and_notes_do_not() {
    let mut player = Player::new();
    for key in ["thru.extra", "thru.distribute", "thru.debounce"] {
        assert_eq!(player.set(&format!("{key}=3 {key}=0")).get(key), "off");
    }
    assert_eq!(player.set("divide=4 divide=1").get("divide"), "off");
    assert_eq!(player.set("thru.merge=ALL").get("thru.merge"), "omni");
    assert_eq!(player.set("split.b=0 thru.chord=0,127").get("split.b"), "0");
    let refused = "thru.extra=32 thru.extra=-1 thru.distribute=16 thru.merge=0 thru.merge=17 \
        out=0 divide=0 split.b=-1 split.channel=off thru.chord=60,128 thru.chord=60, \
        thru.chord=1,2,3,4,5,6,7,8,9";
    for (key, value) in refused.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
        let error = player.gizmo.set(key, value).unwrap_err().to_string();
        assert!(error.starts_with(&format!("{key} can't be {value:?}; it takes ")), "{error}");
    }
    assert_eq!(player.get("thru.chord"), "0,127");
}
