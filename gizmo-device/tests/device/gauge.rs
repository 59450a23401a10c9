//! The gauge.

use gizmo_ui::Button::{Middle, Select};
use gizmo_ui::{Frame, Half, Text, text};

use crate::player::Player;

fn gauge(settings: &str) -> Player {
    let mut player = Player::new();
    player.set(settings).choose(&["GAUGE"]);
    player
}

fn word(word: Text) -> impl FnOnce(&mut Frame) {
    move |frame| frame.word(word)
}

#[test]
fn it_starts_with_dashes_and_no_channel() {
    let player = gauge("");
    assert_eq!(player.row(2), "###.###.###.###.");
    assert_eq!(&player.row(7)[..8], "#.#..#.#");
}

#[test]
fn a_note_shows_its_name_octave_velocity_kind_and_channel() {
    let mut player = gauge("in=omni");
    player.midi(&[0x9A, 70, 100]).assert_draws(|frame| {
        frame.note(Half::Left, 70);
        frame.half_number(Half::Right, 100);
    });
    assert_eq!((player.row(6).as_str(), &player.row(7)[..8]), ("######..#####...", "...#####"));
    assert_eq!(player.shown(), "channel 11: note on Bb4 100");
    assert_eq!(player.midi(&[0xA0, 0, 5]).row(6), "#.......#.#.#...");
    assert_eq!(player.midi(&[0x80, 127, 5]).row(6), ".....#..........");
    assert_eq!(player.midi(&[0x90, 60, 0]).shown(), "channel 1: note off C4 0");
}

#[test]
fn programs_aftertouch_and_bend() {
    let mut player = gauge("");
    for (status, name) in [(0xC0, text!("PC")), (0xD0, text!("AT"))] {
        player.midi(&[status, 127]).assert_draws(|frame| {
            frame.word(name);
            frame.half_number(Half::Right, 127);
        });
    }
    for (low, high, bend) in [(0, 0, -8192), (0, 64, 0), (127, 63, -1), (127, 127, 8191)] {
        player.midi(&[0xE0, low, high]).assert_draws(|frame| frame.number(bend));
    }
}

#[test]
fn system_messages_are_words_with_no_channel() {
    let mut player = gauge("");
    let cases: [(&[u8], _); 8] = [
        (&[0xF0, 0x7D, 1, 0xF7], text!("SYSX")),
        (&[0xF2, 1, 2], text!("SPOS")),
        (&[0xF3, 1], text!("SSEL")),
        (&[0xF6], text!("TREQ")),
        (&[0xFA], text!("STRT")),
        (&[0xFB], text!("CONT")),
        (&[0xFC], text!("STOP")),
        (&[0xFF], text!("RSET")),
    ];
    for (bytes, name) in cases {
        player.midi(&[0xC0, 1]).midi(bytes).assert_draws(word(name));
        assert_eq!(&player.row(7)[..8], "#.#..#.#");
    }
}

#[test]
fn frequent_messages_only_toggle_their_lights() {
    let mut player = gauge("");
    player.midi(&[0xC0, 9]);
    let cases: [(&[u8], _); 4] =
        [(&[0xF8], "#.."), (&[0xF1, 0], "##."), (&[0xFE], "###"), (&[0xF8], ".##")];
    for (bytes, lights) in cases {
        assert_eq!(&player.midi(bytes).row(6)[13..], lights);
    }
    assert_eq!(player.shown(), "channel 1: program 9");
}

#[test]
fn control_changes_are_assembled_and_spelled_out() {
    let mut player = gauge("");
    let cases: [(&[u8], _); 17] = [
        (&[74, 64], "64 CC 74"),
        (&[33, 9], "9 CC 33"),
        (&[1, 64], "64 CC 1 (8192)"),
        (&[33, 5], "64 CC 1 (8197)"),
        (&[99, 2, 98, 44, 6, 64], "64 NRPN 300 (8192)"),
        (&[38, 1, 101, 127, 100, 127], "64 NRPN 300 (8193)"),
        (&[99, 2, 98, 44, 96, 1], "+ NRPN 300 (1)"),
        (&[101, 0, 100, 0, 97, 1], "- RPN 0 (1)"),
        (&[120, 0], "ALL SOUND OFF"),
        (&[121, 0], "RESET ALL CONTROLLERS"),
        (&[122, 0], "LOCAL CONTROL OFF"),
        (&[122, 127], "LOCAL CONTROL ON"),
        (&[123, 0], "ALL NOTES OFF"),
        (&[124, 0], "OMNI OFF"),
        (&[125, 0], "OMNI ON"),
        (&[126, 4], "4 MONO ON"),
        (&[127, 0], "POLY ON"),
    ];
    for (bytes, words) in cases {
        assert_eq!(player.midi(&[0xB0]).midi(bytes).shown(), format!("channel 1: {words}"));
    }
}

#[test]
fn each_channel_has_its_own_parameter_and_its_own_halves() {
    let mut player = gauge("in=omni");
    player.midi(&[0xB0, 99, 0, 98, 1, 0xB1, 101, 0, 100, 2]);
    assert_eq!(player.midi(&[0xB0, 6, 1]).shown(), "channel 1: 1 NRPN 1 (128)");
    assert_eq!(player.midi(&[0xB1, 6, 1]).shown(), "channel 2: 1 RPN 2 (128)");
    assert_eq!(player.midi(&[0xB0, 7, 1, 0xB1, 39, 2]).shown(), "channel 2: 2 CC 39");
}

#[test]
fn a_value_stands_alone_before_the_rest_scrolls_in() {
    let mut player = gauge("");
    for value in [5, 64, 127] {
        player.midi(&[0xB0, 74, value]).wait(900).assert_draws(|frame| frame.number(value.into()));
        let still = player.row(0);
        assert_ne!(player.wait(400).row(0), still);
    }
}

#[test]
fn select_toggles_raw_mode_which_is_saved() {
    let mut player = gauge("").press(Select).power_cycled();
    player.choose(&["GAUGE"]).midi(&[0xB0, 99, 2]).wait(3000).assert_draws(|frame| {
        frame.half_number(Half::Left, 99);
        frame.half_number(Half::Right, 2);
    });
    assert_eq!(player.row(6), ".......#........");
    assert_eq!(player.press(Select).get("gauge.raw"), "off");
}

#[test]
fn it_shows_only_the_in_channel_and_passes_everything() {
    let bytes = [0x90, 60, 1, 0xB0, 7, 1, 0x91, 61, 1];
    let mut player = gauge("transpose=12");
    assert_eq!(player.midi(&bytes).shown(), "channel 1: 1 CC 7 (128)");
    assert_eq!(player.bytes(), bytes);
    assert_eq!(gauge("in=off").midi(&bytes).midi(&[0xFA]).shown(), "nothing heard yet");
}

#[test]
fn middle_shows_the_tempo_of_the_incoming_clock_while_it_lasts() {
    let mut player = gauge("");
    player.press(Middle).assert_draws(word(text!("----")));
    // 20 ms a clock is 480 ms a beat.
    player.clocks(60).assert_draws(|frame| frame.number(125));
    assert_eq!(player.wait(500).midi(&[0xFA]).clocks(30).shown(), "clock at 125 BPM");
    assert_eq!(player.wait(4000).shown(), "no clock");
    assert_eq!(player.press(Middle).shown(), "STRT");
}

#[test]
fn the_tempo_of_a_wobbling_clock_stands_still() {
    let mut player = gauge("");
    player.press(Middle);
    for pulse in 0..500 {
        // They average 20 ms.
        player.midi(&[0xF8]).wait([22, 19, 18, 21, 22, 20, 18][pulse % 7]);
        assert!(pulse < 100 || player.shown() == "clock at 125 BPM", "{}", player.shown());
    }
}
