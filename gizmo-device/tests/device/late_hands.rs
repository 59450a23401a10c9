//! Hands and feet that are a little early or late. A step lasts 125 ms.

use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

const C_MAJOR: &[u8] = &[0x90, 60, 100, 64, 100, 67, 100];
const C_MAJOR_UP: &[u8] = &[0x80, 60, 0, 64, 0, 67, 0];
const D_MINOR: &[u8] = &[0x90, 62, 100, 65, 100, 69, 100];
const LOOPER: &str = "effects.chain=looper looper.pedal=80";
const STAMP: &[u8] = &[0xB0, 80, 127, 80, 0];

fn arp(settings: &str) -> Player {
    Player::running("arp", settings)
}

#[test]
fn a_note_just_after_its_clock_gets_that_step() {
    let notes = |catch: &str| {
        let mut player = arp(&format!("clock=use arp.catch={catch}"));
        player.midi(&[0xFA, 0xF8, 0x90, 60, 100]).wait(20).clocks(6).timed_notes()
    };
    assert!(matches!(notes("30")[..], [(0..=5, 60), (120, 60)]));
    assert_eq!(notes("0"), notes("30"));
    assert_eq!(notes("off"), [(120, 60)]);
}

#[test]
fn a_late_chord_ends_the_old_chords_note_and_takes_its_step() {
    for latch in ["on", "off"] {
        let mut player = arp(&format!("arp.latch={latch}"));
        player.midi(C_MAJOR).wait(515).heard();
        player.midi(C_MAJOR_UP).midi(D_MINOR);
        assert_eq!(player.wait(5).sounding(), [(1, 62)]);
        assert_eq!(player.wait(300).timed_notes()[1..], [(625, 65), (750, 69)]);
    }
}

#[test]
fn so_does_one_whose_keys_go_down_before_the_old_ones_are_up() {
    let mut player = arp("");
    player.midi(C_MAJOR).wait(505).midi(D_MINOR).wait(10).midi(C_MAJOR_UP);
    assert_eq!(player.wait(5).sounding(), [(1, 62)]);
}

#[test]
fn a_late_step_waits_for_keys_that_are_still_on_the_wire() {
    let mut player = Player::on_real_cable();
    player.launch("arp").wait(130).midi(&[0x90, 67, 100, 64, 100, 60, 100]);
    assert_eq!(player.wait(300).notes(), [60, 64, 67]);
}

#[test]
fn soon_is_the_catch_and_at_most_a_quarter_of_a_step() {
    let cases = [
        ("", 30, true),
        ("", 31, false),
        ("arp.catch=10", 10, true),
        ("arp.catch=10", 11, false),
        ("arp.catch=0", 1, false),
        ("arp.catch=50", 31, true),
        ("arp.catch=50", 32, false),
        ("arp.catch=50 speed=1/4", 50, true),
    ];
    for (settings, late, is_caught) in cases {
        let mut player = arp(&format!("clock=generate {settings}"));
        let notes = player.wait(500 + late).midi(&[0x90, 60, 100]).wait(5).notes();
        assert_eq!(notes.len(), usize::from(is_caught), "{settings}, {late} ms late");
    }
}

#[test]
fn a_key_added_to_a_chord_does_not_play_the_step_twice() {
    let mut player = arp("");
    player.midi(C_MAJOR).wait(135).midi(&[0x90, 72, 100]).wait(250);
    assert_eq!(player.timed_notes(), [(0, 60), (125, 64), (250, 67), (375, 72)]);
}

#[test]
fn a_chord_rolled_across_its_step_sounds_whole() {
    let mut player = arp("arp.pattern=chord");
    player.wait(115).midi(&[0x90, 60, 100]).wait(20).midi(&[0x90, 64, 100]).wait(15);
    assert_eq!(player.midi(&[0x90, 67, 100]).timed_notes(), [(125, 60), (135, 64), (150, 67)]);
}

#[test]
fn the_order_goes_on_from_the_note_last_played() {
    let seventh = [0x90, 60, 100, 64, 100, 67, 100, 71, 100];
    let cases: [(&str, &[u8], [u8; 5]); 7] = [
        ("up", &[0x80, 64, 0], [60, 64, 67, 71, 60]),
        ("up", &[0x80, 60, 0], [60, 64, 67, 71, 64]),
        ("up", &[0x90, 55, 9], [60, 64, 67, 71, 55]),
        ("down", &[0x80, 71, 0], [71, 67, 64, 60, 67]),
        ("down", &[0x90, 72, 9], [71, 67, 64, 60, 72]),
        ("up-down", &[0x90, 55, 9], [60, 64, 67, 71, 67]),
        ("assign", &[0x80, 60, 0], [60, 64, 67, 71, 64]),
    ];
    for (order, change, notes) in cases {
        let mut player = arp(&format!("arp.pattern={order}"));
        player.midi(&seventh).wait(130).midi(change).wait(400);
        assert_eq!(player.notes(), notes, "{order}, {change:02X?}");
    }
}

#[test]
fn keys_played_in_bypass_change_nothing() {
    let mut player = arp("arp.latch=on");
    player.keys(&[60]).hold(&[Back]).keys(&[72]).hold(&[Back]).heard();
    assert_eq!(player.wait(250).notes(), [60, 60]);

    let mut player = Player::running("sequencer", "");
    player.hold(&[Back]).keys(&[72]).hold(&[Back]);
    assert_eq!(player.start().wait(2000).notes(), []);

    let mut player = Player::running("effects", LOOPER);
    player.midi(STAMP).keys(&[60]).hold(&[Back]).keys(&[72]).hold(&[Back]).midi(STAMP).heard();
    assert!(!player.wait(4000).notes().contains(&72));
}

#[test]
fn a_release_just_after_the_bar_line_adds_no_measure() {
    for (late, period) in [(15, 2000), (110, 2000), (150, 4000)] {
        let mut player = Player::running("recorder", "");
        // Recording begins at 3 s.
        player.hold(&[Middle]).wait(2260 + 1500).midi(&[0x90, 60, 100]).wait(500 + late);
        player.midi(&[0x80, 60, 0]).press(Middle).wait(500).heard();
        let notes = player.press(Middle).wait(9000).timed_notes();
        assert_eq!(notes[1].0 - notes[0].0, period, "{late} ms late");
        assert_eq!(player.press(Middle).sounding(), []);
    }
}

#[test]
fn a_key_struck_just_before_the_pedal_opens_the_loop() {
    for (early, downbeats) in [(15, &[1015, 2015][..]), (100, &[1100, 2100]), (101, &[])] {
        let mut player = Player::running("effects", LOOPER);
        player.midi(&[0x90, 60, 100]).wait(early).midi(STAMP).wait(385).midi(&[0x80, 60, 0]);
        player.wait(615).heard();
        let notes = player.midi(STAMP).wait(1900).timed_notes();
        assert_eq!(Vec::from_iter(notes.iter().map(|note| note.0)), downbeats, "{early} ms early");
        assert_eq!(player.sounding(), []);
    }
}

#[test]
fn but_not_one_that_is_up_again() {
    let mut player = Player::running("effects", LOOPER);
    player.keys(&[60]).midi(STAMP).wait(500).keys(&[64]).wait(460).heard();
    assert_eq!(player.midi(STAMP).wait(1900).notes(), [64, 64]);
}

#[test]
fn the_downbeat_played_again_as_the_loop_closes_is_not_doubled() {
    let mut player = Player::running("effects", LOOPER);
    player.midi(STAMP).keys(&[60]).wait(945).midi(&[0x90, 60, 100]).wait(15).midi(STAMP);
    player.wait(100).midi(&[0x80, 60, 0]).wait(400).heard();
    assert_eq!(player.wait(2000).timed_notes(), [(2000, 60), (3000, 60)]);
}

#[test]
fn a_pause_between_taps_starts_afresh() {
    let mut player = Player::new();
    player.choose(&["OPTIONS", "TEMPO"]);
    let mut tap = |rest| player.press(Middle).wait(rest).shown();
    assert_eq!([300, 300, 10_000, 800].map(&mut tap)[3], "tempo 120");
    assert_eq!([800, 800].map(tap)[1], "tempo 60");
    assert_eq!(player.press(Select).get("tempo"), "60");
}

#[test]
fn a_step_whose_chord_ends_on_it_lasts_only_as_long_as_the_catch() {
    let mut player = arp("clock=consume");
    player.midi(&[0xFA, 0xF8]).midi(C_MAJOR).wait(20).clocks(11).midi(&[0xF8]).wait(1);
    assert_eq!(player.midi(C_MAJOR_UP).wait(30).sounding(), []);
}

#[test]
fn a_repeated_or_rolled_chord_sounds_each_note_once_and_whole() {
    let mut player = arp("");
    player.midi(C_MAJOR).wait(378).midi(C_MAJOR_UP).wait(12).midi(C_MAJOR).wait(50);
    assert_eq!((player.sounding(), player.notes()), (vec![(1, 60)], vec![60, 64, 67, 60]));

    let mut player = arp("arp.pattern=chord arp.latch=on");
    player.midi(C_MAJOR).midi(C_MAJOR_UP).wait(120).heard();
    player.wait(10).midi(&[0x90, 60, 100]).wait(6).midi(&[0x90, 64, 100]).wait(20);
    assert_eq!((player.sounding(), player.notes()), (vec![(1, 60), (1, 64)], vec![60, 64, 67]));

    let mut player = arp("arp.pattern=chord length=10");
    player.wait(120).midi(&[0x90, 60, 100]).wait(22).midi(&[0x90, 67, 100]).wait(20);
    assert_eq!((player.sounding(), player.timed_notes()), (vec![], vec![(125, 60), (142, 67)]));
}

#[test]
fn a_note_that_both_chords_give_to_a_step_is_struck_once() {
    const F_MAJOR: &[u8] = &[0x90, 60, 100, 65, 100, 69, 100];
    let orders: [(&str, &[u8]); 3] =
        [("", &[60]), ("length=5", &[60]), ("arp.pattern=chord", &[60, 64, 67, 65, 69])];
    for (settings, struck) in orders {
        for (late, on_wire) in [(1, false), (10, false), (1, true), (10, true)] {
            let mut player = if on_wire { Player::on_real_cable() } else { Player::new() };
            player.set(settings).launch("arp").midi(C_MAJOR).wait(370).heard();
            player.wait(5 + late).midi(C_MAJOR_UP).midi(F_MAJOR);
            assert_eq!(player.wait(50).notes(), struck, "{settings}, {late} ms, wire {on_wire}");
            let held = struck.iter().filter(|&&note| F_MAJOR.contains(&note));
            let held = held.filter(|_| settings != "length=5").map(|&note| (1, note));
            assert_eq!(player.sounding(), Vec::from_iter(held), "{settings}, {late} ms");
        }
    }
}

#[test]
fn a_pedal_change_clears_a_latched_chord() {
    let mut player = arp("arp.latch=on");
    player.midi(C_MAJOR).midi(&[0xB0, 64, 127]).wait(500).midi(C_MAJOR_UP).wait(510);
    player.midi(D_MINOR).wait(20).midi(&[0xB0, 64, 0]).wait(50).heard();
    let mut notes = player.midi(&[0x80, 62, 0, 65, 0, 69, 0]).wait(750).notes();
    notes.sort();
    assert_eq!(notes, [62, 62, 65, 65, 69, 69]);
}

#[test]
fn a_foot_that_is_late_for_the_bar_line_loses_no_note_and_moves_none() {
    for (key_at, foot_at) in [(2000, 2110), (1970, 2080), (2000, 2000)] {
        let mut player = Player::running("effects", &format!("{LOOPER} looper.length=measures"));
        player.wait(key_at).midi(&[0x90, 60, 100]).wait(foot_at - key_at).midi(STAMP);
        player.wait(2400 - foot_at).midi(&[0x80, 60, 0]).wait(600).keys(&[64]).wait(900);
        player.midi(STAMP).heard();
        let notes = player.wait(2000).timed_notes();
        assert!(matches!(notes[..], [(3999..=4001, 60), (4999..=5001, 64)]), "{notes:?}");
    }
}

#[test]
fn a_stab_ahead_of_a_recordings_first_beat_lasts_a_32nd_note() {
    for (down, up) in [(2920, 2980), (2940, 3005)] {
        let mut player = Player::running("recorder", "");
        // The count-in is from 1000 to 3000.
        player.wait(100).hold(&[Middle]).wait(down - 840).midi(&[0x90, 60, 100]);
        player.wait(up - down).midi(&[0x80, 60, 0]).wait(1000).press(Middle).heard();
        let heard = player.press(Middle).wait(1000).heard();
        assert_eq!((heard[0].1[1], heard[1].0 - heard[0].0), (60, 62_500));
    }
}
