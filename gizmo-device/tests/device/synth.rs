//! The synth helpers. Each synth's bytes are tested with its engine.

use gizmo_ui::Button::{Back, Select};

use crate::player::Player;

fn nrpn(number: u16, value: u8) -> [u8; 7] {
    [0xB0, 99, (number / 128) as u8, 98, (number % 128) as u8, 6, value]
}

fn helping(settings: &str) -> Player {
    Player::running("synth", settings)
}

#[test]
fn each_item_and_each_value_of_the_key_runs_its_helper() {
    let helpers: [(&str, &str, &[u8]); 5] = [
        ("WALDORF BLOFELD", "blofeld", &[0xF0, 0x3E, 0x13, 0x7F, 0x20, 0, 0, 10, 9, 0xF7]),
        ("KAWAI K4", "k4", &[0xF0, 0x40, 2, 0x10, 0, 4, 10, 0, 9, 0xF7]),
        ("OBERHEIM MATRIX 1000", "matrix1000", &[0xB0, 99, 0, 0xB0, 98, 79, 0xB0, 6, 0]),
        (
            "KORG MICROSAMPLER",
            "microsampler",
            &[0xF0, 0x42, 0x32, 0x7F, 0x41, 0x62, 0, 1, 0, 9, 0, 0xF7],
        ),
        ("YAMAHA TX81Z", "tx81z", &[0xF0, 0x43, 0x12, 0x12, 10, 9, 0xF7]),
    ];
    assert_eq!(Player::new().choose(&["SYNTH"]).items()[..5], helpers.map(|(item, ..)| item));
    for (item, model, expected) in helpers {
        let input = if model == "matrix1000" { &nrpn(10, 9)[..3] } else { &nrpn(10, 9) };
        let mut player = Player::new();
        assert_eq!(player.set("out=3").choose(&["SYNTH", item]).midi(input).bytes(), expected);
        assert_eq!(player.power_cycled().get("synth.model"), model);
        assert_eq!(helping(&format!("out=3 synth.model={model}")).midi(input).bytes(), expected);
    }
}

#[test]
fn everything_else_passes_unchanged() {
    let others =
        [0x90, 60, 9, 0x80, 60, 8, 0xB0, 1, 7, 0xC0, 6, 0xB1, 99, 0, 0xB1, 98, 1, 0xB1, 6, 2];
    assert_eq!(helping("out=5 transpose=7 volume=2").midi(&others).bytes(), others);
}

#[test]
fn in_bypass_an_nrpn_passes_and_is_not_converted() {
    let mut player = helping("");
    player.hold(&[Back]).bytes();
    assert_eq!(player.midi(&nrpn(1, 2)).wait(50).bytes(), [0xB0, 99, 0, 0xB0, 98, 1, 0xB0, 6, 2]);
}

#[test]
fn the_screen_shows_the_latest_value_and_selectors_reset_on_entering() {
    let mut player = helping("synth.model=k4");
    assert_eq!(player.row(2), "###.###.###.###.");
    for (number, value, shown) in [
        (100, 3, "S 3"),
        (101, 9, "D 9"),
        (102, 7, "FX 7"),
        (106, 1, "M4 1"),
        (107, 2, "VS 2"),
        (10, 100, "100"),
    ] {
        assert_eq!(player.midi(&nrpn(number, value)).shown(), format!("k4: {shown}"));
    }
    assert_eq!(player.press(Back).choose(&["KAWAI K4"]).shown(), "k4: nothing set yet");
    player.midi(&nrpn(100, 3)).press(Back).press(Select).bytes();
    assert_eq!(player.midi(&nrpn(34, 5)).bytes()[6..9], [34, 0, 5]);
}

#[test]
fn a_full_cable_of_nrpns_is_thinned_out_and_its_last_value_sent() {
    let mut player = Player::on_real_cable();
    player.launch("synth").midi(&nrpn(78, 0));
    (1..128).for_each(|value| _ = player.midi(&[6, value]));
    let sent = player.wait(200).heard();
    assert!(sent.windows(2).all(|pair| pair[1].0 - pair[0].0 == 10_240));
    assert_eq!((sent.len(), sent[8].1[8]), (9, 127));
}

#[test]
fn a_program_change_does_not_overtake_its_bank_select() {
    let mut player = Player::on_real_cable();
    player.launch("synth").midi(&nrpn(78, 0)).midi(&[0, 1, 32, 2, 0xC0, 3]);
    assert_eq!(player.wait(50).bytes()[10..], [0xB0, 0, 1, 0xB0, 32, 2, 0xC0, 3]);
}

#[test]
fn the_k4_also_takes_plain_controllers() {
    let mut player = helping("synth.model=k4-by-cc");
    let edit = |address, owner, value| [0xF0, 0x40, 0, 0x10, 0, 4, address, owner, value, 0xF7];
    assert_eq!(player.midi(&[0xB0, 10, 9]).wait(100).bytes(), edit(10, 0, 9));
    // The third source, and wave 128 + 5.
    assert_eq!(player.midi(&[0xB0, 101, 2, 100, 127, 36, 5]).wait(100).bytes(), edit(36, 5, 5));
    assert_eq!(player.midi(&[0xB0, 91, 1]).bytes(), [0xB0, 91, 1]);
}
