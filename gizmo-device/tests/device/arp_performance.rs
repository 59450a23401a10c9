//! What a Mega's arpeggiator does with a chord that is playing, and with patterns that are saved.

use gizmo_ui::Button::{Back, Middle, Select};

use crate::arp::create;
use crate::player::Player;

const CHORD: &[u8] = &[0x90, 60, 100, 64, 100, 67, 100];
const CHORD_UP: &[u8] = &[0x80, 60, 0, 64, 0, 67, 0];

/// At the root menu, with these as patterns 0 and on.
fn with_patterns(patterns: &[&[u8]]) -> Player {
    let mut player = Player::new();
    for keys in patterns {
        create(&mut player, keys).hold(&[Select]).press(Select).wait(500).press(Back);
    }
    player.power_cycled()
}

fn distinct(mut notes: Vec<u8>) -> Vec<u8> {
    notes.sort_unstable();
    notes.dedup();
    notes
}

#[test]
fn holding_middle_doubles_each_note_an_octave_up() {
    let mut player = Player::running("arp", "");
    assert_eq!(player.hold(&[Middle]).midi(CHORD).wait(250).notes(), [60, 72, 64, 76]);
    player.hold(&[Middle]).heard();
    assert_eq!(distinct(player.wait(1000).notes()), [60, 64, 67]);
    assert_eq!(player.midi(CHORD_UP).wait(200).sounding(), []);

    let mut player = Player::running("arp", "arp.pattern=chord arp.double=on");
    assert_eq!(player.midi(&[0x90, 60, 100, 72, 100]).wait(100).notes(), [60, 72, 84]);
}

#[test]
fn in_performance_mode_the_chord_stays_and_keys_play_along() {
    let mut player = Player::running("arp", "arp.keyboard=3");
    player.midi(CHORD).hold(&[Middle, Select]).midi(CHORD_UP).heard();
    let heard = player.keys(&[50]).wait(1000).messages(0x90);
    assert!(heard.contains(&vec![0x92, 50, 100]));
    assert_eq!(distinct(heard.iter().map(|bytes| bytes[1]).collect()), [50, 60, 64, 67]);
    player.midi(&[0x90, 51, 100]).press(Back).press(Middle).midi(&[0x80, 51, 0]);
    assert_eq!(player.wait(200).sounding(), []);
}

#[test]
fn there_keys_can_transpose_from_a_reference() {
    let mut player = Player::running("arp", "arp.keyboard=transpose");
    player.midi(CHORD).hold(&[Middle, Select]).midi(CHORD_UP).keys(&[48, 53]).heard();
    assert_eq!(distinct(player.wait(1000).notes()), [65, 69, 72]);
    player.press(Back).heard();
    assert_eq!(distinct(player.wait(1000).notes()), [60, 64, 67]);
}

#[test]
fn the_next_pattern_begins_when_this_one_ends() {
    let mut player = with_patterns(&[&[60, 62, 64, 62], &[60, 60]]);
    player.set("control=16 arp.pattern=0").launch("arp").midi(CHORD).wait(130).remote(91, 127);
    assert_eq!(player.wait(700).notes(), [60, 64, 67, 64, 60, 60, 60]);
    assert_eq!(player.get("arp.pattern"), "1");
    assert_eq!(Player::running("arp", "control=16").remote(91, 127).shown(), "CANT");
}

#[test]
fn an_armed_clock_starts_with_the_first_key() {
    let mut player = Player::running("arp", "clock=generate arp.arm-clock=on");
    player.wait(100).heard();
    assert_eq!(player.wait(933).bytes(), []);
    let heard = player.midi(CHORD).wait(200).events();
    let notes = Vec::from_iter(heard.iter().filter(|event| event.1 == 0x90));
    assert!(
        heard[0].1 == 0xFA && notes[0].0 <= 1036 && notes[1].0 - notes[0].0 == 125,
        "{heard:?}"
    );
}

#[test]
fn a_saved_pattern_is_reopened_and_saving_an_empty_one_deletes_it() {
    let mut player = with_patterns(&[&[60, 62, 64]]);
    player.choose(&["ARPEGGIATOR", "EDIT", "0"]);
    assert_eq!(player.shown(), "new arpeggio: 3 steps, the next entry is step 4");
    player.press(Select).keys(&[60]).hold(&[Select]).press(Select);
    let mut player = player.power_cycled();
    let notes = player.set("arp.pattern=0").launch("arp").midi(CHORD).wait(700).timed_notes();
    assert_eq!(notes, [(0, 60), (125, 64), (250, 67), (500, 60), (625, 60)]);

    player.press(Back).choose(&["CREATE"]).keys(&[60]).hold(&[Select]);
    player
        .turn(gizmo_device::Side::Left, 500)
        .turn(gizmo_device::Side::Left, 0)
        .press(Select)
        .press(Select);
    assert_eq!(player.power_cycled().choose(&["ARPEGGIATOR", "0"]).shown(), "EMPTY");
}

#[test]
fn controllers_latch_clear_and_enter_performance_mode() {
    let mut player = Player::running("arp", "control=16");
    player.remote(88, 127).remote(88, 0).midi(CHORD).midi(CHORD_UP).remote(118, 127);
    assert_eq!(player.shown(), "arpeggio up, latched, performance mode");
    assert_eq!(player.wait(300).remote(90, 127).wait(1000).notes(), [60, 64, 67]);
}
