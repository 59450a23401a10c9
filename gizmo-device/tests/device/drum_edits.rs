//! The drum sequencer's editing menus, its remote controllers, and undoing.

use gizmo_apps::drums::{Layout, Route, Sequence, Speed, Transition};
use gizmo_apps::passes::Pattern;
use gizmo_device::Side::{Left, Right};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::drums::{beat, editing, groups, performing};
use crate::player::Player;

fn rows(sequence: &Sequence, group: u8) -> [u64; 3] {
    [0, 1, 2].map(|track| sequence.row(group, track))
}

fn chain(player: &mut Player) -> Vec<String> {
    let sequence = player.press(Back).press(Back).saved_drums();
    (0..4).map(|index| sequence.transition(index).to_string()).collect()
}

#[test]
fn rows_and_tracks_go_from_the_mark() {
    let mut sequence = beat(&[1, 2, 4]);
    sequence.set_row(1, 0, 8);
    for (labels, first, second, key) in [
        (["LOCAL", "COPY"], [1, 2, 1], [8, 0, 0], 38),
        (["LOCAL", "SWAP"], [4, 2, 1], [8, 0, 0], 38),
        (["TRACK", "COPY"], [1, 2, 1], [8, 0, 8], 36),
        (["TRACK", "SWAP"], [4, 2, 1], [0, 0, 8], 36),
    ] {
        let mut player = editing(&sequence);
        let saved = player.drum_menu(&["MARK"]).turn(Left, 128).drum_menu(&labels).saved_drums();
        assert_eq!((rows(&saved, 0), rows(&saved, 1)), (first, second), "{labels:?}");
        assert_eq!(saved.track(2).key.get(), key);
        assert_eq!(player.drum_menu(&labels).shown(), "CANT", "the mark is used up");
    }
}

#[test]
fn rotating_brings_the_marked_step_to_the_cursor() {
    for (menu, expected) in [("LOCAL", [0b1100, 0x80, 0]), ("GROUP", [0b1100, 0b10, 0])] {
        let mut player = editing(&beat(&[0b11, 0x80]));
        // The third step.
        player.drum_menu(&["MARK"]).turn(Right, 416).drum_menu(&[menu, "ROTATE"]);
        assert_eq!(rows(&player.saved_drums(), 0), expected);
    }
}

#[test]
fn groups_are_stamped_swapped_and_cleared() {
    let mut player = editing(&beat(&[1, 2]));
    assert!(player.drum_menu(&["GROUP", "STAMP"]).shown().contains("group 2 of"));
    player.keys(&[72]).drum_menu(&["MARK"]).turn(Right, 1023).press(Middle);
    let saved = player.drum_menu(&["GROUP", "SWAP"]).saved_drums();
    assert_eq!([0, 1, 2].map(|group| rows(&saved, group)), [[1, 2, 0], [0; 3], [0x81, 2, 0]]);
    assert_eq!(player.hold(&[Middle]).press(Back).saved_drums(), saved);
    assert_eq!(rows(&player.hold(&[Middle]).press(Select).saved_drums(), 2), [0; 3]);
}

#[test]
fn unrolling_copies_the_cursors_block() {
    let mut sequence = Sequence::new(Layout::new(32, 12));
    sequence.set_row(0, 1, 0x0403_0201);
    for (size, expected) in [("8", 0x0402_0201), ("8 TO ALL", 0x0202_0202), ("16", 0x0201_0201)] {
        // The tenth step.
        let saved =
            editing(&sequence).turn(Right, 345).drum_menu(&["GROUP", "UNROLL", size]).saved_drums();
        assert_eq!(saved.row(0, 1), expected, "{size}");
    }
}

#[test]
fn accent_ghost_and_distribute_pass_settings_on() {
    let mut player = editing(&beat(&[]));
    player.drum_menu(&["TRACK", "VELOCITY", "4"]).drum_menu(&["TRACK", "OUT MIDI", "10"]);
    let settings = |sequence: Sequence, track| {
        let track = sequence.track(track);
        (track.key.get(), track.level, track.route.number())
    };
    assert_eq!(settings(player.drum_menu(&["TRACK", "ACCENT"]).saved_drums(), 1), (36, 6, 10));
    assert_eq!(settings(player.drum_menu(&["TRACK", "GHOST"]).saved_drums(), 1), (36, 2, 10));
    assert_eq!(settings(player.drum_menu(&["TRACK", "DISTRIBUTE"]).saved_drums(), 19), (55, 4, 10));
}

#[test]
fn a_route_is_offered_only_where_it_can_be() {
    let last = |position| {
        let mut player = editing(&beat(&[]));
        player.turn(Left, position).hold(&[Select]).choose(&["TRACK", "OUT MIDI"]);
        player.turn(Left, 300).turn(Left, 1023).shown()
    };
    assert_eq!([0, 512, 1023].map(last), ["DFLT", "SELF CHOKE", "A -2"]);
}

#[test]
fn an_impossible_edit_says_so_and_changes_nothing() {
    let sequence = beat(&[1, 2, 4]);
    for labels in [
        &["LOCAL", "COPY"][..],
        &["LOCAL", "ROTATE"],
        &["TRACK", "SWAP"],
        &["TRACK", "ACCENT"],
        &["GROUP", "COPY"],
        &["GROUP", "UNROLL", "8"],
        &["UNDO"],
    ] {
        let mut player = editing(&sequence);
        assert_eq!(player.turn(Left, 1023).drum_menu(labels).shown(), "CANT", "{labels:?}");
        assert_eq!(player.press(Back).saved_drums(), sequence);
    }
}

#[test]
fn undo_takes_back_the_last_edit_and_then_itself() {
    let mut player = editing(&beat(&[0b101]));
    player.turn(Right, 1023).turn(Right, 0).hold(&[Middle]).press(Select);
    assert_eq!(player.wait(2000).notes(), []);
    player.drum_menu(&["UNDO"]).heard();
    assert_eq!(player.wait(1000).notes(), [36, 36]);
    assert_eq!(player.drum_menu(&["UNDO"]).saved_drums(), beat(&[]));
}

#[test]
fn clearing_an_empty_row_fills_it_by_chance() {
    let mut player = editing(&Sequence::new(Layout::new(64, 4)));
    assert_eq!(player.remote(90, 127).saved_drums().row(0, 0), 0);
    let hits =
        player.set("drums.randomize=25").remote(90, 127).saved_drums().row(0, 0).count_ones();
    assert!((6..=28).contains(&hits), "{hits}");
}

#[test]
fn the_chain_is_edited_one_transition_at_a_time() {
    let song = groups(&[]);
    let edited = |tools: &[&str]| {
        let mut player = editing(&song);
        player.hold(&[Select]).choose(&["CHAIN"]).press(Select).choose(&["MARK"]);
        chain(player.press(Middle).press(Middle).press(Select).choose(tools)).join(", ")
    };
    for (tools, expected) in [
        (&["EDIT", "R3", "4"][..], "group 1 LOOP, group 2 x1, R3 x4, group 4 x1"),
        (&["EDIT", "END"], "group 1 LOOP, group 2 x1, END, group 4 x1"),
        (&["ADD"], "group 1 LOOP, group 2 x1, group 1 x1, group 3 x1"),
        (&["DELETE"], "group 1 LOOP, group 2 x1, group 4 x1, group 5 x1"),
        (&["COPY"], "group 1 LOOP, group 2 x1, group 1 LOOP, group 3 x1"),
        (&["SWAP"], "group 3 x1, group 2 x1, group 1 LOOP, group 4 x1"),
        (&["MOVE"], "group 2 x1, group 3 x1, group 1 LOOP, group 4 x1"),
    ] {
        assert_eq!(edited(tools), expected);
    }
    let mut player = editing(&song);
    player.hold(&[Select]).choose(&["CHAIN"]).press(Middle).press(Select).choose(&["GO"]);
    assert!(player.shown().starts_with("drums stopped: group 2 of"));
}

#[test]
fn knobs_on_the_control_channel_open_a_value_and_turn_it() {
    let mut player = editing(&beat(&[]));
    for (controller, value) in [(16, 40), (17, 127), (18, 0), (19, 40), (20, 127), (28, 127)] {
        player.remote(65, 127).remote(controller, 64).remote(controller, value).press(Select);
    }
    let mut expected = beat(&[]);
    expected.set_speed(0, Speed::Double);
    expected.change_track(1, |track| (track.route, track.level) = (Route::SelfChoke, 1));
    expected.set_length(0, 3);
    expected.set_pattern(0, 1, Pattern::OneOf(0b1111));
    expected.set_repeats(64);
    assert_eq!(player.saved_drums(), expected);
}

#[test]
fn buttons_on_the_control_channel_edit_and_perform() {
    let mut player = editing(&beat(&[1, 2]));
    // Mark, track 3, copy the row; stamp; track 1, clear the row; a release does nothing.
    [93, 66, 94, 116, 64, 90].into_iter().for_each(|button| _ = player.remote(button, 127));
    let saved = player.remote(116, 0).saved_drums();
    assert_eq!([0, 1, 2].map(|group| rows(&saved, group)), [[1, 2, 1], [0, 2, 1], [0; 3]]);

    let mut player =
        performing(&[&groups(&[Transition::Group(2, 0), Transition::Group(3, 0)])], "");
    player.wait(500).remote(22, 127).wait(2000).remote(91, 127).wait(1000).remote(119, 127);
    assert_eq!(player.wait(2000).notes(), [38, 37, 38, 39]);
}
