//! Keys as the clock, grooves, and the sync latch.

use gizmo_apps::sequencer::Layout;
use gizmo_ui::Button::{Middle, Select};

use crate::player::Player;
use crate::slots::{filled, memory_with};

#[test]
fn each_trigger_makes_exactly_one_step_and_is_not_heard() {
    for (app, chain) in [("arp", "off"), ("effects", "arp")] {
        let mut player =
            Player::running(app, &format!("trigger.channel=10 swing=50 effects.chain={chain}"));
        player.midi(&[0x90, 60, 100, 64, 100]).wait(700);
        for gap in [50, 333, 10] {
            player.midi(&[0x99, 36, 90, 36, 0]).wait(gap);
        }
        assert_eq!(player.timed_notes(), [(700, 60), (750, 64), (1083, 60)], "{app}");
        assert!(!player.wire().contains(&0x99));
        assert_eq!(player.wait(2100).sounding(), [], "{app}");
    }
}

#[test]
fn only_the_trigger_note_counts_and_the_others_play_on() {
    let memory = memory_with(4096, &[filled(Layout::default(), 0).as_bytes()]);
    let mut player = Player::with_memory(&memory);
    player
        .wait(300)
        .set("trigger.channel=10 trigger.note=36")
        .gizmo
        .launch("sequencer", Some(0))
        .unwrap();
    assert_eq!(player.midi(&[0x99, 38, 90, 38, 0]).wait(3000).notes(), [38]);
    for first_key in [1, 2, 3] {
        let notes = player.midi(&[36, 90, 36, 0]).wait(400).notes();
        assert_eq!((notes.len(), notes[0]), (12, first_key));
    }
}

/// When each clock byte of a measure and a pulse left, at 125 BPM, where one is 20 ms.
fn pulses(player: &mut Player) -> Vec<u64> {
    let clocks = player.wait(1921).heard().into_iter().filter(|(_, bytes)| bytes == &[0xF8]);
    clocks.map(|(time, _)| time).collect()
}

#[test]
fn a_groove_bends_the_clock_and_a_measure_keeps_its_length() {
    // The second sixteenth and the second beat.
    for (groove, expected) in [
        ("off", [120_000, 480_000]),
        ("shuffle", [180_000, 480_000]),
        ("push", [110_000, 440_000]),
        ("lag", [130_000, 520_000]),
        ("human", [132_500, 485_000]),
    ] {
        let mut player = Player::new();
        let times = pulses(
            player.set(&format!("tempo=125 clock=generate groove={groove} groove.amount=100")),
        );
        assert_eq!(([times[6], times[24]], times[96]), (expected, 1_920_000), "{groove}");
    }
    let mut player = Player::running("arp", "tempo=125 groove=shuffle");
    assert_eq!(
        player.midi(&[0x90, 60, 100]).wait(400).timed_notes(),
        [0, 150, 240, 390].map(|at| (at, 60))
    );
}

#[test]
fn changing_the_groove_in_mid_measure_loses_no_time() {
    let mut player = Player::new();
    player.set("tempo=125 clock=generate groove=lag groove.amount=100").wait(500);
    player.set("groove=push").wait(700).set("groove=off");
    assert_eq!(pulses(&mut player)[96], 1_920_000);
}

/// How many clocks left before each Start and Stop.
fn cues(player: &mut Player) -> Vec<(usize, u8)> {
    let wire = player.wire();
    let clocks = |end| wire[..end].iter().filter(|&&byte| byte == 0xF8).count();
    (0..wire.len())
        .filter(|&at| matches!(wire[at], 0xFA | 0xFC))
        .map(|at| (clocks(at), wire[at]))
        .collect()
}

#[test]
fn the_sync_latch_sends_start_or_stop_just_before_the_bar_line() {
    let mut player = Player::new();
    player.set("clock=generate control=16").hold(&[Middle, Select]);
    assert_eq!(player.shown(), "START AT THE BAR");
    assert_eq!(player.wait(1500).shown(), "ARPEGGIATOR");
    player.hold(&[Middle, Select]).wait(1500).midi(&[0xBF, 12, 127]).wait(2000);
    player.midi(&[0xBF, 99, 0, 98, 13, 6, 127]).wait(2000);
    assert_eq!(cues(&mut player), [(96, 0xFA), (192, 0xFC), (288, 0xFA), (384, 0xFC)]);
}

#[test]
fn it_works_on_a_clock_that_is_followed_and_leaves_the_music_alone() {
    let mut player = Player::running("arp", "clock=use control=16");
    player.midi(&[0x90, 60, 100, 62, 100, 64, 100]).clocks(30).midi(&[0xBF, 12, 127]).clocks(70);
    assert_eq!(
        (cues(&mut player), player.notes()[15..].to_vec()),
        (vec![(96, 0xFA)], vec![60, 62])
    );
    assert_eq!(player.set("clock=ignore").midi(&[0xBF, 12, 127]).shown(), "NO CLOCK GOES OUT");
}
