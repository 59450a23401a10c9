//! Booting, the root menu and the options.

use gizmo_device::Side::{Left, Right};
use gizmo_device::catalog;
use gizmo_device::sim::{Cable, Simulator};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

#[test]
fn midi_passes_during_the_two_seconds_of_the_boot_screen() {
    let mut player =
        Player::of(Simulator::power_on(vec![0xFF; 4096], Cable::Instant, &[]).unwrap());
    assert_eq!(player.wait(1000).keys(&[60]).press(Select).notes(), [60]);
    assert_eq!(player.wait(750).shown(), "starting");
    assert_eq!(player.wait(20).shown(), "ARPEGGIATOR");
    assert_eq!(player.gizmo.eeprom_writes(), 0);
}

#[test]
fn the_options_are_in_the_manuals_order() {
    let mut items = Player::new().choose(&["OPTIONS"]).items();
    assert!(items.pop().unwrap().contains("SEAN LUKE"));
    items.truncate(14);
    assert_eq!(
        items.join(","),
        "TEMPO,NOTE SPEED,SWING,TRANSPOSE,VOLUME,LENGTH,IN MIDI,OUT MIDI,CONTROL MIDI,CLOCK,DIVIDE,\
         CLICK,BRIGHTNESS,MENU DELAY"
    );
}

#[test]
fn the_factory_defaults() {
    let player = Player::new();
    let expected = "tempo=120 speed=1/16 swing=0 length=100 clock=ignore divide=off click=off in=1 out=1 \
        control=off transpose=0 volume=1 brightness=4 menu-delay=1 arp.octaves=0 arp.velocity=free \
        arp.latch=off";
    for (key, value) in expected.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        assert_eq!(player.get(key), value, "{key}");
    }
}

#[test]
fn the_footer_numbers_the_item_on_show_and_keeps_it_inside() {
    let mut player = Player::new();
    assert_eq!(&player.row(7)[9..15], "#.....");
    assert_eq!(&player.press(Middle).row(7)[9..15], "##....");
    assert_eq!(
        &player.turn(Left, 1023).turn(Left, 0).press(Select).press(Middle).row(7)[9..15],
        "#....."
    );
}

#[test]
fn a_list_opens_on_its_value_acts_at_once_and_back_restores() {
    let mut player = Player::new();
    assert_eq!(player.turn(Left, 1023).choose(&["OPTIONS", "BRIGHTNESS"]).shown(), "brightness 4");
    assert_eq!(player.turn(Left, 600).gizmo.brightness(), 10);
    assert_eq!((player.press(Back).shown(), player.gizmo.brightness()), ("BRIGHTNESS".into(), 4));
    assert_eq!(player.wait(1000).gizmo.eeprom_writes(), 0);
}

#[test]
fn the_right_pot_fine_tunes_the_tempo_and_select_saves_it() {
    let mut player = Player::new();
    // 1 + 512 x 999 / 1024 is 500, and 600 / 8 - 64 is 11.
    player.choose(&["OPTIONS", "TEMPO"]).turn(Left, 512).turn(Right, 600).press(Select);
    assert_eq!(player.power_cycled().get("tempo"), "511");
}

#[test]
fn middle_taps_the_tempo() {
    let mut player = Player::new();
    player.choose(&["OPTIONS", "TEMPO"]).press(Middle).wait(800).press(Middle);
    assert_eq!(player.shown(), "tempo 60");
}

#[test]
fn click_asks_for_a_note_silently_and_then_offers_no_click() {
    let mut player = Player::new();
    player.choose(&["OPTIONS", "CLICK"]).midi(&[0xB0, 1, 1, 0x90, 37, 90]);
    assert_eq!((player.bytes(), player.shown()), (vec![], "NO CLICK".into()));
    let again = player.power_cycled();
    assert_eq!([again.get("click"), again.get("click.velocity")], ["37", "90"]);
    assert_eq!(player.press(Select).get("click"), "off");
}

#[test]
fn text_scrolls_after_the_menu_delay() {
    for (delay, still_for) in [("0", 0), ("1/3", 333), ("1", 1000), ("never", 3_000_000)] {
        let mut player = Player::new();
        let first = player.set(&format!("menu-delay={delay}")).row(0);
        assert_eq!(player.wait(still_for + 71).row(0), first);
        assert_eq!(player.wait(1).row(0) == first, delay == "never");
    }
}

#[test]
fn every_key_takes_its_own_default_and_words() {
    let mut player = Player::new();
    for key in catalog::keys() {
        for value in key.words().into_iter().chain([key.default_value()]) {
            assert_eq!(player.set(&format!("{}={value}", key.name())).get(key.name()), value);
        }
    }
}

#[test]
fn a_bad_value_is_refused_with_the_choices() {
    let mut gizmo = Simulator::new(Cable::Instant);
    for (key, value, choices) in [
        ("in", "17", "off, 1-16, omni (or all)"),
        ("in", "0", "off, 1-16, omni (or all)"),
        ("out", "0", "off, 1-16, same"),
        ("transpose", "61", "-60 to 60"),
        ("clock", "2", "use, consume, ignore, generate, block, merge"),
    ] {
        let message = gizmo.set(key, value).unwrap_err().to_string();
        assert_eq!(message, format!("{key} can't be {value:?}; it takes {choices}"));
    }
}

#[test]
fn a_value_can_be_given_as_the_display_shows_it() {
    for (typed, value) in [("in=ALLC", "omni"), ("in=all", "omni"), ("in=----", "off")] {
        assert_eq!(Player::new().set(typed).get("in"), value);
    }
}
