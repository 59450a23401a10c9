//! The step sequencer's lengths, voicings, chords, later patterns and scheduled performance.

use gizmo_apps::sequencer::Layout;
use gizmo_device::Side::{Left, Right};
use gizmo_device::image::{Contents, Image, Record};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;
use crate::sequencer::new_sequence;

/// Track n has key 60 + n on its first step.
fn tracks(format: &str, count: u8) -> Player {
    let mut player = new_sequence(format);
    for track in (0..count).rev() {
        player.track(track.into()).keys(&[60 + track]);
    }
    player
}

fn perform(player: &mut Player) -> &mut Player {
    player.hold(&[Middle, Select]).start()
}

#[test]
fn ninety_six_steps_and_any_length() {
    let mut player = new_sequence("96");
    assert!(player.shown().ends_with("track 1 of 2, step 1 of 96"));
    let times = |player: &mut Player, millis| {
        let notes = player.start().wait(millis).timed_notes();
        player.press(Select);
        Vec::from_iter(notes.iter().map(|note| note.0 - notes[0].0))
    };
    assert_eq!(
        times(player.keys(&[60]).turn(Right, 1023).keys(&[62]), 12_100),
        [0, 11_875, 12_000]
    );
    assert_eq!(times(player.menu(&["SEQUENCE LENGTH", "65"]), 12_100), [0, 8125]);
    assert_eq!(times(tracks("16", 1).menu(&["SEQUENCE LENGTH", "3"]), 800), [0, 375, 750]);
    for (format, shortest) in [("32", "1"), ("48", "17"), ("64", "33"), ("96", "65")] {
        let mut player = new_sequence(format);
        player.hold(&[Select]).choose(&["SEQUENCE LENGTH"]).turn(Left, 500).turn(Left, 0);
        assert_eq!(player.shown(), shortest);
    }
}

#[test]
fn a_sequence_that_needs_nothing_later_is_stored_as_an_uno_reads_it() {
    let mut player = new_sequence("16");
    player.menu(&["SEQUENCE LENGTH", "5"]).menu(&["CHORD", "MAJ"]);
    player.menu(&["SEQUENCE LENGTH", "16"]).menu(&["CHORD", "----"]);
    player.hold(&[Select]).choose(&["SAVE"]).press(Select).wait(4000);
    let stored = Image::from_bytes(player.gizmo.eeprom().into()).unwrap().read(Record::Slot(0));
    assert_eq!(stored, Contents::Data(vec![Layout::Steps16.into()]));
}

#[test]
fn a_mono_sequence_plays_the_current_track_and_in_performance_each_in_turn() {
    let mut player = tracks("MONO 16", 4);
    assert_eq!(player.start().wait(3900).notes(), [60, 60]);
    assert_eq!(player.track(2).wait(2000).notes(), [62]);
    player.press(Select).menu(&["REPEAT", "2"]).track(3).menu(&["REPEAT", "END"]);
    assert_eq!(perform(&mut player).wait(9900).notes(), [60, 61, 62, 62, 60]);
    assert_eq!(player.hold(&[Select]).choose(&["SOLO"]).shown(), "CANT");
}

#[test]
fn middle_leaves_a_looping_turn_and_a_hold_goes_to_the_selected_track() {
    let mut player = tracks("MONO 16", 4);
    perform(player.menu(&["REPEAT", "LOOP"])).wait(2100).press(Middle).wait(2000);
    assert_eq!(player.turn(Left, 300).hold(&[Middle]).wait(2000).notes(), [60, 60, 61, 63]);
}

#[test]
fn a_duo_sequence_plays_pairs_on_one_channel() {
    let mut player = tracks("DUO 16", 4);
    perform(player.track(3).menu(&["OUT MIDI", "7"])).wait(3900);
    assert_eq!(player.messages(0x90), [60, 61, 62, 63].map(|key| [0x96, key, 100]));
}

#[test]
fn each_chord_adds_its_notes_and_ends_them() {
    let intervals = [3, 4, 5, 7, 8, 9, 10, 12, 15, 16, 19, 24, -12, -24].map(|it| vec![it]);
    let triads = [[3, 7], [4, 9], [5, 8], [4, 7], [3, 8], [5, 9]].map(Vec::from);
    let sevenths = [[4, 7, 10], [3, 7, 10], [4, 7, 11], [3, 6, 9]].map(Vec::from);
    let mut player = tracks("16", 1);
    player.start().hold(&[Select]).choose(&["CHORD"]);
    for added in [&intervals[..], &triads, &sevenths].concat() {
        let heard = player.press(Middle).before_measure().wait(200).notes();
        assert!(heard.iter().map(|&key| i32::from(key) - 60).eq([0].into_iter().chain(added)));
        assert_eq!(player.sounding(), []);
    }
}

#[test]
fn chance_decides_whole_passes() {
    for (pattern, expected) in [("R1/8", 50), ("R1/4", 100), ("RND", 200)] {
        let mut player = new_sequence("16");
        let heard =
            player.keys(&[60, 62]).menu(&["PATTERN", pattern]).start().wait(799_000).notes();
        assert!(heard.chunks(2).all(|pass| pass == [60, 62]));
        assert!((heard.len() / 2).abs_diff(expected) < 25, "{pattern}: {}", heard.len());
    }
    let mut player = tracks("16", 2);
    player.menu(&["PATTERN", "---X"]).track(1).menu(&["PATTERN", "---X"]);
    let heard = player.start().wait(31_000).timed_notes();
    assert!(
        heard.len() == 4
            && heard.windows(2).all(|it| it[1].0 - it[0].0 == 8000 && it[0].1 != it[1].1)
    );
}

#[test]
fn with_schedule_on_a_mute_a_solo_and_a_stop_wait_for_the_next_pass() {
    let mut player = tracks("16", 2);
    perform(player.set("sequencer.schedule=on")).wait(100);
    let mut next_pass =
        |work: fn(&mut Player) -> &mut Player| work(&mut player).before_measure().wait(100).notes();
    assert_eq!(next_pass(|player| player.press(Middle)), [61]);
    assert_eq!(next_pass(|player| player), [60, 61]);
    assert_eq!(next_pass(|player| player.hold(&[Middle])), [60]);
    assert_eq!(next_pass(|player| player.hold(&[Middle])), [60, 61]);
    assert_eq!(next_pass(|player| player.press(Middle).press(Middle)), [61]);
    assert_eq!(next_pass(|player| player.set("sequencer.stop=downbeat").press(Select)), [61]);
    assert_eq!(next_pass(|player| player), []);
}

#[test]
fn in_a_performance_the_right_pot_can_be_the_fader() {
    let mut player = tracks("16", 1);
    perform(player.set("sequencer.right-pot=fader")).turn(Right, 1023).turn(Right, 140);
    assert_eq!(player.before_measure().wait(100).messages(0x90), [[0x90, 60, 50]]);
    assert_eq!(player.get("tempo"), "120");
}

#[test]
fn in_a_performance_keys_can_record_or_transpose_and_sound() {
    let mut player = tracks("16", 1);
    perform(player.set("sequencer.play-along=transpose-and-play")).wait(500).heard();
    assert_eq!(player.keys(&[65]).wait(1600).notes(), [65, 65]);
    player.set("sequencer.play-along=record").keys(&[70]).wait(500).keys(&[71]);
    assert_eq!(player.before_measure().wait(1900).notes(), [70, 71]);
    assert_eq!(player.press(Back).press(Select).sounding(), []);
}
