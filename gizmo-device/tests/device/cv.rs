//! Control voltage and gate. The firmware's tests cover their order in time.

use gizmo_device::Dac;
use gizmo_device::Side::{Left, Right};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

/// The splitter plays every key on the Out channel, or below `split.a` on channel 2.
fn playing(settings: &str) -> Player {
    Player::running("split", &format!("cv=velocity split.a=0 split.channel=2 {settings}"))
}

/// DAC A, DAC B and the gate.
fn outputs(player: &Player) -> (u16, u16, bool) {
    (player.gizmo.dac(Dac::A), player.gizmo.dac(Dac::B), player.gizmo.gate())
}

#[test]
fn the_option_steps_through_its_labels_and_is_saved() {
    let mut player = Player::new();
    player.choose(&["OPTIONS"]).step_to("MENU DELAY").press(Middle);
    for (label, value) in
        [("CV+VELOCITY", "velocity"), ("CV+AFTERTOUCH", "aftertouch"), ("NO CV", "off")]
    {
        assert_eq!(player.shown(), label);
        assert_eq!(player.press(Select).power_cycled().get("cv"), value);
    }
}

#[test]
fn a_volt_an_octave_before_transpose_and_volume() {
    let mut player = playing("transpose=60 volume=1/8");
    let codes = [(36, 0), (37, 68), (48, 819), (60, 1638), (72, 2457), (84, 3276), (96, 4095)];
    for (note, code) in codes {
        assert_eq!(outputs(player.midi(&[0x90, note, 127])), (code, 4095, true));
        assert_eq!(outputs(player.midi(&[0xE0, 0, 0, 0xD0, 1])), (code, 4095, true));
        assert_eq!(outputs(player.midi(&[0x80, note, 0])), (code, 0, false));
    }
}

#[test]
fn the_last_note_wins_and_none_is_returned_to() {
    let mut player = playing("");
    assert_eq!(outputs(player.midi(&[0x90, 48, 1, 60, 1, 72, 64, 60, 0])), (2457, 2063, true));
    assert_eq!(outputs(player.midi(&[0x90, 72, 0])), (2457, 0, false));
}

#[test]
fn aftertouch_of_either_kind_takes_the_place_of_velocity() {
    let mut player = playing("cv=aftertouch");
    assert_eq!(outputs(player.midi(&[0x90, 48, 100])), (819, 0, true));
    assert_eq!(outputs(player.midi(&[0xD0, 127])), (819, 4095, true));
    assert_eq!(outputs(player.midi(&[0xA0, 48, 64])), (819, 2063, true));
    assert_eq!(outputs(player.midi(&[0x80, 48, 0])), (819, 0, false));
}

#[test]
fn notes_out_of_range_on_other_channels_or_only_passing_give_none() {
    const NONE: (u16, u16, bool) = (0, 0, false);
    assert_eq!(outputs(playing("").midi(&[0x90, 35, 1, 97, 1, 0x91, 60, 1])), NONE);
    assert_eq!(outputs(playing("split.a=61").midi(&[0x90, 60, 1])), NONE);
    assert_eq!(outputs(playing("cv=off").midi(&[0x90, 60, 1])), NONE);
    assert_eq!(outputs(playing("").hold(&[Back]).midi(&[0x90, 60, 1])), NONE);
    assert_eq!(outputs(playing("").press(Back).midi(&[0x90, 60, 1])), NONE);
}

#[test]
fn the_gate_falls_whatever_changes_under_a_held_key() {
    let changes: [fn(&mut Player) -> &mut Player; 6] = [
        |player| player.press(Back),
        |player| player.hold(&[Back]),
        |player| player.set("cv=off"),
        |player| player.set("in=5"),
        |player| player.set("out=5").midi(&[0x80, 60, 0]),
        |player| player.midi(&[0xFE]).wait(400),
    ];
    for change in changes {
        assert_eq!(outputs(change(playing("").midi(&[0x90, 60, 1]))), (1638, 0, false));
    }
}

#[test]
fn the_controller_sets_either_voltage_and_leaves_it_free_afterwards() {
    let mut player = Player::new();
    player.set("controller.left.type=a-voltage controller.right.type=b-voltage out=off");
    player.set("controller.select.type=b-voltage controller.select.first=100").launch("controller");
    assert_eq!(outputs(player.turn(Right, 300).turn(Left, 1023)), (4092, 1200, false));
    player.assert_draws(|frame| frame.number(4092));
    assert_eq!(outputs(player.press(Select)), (4092, 3200, false));
    assert_eq!(player.bytes(), []);
    player.set("out=1 cv=velocity").launch("split");
    assert_eq!(outputs(player.midi(&[0x90, 60, 127])), (1638, 4095, true));
}

#[test]
fn an_envelope_sets_a_voltage_from_all_its_bits() {
    let mut player = Player::new();
    player.set("controller.screen=wave wave.type=b-voltage wave.length1=16 wave.value2=1");
    assert_eq!(outputs(player.launch("controller").midi(&[0x90, 60, 1]).wait(505)), (0, 16, false));
    assert_eq!(outputs(player.wait(1000)), (0, 32, false));
}
