//! The keyboard splitter.

use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

fn splitting(settings: &str) -> Player {
    Player::running("split", &format!("split.channel=2 {settings}"))
}

#[test]
fn it_is_set_up_by_buttons_and_keys_and_remembered() {
    let mut player = Player::new();
    player.choose(&["SPLIT"]);
    assert_eq!(player.shown(), "split at C4, controls go right");
    player.press(Select).keys(&[48]).press(Middle).keys(&[70]);
    assert_eq!(player.notes(), [], "the prompts take their keys silently");
    player.hold(&[Select]).choose(&["split.channel 3"]).hold(&[Middle]);

    let mut player = player.power_cycled();
    assert_eq!(
        player.choose(&["SPLIT"]).shown(),
        "right from C3, left up to Bb4, controls go left"
    );
    player.midi(&[0x90, 47, 1, 48, 2, 71, 3, 0xC0, 4]);
    assert_eq!(player.bytes(), [0x92, 47, 1, 0x90, 48, 2, 0x92, 48, 2, 0x90, 71, 3, 0xC2, 4]);
}

#[test]
fn every_prompt_can_be_backed_out_of() {
    let mut player = splitting("");
    player.press(Select).press(Back).press(Middle).press(Back);
    player.hold(&[Select]).press(Middle).press(Back).keys(&[40]);
    assert_eq!(
        ["split.a", "split.b", "split.channel"].map(|key| player.get(key)),
        ["60", "off", "2"]
    );

    player.set("split.b=72").press(Middle);
    assert_eq!(player.row(2), "###.###.###.###.");
    assert_eq!(player.press(Back).get("split.b"), "72");
    assert_eq!(player.press(Middle).press(Select).shown(), "split at C4, controls go right");
}

#[test]
fn the_screen_shows_the_notes_and_the_side_with_the_controls() {
    let mut player = splitting("split.b=36");
    assert_eq!(player.row(6), "######..####....");
    assert_eq!(&player.row(7)[..8], ".......#");
    assert_eq!(&player.hold(&[Middle]).row(7)[..8], "#.......");
    assert_eq!(player.hold(&[Middle]).shown(), "fade");
    assert_eq!(player.keys(&[60]).shown(), "fade, velocity 100");
    assert_eq!(player.hold(&[Middle]).get("split.mode"), "right");
    assert_eq!(player.hold(&[Middle]).hold(&[Middle]).shown(), "fade");
}

#[test]
fn the_split_is_by_the_key_played_and_not_by_its_transposition() {
    let mut player = splitting("transpose=12 volume=1/2 out=5");
    assert_eq!(player.midi(&[0x90, 59, 100, 60, 100]).bytes(), [0x91, 71, 50, 0x94, 72, 50]);
}

#[test]
fn other_channels_and_system_messages_pass_once() {
    let input = [0x93, 30, 100, 0xF8, 0xF2, 1, 2, 0xF0, 1, 0xF7];
    assert_eq!(splitting("").midi(&input).bytes(), input);
}

#[test]
fn with_out_off_only_the_left_plays() {
    assert_eq!(splitting("out=off").midi(&[0x90, 59, 9, 60, 9, 0xC0, 1]).bytes(), [0x91, 59, 9]);
}

#[test]
fn held_notes_end_where_they_went() {
    let mut player = splitting("split.b=72");
    player.midi(&[0x90, 50, 100, 65, 100]);
    assert_eq!(player.sounding(), [(1, 65), (2, 50), (2, 65)]);
    player.press(Select).keys(&[30]).hold(&[Select]).press(Middle).midi(&[0x80, 50, 0]);
    assert_eq!(player.sounding(), [(1, 65), (2, 65)]);
    assert_eq!(player.press(Select).press(Back).sounding(), []);
}
