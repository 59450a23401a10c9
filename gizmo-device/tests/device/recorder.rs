//! The recorder. A pulse lasts 20.83 ms, and a measure 2 s.

use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

/// At 1 s the count-in begins, and at 3 s the recording.
fn counting_in() -> Player {
    let mut player = Player::new();
    player.launch("recorder").hold(&[Middle]).wait(260);
    player
}

/// Stopped, with a note on the second beat and one a pulse after the fifth.
pub fn record_two_notes(player: &mut Player) -> &mut Player {
    player.before_measure().wait(1).hold(&[Middle]).wait(260 + 2000 + 508).keys(&[60]);
    player.wait(1465).keys(&[64]).press(Middle)
}

fn recorded() -> Player {
    let mut player = Player::new();
    record_two_notes(player.launch("recorder"));
    player
}

#[test]
fn it_counts_four_clicked_beats_and_shows_them() {
    let mut player = counting_in();
    player.set("click=37");
    let lights: Vec<_> = (0..5).map(|_| player.wait(499).row(7)[..4].to_owned()).collect();
    assert_eq!(lights, ["####", ".###", "..##", "...#", "..#."]);
    assert_eq!(player.timed_notes(), [1000, 1500, 2000, 2500, 3000].map(|time| (time, 37)));
    assert_eq!(&player.press(Middle).wait(2000).row(7)[..7], "#.....#");
    assert_eq!(player.sounding(), []);
}

#[test]
fn notes_play_back_at_the_nearest_pulse_and_repeat_on_the_bar_line() {
    let mut player = recorded();
    assert_eq!(player.notes(), [60, 64], "the echo");
    let start = player.before_measure().wait(400).gizmo.now() / 1000 + 101;
    let played = player.set("swing=50").press(Middle).wait(7000).timed_notes();
    let played: Vec<_> = played.iter().map(|&(time, key)| (time - start, key)).collect();
    assert_eq!(played, [(500, 60), (2020, 64), (4500, 60), (6020, 64)]);
}

#[test]
fn with_no_repeat_it_stops_after_the_last_measure() {
    let mut player = recorded();
    assert_eq!(
        player.hold(&[Select]).items(),
        ["NO REPEAT", "REPEAT RECORDING", "NEXT RECORDING", "PLAY ALONG", "SAVE", "OPTIONS"]
    );
    player.press(Select).press(Back).heard();
    assert_eq!(player.press(Middle).wait(9000).notes(), [60, 64]);
    assert_eq!(player.shown(), "recorder stopped: 2 notes");
}

#[test]
fn the_screen_shows_the_place_and_the_end() {
    let mut player = recorded();
    let picture = player.before_measure().wait(400).press(Middle).wait(700).picture();
    assert_eq!(picture[0], ".##.............");
    assert_eq!(picture[5..7], ["##..............", "......#........."]);
    assert_eq!(&picture[7][..8], ".#....#.");
}

#[test]
fn a_key_in_the_last_count_lands_on_the_first_beat_and_one_still_down_ends_at_the_stop() {
    let mut player = counting_in();
    player.wait(1200).keys(&[50]).wait(700).midi(&[0x90, 60, 90]).wait(1000).press(Middle);
    assert_eq!(player.bytes(), [0x90, 60, 90, 0x80, 60, 64]);
    player.midi(&[0x80, 60, 0]).before_measure().wait(1900).press(Middle).wait(1500);
    assert_eq!(player.in_measure(), [(0, vec![0x90, 60, 90]), (1000, vec![0x80, 60, 64])]);
}

#[test]
fn a_count_in_that_is_called_off_keeps_the_recording() {
    assert_eq!(
        recorded().hold(&[Middle]).wait(1000).press(Middle).shown(),
        "recorder stopped: 2 notes"
    );
}

#[test]
fn when_it_is_full_it_stops_and_keeps_what_it_has() {
    let keys = Vec::from_iter(20..100);
    let mut player = counting_in();
    player.wait(2000).midi(&[0x90, 10, 1]);
    keys.iter().for_each(|&key| _ = player.keys(&[key]).wait(450));
    assert_eq!((player.shown(), player.sounding()), ("recorder stopped: 72 notes".into(), vec![]));
    player.heard();
    assert_eq!(player.press(Middle).wait(35_500).notes()[1..], keys[..71]);

    let mut player = counting_in();
    player.wait(2000 + 41_900).midi(&[0x90, 60, 100]).wait(90);
    assert_eq!(player.shown(), "recording: 1 note, measure 21");
    assert_eq!(player.wait(20).sounding(), []);
    assert_eq!(player.press(Middle).shown(), "recorder playing: 1 note, measure 1 of 21");
}

#[test]
fn stopping_leaving_or_a_new_channel_ends_the_note() {
    let changes: [fn(&mut Player) -> &mut Player; 4] = [
        |player| player.press(Middle),
        |player| player.hold(&[Middle]),
        |player| player.set("out=2"),
        |player| player.press(Back).press(Back),
    ];
    for change in changes {
        let mut player = counting_in();
        player.wait(2000).midi(&[0x90, 60, 100]).wait(1900).press(Middle).press(Middle).wait(500);
        assert_eq!(player.set("tempo=1").sounding(), [(1, 60)]);
        assert_eq!(change(&mut player).sounding(), []);
    }
}

#[test]
fn an_external_clock_pauses_and_restarts_it() {
    let mut player = recorded();
    player.set("clock=consume").press(Middle).heard();
    assert_eq!(player.midi(&[0xFA]).clocks(25).sounding(), [(1, 60)]);
    assert_eq!(player.midi(&[0xFC]).sounding(), []);
    assert_eq!(player.midi(&[0xFB]).clocks(73).midi(&[0xFA]).clocks(25).notes(), [60, 64, 60]);
}

#[test]
fn a_recording_survives_a_power_cycle() {
    let mut player = recorded();
    assert_eq!(
        player.press(Select).press(Middle).press(Select).shown(),
        "recorder stopped: 2 notes"
    );
    let mut again = player.power_cycled();
    again.choose(&["RECORDER", "load slot 1: a recording"]);
    assert_eq!(again.press(Middle).wait(3000).notes(), [60, 64]);
}

#[test]
fn a_recording_has_its_own_repeats_and_then_goes_on_to_the_next() {
    let other = [6, 1, 1, 0, 70, 100, 6, 0x80 + 70];
    let mut player = Player::with_memory(&crate::slots::memory_with(4096, &[&[], &other]));
    record_two_notes(player.launch("recorder")).hold(&[Select]);
    player.choose(&["REPEAT RECORDING", "2", "SAVE"]).press(Select);
    let mut player = player.power_cycled();
    player.gizmo.launch("recorder", Some(0)).unwrap();
    assert_eq!(player.wait(20_000).notes(), [60, 64, 60, 64]);

    player.hold(&[Select]).choose(&["NEXT RECORDING"]).press(Middle).press(Middle).press(Select);
    let unsaved = player.press(Back).press(Middle).wait(12_500).notes();
    assert!(!unsaved.contains(&70), "it gave way before it was saved");
    player.press(Middle).press(Select).press(Select).wait(2000);
    let notes = player.before_measure().wait(2).press(Middle).wait(12_500).timed_notes();
    let since_first = Vec::from_iter(notes.iter().map(|&(time, key)| (time - notes[0].0, key)));
    assert_eq!(since_first[3..6], [(5520, 64), (7500, 70), (9500, 70)]);
}

#[test]
fn holding_both_ends_a_take_at_the_bar_line_and_plays_it() {
    let mut player = counting_in();
    player.wait(2500).keys(&[60]).hold(&[Middle, Select]).heard();
    assert_eq!(player.wait(4000).timed_notes(), [(5500, 60), (7500, 60)]);

    let mut player = counting_in();
    player.wait(2010).keys(&[60]).hold(&[Middle, Select]).hold(&[Middle, Select]).heard();
    assert_eq!(player.wait(4000).notes(), [], "the second hold takes it back");
}

#[test]
fn keys_can_play_along_on_a_channel_of_their_own() {
    let mut player = recorded();
    player.set("recorder.play-along=5").press(Middle).heard();
    assert_eq!(player.midi(&[0x90, 72, 9]).bytes(), [0x94, 72, 9]);
    assert_eq!(player.set("recorder.play-along=off").midi(&[0x80, 72, 0]).sounding(), []);
}

#[test]
fn a_loop_is_saved_as_a_recording() {
    let mut player = Player::running("effects", "effects.chain=looper");
    player.press(Select).keys(&[60]).wait(460).keys(&[64]).wait(1260).press(Select);
    player.hold(&[Select]).choose(&["LOOPER", "SAVE"]).press(Select);
    let mut player = player.power_cycled();
    player.gizmo.launch("recorder", Some(0)).unwrap();
    let notes = player.wait(3000).timed_notes();
    let since_first = Vec::from_iter(notes.iter().map(|&(time, key)| (time - notes[0].0, key)));
    assert_eq!(since_first, [(0, 60), (500, 64), (2000, 60), (2500, 64)]);

    let mut player = Player::running("effects", "effects.chain=looper");
    assert_eq!(player.hold(&[Select]).choose(&["LOOPER", "SAVE"]).shown(), "NO LOOP");
}
