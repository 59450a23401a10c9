//! Pedals, wheels, pressure and release velocity go where their notes go.

use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

const PEDAL: &[u8] = &[0xB0, 64, 127];
const PEDAL_UP: &[u8] = &[0xB0, 64, 0];
const STAMP: &[u8] = &[0xB0, 80, 127, 80, 0];
const LOOPER: &str = "effects.chain=looper looper.pedal=80";

fn effects(chain: &str) -> Player {
    Player::running("effects", &format!("effects.chain={chain}"))
}

fn split(settings: &str) -> Player {
    Player::running("split", &format!("split.channel=2 {settings}"))
}

/// The channels, from 1, on which a message comes out.
fn channels(player: &mut Player, message: &[u8]) -> Vec<u8> {
    player.heard();
    let heard = player.midi(message).heard();
    let same = heard.iter().filter(|(_, bytes)| bytes[1..] == message[1..]);
    let mut channels = Vec::from_iter(same.map(|(_, bytes)| bytes[0] % 16 + 1));
    channels.sort_unstable();
    channels
}

/// The millisecond at which each note begins and ends.
fn edges(player: &mut Player) -> Vec<u64> {
    let notes = player.heard().into_iter().filter(|(_, bytes)| bytes[0] < 0xA0);
    notes.map(|(time, _)| time / 1000).collect()
}

#[test]
fn a_copy_gets_the_pedals_wheels_and_pressure() {
    for message in [PEDAL, &[0xB0, 66, 127], &[0xB0, 1, 9], &[0xE0, 0, 0x60], &[0xD0, 9]] {
        assert_eq!(channels(&mut effects("adt"), message), [1, 2], "{message:02X?}");
    }
    for message in [&[0xB0, 7, 9][..], &[0xC0, 9]] {
        assert_eq!(channels(&mut effects("adt"), message), [1], "each synth keeps its own sound");
    }
    assert_eq!(channels(effects("adt").set("out=9"), PEDAL), [9], "drums have no pedal");
    assert_eq!(effects("adt").midi(PEDAL).press(Back).pedals_down(), []);
}

#[test]
fn key_pressure_follows_every_note_made_from_its_key() {
    let players = ["adt", "triad", "scale", "rounder"].map(effects).into_iter().chain([
        split("split.mode=fade"),
        split("split.b=72"),
        Player::running("thru", "thru.distribute=3 transpose=5"),
        Player::running("arp", "arp.pattern=chord"),
    ]);
    for mut player in players {
        let sounding = player.midi(&[0x90, 61, 64]).wait(50).sounding();
        player.heard();
        let heard = player.midi(&[0xA0, 61, 9]).heard();
        let mut pressed = Vec::from_iter(heard.iter().map(|(_, to)| (to[0] - 0x9F, to[1])));
        pressed.sort_unstable();
        assert_eq!(pressed, sounding, "{}", player.shown());
    }
}

#[test]
fn pedals_go_to_both_sounds_of_a_key() {
    assert_eq!(channels(&mut split("split.mode=fade"), PEDAL), [1, 2]);
    assert_eq!(channels(&mut split("split.b=72"), PEDAL), [1, 2]);
    assert_eq!(channels(&mut split(""), PEDAL), [1]);
}

#[test]
fn a_keys_notes_end_with_its_release_velocity() {
    let players = ["adt", "triad", "scale"].map(effects).into_iter().chain([
        Player::running("thru", "thru.extra=1"),
        Player::running("sequencer", ""),
        split("split.mode=fade"),
    ]);
    for mut player in players {
        player.midi(&[0x90, 61, 64]).wait(100).heard();
        let heard = player.midi(&[0x80, 61, 0x11]).heard();
        assert!(!heard.is_empty(), "{}", player.shown());
        assert!(heard.iter().all(|(_, bytes)| bytes[2] == 0x11), "{}: {heard:?}", player.shown());
    }
}

#[test]
fn notes_that_gizmo_times_end_with_64() {
    let mut player = Player::running("arp", "");
    let bytes = player.midi(&[0x90, 61, 9]).wait(100).midi(&[0x80, 61, 0x11]).wait(100).bytes();
    assert_eq!(bytes, [0x90, 61, 9, 0x80, 61, 64]);
    let mut player = Player::running("thru", "");
    assert_eq!(player.midi(&[0x90, 61, 9, 61, 0]).bytes(), [0x90, 61, 9, 0x80, 61, 64]);
}

#[test]
fn the_low_half_of_a_velocity_goes_with_its_note_or_nowhere() {
    let key = [0xB0, 88, 33, 0x90, 48, 100];
    assert_eq!(split("").midi(&key).bytes(), [0xB1, 88, 33, 0x91, 48, 100]);
    assert_eq!(Player::running("arp", "").midi(&key).wait(1).bytes(), [0x90, 48, 100]);
    let mut thru = Player::running("thru", "thru.distribute=1");
    assert_eq!(thru.midi(&key).midi(&[0xB0, 88, 7, 0x90, 50, 9]).bytes()[6..9], [0xB1, 88, 7]);
}

#[test]
fn where_keys_are_heard_so_are_pedals_and_wheels() {
    let played = [0xB0, 64, 127, 0xE0, 0, 0x50, 0xB0, 74, 9, 0xD0, 9, 0x90, 60, 100];
    let mut recording = Player::running("recorder", "");
    recording.hold(&[Middle]).wait(3000);
    let mut creating = Player::new();
    crate::arp::create(&mut creating, &[48]);
    for mut player in [Player::running("sequencer", ""), recording, creating] {
        player.heard();
        assert_eq!(player.midi(&played).bytes(), played, "{}", player.shown());
    }
    let mut player = Player::running("sequencer", "");
    assert_eq!(player.menu(&["NO ECHO"]).midi(&played).bytes(), []);
}

#[test]
fn a_recorded_note_lasts_until_the_pedal_was_lifted() {
    let mut player = Player::running("recorder", "");
    player.hold(&[Middle]).wait(2260).midi(PEDAL).keys(&[60]).wait(960).midi(PEDAL_UP);
    player.press(Middle).heard();
    let edges = edges(player.press(Middle).wait(3400));
    assert_eq!(edges[1] - edges[0], 1000);
}

#[test]
fn so_does_a_looped_note() {
    let mut player = Player::running("effects", LOOPER);
    player.midi(STAMP).wait(100).midi(PEDAL).keys(&[60]).wait(560).midi(PEDAL_UP).wait(300).heard();
    assert_eq!(edges(player.midi(STAMP).wait(900)), [1100, 1700]);
}

#[test]
fn transpose_and_volume_leave_the_click_alone() {
    let click = |settings: &str| {
        let mut player = Player::running("recorder", &format!("click=37 {settings}"));
        player.hold(&[Middle]).wait(300).bytes()
    };
    assert_eq!(click("")[..2], [0x90, 37]);
    assert_eq!(click("transpose=12 volume=1/2"), click(""));
}

#[test]
fn all_notes_off_means_that_the_keys_are_up() {
    let last_key = [0x80, 60, 0, 0xB0, 123, 0];
    let latched = Player::running("arp", "arp.latch=on speed=1/1");
    let mut echoed = Player::running("effects", "effects.chain=echo echo.transpose=7");
    echoed.midi(&[0x90, 60, 100]).wait(200);
    let mut sequenced = Player::running("sequencer", "speed=1/1");
    sequenced.keys(&[67]).start();
    for mut player in [latched, echoed, sequenced] {
        let bytes = player.midi(&[0x90, 60, 100]).wait(100).midi(&last_key).bytes();
        assert!(!bytes.contains(&123), "{}: {bytes:02X?}", player.shown());
        assert_eq!(player.sounding().len(), 1, "{}", player.shown());
    }
    let mut player = Player::running("thru", "");
    let bytes = player.midi(&[0x90, 60, 100]).midi(&last_key).bytes();
    assert_eq!(bytes[3..], last_key, "with nothing sounding it goes on");
}

#[test]
fn resets_reach_every_channel_that_the_keys_play_on() {
    for reset in [[0xB0, 120, 0], [0xB0, 121, 0]] {
        assert_eq!(channels(&mut split("split.b=59"), &reset), [1, 2]);
        assert_eq!(channels(&mut effects("adt"), &reset), [1, 2]);
        assert_eq!(channels(&mut Player::running("thru", "thru.distribute=2"), &reset), [1, 2, 3]);
    }
}

#[test]
fn a_panic_gives_silence() {
    for panic in [&[0xB0, 120, 0][..], &[0xFF]] {
        let mut looping = Player::running("effects", LOOPER);
        looping.midi(STAMP).keys(&[60]).wait(200).midi(STAMP);
        let latched = Player::running("arp", "arp.latch=on effects.chain=echo effects.after=on");
        for mut player in [effects("echo"), latched, looping] {
            player.keys(&[60]).wait(10).midi(panic).heard();
            assert_eq!((player.wait(3000).notes(), player.sounding()), (vec![], vec![]));
        }
    }
    let mut player = Player::running("arp", "arp.latch=on");
    player.keys(&[60]).midi(&[0xB0, 120, 0]).keys(&[62]).press(Select).heard();
    assert_eq!(player.wait(125).notes(), [62], "the latch itself stays on");
}
