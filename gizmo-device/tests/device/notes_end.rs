//! Every note that leaves gets its note-off, whatever changes in between.

use gizmo_ui::Button::{Back, Select};

use crate::player::Player;

const DOWN: &[u8] = &[0x90, 60, 100];
const UP: &[u8] = &[0x80, 60, 0];

fn assert_ends(start: &mut Player, change: impl FnOnce(&mut Player) -> &mut Player) {
    assert_eq!(start.midi(DOWN).wait(130).sounding(), [(1, 60)]);
    assert_eq!(change(start).wait(200).midi(UP).wait(200).sounding(), []);
}

fn arpeggiating() -> Player {
    let mut player = Player::new();
    player.launch("arp");
    player
}

#[test]
fn across_a_change_of_application() {
    assert_ends(&mut Player::new(), |player| player.choose(&["ARPEGGIATOR", "↑"]));
    assert_ends(&mut arpeggiating(), |player| player.press(Back));
    assert_ends(&mut arpeggiating(), |player| player.press(Back).press(Back));
}

#[test]
fn across_either_bypass() {
    assert_ends(&mut Player::new(), |player| player.hold(&[Back]));
    assert_ends(&mut arpeggiating(), |player| player.hold(&[Back]));
    assert_ends(arpeggiating().hold(&[Back]), |player| player.hold(&[Back]));
    assert_ends(&mut arpeggiating(), |player| player.press(Select));
    assert_ends(arpeggiating().press(Select), |player| player.press(Select));
}

#[test]
fn across_a_change_of_setting() {
    for change in ["out=5", "out=off", "transpose=7", "in=2", "in=off", "clock=use", "control=1"] {
        assert_ends(&mut arpeggiating(), |player| player.set(change));
    }
    assert_ends(arpeggiating().set("in=2"), |player| player.set("in=1"));
}

#[test]
fn a_pedal_that_passed_is_lifted_though_the_arpeggiator_now_takes_it() {
    let mut player = Player::new();
    player.midi(&[0xB0, 64, 127]).launch("arp").midi(&[0xB0, 64, 0]);
    assert_eq!(player.bytes(), [0xB0, 64, 127, 0xB0, 64, 0]);
}

#[test]
fn a_pedal_with_half_positions_is_lifted_all_the_way() {
    let mut player = Player::new();
    player.midi(&[0xB0, 64, 127]).launch("arp").midi(&[0xB0, 64, 96, 64, 56, 64, 16, 64, 0]);
    assert_eq!(player.bytes(), [0xB0, 64, 127, 0xB0, 64, 0]);
}

#[test]
fn sostenuto_and_hold_2_are_lifted_too() {
    for pedal in [66, 69] {
        let (down, up) = ([0xB0, pedal, 127], [0xB0, pedal, 0]);
        let both = [down, up].concat();
        assert_eq!(Player::new().midi(&down).launch("gauge").midi(&up).pedals_down(), []);
        assert_eq!(Player::new().midi(&down).launch("recorder").midi(&up).pedals_down(), []);
        assert_eq!(arpeggiating().midi(&down).set("out=2").bytes(), both);
        assert_eq!(arpeggiating().midi(&down).press(Back).bytes(), both);
        assert_eq!(arpeggiating().midi(&down).midi(&up).press(Back).bytes(), both);
    }
}

#[test]
fn a_pedal_comes_up_on_a_channel_that_the_splitter_no_longer_uses() {
    for pedal in [64, 66, 69] {
        let mut player = Player::running("split", "split.mode=left split.channel=2");
        assert_eq!(player.midi(&[0xB0, pedal, 127]).bytes(), [0xB1, pedal, 127]);
        let heard = player.set("split.channel=3").midi(&[0xB0, pedal, 0]).heard();
        assert!(heard.iter().any(|(_, bytes)| *bytes == [0xB1, pedal, 0]), "{pedal}: {heard:?}");
    }
}

#[test]
fn leaving_an_application_ends_its_own_notes_and_nothing_else() {
    let mut player = arpeggiating();
    player.set("speed=1/1").midi(&[0x90, 60, 100, 0x95, 40, 100]).wait(1).heard();
    assert_eq!(player.press(Back).bytes(), [0x80, 60, 64]);
}

#[test]
fn a_sender_that_stops_sensing_has_its_notes_released() {
    let mut player = arpeggiating();
    player.midi(&[0xFE, 0x90, 60, 100, 0x95, 40, 100]).wait(250).midi(&[0xFE]).wait(299);
    assert_eq!(player.sounding(), [(1, 60), (6, 40)]);
    assert_eq!(player.wait(4).sounding(), [(1, 60)], "the step plays out");
    assert_eq!(player.wait(125).sounding(), []);
    assert_eq!(player.midi(&[0x95, 40, 100]).wait(5000).sounding(), [(6, 40)], "sensing is over");
}

#[test]
fn an_external_clock_that_stops_or_vanishes_leaves_nothing_sounding() {
    for (last, millis) in [(&[0xFC][..], 0), (&[], 400), (&[0xFB], 400)] {
        let mut player = arpeggiating();
        assert_eq!(player.set("clock=use").midi(DOWN).clocks(3).sounding(), [(1, 60)]);
        assert_eq!(player.midi(last).wait(millis).sounding(), []);
    }
}

#[test]
fn a_swung_step_waits_for_a_clock_that_has_gone() {
    let mut unplugged = arpeggiating();
    unplugged.set("clock=use speed=1/4 swing=80").midi(&[0xFA]).midi(DOWN).clocks(26);
    let mut switched = arpeggiating();
    switched.set("swing=50").midi(DOWN).wait(150).set("clock=use");
    for mut player in [unplugged, switched] {
        assert_eq!((player.wait(2000).notes(), player.sounding()), (vec![60], vec![]));
        assert_eq!(player.clocks(1).notes(), [60]);
    }
}

#[test]
fn all_notes_off_from_the_keyboard_clears_the_chord() {
    assert_eq!(arpeggiating().midi(DOWN).wait(130).midi(&[0xB0, 123, 0]).wait(130).sounding(), []);
}

#[test]
fn all_notes_off_leaves_the_pedal_down_and_other_channels_keys_too() {
    let mut player = arpeggiating();
    player.midi(&[0xB0, 64, 127]).midi(DOWN).midi(UP).midi(&[0xB0, 123, 0]);
    assert_eq!(player.wait(130).notes(), [60, 60]);
    let mut player = arpeggiating();
    player.set("in=omni").midi(&[0x90, 60, 100, 0x91, 64, 100, 0xB0, 123, 0]);
    assert_eq!(player.wait(130).notes(), [64, 64]);
}

#[test]
fn reset_all_controllers_lifts_the_pedal_that_holds_a_chord() {
    let mut player = arpeggiating();
    assert_eq!(player.midi(&[0xB0, 64, 127]).keys(&[60]).wait(500).sounding(), [(1, 60)]);
    assert_eq!(player.midi(&[0xB0, 121, 0]).wait(130).sounding(), []);
}

#[test]
fn an_overloaded_wire_drops_notes_but_ends_all_that_it_sent() {
    let mut player = Player::on_real_cable();
    player
        .set("tempo=999 speed=1/64t arp.pattern=chord arp.octaves=3 clock=generate")
        .launch("arp");
    (40..56).for_each(|key| _ = player.midi(&[0x90, key, 100]));
    (0..2000_u32)
        .for_each(|n| _ = player.midi(&[0x91, (n / 2 % 128) as u8, 100 * (1 - n % 2) as u8]));
    player.wait(3000).gizmo.finish();
    assert_eq!(player.sounding(), []);
}
