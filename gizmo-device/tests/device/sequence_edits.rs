//! The step sequencer's EDIT and ENTRY menus, its remote controllers, and undoing.

use gizmo_device::Side::{Left, Right};
use gizmo_ui::Button::{Back, Middle, Select};

use crate::player::Player;
use crate::sequencer::new_sequence;

/// The step, channel and key of each note in a pass.
fn pass(player: &mut Player) -> Vec<(u64, u8, u8)> {
    let heard = player.start().wait(2000).in_measure().into_iter();
    let notes = heard.filter(|(_, bytes)| bytes[0] & 0xF0 == 0x90);
    let notes = notes.map(|(time, bytes)| (time / 125, bytes[0] % 16 + 1, bytes[1])).collect();
    player.press(Select);
    notes
}

/// Track 1 has 60 and 62 on its first steps and 64 on its last. The mark is on its second.
fn marked() -> Player {
    let mut player = new_sequence("16");
    player.set("control=16").keys(&[60, 62]).turn(Right, 1023).keys(&[64]);
    player.turn(Right, 280).menu(&["EDIT", "MARK"]);
    player
}

#[test]
fn copy_wraps_splat_does_not_and_move_clears() {
    let source = [(0, 1, 60), (1, 1, 62), (15, 1, 64)];
    for (edit, copies, keeps) in [
        ("COPY", &[(0, 2, 62), (14, 2, 64), (15, 2, 60)][..], true),
        ("SPLAT", &[(0, 2, 62), (14, 2, 64)], true),
        ("MOVE", &[(0, 2, 62), (14, 2, 64), (15, 2, 60)], false),
    ] {
        let mut player = marked();
        player.track(1).menu(&["OUT MIDI", "2"]).menu(&["EDIT", edit]);
        let (first, second): (Vec<_>, Vec<_>) = pass(&mut player).iter().partition(|it| it.1 == 1);
        assert_eq!((&first[..], &second[..]), (if keeps { &source[..] } else { &[] }, copies));
    }
}

#[test]
fn a_copy_within_a_track_rotates_it() {
    let mut player = marked();
    assert_eq!(
        pass(player.track(0).menu(&["EDIT", "COPY"])),
        [(0, 1, 62), (14, 1, 64), (15, 1, 60)]
    );
}

#[test]
fn duplicate_and_swap_carry_the_settings() {
    for (edit, count) in [("DUPLICATE", 6), ("SWAP", 3)] {
        let mut player = marked();
        player.menu(&["OUT MIDI", "5"]).track(3).menu(&["EDIT", edit]).menu(&["SOLO"]);
        assert_eq!(pass(&mut player), [(0, 5, 60), (1, 5, 62), (15, 5, 64)]);
        assert_eq!(pass(player.menu(&["NO SOLO"])).len(), count);
    }
}

#[test]
fn a_pitch_shift_goes_by_two_keys_and_stops_at_the_ends() {
    let shifted = |keys: &[u8]| {
        let mut player = marked();
        player.hold(&[Select]).choose(&["EDIT", "PITCH SHIFT"]).keys(keys);
        Vec::from_iter(pass(&mut player).iter().map(|note| note.2))
    };
    assert_eq!(shifted(&[50, 45]), [55, 57, 59]);
    assert_eq!(shifted(&[0, 66]), [126, 127, 127]);
}

#[test]
fn an_impossible_edit_says_so_and_changes_nothing() {
    for labels in [&["EDIT", "COPY"][..], &["EDIT", "SWAP"], &["UNDO"]] {
        let mut player = marked();
        assert_eq!(player.hold(&[Select]).choose(labels).shown(), "CANT");
        assert_eq!(pass(player.press(Back)).len(), 3);
    }
    let mut player = marked();
    player.track(1).menu(&["TYPE", "PC"]).hold(&[Select]);
    assert_eq!(player.choose(&["EDIT", "MOVE"]).shown(), "CANT");
}

#[test]
fn undo_takes_back_whatever_last_destroyed_steps() {
    let edits: [fn(&mut Player) -> &mut Player; 4] = [
        |player| player.menu(&["RESET TRACK"]),
        |player| player.turn(Right, 0).hold(&[Middle]),
        |player| player.menu(&["TYPE", "BEND"]),
        |player| player.remote(90, 127),
    ];
    for edit in edits {
        let mut player = marked();
        assert_eq!(pass(edit(edit(&mut player))), []);
        assert_eq!(pass(player.menu(&["UNDO"])), [(0, 1, 60), (1, 1, 62), (15, 1, 64)]);
    }
}

#[test]
fn two_keys_can_enter_rests_and_ties_unheard() {
    let mut player = new_sequence("16");
    player.hold(&[Select]).choose(&["ENTRY", "REST NOTE"]).keys(&[36]);
    player.choose(&["TIE NOTE"]).keys(&[38]).press(Back).press(Back).heard();
    assert_eq!(player.keys(&[60, 38, 36, 62]).notes(), [60, 62]);
    let events = player.start().wait(1000).in_measure().into_iter().map(|(time, it)| (time, it[1]));
    assert!(events.eq([(0, 60), (250, 60), (375, 62), (500, 62)]));
    assert_eq!(player.menu(&["ENTRY", "NO REST NOTE"]).get("sequencer.rest-note"), "off");
}

#[test]
fn a_key_held_at_the_play_position_can_write_ties() {
    for (held, millis, end) in
        [("on", 370, 375), ("on", 2060, 0), ("on", 300, 250), ("off", 370, 125)]
    {
        let mut player = new_sequence("16");
        player.set(&format!("sequencer.held-ties={held}")).turn(Right, 500).turn(Right, 0).start();
        player.wait(11).midi(&[0x90, 60, 100]).wait(millis - 10).midi(&[0x80, 60, 0]);
        let times = player.before_measure().wait(1000).in_measure().into_iter().map(|it| it.0);
        assert_eq!(times.collect::<Vec<_>>(), [0, end], "a whole pass ends as it begins again");
    }
}

#[test]
fn keys_on_a_muted_track_can_be_only_heard() {
    let mut player = new_sequence("16");
    player.set("sequencer.muted-keys=play").turn(Right, 500).turn(Right, 0).press(Middle).start();
    assert_eq!(player.keys(&[60]).notes(), [60]);
    assert_eq!(player.press(Middle).wait(4000).notes(), []);
}

#[test]
fn controllers_select_mute_and_edit() {
    let mut player = marked();
    // Track 2, duplicate, its channel to the last; then mute track 1.
    player.remote(77, 127).remote(117, 127).remote(17, 60).remote(17, 118).press(Select);
    assert_eq!(pass(player.remote(64, 127)), [(0, 16, 60), (1, 16, 62), (15, 16, 64)]);
    assert_eq!(player.remote(21, 0).turn(Left, 0).press(Select).get("tempo"), "1");
}
