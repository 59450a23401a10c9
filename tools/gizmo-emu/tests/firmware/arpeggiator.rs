//! The arpeggiator, under both clocks.

use gizmo_emu::{Button, Player, ms};
use midi_wire::Message;

use crate::on_booted_boards;
use crate::playing::*;

#[test]
fn it_plays_sixteenths_at_120_bpm_and_ends_every_note() {
    on_booted_boards(|gizmo| {
        arpeggiate(gizmo, UP);
        keys(gizmo, &C_MAJOR, 100);
        gizmo.wait(ms(500));
        let since = gizmo.now();
        gizmo.wait(ms(1500));
        let mut played = pitches(gizmo, since);
        let root = played.iter().position(|&pitch| pitch == 60).expect("the root is played");
        played.rotate_left(root);
        assert_eq!(played, C_MAJOR.repeat(4));
        keys(gizmo, &C_MAJOR, 0);
        gizmo.wait(ms(130));
        assert_eq!(sounding(gizmo), []);
    });
}

#[test]
fn it_follows_an_external_clock_from_the_first_pulse_after_start() {
    on_booted_boards(|gizmo| {
        gizmo.set_option("CLOCK", USE);
        arpeggiate(gizmo, UP_DOWN);
        keys(gizmo, &C_MAJOR, 100);
        start(gizmo);
        gizmo.wait(ms(200));
        assert_eq!(pitches(gizmo, ms(0)), []);
        steps(gizmo, 8);
        assert_eq!(pitches(gizmo, ms(0)), [60, 64, 67, 64, 60, 64, 67, 64]);

        let log = gizmo.log();
        let mut notes = log.output.messages(ms(0));
        notes.retain(|passage| matches!(passage.message.normalized(), Message::NoteOn { .. }));
        for (note, pulse) in notes.iter().zip(log.input.clocks(ms(0)).into_iter().step_by(6)) {
            // The pulse, a Note Off and the Note On take 2.6 ms of the cables' time.
            assert!((pulse..pulse + ms(4)).contains(&note.end), "{note:?} is for {pulse:?}");
        }
    });
}

#[test]
fn a_latched_chord_plays_on_until_back_is_pressed() {
    on_booted_boards(|gizmo| {
        arpeggiate(gizmo, CHORD);
        gizmo.press(Button::Middle);
        assert!(gizmo.screen().is_lit(15, 6), "{:?}", gizmo.screen());
        keys(gizmo, &C_MAJOR, 100);
        keys(gizmo, &C_MAJOR, 0);
        gizmo.wait(ms(200));
        let since = gizmo.now();
        gizmo.wait(ms(500));
        assert_eq!(pitches(gizmo, since).len(), 4 * 3);
        gizmo.press(Button::Back);
        assert_eq!(sounding(gizmo), []);
    });
}

#[test]
fn toggling_bypass_ends_played_and_passing_notes() {
    on_booted_boards(|gizmo| {
        arpeggiate(gizmo, CHORD);
        keys(gizmo, &C_MAJOR, 100);
        for _ in 0..2 {
            gizmo.midi(&[0x91, 50, 100]);
            gizmo.wait(ms(200));
            assert!(sounding(gizmo).contains(&(2, 50)));
            gizmo.hold(Button::Back);
            assert_eq!(sounding(gizmo), []);
            keys(gizmo, &C_MAJOR, 0);
        }
    });
}
