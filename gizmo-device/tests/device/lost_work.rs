//! A slip of the hand destroys nothing.

use gizmo_apps::sequencer::Layout;
use gizmo_device::Side::{Left, Right};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::arp::create;
use crate::player::Player;
use crate::recorder::record_two_notes;
use crate::slots::{memory_with, one_note};

/// Slots 0 and 1 hold a sequence of one note each, 60 and 61.
fn two_sequences(size: usize) -> Player {
    let [first, second] = [60, 61].map(|key| one_note(Layout::Steps16, key));
    Player::with_memory(&memory_with(size, &[first.as_bytes(), second.as_bytes()]))
}

fn notes_in(player: &mut Player, slot: u8) -> Vec<u8> {
    let mut player = player.power_cycled();
    player.gizmo.launch("sequencer", Some(slot)).unwrap();
    player.wait(1900).notes()
}

#[test]
fn save_opens_on_the_slot_that_was_loaded_and_asks_nothing() {
    let mut player = two_sequences(4096);
    player.choose(&["STEP SEQUENCER", "load slot 1: a sequence"]).keys(&[72]);
    assert_eq!(player.hold(&[Select]).choose(&["SAVE"]).shown(), "save to slot 1: a sequence");
    player.press(Select);
    assert_eq!([0, 1].map(|slot| notes_in(&mut player, slot)), [[60], [72]]);
}

#[test]
fn new_work_opens_on_the_first_empty_slot_which_is_then_its_own() {
    let mut player = two_sequences(4096);
    player.choose(&["STEP SEQUENCER", "new", "16"]).keys(&[72]);
    assert_eq!(player.hold(&[Select]).choose(&["SAVE"]).shown(), "save to slot 2: empty");
    player.press(Select).wait(2000).hold(&[Select]);
    assert_eq!(player.choose(&["SAVE"]).shown(), "save to slot 2: a sequence");
    assert!(player.press(Select).shown().starts_with("sequence "));

    record_two_notes(player.launch("recorder"));
    assert_eq!(player.press(Select).shown(), "save to slot 3: empty");
}

#[test]
fn a_slot_is_not_the_own_of_the_next_sequence() {
    let mut player = two_sequences(4096);
    player.choose(&["STEP SEQUENCER", "load slot 1: a sequence"]).press(Back).press(Back);
    player.choose(&["STEP SEQUENCER", "new", "16"]).hold(&[Select]);
    assert_eq!(player.choose(&["SAVE"]).shown(), "save to slot 2: empty");
}

#[test]
fn replacing_any_other_full_slot_asks_first() {
    for (answer, key) in [(Back, 60), (Select, 72)] {
        let mut player = two_sequences(1024);
        player.choose(&["STEP SEQUENCER", "new", "16"]).keys(&[72]).hold(&[Select]);
        assert_eq!(player.choose(&["SAVE"]).shown(), "save to slot 0: a sequence");
        assert!(player.press(Select).shown().starts_with("SURE?"));
        assert_eq!(notes_in(player.press(answer), 0), [key]);
    }
}

#[test]
fn so_does_a_recording_that_would_replace_a_sequence() {
    let mut player = two_sequences(1024);
    record_two_notes(player.launch("recorder")).press(Select).press(Select);
    assert!(player.shown().starts_with("SURE?"));
    assert_eq!(notes_in(player.press(Back), 0), [60]);
}

#[test]
fn and_an_arpeggio_that_would_replace_another() {
    for (answer, notes) in [(Back, [50, 55, 55]), (Select, [50, 50, 55])] {
        let mut player = Player::new();
        create(&mut player, &[60, 64, 64]).hold(&[Select]).press(Select).wait(200).press(Back);
        create(&mut player, &[60, 60, 64]).hold(&[Select]).choose(&["0"]);
        assert!(player.shown().starts_with("SURE?"));
        let mut player = player.press(answer).power_cycled();
        player.set("arp.pattern=0").launch("arp").midi(&[0x90, 50, 9, 55, 9]);
        assert_eq!(player.wait(300).notes(), notes);
    }
}

#[test]
fn a_nudged_pot_opens_no_shortcut() {
    for (app, settings) in [("effects", "effects.chain=looper"), ("arp", "")] {
        for side in [Left, Right] {
            let mut player = Player::running(app, settings);
            let screen = player.wait(100).shown();
            assert_eq!(player.turn(side, 40).turn(side, 250).wait(300).shown(), screen);
            let player = player.press(Select).power_cycled();
            let kept = ["transpose", "tempo", "length"].map(|key| player.get(key));
            assert_eq!(kept, ["0", "120", "100"]);
        }
    }
    let mut player = Player::running("sequencer", "");
    let screen = player.hold(&[Middle, Select]).shown();
    assert_eq!(player.turn(Right, 250).shown(), screen);
}

#[test]
fn a_shortcut_of_the_effects_closes_unsaved_when_left_alone() {
    let mut player = Player::running("effects", "effects.chain=looper");
    let screen = player.wait(100).shown();
    assert!(player.turn(Left, 300).wait(2000).turn(Left, 400).shown().starts_with("transpose"));
    assert!(player.wait(2900).shown().starts_with("transpose"));
    assert_eq!(player.wait(200).shown(), screen);
    assert_eq!(player.press(Select).power_cycled().get("transpose"), "0");
}

#[test]
fn an_empty_take_is_not_offered_the_slot_of_the_recording_that_it_wiped() {
    let mut player = Player::running("recorder", "");
    record_two_notes(&mut player).press(Select).press(Select).wait(500);
    assert_eq!(player.hold(&[Middle]).wait(3000).press(Select).shown(), "save to slot 1: empty");
}
