//! The step sequencer's grid, entry and menus. A step lasts 125 ms, and a measure 2 s.

use gizmo_device::Side::{Left, Right};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;

/// At the grid of a new sequence with this many steps, at time 0 if that is 16.
pub fn new_sequence(steps: &str) -> Player {
    let mut player = Player::new();
    if steps == "16" {
        player.launch("sequencer");
    } else {
        player.choose(&["STEP SEQUENCER", "new", steps]);
    }
    player
}

impl Player {
    /// Chooses from the sequencer's menu, and goes back to the grid.
    pub fn menu(&mut self, labels: &[&str]) -> &mut Self {
        self.hold(&[Select]).choose(labels);
        while !self.shown().starts_with("sequence ") {
            self.press(Back);
        }
        self
    }

    /// Waits until just before the next measure, and forgets what has come out.
    pub fn before_measure(&mut self) -> &mut Self {
        self.gizmo.run_until((self.gizmo.now() / 2_000_000 + 1) * 2_000_000 - 1000);
        self.heard();
        self
    }

    /// Presses Select well before a measure, and waits for that.
    pub fn start(&mut self) -> &mut Self {
        self.before_measure().wait(2).press(Select).before_measure()
    }

    /// The display's rows, with `*` for a pixel that blinks.
    pub fn picture(&mut self) -> Vec<String> {
        let frames: Vec<_> = (0..6).map(|_| self.wait(10).gizmo.screen()).collect();
        let pixel = |x, y| match frames.iter().filter(|frame| frame.get(x, y)).count() {
            0 => '.',
            6 => '#',
            _ => '*',
        };
        (0..8).map(|y| (0..16).map(|x| pixel(x, y)).collect()).collect()
    }

    /// Moves to a track of twelve, and to its first step.
    pub fn track(&mut self, track: u16) -> &mut Self {
        self.turn(Left, track * 1024 / 12 + 40).turn(Right, 1023).turn(Right, 130)
    }

    /// The millisecond within the measure of each message, and its bytes.
    pub fn in_measure(&mut self) -> Vec<(u64, Vec<u8>)> {
        self.heard().into_iter().map(|(time, bytes)| (time / 1000 % 2000, bytes)).collect()
    }
}

#[test]
fn the_menus_are_in_the_manuals_order() {
    let mut player = new_sequence("16");
    assert_eq!(
        player.hold(&[Select]).items().join(","),
        "SOLO,RESET TRACK,LENGTH,OUT MIDI,VELOCITY,FADER,TYPE,PATTERN,NO TRANSPOSE,CLOCK CONTROL,\
         NO ECHO,PERFORMANCE,SAVE,BYPASS IN,UNDO,EDIT,CHORD,SEQUENCE LENGTH,ENTRY,OPTIONS"
    );
    let mut list = |item| {
        let items = player.choose(&[item]).items().join(" ");
        player.press(Back);
        items
    };
    assert_eq!(list("OUT MIDI"), "DFLT ---- 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16");
    assert_eq!(list("TYPE"), "NOTE CC 14 BIT CC NRPN RPN PC BEND AFTERTOUCH");
    assert_eq!(
        list("PERFORMANCE"),
        "PLAY ALONG REPEAT SEQUENCE NEXT SEQUENCE SCHEDULE STOP RIGHT POT"
    );
    assert_eq!(
        list("PATTERN"),
        "OOOO O-O- -O-O O--- -O-- --O- ---O OO-- -OO- --OO O--O OOO- -OOO O-OO OO-O RND R1/8 R1/4 ---X XXXX"
    );
}

#[test]
fn notes_rests_and_ties_play_from_the_next_measure() {
    let mut player = new_sequence("16");
    player.keys(&[60]).hold(&[Middle]).press(Middle).keys(&[67]);
    assert_eq!(player.notes(), [60, 67], "the echo");
    assert_eq!(player.press(Select).shown(), "sequence waiting: track 1 of 12, step 5 of 16");
    assert_eq!(
        player.wait(2000).heard().iter().map(|(t, b)| (t / 1000, b[0], b[1])).collect::<Vec<_>>(),
        [(2000, 0x90, 60), (2250, 0x80, 60), (2375, 0x90, 67), (2500, 0x80, 67)]
    );
}

#[test]
fn every_layout_has_its_tracks_and_loops_after_its_steps() {
    for (steps, tracks) in [(16, 12), (24, 8), (32, 6), (48, 4), (64, 3)] {
        let mut player = new_sequence(&steps.to_string());
        let last = format!("sequence stopped: track {tracks} of {tracks}, step {steps} of {steps}");
        assert_eq!(player.turn(Left, 1023).turn(Right, 1023).shown(), last);
        let times = player.keys(&[72, 48]).start().wait(steps * 125 + 10).timed_notes();
        let since_first: Vec<_> =
            times.iter().map(|&(time, key)| (time - times[0].0, key)).collect();
        assert_eq!(since_first, [(0, 48), (125 * (steps - 1), 72), (125 * steps, 48)]);
    }
}

#[test]
fn the_grid_shows_steps_cursors_and_the_tracks_settings() {
    let mut player = new_sequence("16");
    player.keys(&[60]).press(Middle).keys(&[62]).hold(&[Middle]).track(1).keys(&[40]);
    player.menu(&["FADER", "9"]).menu(&["VELOCITY", "2"]).menu(&["OUT MIDI", "----"]);
    let picture = player.picture();
    assert_eq!(picture[..3], ["#.##............", "#*..............", "................"]);
    assert_eq!((&picture[6][..], &picture[7][..8]), ("##...........###", "#.#..#.#"));

    let picture = player.turn(Right, 0).press(Middle).picture();
    assert_eq!(picture[..3], ["#.##...........*", "*............*.*", "...............*"]);
    let picture = player.start().wait(5 * 125 + 20).picture();
    assert_eq!(picture[..3], ["#.##.*..........", "*..*.*.*.......*", ".....*.........."]);
    assert_eq!(picture[6], "##......#....##.");
}

#[test]
fn the_grid_scrolls_with_the_track() {
    // The last track's last step, with the cursor wrapped round to its first.
    for (steps, top, bottom, x) in
        [("16", 3, 3, 15), ("24", 2, 3, 7), ("32", 2, 3, 15), ("48", 0, 2, 15), ("64", 0, 3, 15)]
    {
        let picture = new_sequence(steps).turn(Left, 1023).turn(Right, 1023).keys(&[1]).picture();
        let mut expected = vec![".".repeat(16); 6];
        expected[top].replace_range(..1, "*");
        expected[bottom].replace_range(x..=x, "#");
        assert_eq!(picture[..6], expected, "{steps} steps");
    }
}

#[test]
fn after_an_entry_the_pot_must_move_two_steps_to_take_the_cursor() {
    let mut player = new_sequence("16");
    let place = |step: u16| (step + 3) * 1024 / 20 + 25;
    assert!(player.turn(Right, place(5)).keys(&[60; 4]).shown().ends_with("step 9 of 16"));
    assert!(player.turn(Right, place(6)).shown().ends_with("step 9 of 16"));
    assert!(player.turn(Right, place(7)).shown().ends_with("step 7 of 16"));
}

#[test]
fn keys_are_not_entered_behind_a_menu_a_question_or_the_bypass() {
    let mut player = new_sequence("16");
    player.hold(&[Select]).keys(&[60]).press(Back).press(Back).keys(&[61]);
    assert!(player.shown().starts_with("SURE?"));
    player.press(Select).hold(&[Back]).keys(&[62]).hold(&[Back]);
    assert_eq!(player.menu(&["BYPASS IN"]).notes(), [60, 61, 62]);
    assert_eq!(player.keys(&[63]).press(Middle).notes(), [63]);
    assert!(player.shown().ends_with("step 1 of 16"));
    assert_eq!(player.keys(&[64]).start().wait(2000).notes(), [64]);
    assert_eq!(player.press(Back).press(Back).shown(), "STEP SEQUENCER");
}

#[test]
fn a_key_goes_to_the_nearest_step_and_does_not_sound_twice() {
    for (swing, late, early) in [(0, 180, 450), (50, 210, 480)] {
        let mut player = new_sequence("16");
        player.set(&format!("swing={swing}")).turn(Right, 500).turn(Right, 0).start();
        player.wait(1 + late).keys(&[60]).wait(early - late - 40).keys(&[62]).wait(1000);
        assert_eq!(player.notes(), [60, 62], "the echoes alone");
        let played = player.before_measure().wait(1000).timed_notes();
        let times: Vec<_> = played.iter().map(|(time, _)| time % 2000).collect();
        assert_eq!(times, [125 + 125 * swing / 100, 500]);
    }
}

#[test]
fn a_tracks_length_channel_velocity_and_fader_shape_its_notes() {
    let mut player = new_sequence("16");
    player.set("length=80 out=2").keys(&[60]).menu(&["FADER", "12"]).track(1).keys(&[36]);
    player.hold(&[Middle]).menu(&["LENGTH", "20"]).menu(&["OUT MIDI", "10"]);
    player.menu(&["VELOCITY", "30"]).menu(&["FADER", "4"]);
    let expected = [
        (0, vec![0x91, 60, 127]),
        (0, vec![0x99, 36, 15]),
        (100, vec![0x81, 60, 64]),
        (150, vec![0x89, 36, 64]),
    ];
    let mut heard = player.start().wait(1000).in_measure();
    // A percent of a step is rounded down to the microsecond.
    heard.iter_mut().for_each(|(time, _)| *time = time.next_multiple_of(2));
    assert_eq!(heard, expected);
    player.menu(&["RESET TRACK"]).track(1).keys(&[38]).before_measure();
    assert_eq!(player.wait(10).bytes(), [0x91, 60, 127, 0x91, 38, 100]);
}

#[test]
fn a_track_setting_is_heard_while_it_is_dialled_and_back_restores_it() {
    let mut player = new_sequence("16");
    player.keys(&[60]).start().hold(&[Select]).choose(&["FADER"]).turn(Left, 4 * 32 + 16);
    assert_eq!(player.before_measure().wait(10).bytes(), [0x90, 60, 50]);
    assert_eq!(player.press(Back).before_measure().wait(10).bytes(), [0x90, 60, 100]);
}

#[test]
fn each_type_of_control_track_sends_what_it_was_given() {
    let cases: [(&[&str], &[u8], &[u8]); 8] = [
        (&["CC", "74"], &[0xB0, 74, 0, 7, 99], &[0xB0, 74, 0]),
        (&["CC", "3"], &[0xB0, 1, 127], &[0xB0, 3, 127]),
        (&["14 BIT CC", "2"], &[0xB0, 2, 9, 34, 8], &[0xB0, 2, 9, 0xB0, 34, 8]),
        (
            &["NRPN", "130"],
            &[0xB0, 99, 1, 98, 2, 6, 127, 38, 127],
            &[0xB0, 99, 1, 0xB0, 98, 2, 0xB0, 6, 127, 0xB0, 38, 126],
        ),
        (
            &["RPN", "0"],
            &[0xB0, 101, 0, 100, 0, 6, 12],
            &[0xB0, 101, 0, 0xB0, 100, 0, 0xB0, 6, 12, 0xB0, 38, 0],
        ),
        (&["PC"], &[0xC0, 5], &[0xC0, 5]),
        (&["BEND"], &[0xE0, 127, 0], &[0xE0, 127, 0]),
        (&["AFTERTOUCH"], &[0xA0, 60, 33], &[0xD0, 33]),
    ];
    for (choices, given, sent) in cases {
        let mut player = new_sequence("16");
        player.keys(&[60, 61, 62, 63]).hold(&[Select]).choose(&["TYPE"]).choose(choices).track(0);
        player.heard();
        let heard = player.midi(given).press(Middle).press(Middle).heard();
        assert_eq!(heard[0].1, given[..heard[0].1.len()], "{choices:?} is heard as it is entered");
        assert_eq!(player.hold(&[Select]).choose(&["LENGTH"]).shown(), "NOTES ONLY");
        player.press(Back).press(Back).track(0).hold(&[Middle]);
        player.hold(&[Select]).choose(&["SAVE"]).press(Select);

        let mut again = player.power_cycled();
        again.gizmo.launch("sequencer", Some(0)).unwrap();
        assert_eq!(again.wait(124).bytes(), [], "{choices:?}: the first step was erased");
        assert_eq!(again.wait(1800).bytes(), sent, "{choices:?}");
    }
}

#[test]
fn a_control_tracks_own_controller_is_entered_at_the_play_position() {
    let mut player = new_sequence("16");
    player.menu(&["TYPE", "CC", "1"]).turn(Right, 500).turn(Right, 0).start();
    player.wait(260).midi(&[0xB0, 1, 44]).wait(250).midi(&[0xB0, 7, 55]).before_measure();
    assert_eq!(player.wait(2000).in_measure(), [(250, vec![0xB0, 1, 44])]);
}

#[test]
fn whatever_silences_a_track_ends_its_note_with_no_further_clock() {
    let changes: [fn(&mut Player) -> &mut Player; 11] = [
        |player| player.press(Select),
        |player| player.press(Middle),
        |player| player.hold(&[Middle]),
        |player| player.track(1).menu(&["SOLO"]),
        |player| player.menu(&["SOLO"]).turn(Left, 1023),
        |player| player.menu(&["RESET TRACK"]),
        |player| player.menu(&["TYPE", "PC"]),
        |player| player.hold(&[Select]).choose(&["OUT MIDI", "1"]),
        |player| player.set("out=2"),
        |player| player.press(Back).press(Back),
        |player| player.hold(&[Back]),
    ];
    for (index, change) in changes.into_iter().enumerate() {
        let mut player = new_sequence("16");
        player.keys(&[60]).turn(Right, 500).turn(Right, 0).start().wait(2);
        // The next pulse is 2.5 s away, and the next step 15 s.
        assert_eq!(player.set("tempo=1").sounding(), [(1, 60)]);
        assert_eq!(change(&mut player).sounding(), [], "change {index}");
    }
}

#[test]
fn stopping_lifts_a_pedal_that_a_track_put_down() {
    let mut player = new_sequence("16");
    player.menu(&["TYPE", "CC", "64"]).midi(&[0xB0, 64, 127]).press(Middle).start().wait(10);
    assert_eq!(player.press(Select).bytes(), [0xB0, 64, 127, 0xB0, 64, 0]);
}

#[test]
fn it_follows_start_stop_continue_and_song_position() {
    let mut player = new_sequence("16");
    player.set("clock=consume sequencer.echo=off").keys(&Vec::from_iter(60..76));
    assert_eq!(player.clocks(200).midi(&[0xFA]).notes(), [], "Start alone is silent");
    assert_eq!(player.clocks(8).notes(), [60, 61]);
    assert_eq!(player.midi(&[0xFC]).sounding(), []);
    assert!(player.clocks(20).shown().starts_with("sequence stopped"));
    assert_eq!(player.midi(&[0xFB]).clocks(4).notes(), []);
    assert_eq!(player.clocks(1).notes(), [62]);
    assert_eq!(player.midi(&[0xFC, 0xF2, 31, 0, 0xFB]).clocks(7).notes(), [75, 60]);
    assert_eq!(player.midi(&[0xFA]).clocks(1).notes(), [60]);
}

#[test]
fn a_swung_step_left_over_from_a_stop_is_not_taken_for_the_first() {
    let mut player = new_sequence("16");
    player.keys(&[60, 62]).set("clock=consume swing=99").midi(&[0xFA]).clocks(1);
    player.press(Select).press(Select).clocks(94).midi(&[0xF8, 0xFC]).wait(100).heard();
    assert_eq!(player.midi(&[0xFB]).clocks(1).notes(), [60]);
}

#[test]
fn clock_control_starts_and_stops_a_generated_clock() {
    let mut player = new_sequence("16");
    player.set("clock=generate").keys(&[60]).menu(&["CLOCK CONTROL"]).heard();
    let bytes = player.press(Select).bytes();
    let start = bytes.iter().position(|&byte| byte == 0xFA).unwrap();
    assert_eq!(bytes[start..][..5], [0xFA, 0xF8, 0x90, 60, 100]);
    assert_eq!(player.press(Select).wait(500).bytes().last(), Some(&0xFC));
    assert_eq!(player.power_cycled().get("sequencer.clock-control"), "on");
}

#[test]
fn the_click_marks_the_beats_after_the_notes_and_never_swings() {
    for speed in ["1/16", "1/4"] {
        let mut player = new_sequence("16");
        player.set(&format!("click=37 swing=50 speed={speed}")).keys(&[60]).wait(1000).heard();
        let mut played = player.start().wait(1600).timed_notes();
        assert_eq!(played.iter().position(|note| note.1 == 60), Some((speed == "1/4").into()));
        played.retain(|note| note.1 == 37);
        assert!(played.iter().map(|note| note.0 % 2000).eq([0, 500, 1000, 1500]));
        assert_eq!(player.press(Select).wait(2000).notes(), []);
        assert_eq!(player.sounding(), []);
    }
}

#[test]
fn the_click_goes_past_the_effects() {
    for effect in ["double", "triad", "echo", "looper", "rounder", "scale"] {
        let mut player = new_sequence("16");
        player.set(&format!("click=37 effects.after=on effects.chain={effect}"));
        assert_eq!(player.start().wait(25).sounding(), [], "{effect}");
        assert_eq!(player.wait(400).notes(), [37], "{effect}");
    }
}
