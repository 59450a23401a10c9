//! The arpeggiator's menus, controls and screens.

use gizmo_device::Side::{Left, Right};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

const CHORD: &[u8] = &[0x90, 60, 100, 64, 100, 67, 100, 70, 100];
const CHORD_UP: &[u8] = &[0x80, 60, 0, 64, 0, 67, 0, 70, 0];

/// From the root menu, enters `keys` in the editor with the first as the root.
pub fn create<'a>(player: &'a mut Player, keys: &[u8]) -> &'a mut Player {
    player.choose(&["ARPEGGIATOR", "CREATE"]).keys(&keys[..1]).keys(keys)
}

/// The lit rows of each of the first `count` columns, while blinking pixels are dark.
fn columns(player: &mut Player, count: u8) -> Vec<Vec<u8>> {
    while gizmo_ui::Frame::blink_is_lit(player.gizmo.now() as u32) {
        player.wait(1);
    }
    let frame = player.gizmo.screen();
    (0..count).map(|x| (0..8).filter(|&y| frame.get(x, y)).collect()).collect()
}

#[test]
fn the_menus_are_the_manuals() {
    let mut player = Player::new();
    assert_eq!(
        player.choose(&["ARPEGGIATOR"]).items().join(" "),
        "↑ ↓ ↕ RANDOM ASSIGN CHORD 0 1 2 3 4 5 6 7 8 9 CREATE ↓↑ CONVERGE THUMB WALK +↕ CHORD HOLD EDIT"
    );
    assert_eq!(
        player.press(Select).hold(&[Select]).items(),
        [
            "OCTAVES",
            "VELOCITY",
            "CATCH",
            "RHYTHM",
            "NEXT PATTERN",
            "KEYBOARD",
            "ARM CLOCK",
            "OPTIONS"
        ]
    );
}

#[test]
fn octaves_returns_to_the_playing_screen_and_the_music_goes_on_behind_menus() {
    let mut player = Player::new();
    player
        .launch("arp")
        .midi(&[0x90, 60, 100])
        .hold(&[Select])
        .choose(&["OCTAVES", "arp.octaves 1"]);
    assert_eq!(player.shown(), "arpeggio up");
    let notes = player.wait(500).timed_notes();
    assert!(notes.iter().zip(0..).all(|(&(time, _), step)| time == 125 * step));
    assert!(notes.iter().any(|&(_, key)| key == 72));
}

#[test]
fn middle_toggles_the_latch_which_is_lit_and_saved() {
    let mut player = Player::new();
    player.launch("arp").press(Middle).midi(CHORD).midi(CHORD_UP).wait(500);
    assert_eq!((player.notes(), player.gizmo.screen().get(15, 6)), (vec![60, 64, 67, 70], true));
    assert_eq!(player.power_cycled().get("arp.latch"), "on");
    assert_eq!(player.press(Middle).wait(125).sounding(), []);
}

#[test]
fn special_bypass_plays_along_with_a_latched_chord() {
    let mut player = Player::new();
    player.set("arp.latch=on").launch("arp").keys(&[40]).press(Select);
    assert!(player.heard().iter().all(|(_, bytes)| bytes[0] != 0xB0), "no all sounds off");
    assert_eq!(player.keys(&[90]).wait(200).notes(), [90, 40, 40]);
    player.press(Select).heard();
    assert_eq!(player.keys(&[50]).wait(200).notes(), [50, 50]);
}

#[test]
fn a_big_turn_of_a_knob_leads_to_tempo_or_length() {
    let mut player = Player::new();
    assert_eq!(player.launch("arp").turn(Left, 32).turn(Right, 32).shown(), "arpeggio up");
    assert_eq!(player.turn(Left, 1023).shown(), "tempo 999");
    assert_eq!(player.press(Back).turn(Right, 512).shown(), "length 50");
    assert_eq!(player.press(Select).shown(), "arpeggio up");
    assert_eq!([player.get("tempo"), player.get("length")], ["120", "50"]);
}

#[test]
fn a_pattern_is_entered_saved_and_played_after_a_power_cycle() {
    let mut player = Player::new();
    let keys = [48, 50, 50, 52, 53, 50, 52];
    assert_eq!(create(&mut player, &keys).notes(), keys, "the root is silent, and the rest echo");
    player.hold(&[Middle]).press(Middle).hold(&[Select]).choose(&["3"]).wait(200);
    assert_eq!(player.shown(), "CREATE");

    let mut player = player.power_cycled();
    player.choose(&["ARPEGGIATOR", "3"]).wait(3000 - 200 * 11).midi(CHORD).wait(1126);
    let played = [(0, 60), (1, 64), (2, 64), (3, 67), (4, 70), (5, 64), (6, 67), (9, 60)];
    assert_eq!(player.timed_notes(), played.map(|(step, key)| (3000 + 125 * step, key)));
}

#[test]
fn saving_opens_on_the_first_empty_place_and_an_empty_one_does_not_play() {
    let mut player = Player::new();
    create(&mut player, &[60]).hold(&[Select]).press(Select).wait(200).press(Back);
    assert_eq!(create(&mut player, &[60]).hold(&[Select]).shown(), "1");
    assert_eq!(Player::new().choose(&["ARPEGGIATOR", "0"]).shown(), "EMPTY");
}

#[test]
fn leaving_the_editor_asks_first() {
    let mut player = Player::new();
    assert!(create(&mut player, &[60]).press(Back).keys(&[62]).shown().starts_with("SURE?"));
    #[rustfmt::skip]
    assert_eq!([0, 1, 2, 3, 4].map(|y| player.row(y)), [
        "##.#.#.##..##.##",
        "#..#.#.#.#.#...#",
        "##.#.#.##..##.#.",
        ".#.#.#.#.#.#....",
        "##.###.#.#.##.#.",
    ]);
    assert!(player.press(Select).shown().starts_with("new arpeggio: 1 step,"));
    assert_eq!(player.press(Back).press(Back).shown(), "CREATE");
}

#[test]
fn scrolling_plays_the_note_before_the_cursor_and_ends_it() {
    let mut player = Player::new();
    create(&mut player, &[60, 62, 64]).turn(Right, 1023).heard();
    assert_eq!(player.turn(Right, 600).notes(), [62]);
    assert_eq!(player.wait(300).sounding(), []);
    assert!(player.turn(Right, 300).keys(&[70]).shown().starts_with("new arpeggio: 2 steps"));
}

#[test]
fn the_pattern_is_drawn_sparse_and_then_dense() {
    let mut player = Player::new();
    create(&mut player, &[60, 64]).hold(&[Middle]).press(Middle).keys(&[62]);
    assert_eq!(columns(&mut player, 5), [&[7][..], &[5], &[0], &[], &[6]]);
    let mut player = Player::new();
    create(&mut player, &[60, 61, 62, 63, 64, 65, 66, 67]);
    assert_eq!(columns(&mut player, 7), [&[6, 7][..], &[6], &[5, 6], &[5], &[4, 5], &[4], &[3, 4]]);
}
