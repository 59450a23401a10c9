//! On a real cable, a step is all note-ons. A step lasts 125 ms, and a byte 320 µs.

use gizmo_apps::sequencer::{Field, Layout, Sequence, Step, TrackType};
use gizmo_device::sim::{Cable, Simulator};
use midi_wire::{Note, U7, U14};

use crate::player::{Heard, Player};
use crate::slots::{filled, memory_with, one_note};

const STEP: u64 = 125_000;
const BYTE: u64 = 320;
const CHORD: [u8; 9] = [0x90, 60, 100, 64, 100, 67, 100, 71, 100];

fn playing(sequence: &Sequence, cable: Cable) -> Player {
    let memory = memory_with(4096, &[sequence.as_bytes()]);
    let mut player = Player::of(Simulator::boot(memory, cable, 0).unwrap());
    player.gizmo.launch("sequencer", Some(0)).unwrap();
    player
}

fn note(key: u8) -> Step {
    Step::note(Note::masked(key), U7::masked(100))
}

/// What leaves within 20 ms before the step at `at`, and what leaves within 20 ms from it on.
fn around(player: &mut Player, at: u64) -> (Vec<Heard>, Vec<Heard>) {
    player.gizmo.run_until(at - 20_000);
    player.heard();
    player.wait(40).heard().into_iter().partition(|&(time, _)| time < at)
}

fn messages(heard: &[Heard]) -> Vec<&[u8]> {
    heard.iter().map(|(_, bytes)| &bytes[..]).collect()
}

#[test]
fn note_offs_leave_just_ahead_of_the_step_on_a_real_cable_and_on_it_otherwise() {
    let sequence = filled(Layout::Steps16, 1);
    let (before, after) = around(&mut playing(&sequence, Cable::Real), 3 * STEP);
    assert!(before.len() == 12 && before.iter().all(|(_, bytes)| bytes[0] == 0x80));
    assert!(after.len() == 12 && after.iter().all(|(_, bytes)| bytes[0] == 0x90));
    // Twelve notes are 25 bytes, and a message is timed at the start of its last.
    assert_eq!(after[11].0, 3 * STEP + 24 * BYTE);
    assert!(before[11].0 + BYTE + 1000 > 3 * STEP, "they left sooner than the wire needs");

    let (before, after) = around(&mut playing(&sequence, Cable::Instant), 3 * STEP);
    assert!(before.is_empty() && after.iter().all(|&(time, _)| time == 3 * STEP));
}

#[test]
fn a_tied_note_is_not_ended_ahead() {
    let mut sequence = one_note(Layout::Steps16, 60);
    sequence.set_step(0, 1, Step::TIE);
    let player = &mut playing(&sequence, Cable::Real);
    assert_eq!(around(player, STEP), (vec![], vec![]));
    assert_eq!(messages(&around(player, 2 * STEP).0), [[0x80, 60, 64]]);
}

#[test]
fn control_values_go_ahead_and_notes_are_grouped_by_channel() {
    let mut sequence = Sequence::new(Layout::Steps16);
    for (track, channel) in (0..).zip([1, 2, 1, 2]) {
        sequence.set(track, Field::CHANNEL, channel);
        sequence.set_step(track, 1, note(60 + track));
    }
    sequence.set_type(4, TrackType::Controller, U14::masked(74));
    sequence.set_step(4, 1, Step::value(U14::masked(99 << 7)));
    let (before, after) = around(&mut playing(&sequence, Cable::Real), STEP);
    assert_eq!(messages(&before), [[0xB0, 74, 99]]);
    let grouped = [[0x90, 60, 100], [0x90, 62, 100], [0x91, 61, 100], [0x91, 63, 100]];
    assert_eq!(messages(&after), grouped);
    assert_eq!(after[3].0, STEP + 9 * BYTE);
}

/// The note-offs for a step have gone, and then the step is not as it was foreseen.
#[test]
fn a_surprise_at_the_last_moment_leaves_no_note_hanging_and_plays_none_twice() {
    let surprises: [(&str, &[u8], u64, usize); 5] = [
        ("a stop", &[0xFC], 0, 0),
        ("a jump", &[0xFC, 0xF2, 8, 0, 0xFB], 0, 4),
        ("a slower tempo", &[], 60, 4),
        ("a new key", &[0x90, 72, 100], 0, 5),
        ("no keys", &[0xB0, 123, 0], 0, 0),
    ];
    for (what, bytes, delay, notes) in surprises {
        let mut player = Player::on_real_cable();
        player.set("clock=consume arp.pattern=chord").launch("arp").midi(&CHORD).wait(10);
        player.midi(&[0xFA]).wait(1).clocks(24);
        assert_eq!(player.sounding(), [], "{what}: the notes end ahead");
        player.heard();
        player.midi(bytes).wait(1 + delay).clocks(3);
        let mut keys = player.notes();
        keys.sort_unstable();
        assert!(keys.len() == notes && keys.is_sorted_by(|a, b| a < b), "{what}: {keys:?}");
        assert_eq!(player.midi(&[0xFC]).wait(20).sounding(), [], "{what}");
    }
}
