//! The step sequencer's performance mode.

use gizmo_apps::sequencer::{Layout, Sequence};
use gizmo_device::Side::{Left, Right};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;
use crate::sequencer::new_sequence;
use crate::slots::{filled, memory_with, one_note};

fn link(key: u8, layout: Layout, repeats: u8, next: Option<u8>) -> Sequence {
    let mut sequence = one_note(layout, key);
    sequence.set_repeats(repeats);
    sequence.set_next_slot(next);
    sequence
}

/// In performance mode with slot 0, stopped.
fn performing(slots: &[&[u8]]) -> Player {
    let mut player = Player::with_memory(&memory_with(4096, slots));
    player.choose(&["STEP SEQUENCER"]).press(Select).hold(&[Middle, Select]);
    player
}

/// The measure, counted from the first note's, and key of each note. All are on bar lines.
fn by_measure(player: &mut Player) -> Vec<(u64, u8)> {
    let notes = player.timed_notes();
    assert!(notes.iter().all(|(time, _)| time % 2000 == 0), "{notes:?}");
    notes.iter().map(|&(time, key)| ((time - notes[0].0) / 2000, key)).collect()
}

#[test]
fn its_buttons_and_knobs() {
    let mut player = new_sequence("16");
    player.keys(&[60]).track(1).keys(&[64]).hold(&[Middle, Select]);
    assert_eq!(player.picture()[6], "##........*....#");
    assert_eq!(player.press(Middle).start().wait(10).notes(), [60]);
    assert_eq!(player.press(Middle).hold(&[Middle]).before_measure().wait(10).notes(), [64]);
    assert_eq!(player.turn(Left, 0).before_measure().wait(10).notes(), [60]);
    assert_eq!(player.turn(Right, 1023).shown(), "tempo 999");
    assert_eq!(
        player.press(Back).press(Back).shown(),
        "sequence playing: track 1 of 12, step 2 of 16, solo"
    );
}

#[test]
fn playing_along_sends_everything_to_the_chosen_channel() {
    let mut player = new_sequence("16");
    player.set("out=3").hold(&[Middle, Select]);
    assert_eq!(player.keys(&[50]).bytes(), [0x92, 50, 100, 0x82, 50, 0]);
    player.menu(&["PERFORMANCE", "PLAY ALONG", "sequencer.play-along 5"]);
    player.midi(&[0x90, 50, 9, 0xE0, 1, 2, 0xB0, 64, 127]);
    assert_eq!(player.bytes(), [0x94, 50, 9, 0xE4, 1, 2, 0xB4, 64, 127]);
    assert_eq!(player.press(Back).bytes(), [0x84, 50, 64, 0xB4, 64, 0]);
    assert_eq!(player.start().wait(2000).notes(), [], "nothing was entered");
}

#[test]
fn a_key_transposes_the_tracks_that_allow_it_until_the_performance_ends() {
    let mut player = new_sequence("16");
    player.set("sequencer.play-along=transpose").keys(&[60]).track(1).keys(&[36]);
    player.menu(&["NO TRANSPOSE"]).hold(&[Middle, Select]).start();
    assert_eq!(player.wait(500).keys(&[55]).wait(2000).notes(), [60, 36, 55, 36]);
    assert_eq!(player.keys(&[127]).keys(&[0]).wait(2000).notes(), [0, 36]);
    assert_eq!(player.press(Back).before_measure().wait(10).notes(), [60, 36]);
}

#[test]
fn patterns_pick_the_passes() {
    for (pattern, passes) in [("O-OO", &[0, 2, 3, 4, 6, 7][..]), ("O--O", &[0, 3, 4, 7])] {
        let mut player = new_sequence("16");
        player.keys(&[60]).menu(&["PATTERN", pattern]).start().wait(15_000);
        assert!(by_measure(&mut player).iter().map(|note| &note.0).eq(passes));
    }
    let mut player = new_sequence("16");
    let notes = player.keys(&[60, 61]).menu(&["PATTERN", "RND"]).start().wait(199_000).notes();
    assert!((60..140).contains(&notes.len()) && notes.chunks(2).all(|pass| pass == [60, 61]));
}

#[test]
fn a_chain_repeats_moves_on_without_a_gap_and_stops() {
    let chain = [
        link(60, Layout::Steps16, 2, Some(2)),
        link(64, Layout::Steps16, 1, None),
        link(62, Layout::Steps32, 1, Some(1)),
    ];
    let mut player = performing(&chain.each_ref().map(|sequence| &sequence.as_bytes()[..]));
    player.turn(Left, 1023).start().wait(20_000);
    assert_eq!(by_measure(&mut player), [(0, 60), (1, 60), (2, 62), (4, 64)]);
    assert_eq!(player.shown(), "sequence stopped: track 6 of 12, performance mode");
}

#[test]
fn repeats_count_only_in_a_performance() {
    let mut player = new_sequence("16");
    player.keys(&[60]).menu(&["PERFORMANCE", "REPEAT SEQUENCE", "2"]);
    assert_eq!(player.start().wait(8500).notes(), [60; 5]);
    assert_eq!(player.hold(&[Middle, Select]).wait(9000).notes(), [60]);
}

#[test]
fn a_trigger_ends_the_pass_and_a_tie_across_the_join() {
    let mut first = link(60, Layout::Steps16, 0, None);
    let note = first.step(0, 0);
    first.set_step(5, 15, note);
    first.set_step(5, 0, gizmo_apps::sequencer::Step::TIE);
    let mut second = link(62, Layout::Steps16, 0, None);
    second.set_step(5, 0, gizmo_apps::sequencer::Step::TIE);
    let mut player = performing(&[first.as_bytes(), second.as_bytes()]);
    player.menu(&["PERFORMANCE", "NEXT SEQUENCE", "1"]).start().wait(6100);
    assert_eq!(&player.hold(&[Middle, Select]).row(6)[11..12], "#");
    assert_eq!(player.before_measure().wait(2).bytes(), [0x80, 60, 64, 0x90, 62, 100]);
    assert_eq!(&player.row(6)[11..12], ".");
}

#[test]
fn a_next_slot_that_is_no_sequence_stops_the_chain() {
    let first = link(60, Layout::Steps16, 1, Some(1));
    let mut damaged = memory_with(4096, &[first.as_bytes(), first.as_bytes()]);
    damaged[577 + 391 + 10] ^= 1;
    let empty = memory_with(4096, &[first.as_bytes()]);
    for memory in [damaged, empty, memory_with(4096, &[first.as_bytes(), &[6, 1, 1, 0, 9, 9]])] {
        let mut player = Player::with_memory(&memory);
        player.choose(&["STEP SEQUENCER"]).press(Select).hold(&[Middle, Select]);
        assert_eq!(player.start().wait(6000).notes(), [60]);
    }
}

#[test]
fn a_chain_keeps_time_during_a_long_save() {
    let mut first = filled(Layout::Steps16, 1);
    (0..12).for_each(|track| first.set(track, gizmo_apps::sequencer::Field::MUTE, 1));
    first.set_repeats(1);
    first.set_next_slot(Some(1));
    let chain =
        [first, link(61, Layout::Steps16, 1, Some(2)), link(62, Layout::Steps16, 1, Some(1))];
    let [first, second, third] = chain.each_ref().map(Sequence::as_bytes);
    let mut player = performing(&[first, second, third, filled(Layout::Steps16, 2).as_bytes()]);
    player.hold(&[Select]).choose(&["SAVE", "save to slot 3: a sequence"]).press(Select);
    let writes = player.set("speed=1/64t").press(Select).before_measure().gizmo.eeprom_writes();
    // A pass now takes a third of a second.
    let notes = player.wait(1500).timed_notes();
    assert!(notes.iter().map(|&(time, key)| (time % 2000, key)).eq([
        (333, 61),
        (666, 62),
        (1000, 61),
        (1333, 62)
    ]));
    assert!(player.gizmo.eeprom_writes() > writes + 200, "the save was over too soon to matter");
}

#[test]
fn the_sequence_that_is_being_saved_is_not_replaced_meanwhile() {
    let (first, second) = (link(60, Layout::Steps16, 1, Some(1)), one_note(Layout::Steps16, 62));
    let mut player = performing(&[first.as_bytes(), second.as_bytes()]);
    player.set("speed=2/1").start().wait(100).hold(&[Select]).choose(&["SAVE"]);
    player.set("speed=1/16").wait(5000).choose(&["save to slot 1: a sequence"]).press(Select);
    assert!(player.wait(5000).notes().iter().all(|&key| key == 60), "it now chains to itself");
}
