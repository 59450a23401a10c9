//! The measure counter.

use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

fn counting(settings: &str) -> Player {
    Player::running("measure", settings)
}

#[test]
fn it_counts_the_internal_clock_in_beats_bars_and_phrases() {
    let mut player = counting("");
    assert_eq!(player.wait(1).shown(), "phrase 1, bar 1, beat 1");
    assert_eq!(player.wait(1500).shown(), "phrase 1, bar 1, beat 4");
    assert_eq!(player.wait(500).shown(), "phrase 1, bar 2, beat 1");
    assert_eq!(player.wait(7000).shown(), "phrase 2, bar 1, beat 3");
    assert_eq!((&player.row(6)[..], &player.row(7)[..8]), ("...........#..#.", "###....."));
}

#[test]
fn middle_starts_restarts_and_continues_and_a_long_one_pauses() {
    let mut player = Player::new();
    player.choose(&["MEASURE"]).wait(2000);
    assert_eq!(player.shown(), "phrase 1, bar 1, paused");
    assert_eq!((&player.row(6)[..], &player.row(7)[..8]), ("..............#.", "........"));
    // A press acts 140 ms before it is over, and a long one 600 ms after it begins.
    assert_eq!(player.press(Select).press(Middle).wait(60_900).shown(), "1:01 and 0/8");
    assert_eq!(player.hold(&[Middle]).wait(9000).shown(), "1:01 and 5/8, paused");
    assert_eq!((&player.row(6)[..], &player.row(7)[..8]), ("...............#", "######.."));
    assert_eq!(player.press(Middle).wait(300).shown(), "1:02 and 0/8");
    assert_eq!(player.press(Middle).shown(), "0:00 and 1/8");
}

#[test]
fn it_obeys_the_transport_of_the_clock_that_it_follows() {
    let mut player = counting("clock=use");
    assert_eq!(player.clocks(30).midi(&[0xFA]).shown(), "phrase 1, bar 1");
    assert_eq!(player.clocks(24).shown(), "phrase 1, bar 1, beat 1");
    assert_eq!(
        player.clocks(1).midi(&[0xFC]).clocks(99).shown(),
        "phrase 1, bar 1, beat 2, paused"
    );
    assert_eq!(player.midi(&[0xFB]).clocks(24).shown(), "phrase 1, bar 1, beat 3");
    assert_eq!(player.set("measure.show=time").shown(), "0:00 and 7/8");
}

#[test]
fn song_position_moves_the_count() {
    let mut player = counting("clock=use");
    assert_eq!(player.midi(&[0xFC, 0xF2, 80, 0]).shown(), "phrase 2, bar 2, paused");
    assert_eq!(player.midi(&[0xFB]).clocks(1).shown(), "phrase 2, bar 2, beat 1");
    assert_eq!(player.midi(&[0xFC, 0xF2, 7, 0, 0xFB]).clocks(6).shown(), "phrase 1, bar 1, beat 2");
    assert_eq!(player.clocks(1).shown(), "phrase 1, bar 1, beat 3");
}

#[test]
fn a_senders_transport_works_the_stopwatch_on_the_internal_clock_too() {
    let mut player = counting("measure.show=time");
    player.wait(5000).midi(&[0xFA]).wait(1000).midi(&[0xFC]).wait(5000);
    assert_eq!(player.shown(), "0:01 and 0/8, paused");
    assert_eq!(player.midi(&[0xFB]).wait(250).shown(), "0:01 and 2/8");
}

#[test]
fn the_menu_sets_the_metre_while_the_count_goes_on() {
    let mut player = counting("");
    assert_eq!(player.hold(&[Select]).items(), ["BEATS PER BAR", "BARS PER PHRASE", "OPTIONS"]);
    player.choose(&["BEATS PER BAR", "measure.beats 5"]).hold(&[Select]);
    player.choose(&["BARS PER PHRASE", "measure.bars 6"]).gizmo.run_until(18_100_000);
    assert_eq!(player.shown(), "phrase 2, bar 2, beat 2");
    let player = player.power_cycled();
    assert_eq!([player.get("measure.beats"), player.get("measure.bars")], ["5", "6"]);
}

#[test]
fn past_127_phrases_or_minutes_it_says_hi() {
    let left_half = |player: &Player| [0, 2, 4].map(|y| player.row(y)[..8].to_owned());
    let hi = ["#.#.###.", "###..#..", "#.#.###."];
    let mut player = counting("measure.beats=1 measure.bars=1");
    assert_ne!(left_half(player.wait(63_499)), hi);
    assert_eq!(left_half(player.wait(2)), hi);

    let mut player = counting("measure.show=time clock=use");
    assert_eq!(player.wait(128 * 60_000 - 1).shown(), "127:59 and 7/8");
    assert_ne!(left_half(&player), hi);
    assert_eq!(left_half(player.wait(1)), hi);
}

#[test]
fn the_keys_play_through() {
    let input = [0x90, 60, 9, 0xB0, 7, 9, 0x80, 60, 1];
    let mut player = counting("out=2 transpose=1");
    assert_eq!(player.midi(&input).bytes(), input);
    assert_eq!(player.press(Back).shown(), "MEASURE");
}
