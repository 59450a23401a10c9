//! Saving and recalling scenes.

use gizmo_apps::sequencer::Layout;
use gizmo_device::image::{Image, Record, Scene, SceneError};
use gizmo_device::sim::{Cable, Simulator};
use gizmo_device::{EepromSize, catalog};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;
use crate::slots::{filled, memory_with, one_note};

fn scene(app: &str, slot: Option<u8>, settings: &str) -> Scene {
    let pairs = settings.split_whitespace().filter_map(|pair| pair.split_once('='));
    let mut scene = Scene::default();
    (scene.app, scene.slot) = (Some(app.into()), slot);
    scene.settings = pairs.map(|(key, value)| (key.into(), value.into())).collect();
    scene
}

/// Scene 0 is an arpeggio under a lead, 1 chords, and 4 the sequence in slot 0.
pub fn set_list() -> Image {
    let memory = memory_with(4096, &[one_note(Layout::default(), 36).as_bytes()]);
    let mut image = Image::from_bytes(memory).unwrap();
    image.set("control", "16").unwrap();
    image.set("clock", "generate").unwrap();
    image.write_scene(0, &scene("effects", None, "effects.chain=zone,arp")).unwrap();
    image.write_scene(1, &scene("effects", None, "effects.chain=chord out=2")).unwrap();
    image.write_scene(4, &scene("sequencer", Some(0), "transpose=2")).unwrap();
    image
}

fn memory(player: &mut Player) -> Image {
    Image::from_bytes(player.wait(3000).gizmo.eeprom().into()).unwrap()
}

#[test]
fn a_program_change_swaps_scenes_in_mid_phrase_with_no_hung_note_and_no_stumble() {
    let mut player = Player::with_memory(set_list().as_bytes());
    player.midi(&[0xCF, 0, 0xB0, 64, 127, 0x90, 48, 100, 52, 100, 72, 100]).wait(200);
    player.midi(&[0xCF, 1, 0x90, 62, 100]);
    assert_eq!(
        (player.sounding(), player.pedals_down()),
        (vec![(2, 62), (2, 65), (2, 69)], vec![])
    );
    let heard = player.midi(&[0xCF, 4, 0x90, 72, 100, 72, 0]).wait(1801).heard();
    let times = |status| {
        Vec::from_iter(heard.iter().filter(|(_, bytes)| bytes[0] == status).map(|(at, _)| *at))
    };
    assert_eq!(times(0xF8), Vec::from_iter((0..=96).map(|pulse| pulse * 125_000 / 6)));
    assert_eq!(heard.last().unwrap(), &(2_000_000, vec![0x90, 38, 100]));
    assert_eq!((times(0xCF), player.gizmo.eeprom_writes()), (vec![], 0));
}

#[test]
fn a_program_change_passes_if_there_is_no_such_scene() {
    let mut player = Player::with_memory(set_list().as_bytes());
    player.midi(&[0xCF, 2, 0, 9, 100, 0xCE, 0]);
    assert_eq!(player.bytes(), [0xCF, 2, 0xCF, 9, 0xCF, 100, 0xCE, 0]);
}

#[test]
fn nine_are_saved_from_the_panel_in_three_slots_and_come_back() {
    let mut player = Player::new();
    for number in 0..9 {
        player
            .set(&format!("swing={number} brightness=9"))
            .launch(["arp", "thru", "split"][number % 3]);
        (0..2).for_each(|_| _ = player.press(Back));
        player
            .choose(&["SCENES", "SAVE", &format!("save scene {number}: empty")])
            .wait(1000)
            .press(Back);
    }
    let image = memory(&mut player);
    assert_eq!(
        image
            .records()
            .filter(|&record| image.read(record) != gizmo_device::image::Contents::Empty)
            .count(),
        3
    );
    let mut player = Player::with_memory(image.as_bytes());
    player.choose(&["SCENES", "RECALL", "recall scene 7"]);
    assert_eq!(
        [player.shown(), player.get("swing"), player.get("brightness")],
        ["thru is playing", "7", "4"]
    );
}

#[test]
fn one_can_be_saved_while_it_plays_and_replacing_one_asks_first() {
    let mut player = Player::with_memory(set_list().as_bytes());
    player.midi(&[0xCF, 4]).set("tempo=90").hold(&[Select]).choose(&[
        "OPTIONS",
        "SCENES",
        "SAVE",
        "save scene 0",
    ]);
    assert!(player.shown().starts_with("SURE?"));
    let saved = memory(player.press(Select)).scene(0).unwrap();
    assert_eq!(saved, scene("sequencer", Some(0), "tempo=90 clock=generate transpose=2"));
    assert!(player.notes().len() > 2);
}

#[test]
fn a_scene_holds_every_setting_at_once() {
    let is_the_boxs = |name: &str| {
        ["control", "brightness", "menu-delay", "start.scene", "auto-return", "route"]
            .contains(&name)
            || name.starts_with("ports.")
    };
    let mut all = scene("thru", None, "");
    for key in
        catalog::keys().filter(|key| !is_the_boxs(key.name()) && !key.name().starts_with("example"))
    {
        let numbers =
            ["16383", "255", "111", "63", "23", "11", "6", "4", "2", "1"].map(String::from);
        let mut values = numbers.into_iter().chain(key.words().into_iter().rev());
        let takes = |value: &String| {
            let mut image = Image::blank(EepromSize::Mega);
            image.set(key.name(), value).is_ok()
                && image.get(key.name()).unwrap() == *value
                && *value != key.default_value()
        };
        all.settings.push((key.name().into(), values.find(takes).unwrap()));
    }
    all.settings
        .iter_mut()
        .filter(|(key, _)| key == "thru.chord")
        .for_each(|(_, notes)| *notes = "101,103,105,107,109,111,113,115".into());
    let mut image = Image::blank(EepromSize::Mega);
    (0..9).for_each(|number| _ = image.write_scene(number, &all).unwrap());
    assert!((0..9).all(|number| image.scene(number).unwrap() == all));
}

#[test]
fn the_start_scene_is_running_after_power_up() {
    let mut image = set_list();
    image.set("start.scene", "1").unwrap();
    let mut player = Player::of(Simulator::power_on(image.into_bytes(), Cable::Real, &[]).unwrap());
    assert_eq!(player.wait(2100).keys(&[60]).notes(), [60, 64, 67]);
}

#[test]
fn one_whose_slot_is_empty_or_something_else_says_so_and_changes_nothing() {
    for (contents, notice) in
        [(&[][..], "ITS SLOT IS EMPTY"), (&[6, 1], "ITS SLOT HOLDS SOMETHING ELSE")]
    {
        let mut image = set_list();
        image.write(Record::Slot(0), contents).unwrap();
        let mut player = Player::with_memory(image.as_bytes());
        player.midi(&[0xCF, 1, 0x90, 60, 100, 0xCF, 4]);
        assert_eq!(
            [player.shown(), player.get("out"), player.get("transpose")],
            [notice, "2", "0"]
        );
        assert_eq!(player.sounding().len(), 3);
    }
}

#[test]
fn a_damaged_one_is_reported_and_never_recalled() {
    let mut bytes = set_list().into_bytes();
    bytes[577 + 8 * 391 + 6] ^= 1;
    let mut player = Player::with_memory(&bytes);
    assert_eq!(player.shown(), "SLOT DAMAGED");
    assert_eq!(player.gizmo.recall(0), Err(SceneError::Damaged));
    player.press(Back).choose(&["SCENES", "RECALL"]).press(Select);
    assert_eq!((player.shown(), player.gizmo.running()), ("SCENE DAMAGED".into(), None));
}

#[test]
fn a_sequence_that_has_never_been_saved_is_not_lost_to_a_foot_switch() {
    let mut player = Player::with_memory(set_list().as_bytes());
    assert_eq!(player.launch("sequencer").midi(&[0xCF, 0]).gizmo.running(), Some("effects"));
    player.launch("sequencer").keys(&[60]).midi(&[0xCF, 0]);
    assert_eq!(
        (player.shown(), player.gizmo.running()),
        ("SAVE OR LEAVE FIRST".into(), Some("sequencer"))
    );
}

#[test]
fn with_every_slot_full_it_says_what_must_be_freed() {
    let full = memory_with(4096, &[&filled(Layout::default(), 1).as_bytes()[..]; 9]);
    let mut player = Player::with_memory(&full);
    player.choose(&["SCENES", "SAVE"]).press(Select);
    assert_eq!((player.shown(), player.gizmo.eeprom()), ("FULL: FREE A SLOT".into(), &full[..]));
    player.press(Back).choose(&["FREE A SLOT"]).press(Middle);
    assert_eq!(player.shown(), "free slot 1: a sequence");
    player.press(Select).press(Select).choose(&["SAVE"]).press(Select).wait(1000).press(Back);
    assert_eq!(player.choose(&["STEP SEQUENCER"]).press(Middle).shown(), "load slot 1: scenes");
}

#[test]
fn a_power_cut_while_saving_leaves_the_old_scene_or_the_new() {
    let old = set_list();
    let mut player = Player::with_memory(old.as_bytes());
    player.set("tempo=77 lfo.cc=9").launch("arp").hold(&[Select]).choose(&[
        "OPTIONS",
        "SCENES",
        "SAVE",
        "save scene 1",
    ]);
    player.gizmo.set_button(Select, true);
    player.wait(60).gizmo.set_button(Select, false);
    let mut seen = Vec::from_iter((0..500).map(|_| {
        let cut = Image::from_bytes(player.wait(1).gizmo.eeprom().into()).unwrap();
        assert_eq!(cut.scene(0), old.scene(0));
        cut.scene(1).unwrap()
    }));
    seen.dedup();
    assert_eq!(
        seen,
        [old.scene(1).unwrap(), scene("arp", None, "tempo=77 clock=generate lfo.cc=9")]
    );
}
