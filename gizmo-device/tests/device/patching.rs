//! Playing along through the chain, MPE, scales, note values, arpeggio orders and free allocation.

use gizmo_apps::sequencer::Layout;
use gizmo_device::EepromSize;
use gizmo_device::image::{Image, Record};
use gizmo_ui::Button::{Middle, Select};

use crate::player::Player;
use crate::slots::{memory_with, one_note};

const FOUR_KEYS: [u8; 9] = [0x90, 60, 10, 64, 20, 67, 30, 71, 40];

fn over_a_sequence(settings: &str) -> Player {
    let memory = memory_with(4096, &[one_note(Layout::default(), 36).as_bytes()]);
    let mut player = Player::with_memory(&memory);
    player.set(settings).gizmo.launch("sequencer", Some(0)).unwrap();
    player.hold(&[Middle, Select]).wait(1260).heard();
    player
}

#[test]
fn keys_over_a_sequence_go_through_the_chain_and_the_sequence_does_not() {
    let mut player =
        over_a_sequence("effects.chain=arp,triad triad.bass=off effects.play-along=on");
    assert_eq!(
        player.midi(&[0x90, 60, 100, 62, 100]).wait(200).notes(),
        [36, 60, 64, 67, 62, 66, 69]
    );
    assert_eq!(player.midi(&[0x90, 60, 0, 62, 0]).wait(200).sounding(), []);
    let mut player = over_a_sequence("effects.chain=arp");
    assert_eq!(player.midi(&[0x90, 60, 100, 62, 100]).wait(200).notes(), [60, 62, 36]);
}

#[test]
fn so_do_keys_over_a_latched_arpeggio() {
    let settings = "arp.latch=on speed=1/1 effects.chain=chord effects.play-along=on";
    let mut player = Player::running("arp", settings);
    player.keys(&[36]).press(Select);
    assert_eq!(player.keys(&[62]).notes(), [36, 62, 65, 69]);
    assert_eq!(player.sounding(), [(1, 36)]);
}

#[test]
fn an_mpe_keyboard_keeps_its_channels() {
    let set_up = [0xB0, 101, 0, 0xB0, 100, 6, 0xB0, 6, 15];
    let expression = [0xE1, 0, 70, 0xD1, 50, 0xB1, 74, 9, 0xE2, 0, 60];
    for (app, settings) in
        [("arp", ""), ("split", "split.mode=left"), ("thru", ""), ("effects", "effects.chain=arp")]
    {
        let mut player = Player::running(app, &format!("in=omni out=same {settings}"));
        assert_eq!(player.midi(&set_up).bytes(), set_up, "{app}");
        assert_eq!(player.midi(&expression).bytes(), expression, "{app}");
        player.midi(&[0x91, 60, 100, 0x92, 64, 100]).wait(200);
        assert_eq!(player.messages(0x90), [[0x91, 60, 100], [0x92, 64, 100]], "{app}");
        assert_eq!(player.midi(&[0x81, 60, 0, 0x82, 64, 0]).wait(200).sounding(), [], "{app}");
    }
}

#[test]
fn a_key_on_the_followed_channel_sets_the_root_and_is_not_heard() {
    let mut player = Player::running("effects", "effects.chain=chord scale.follow=2");
    player.midi(&[0x91, 38, 100, 38, 0, 0x90, 62, 100]);
    assert_eq!(player.bytes(), [0x90, 62, 100, 0x90, 66, 100, 0x90, 69, 100]);
    assert_eq!(
        (player.get("scale.root"), player.wait(1000).gizmo.eeprom_writes()),
        ("D".into(), 0)
    );
}

#[test]
fn there_are_three_more_scales() {
    let notes = |settings: &str| {
        let mut player = Player::running("effects", &format!("effects.chain=scale {settings}"));
        let mut notes = player.keys(&Vec::from_iter(60..72)).notes();
        notes.dedup();
        notes
    };
    assert_eq!(notes("scale.kind=whole-tone"), [60, 62, 64, 66, 68, 70]);
    assert_eq!(notes("scale.kind=melodic-minor"), [60, 62, 63, 65, 67, 69, 71]);
    assert_eq!(notes("scale.kind=user scale.user=1,5,7,10"), [60, 61, 65, 67, 70]);
}

#[test]
fn a_dotted_eighth_is_18_pulses_and_a_triplet_quarter_16() {
    for (value, millis) in [("1/8.", 360), ("1/4t", 320)] {
        let mut arp = Player::running("arp", &format!("tempo=125 speed={value}"));
        assert_eq!(
            arp.midi(&[0x90, 60, 100]).wait(800).timed_notes(),
            [0, millis, 2 * millis].map(|at| (at, 60))
        );
        let mut echo =
            Player::running("effects", &format!("tempo=125 effects.chain=echo echo.delay={value}"));
        assert_eq!(
            echo.wait(20).keys(&[60]).wait(400).timed_notes(),
            [(20, 60), (20 + millis, 60)]
        );
    }
}

#[test]
fn what_an_uno_lacks_reads_there_as_the_default() {
    let mut mega = Image::blank(EepromSize::Mega);
    let settings = [("speed", "1/4t"), ("arp.pattern", "thumb"), ("effects.chain", "lfo")];
    settings.iter().for_each(|(key, value)| mega.set(key, value).unwrap());
    let gizmo_device::image::Contents::Data(options) = mega.read(Record::Options) else { panic!() };
    let mut uno = Image::blank(EepromSize::Uno);
    uno.write(Record::Options, &options).unwrap();
    assert_eq!(settings.map(|(key, _)| uno.get(key).unwrap()), ["1/16", "up", "off"]);
}

#[test]
fn the_later_orders() {
    let played = |order: &str| {
        Player::running("arp", &format!("arp.pattern={order}")).midi(&FOUR_KEYS).wait(1100).notes()
    };
    assert_eq!(played("down-up"), [71, 67, 64, 60, 64, 67, 71, 67, 64]);
    assert_eq!(played("converge"), [60, 71, 64, 67, 60, 71, 64, 67, 60]);
    assert_eq!(played("thumb"), [60, 64, 60, 67, 60, 71, 60, 64, 60]);
    assert_eq!(played("up-down-plus"), [60, 64, 67, 71, 72, 71, 67, 64, 60]);
    assert_eq!(played("up-down-plus arp.octaves=1")[7..], [83, 84]);
    assert_eq!(played("chord-hold"), [60, 64, 67, 71]);
    for order in ["down-up", "converge", "thumb", "walk"] {
        let mut player = Player::running("arp", &format!("arp.pattern={order}"));
        assert_eq!(player.midi(&[0x90, 60, 100]).wait(300).notes(), [60; 3], "{order}");
    }
}

#[test]
fn a_walk_goes_to_a_neighbour_each_time_and_everywhere_in_the_end() {
    let notes = Player::running("arp", "arp.pattern=walk").midi(&FOUR_KEYS).wait(8000).notes();
    let places =
        Vec::from_iter(notes.iter().map(|note| [60, 64, 67, 71].binary_search(note).unwrap()));
    assert!(places.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1));
    assert!(places.contains(&3) && places.windows(3).any(|run| run == [1, 2, 1]));
}

#[test]
fn a_held_chord_lasts_as_long_as_its_keys_or_with_the_latch_until_the_next() {
    let mut player = Player::running("arp", "arp.pattern=chord-hold length=10");
    player.midi(&[0x90, 60, 100, 64, 100]).wait(1050).midi(&[0x90, 60, 0, 67, 100]).wait(1000);
    assert_eq!((player.notes(), player.sounding()), (vec![60, 64, 67], vec![(1, 64), (1, 67)]));
    player.set("arp.latch=on").midi(&[0x90, 64, 0, 67, 0]).wait(1000);
    assert_eq!(player.sounding(), [(1, 64), (1, 67)]);
    assert_eq!(player.keys(&[64]).wait(1000).notes(), [64]);
    assert_eq!(player.sounding(), [(1, 64)]);
}

#[test]
fn each_note_can_have_its_own_keys_velocity() {
    let notes = Player::running("arp", "arp.velocity=each arp.octaves=1")
        .midi(&FOUR_KEYS)
        .wait(700)
        .messages(0x90);
    assert!(notes.iter().map(|note| note[2]).eq([10, 20, 30, 40, 10, 20]));
}

#[test]
fn a_euclidean_rest_uses_up_no_note() {
    let mut player = Player::running("arp", "arp.rhythm=euclid");
    assert_eq!(player.midi(&FOUR_KEYS).wait(200).events(), [(0, 0x90, 60), (125, 0x80, 60)]);
    assert_eq!(player.wait(1300).timed_notes(), [(375, 64), (750, 67), (1000, 71), (1375, 60)]);
}

#[test]
fn a_note_takes_the_channel_that_has_been_free_longest_and_steals_only_when_none_is() {
    let mut player = Player::running("thru", "thru.distribute=2 thru.allocate=free");
    player.midi(&[0x90, 60, 100, 61, 100, 62, 100, 62, 0, 61, 0, 63, 100, 64, 100]);
    assert_eq!(player.sounding(), [(1, 60), (2, 64), (3, 63)]);
    assert_eq!(player.midi(&[0x90, 65, 100, 66, 100]).sounding(), [(1, 65), (2, 64), (3, 66)]);
}
