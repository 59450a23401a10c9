//! The controller's knobs and buttons.

use gizmo_device::Side::{Left, Right};
use gizmo_ui::Button::{Back, Middle, Select};
use gizmo_ui::{Half, text};

use crate::player::Player;

/// At Go, with `settings` that lack their leading `controller.`.
fn go(settings: &str) -> Player {
    let mut player = Player::new();
    for setting in settings.split_whitespace() {
        player.set(&format!("controller.{setting}"));
    }
    player.launch("controller");
    player
}

/// Turns the left pot, and returns the last `len` bytes that this sent.
fn turned(player: &mut Player, position: u16, len: usize) -> Vec<u8> {
    let bytes = player.turn(Left, position).wait(20).bytes();
    bytes[bytes.len() - len..].to_vec()
}

#[test]
fn the_menus() {
    let mut player = Player::new();
    let items = player.choose(&["CONTROLLER"]).items();
    assert_eq!(items[..5], ["GO", "L KNOB", "R KNOB", "M BUTTON", "R BUTTON"]);
    assert_eq!(
        player.choose(&["L KNOB"]).items().join(","),
        "OFF,CC,NRPN,RPN,PC,BEND,AFTERTOUCH,A VOLTAGE,B VOLTAGE"
    );
    assert_eq!(player.choose(&["CC"]).turn(Left, 1023).shown(), "119");
    assert_eq!(player.press(Back).choose(&["L KNOB", "RPN"]).turn(Right, 1023).shown(), "63");
}

#[test]
fn from_the_factory_nothing_is_sent() {
    let mut player = go("");
    player.turn(Left, 500).turn(Right, 500).press(Middle).press(Select);
    assert_eq!(player.bytes(), []);
    player.assert_draws(|frame| frame.word(text!("----")));
}

#[test]
fn a_knob_sends_its_ten_bits_as_each_type() {
    // 685 is 85 and five eighths: a high half of 85, and a low half of 80.
    let cases: [(_, &[u8]); 7] = [
        ("type=cc left.number=74", &[0xB0, 74, 85]),
        ("type=cc left.number=31", &[0xB0, 31, 85, 0xB0, 63, 80]),
        ("type=nrpn left.number=300", &[0xB0, 99, 2, 0xB0, 98, 44, 0xB0, 6, 85, 0xB0, 38, 80]),
        ("type=rpn left.number=1", &[0xB0, 101, 0, 0xB0, 100, 1, 0xB0, 6, 85, 0xB0, 38, 80]),
        ("type=pc", &[0xC0, 85]),
        ("type=aftertouch", &[0xD0, 85]),
        ("type=bend", &[0xE0, 80, 85]),
    ];
    for (settings, expected) in cases {
        let mut player = go(&format!("left.{settings}"));
        assert_eq!(turned(&mut player, 685, expected.len()), expected);
        if settings != "type=bend" {
            player.assert_draws(|frame| frame.half_number(Half::Right, 85));
        }
    }
}

#[test]
fn a_bend_reaches_both_ends_and_the_middle() {
    let mut player = go("left.type=bend");
    for (position, low, high, shown) in [(1023, 127, 127, 8191), (512, 0, 64, 0), (0, 0, 0, -8192)]
    {
        assert_eq!(turned(&mut player, position, 3), [0xE0, low, high]);
        player.assert_draws(|frame| frame.number(shown));
    }
}

#[test]
fn a_seven_bit_value_is_not_sent_twice_running() {
    let mut player = go("right.type=pc");
    assert_eq!(player.turn(Right, 8).wait(20).heard().pop().unwrap().1, [0xC0, 1]);
    assert_eq!(player.set("control=16").midi(&[0xBF, 15, 1, 47, 112]).wait(50).bytes(), [0xC0, 1]);
}

#[test]
fn two_fast_knobs_leave_most_of_the_wire_free_and_end_on_their_last_values() {
    let mut player = Player::on_real_cable();
    player.set("controller.left.type=nrpn controller.right.type=rpn").launch("controller");
    for step in 0..1000 {
        player.gizmo.set_pot(Left, step % 64 * 16);
        player.gizmo.set_pot(Right, step);
        player.wait(1);
    }
    assert!(player.gizmo.drain_output().count() < 3125 / 3);
    player.gizmo.set_pot(Left, 1023);
    let bytes = player.turn(Right, 0).wait(50).bytes();
    let last = |select| bytes.chunks(12).rfind(|run| run[1] == select).map(|run| (run[8], run[11]));
    assert_eq!((last(99), last(101)), (Some((127, 112)), Some((0, 0))));
}

#[test]
fn the_last_value_goes_out_even_if_back_follows_at_once() {
    let mut player = go("left.type=pc");
    player.set("control=16").hold(&[Back]).heard();
    player.midi(&[0xBF, 14, 1, 14, 2, 14, 3, 102, 1, 102, 0]);
    assert_eq!((player.bytes(), player.shown()), (vec![0xC0, 1, 0xC0, 3], "GO".into()));
}

#[test]
fn a_button_is_assigned_by_four_questions_and_toggles() {
    let mut player = Player::new();
    player.choose(&["CONTROLLER", "M BUTTON", "CC"]).turn(Left, 550).press(Select);
    assert_eq!(player.shown(), "----");
    assert_eq!(player.turn(Left, 1023).press(Select).choose(&["0"]).shown(), "M BUTTON");
    let mut player = player.power_cycled();
    player.choose(&["CONTROLLER", "GO"]).press(Middle).hold(&[Middle]).press(Middle);
    assert_eq!(player.bytes(), [0xB0, 64, 127, 0xB0, 64, 0, 0xB0, 64, 127]);
    // A pedal that is left down would hold notes for ever.
    assert_eq!(player.press(Back).bytes(), [0xB0, 64, 0]);
}

#[test]
fn back_among_the_questions_changes_nothing() {
    let mut player = Player::new();
    player.set("controller.left.type=nrpn controller.left.number=300");
    assert_eq!(player.choose(&["CONTROLLER", "L KNOB", "CC"]).press(Back).shown(), "L KNOB");
    assert_eq!(player.get("controller.left.type"), "nrpn");
    assert_eq!(player.choose(&["L KNOB", "NRPN"]).shown(), "300");
}

#[test]
fn a_button_with_no_value_skips_that_press() {
    let mut player = go("select.type=pc select.second=5");
    assert_eq!(player.press(Select).bytes(), []);
    assert_eq!(player.press(Select).press(Select).press(Select).bytes(), [0xC0, 5, 0xC0, 5]);
}

#[test]
fn middle_decrements_a_parameter_and_select_increments_it() {
    let mut player = Player::new();
    player.choose(&["CONTROLLER"]);
    for (button, word) in [("M BUTTON", "DECR"), ("R BUTTON", "INCR")] {
        player.choose(&[button, "NRPN", "2"]).turn(Left, 1023).choose(&[word, "----"]);
        player.turn(Left, 0);
    }
    let selection = [0xB0, 99, 0, 0xB0, 98, 2, 0xB0];
    assert_eq!(player.choose(&["GO"]).press(Middle).bytes(), [&selection[..], &[97, 1]].concat());
    assert_eq!(player.press(Select).bytes(), [&selection[..], &[96, 1]].concat());
    player.assert_draws(|frame| frame.word(text!("INCR")));
}

#[test]
fn a_button_bends_over_the_whole_range() {
    let mut player = go("middle.type=bend middle.first=-8192 middle.second=-1");
    player.press(Back).choose(&["M BUTTON", "BEND", "-8192", "-1", "GO"]);
    assert_eq!(player.press(Middle).press(Middle).bytes(), [0xE0, 0, 0, 0xE0, 127, 63]);
}

#[test]
fn a_number_or_value_that_the_type_lacks_sends_nothing() {
    let mut player = go("left.type=cc left.number=120 middle.type=cc middle.first=128 \
        middle.second=-5 select.type=nrpn select.first=129");
    assert_eq!(player.turn(Left, 500).press(Middle).press(Middle).press(Select).bytes(), []);
}

#[test]
fn it_sends_on_the_out_channel_in_bypass_too_and_lets_the_keyboard_pass() {
    let mut player = go("left.type=pc");
    let keyboard = [0x90, 60, 1, 0xB0, 1, 1, 0x80, 60, 0];
    assert_eq!(player.set("out=3").midi(&keyboard).bytes(), keyboard);
    assert_eq!(turned(player.hold(&[Back]), 800, 2), [0xC2, 100]);
    assert_eq!(player.set("out=off").turn(Left, 0).bytes(), []);
}

#[test]
fn a_button_that_is_assigned_anew_begins_with_its_first_value() {
    let mut player = go("middle.type=cc middle.number=80 middle.first=1 middle.second=2");
    player.press(Middle).press(Middle).press(Middle).press(Back);
    player.choose(&["M BUTTON", "CC", "81"]).press(Select).press(Select).choose(&["GO"]).heard();
    assert_eq!(player.press(Middle).bytes(), [0xB0, 81, 1]);
}

#[test]
fn a_button_plays_a_note_for_as_long_as_it_is_down() {
    let mut player = go("middle.type=note middle.number=36 middle.first=90");
    assert_eq!(player.hold(&[Middle]).events(), [(0, 0x90, 36), (600, 0x80, 36)]);
    player.gizmo.set_button(Middle, true);
    assert_eq!(player.wait(50).bytes(), [0x90, 36, 90]);
    assert_eq!(player.press(Back).launch("gauge").sounding(), []);
}

#[test]
fn a_button_can_send_its_first_value_only_while_it_is_held() {
    let mut player =
        go("select.type=cc select.number=64 select.first=127 select.second=0 select.held=on");
    player.press(Select).hold(&[Select]);
    let values = player.heard().into_iter().map(|(time, bytes)| (time / 1000, bytes[2]));
    assert_eq!(values.collect::<Vec<_>>(), [(0, 127), (60, 0), (200, 127), (800, 0)]);
}
