//! What the root menu and the Control channel reach directly, and the options about that.

use gizmo_apps::sequencer::Layout;
use gizmo_device::Side::{Left, Right};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;
use crate::slots::{memory_with, one_note};

#[test]
fn merge_generates_in_bypass_too() {
    for (mode, clocks) in [("generate", 0), ("merge", 48)] {
        let mut player = Player::new();
        player.set(&format!("clock={mode}")).hold(&[Back]).heard();
        assert_eq!(player.wait(1000).bytes(), vec![0xF8; clocks]);
    }
}

#[test]
fn the_transport_holds_work_in_the_root_menu() {
    let mut player = Player::new();
    player.set("clock=generate").hold(&[Middle]).hold(&[Middle]).hold(&[Select]).hold(&[Select]);
    let transport = player.bytes().into_iter().filter(|&byte| byte != 0xF8);
    assert_eq!(transport.collect::<Vec<_>>(), [0xFC, 0xFA, 0xFC, 0xFB]);
}

#[test]
fn the_right_pot_of_the_root_menu_sends_in_to_a_channel() {
    let mut player = Player::new();
    player.turn(Right, 1023).wait(4000).midi(&[0x90, 60, 100, 0x91, 61, 100, 0xB0, 1, 2]);
    assert_eq!(player.bytes(), [0x9F, 60, 100, 0x91, 61, 100, 0xBF, 1, 2]);
    player.turn(Right, 0).midi(&[0x80, 60, 0, 0x81, 61, 0]);
    assert_eq!((player.sounding(), player.get("route")), (vec![], "off".into()));
}

#[test]
fn a_shortcut_closes_by_itself_only_with_auto_return() {
    for (setting, shown) in [("off", "arp.octaves 6"), ("2", "arpeggio up")] {
        let mut player = Player::running("arp", &format!("control=16 auto-return={setting}"));
        assert_eq!(player.remote(30, 127).wait(1900).shown(), "arp.octaves 6");
        assert_eq!(
            (player.wait(200).shown(), player.get("arp.octaves")),
            (shown.into(), "6".into())
        );
    }
}

#[test]
fn controller_10_and_nrpn_10_step_back_through_a_menu() {
    let mut player = Player::new();
    assert_eq!(player.set("control=16").remote(10, 127).remote(10, 0).shown(), "OPTIONS");
    assert_eq!(player.midi(&[0xBF, 99, 0, 98, 10, 6, 127]).shown(), "SCENES");
}

#[test]
fn a_slow_menu_scrolls_at_half_the_speed() {
    let frame =
        |delay: &str, millis: u64| Player::new().set(delay).press(Middle).wait(860 + millis).row(2);
    assert_eq!(frame("menu-delay=slow", 1230), frame("menu-delay=1", 615));
    assert_ne!(frame("menu-delay=slow", 615), frame("menu-delay=1", 615));
}

#[test]
fn a_slot_is_emptied_from_the_panel_once_the_player_is_sure() {
    let sequence = one_note(Layout::Steps16, 60);
    for (answer, is_kept) in [(Back, true), (Select, false)] {
        let mut player = Player::with_memory(&memory_with(4096, &[&sequence.as_bytes()[..]; 2]));
        player.choose(&["OPTIONS", "FREE A SLOT"]).turn(Left, 150).press(Select).press(answer);
        let mut gizmo = player.power_cycled().gizmo;
        assert_eq!(
            [0, 1].map(|slot| gizmo.launch("sequencer", Some(slot)).is_ok()),
            [true, is_kept]
        );
    }
}
