//! Any setting from a knob.

use gizmo_device::catalog;
use gizmo_device::image::{Image, Record};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

fn select(player: &mut Player, number: u16) -> &mut Player {
    player.midi(&[0xBF, 99, (number / 128) as u8, 98, (number % 128) as u8])
}

fn nrpn<'a>(player: &'a mut Player, key: &str, value: u16) -> &'a mut Player {
    select(player, catalog::key(key).unwrap().nrpns()[0]).midi(&[
        6,
        (value / 128) as u8,
        38,
        (value % 128) as u8,
    ])
}

fn remote() -> Player {
    let mut player = Player::new();
    player.set("control=16");
    player
}

#[test]
fn an_nrpn_gives_a_setting_its_own_number_and_is_clamped() {
    let mut player = remote();
    for (key, value, expected) in [
        ("tempo", 140, "140"),
        ("tempo", 16383, "999"),
        ("tempo", 0, "1"),
        ("transpose", 48, "-12"),
        ("speed", 16, "1/8."),
        ("effects.chain", 11, "arp"),
        ("filter.channels", 15 * 128 + 1, "16"),
    ] {
        assert_eq!(nrpn(&mut player, key, value).get(key), expected);
    }
    assert_eq!((player.wait(4000).bytes(), player.gizmo.eeprom_writes()), (vec![], 0));
}

#[test]
fn every_setting_has_an_nrpn_that_reaches_it() {
    for key in catalog::keys().filter(|key| key.name() != "control") {
        let values =
            [0, 1, 16383].map(|value| nrpn(&mut remote(), key.name(), value).get(key.name()));
        assert!(values.iter().any(|value| *value != key.default_value()), "{}", key.name());
    }
}

#[test]
fn a_high_half_waits_for_its_low_half_but_not_for_long() {
    let mut player = remote();
    assert_eq!(select(&mut player, 1000).midi(&[6, 1]).wait(2).get("tempo"), "120");
    assert_eq!(player.wait(30).get("tempo"), "128");
    assert_eq!(player.midi(&[96, 0, 96, 0, 97, 0]).get("tempo"), "129");
}

#[test]
fn a_key_right_after_a_knob_has_the_new_setting_and_a_saved_arpeggio_is_fetched() {
    let mut image = Image::blank(gizmo_device::EepromSize::Mega);
    image.write(Record::Arpeggio(0), &[2, 0, 0x11]).unwrap();
    let mut player = Player::with_memory(image.as_bytes());
    player.set("control=16").launch("arp");
    nrpn(nrpn(&mut player, "transpose", 72), "arp.pattern", 6);
    assert_eq!(player.midi(&[0x90, 60, 100, 64, 100]).wait(200).notes(), [76, 76]);
}

fn learn<'a>(player: &'a mut Player, item: &str, knob: &[u8]) -> &'a mut Player {
    player.choose(&[item]).hold(&[Middle]).midi(knob)
}

#[test]
fn a_learned_controller_spans_its_setting_writes_nothing_and_goes_no_further() {
    let mut player = Player::new();
    learn(player.choose(&["OPTIONS"]), "SWING", &[0xB2, 64, 0, 0, 1, 20, 5]);
    assert_eq!(player.midi(&[20, 127]).shown(), "swing 100");
    learn(player.press(Back), "TEMPO", &[0xB0, 21, 5]).press(Back);

    let mut player = player.power_cycled();
    player.launch("effects");
    let turned = |player: &mut Player, value| {
        player.midi(&[0xB2, 20, value, 0xB0, 21, value]);
        [player.get("swing"), player.get("tempo")]
    };
    assert_eq!(
        [0, 64, 127].map(|value| turned(&mut player, value)),
        [["0", "1"], ["50", "503"], ["100", "999"]]
    );
    assert_eq!((player.wait(4000).bytes(), player.gizmo.eeprom_writes()), (vec![], 0));
    assert_eq!(player.midi(&[0xB2, 21, 1, 0xB0, 20, 2]).bytes(), [0xB2, 21, 1, 0xB0, 20, 2]);
}

#[test]
fn six_can_be_learned_and_select_forgets_one() {
    let mut player = Player::new();
    player.choose(&["OPTIONS"]);
    for (number, item) in
        (20..).zip(["TEMPO", "NOTE SPEED", "SWING", "TRANSPOSE", "VOLUME", "LENGTH"])
    {
        learn(&mut player, item, &[0xB0, number, 0]).press(Back);
    }
    assert_eq!(learn(&mut player, "DIVIDE", &[0xB0, 30, 0]).shown(), "FULL: FORGET A KNOB FIRST");
    learn(player.press(Back).press(Back), "SWING", &[]).press(Select).press(Back);
    learn(&mut player, "DIVIDE", &[0xB0, 30, 0]).press(Back).midi(&[0xB0, 22, 127, 25, 0, 30, 127]);
    assert_eq!(["swing", "length", "divide"].map(|key| player.get(key)), ["0", "0", "16"]);
}

#[test]
fn a_released_memory_is_whole_wherever_the_power_is_cut_as_it_changes_format() {
    let released = Image::from_bytes(include_bytes!("../mega-v1.eeprom").to_vec()).unwrap();
    let others =
        |image: &Image| Vec::from_iter(image.records().skip(1).map(|record| image.read(record)));
    let settings = |image: &Image| Vec::from_iter(catalog::keys().map(|key| image.get(key.name())));
    let mut player = Player::with_memory(released.as_bytes());
    learn(player.choose(&["OPTIONS"]), "SWING", &[]);
    let mut before = released.as_bytes().to_vec();
    player.midi(&[0xB0, 20, 0]);
    for _ in 0..1500 {
        let after = player.gizmo.eeprom().to_vec();
        for address in Vec::from_iter((0..after.len()).filter(|&at| before[at] != after[at])) {
            for torn in [0x00, 0x3C, 0xFF, after[address]] {
                before[address] = torn;
                let cut = Image::from_bytes(before.clone()).unwrap();
                assert!(
                    others(&cut) == others(&released) && settings(&cut) == settings(&released),
                    "{address}"
                );
            }
        }
        player.wait(1);
    }
    assert_eq!((released.as_bytes()[2], before[2]), (0x1E, 0x2D));
    assert_eq!(Player::with_memory(&before).midi(&[0xB0, 20, 127]).get("swing"), "100");
}
