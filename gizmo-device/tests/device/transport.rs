//! Start, Stop and Song Position, and notes that can't leave when they are due.

use gizmo_ui::Button::{Back, Select};

use crate::player::Player;

const STAMP: &[u8] = &[0xB0, 80, 127, 80, 0];

#[test]
fn a_note_that_was_over_before_it_could_leave_is_dropped() {
    let mut player = Player::running("arp", "");
    player.midi(&[0x90, 60, 100]).wait(100).midi(&[0xF0, 0x7D, 1]).wait(250).midi(&[2]).wait(250);
    let notes = player.midi(&[3, 0xF7]).wait(100).timed_notes();
    assert_eq!(notes, [(0, 60), (600, 60), (625, 60)], "the step from 500 ms is not over");
}

#[test]
fn so_are_echoes_and_a_sequences_steps() {
    let mut echoing = Player::running("effects", "effects.chain=echo echo.repeats=2");
    echoing.keys(&[60]);
    let mut sequencing = Player::running("sequencer", "");
    sequencing.keys(&[60, 61, 62, 63]).start().wait(40);
    for mut player in [echoing, sequencing] {
        player.midi(&[0xF0, 0x7D]).heard();
        player.wait(250).midi(&[1]).wait(250).midi(&[2]).wait(250).midi(&[0xF7]).wait(100);
        assert_eq!((player.notes(), player.sounding()), (vec![], vec![]));
    }
}

#[test]
fn song_position_goes_out_just_when_continue_does() {
    for (clock, passes) in
        [("ignore", true), ("use", true), ("consume", false), ("generate", false), ("block", false)]
    {
        let mut player = Player::new();
        player.set(&format!("clock={clock}")).wait(1).heard();
        let seek = [0xFC, 0xF2, 16, 0, 0xFB];
        assert_eq!(player.midi(&seek).bytes(), if passes { &seek[..] } else { &[] }, "{clock}");
    }
}

#[test]
fn a_divided_clock_has_its_position_divided() {
    // Position 17 is half way through the slow clock's ninth sixteenth, so it waits for the tenth.
    for (position, divided, wait) in [(16, 8, 0), (17, 9, 6)] {
        let mut player = Player::new();
        player.set("clock=use divide=2").midi(&[0xFA]).clocks(3).heard();
        let sent = player.midi(&[0xFC, 0xF2, position, 0, 0xFB]).bytes();
        assert_eq!(sent, [0xFC, 0xF2, divided, 0, 0xFB]);
        assert_eq!(player.clocks(wait).bytes(), []);
        assert_eq!([0; 3].map(|_| player.clocks(1).bytes().len()), [1, 0, 1]);
    }
}

#[test]
fn leaving_the_sequencer_restarts_a_clock_that_it_stopped() {
    for clock in ["ignore", "generate"] {
        let mut player = Player::running("sequencer", &format!("clock={clock}"));
        player.menu(&["CLOCK CONTROL"]).press(Select).wait(500).press(Select);
        player.press(Back).press(Back).choose(&["ARPEGGIATOR", "↑"]).heard();
        assert_eq!(player.midi(&[0x90, 60, 100]).wait(1000).notes().len() / 2, 4, "{clock}");
    }
}

#[test]
fn start_takes_a_loop_of_measures_to_its_top() {
    // The note is on pulse 102. A press that just misses the bar line at 96 is taken to mean it.
    for (pressed, from_top) in [(96, 6), (92, 6), (99, 6), (72, 30)] {
        let settings = "clock=use effects.chain=looper looper.pedal=80 looper.length=measures";
        let mut player = Player::running("effects", settings);
        player.midi(&[0xFA]).clocks(pressed).midi(STAMP).clocks(102 - pressed);
        player.midi(&[0x90, 60, 100]).clocks(5);
        player
            .midi(&[0x80, 60, 0])
            .clocks(84)
            .midi(STAMP)
            .clocks(6 + 96 + 31)
            .midi(&[0xFC])
            .wait(700)
            .heard();
        let start = player.gizmo.now() / 1000;
        let notes = player.midi(&[0xFA]).clocks(150).timed_notes();
        assert_eq!(notes, [from_top, 96 + from_top].map(|pulse| (start + 20 * pulse, 60)));
    }
}
