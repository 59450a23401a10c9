//! Reading MIDI files, sound and otherwise.

use crate::smf_builder::{END_OF_TRACK, PPQ_96, chunk, header, midi_file, tempo};
use gizmo_cli::input::{Action, Input};
use gizmo_cli::{Place, Problem};
use proptest::prelude::*;

/// Middle C for a beat, with running status and velocity 0 as its note-off.
const NOTE: &[u8] = &[0, 0x90, 60, 100, 96, 60, 0];

/// Where the first track's events begin in a file from `midi_file`.
const FIRST_EVENT: usize = 22;

fn messages(file: &[u8]) -> Vec<(u64, Vec<u8>)> {
    let input = Input::parse(file).unwrap();
    let midi = input.events().filter_map(|event| match event.action {
        Action::Midi { status, bytes } => Some((event.time, [status.as_slice(), bytes].concat())),
        _ => None,
    });
    midi.collect()
}

fn note_until(end: u64) -> Vec<(u64, Vec<u8>)> {
    vec![(0, vec![0x90, 60, 100]), (end, vec![0x90, 60, 0])]
}

fn refusal(file: &[u8]) -> Problem {
    Input::parse(file).unwrap_err()
}

fn warnings(file: &[u8]) -> Vec<String> {
    Input::parse(file).unwrap().warnings().iter().map(Problem::to_string).collect()
}

#[test]
fn a_file_without_a_tempo_is_at_120_bpm() {
    let file = midi_file(0, PPQ_96, &[NOTE]);
    assert_eq!(messages(&file), note_until(500_000));
    assert!(warnings(&file).is_empty());
}

#[test]
fn a_tempo_in_any_track_governs_them_all() {
    let file = midi_file(1, PPQ_96, &[NOTE, &tempo(48, 1_000_000)]);
    assert_eq!(messages(&file), note_until(250_000 + 500_000));
}

#[test]
fn type_1_tracks_play_together_and_type_2_in_turn() {
    let tracks = [NOTE, &[0, 0xC1, 5]];
    let statuses = |format| -> Vec<_> {
        let file = midi_file(format, PPQ_96, &tracks);
        messages(&file).into_iter().map(|(time, bytes)| (time, bytes[0])).collect()
    };
    assert_eq!(statuses(1), [(0, 0x90), (0, 0xC1), (500_000, 0x90)]);
    assert_eq!(statuses(2), [(0, 0x90), (500_000, 0x90), (500_000, 0xC1)]);
}

#[test]
fn running_status_outlives_meta_and_sysex_events() {
    let track =
        [0, 0x90, 60, 100, 0, 0xFF, 1, 1, b'x', 0, 62, 100, 0, 0xF0, 2, 9, 0xF7, 0, 64, 100];
    let expected = [[0x90, 60, 100], [0x90, 62, 100], [0xF0, 9, 0xF7], [0x90, 64, 100]];
    assert_eq!(
        messages(&midi_file(0, PPQ_96, &[&track])),
        expected.map(|bytes| (0, bytes.to_vec()))
    );
}

#[test]
fn a_sysex_may_come_in_packets() {
    let file = midi_file(0, PPQ_96, &[&[0, 0xF0, 1, 9, 96, 0xF7, 2, 8, 0xF7]]);
    assert_eq!(messages(&file), [(0, vec![0xF0, 9, 8, 0xF7])]);
}

#[test]
fn packets_are_joined_around_other_events_and_a_missing_end_is_supplied() {
    let track = [
        &[0, 0xF0, 0, 0, 0xF7, 1, 1][..],
        &[0, 0xF7, 1, 0xF8, 0, 0xC0, 5],
        &[0, 0xF7, 1, 2, 0, 0xF7, 1, 0xF7],
        // A packet of nothing, a SysEx that begins in an escape, and one that never ends.
        &[0, 0xF7, 2, 60, 100, 0, 0xF7, 2, 0xF0, 3, 0, 0xF0, 1, 4],
    ];
    let expected: [&[u8]; 5] =
        [&[0xF0, 1, 2, 0xF7], &[0xF8], &[0xC0, 5], &[0xF0, 3, 0xF7], &[0xF0, 4, 0xF7]];
    assert_eq!(
        messages(&midi_file(0, PPQ_96, &[&track.concat()])),
        expected.map(|bytes| (0, bytes.to_vec()))
    );
}

#[test]
fn smpte_ticks_measure_time_whatever_the_tempo() {
    let track = [&tempo(0, 250_000), NOTE].concat();
    let file = midi_file(0, [0xE7, 40], &[&track]);
    assert_eq!(messages(&file), note_until(96_000));
    let input = Input::parse(&file).unwrap();
    assert_eq!(input.tempo_map().unwrap().time_of_pulse(24), 250_000);
    // 96 ticks are 24 frames, at 29.97 a second.
    assert_eq!(messages(&midi_file(0, [0xE3, 4], &[NOTE])), note_until(800_800));
}

#[test]
fn strange_chunks_and_meta_events_are_stepped_over() {
    let hour_31 = [0, 0xFF, 0x54, 5, 31, 0, 0, 0, 0];
    let empty_key_signature = [0, 0xFF, 0x59, 0];
    let track = [&hour_31, &empty_key_signature[..], NOTE].concat();
    let file = [header(0, 1, PPQ_96), chunk(b"Junk", b"odd"), chunk(b"MTrk", &track)].concat();
    assert_eq!(messages(&file), note_until(500_000));
}

#[test]
fn an_rmid_wrapper_is_removed() {
    let inner = midi_file(0, PPQ_96, &[NOTE]);
    let length = (inner.len() as u32).to_le_bytes();
    let file = [b"RIFF\0\0\0\0RMIDDISP\x01\0\0\0x\0data", &length[..], &inner, b"\0LIST"].concat();
    assert_eq!(messages(&file), note_until(500_000));
}

#[test]
fn a_file_cut_anywhere_in_its_track_plays_its_whole_events_with_a_warning() {
    let whole = midi_file(0, PPQ_96, &[&[NOTE, &[0, 0xF0, 3, 1, 2, 0xF7]].concat()]);
    for length in FIRST_EVENT..whole.len() {
        let file = &whole[..length];
        let whole_events = [4, 7, 13].iter().filter(|&end| FIRST_EVENT + end <= length).count();
        assert_eq!(messages(file), messages(&whole)[..whole_events], "{length} bytes");
        assert!(warnings(file)[0].starts_with(&format!("byte {length}: track 1 is cut short")));
    }
}

#[test]
fn a_file_cut_anywhere_in_its_headers_is_called_incomplete_at_a_byte_that_it_has() {
    let bare = midi_file(0, PPQ_96, &[NOTE]);
    for wrapper in [&b""[..], b"RIFF\0\0\0\0RMIDdata\xFF\0\0\0"] {
        let whole = [wrapper, &bare].concat();
        for length in 4..wrapper.len() + FIRST_EVENT {
            let problem = refusal(&whole[..length]);
            assert!(problem.to_string().contains("incomplete"), "{length} bytes: {problem}");
            assert!(matches!(problem.place(), Some(Place::Byte(at)) if at <= length), "{problem}");
        }
    }
}

#[test]
fn a_missing_track_is_reported() {
    let file = [header(1, 3, PPQ_96), chunk(b"MTrk", END_OF_TRACK)].concat();
    assert_eq!(warnings(&file), ["the header promises 3 tracks, but the file has 1"]);
}

#[test]
fn damage_is_refused_at_its_byte() {
    let with_track = |track: &[u8]| midi_file(0, PPQ_96, &[track]);
    for (file, offset, cause) in [
        (b"MThd\0\0".to_vec(), 0, "header is incomplete"),
        (midi_file(3, PPQ_96, &[NOTE]), 8, "type 0, 1 or 2"),
        (midi_file(0, [0, 0], &[NOTE]), 12, "0 ticks a beat"),
        (midi_file(0, [0xE7, 0], &[NOTE]), 12, "0 ticks a frame"),
        (midi_file(0, [0x80, 40], &[NOTE]), 12, "24, 25, 29 or 30"),
        (header(0, 1, PPQ_96), 14, "no track"),
        (with_track(&[0, 60, 100]), FIRST_EVENT + 1, "needs a status byte"),
        (with_track(&[0, 0x90, 60, 0x90]), FIRST_EVENT + 3, "needs a data byte"),
        (with_track(&[0, 0x90, 60, 1, 0, 60, 0x90]), FIRST_EVENT + 6, "needs a data byte"),
        (with_track(&[0, 0xF4]), FIRST_EVENT + 1, "can't begin an event"),
        (with_track(&tempo(0, 0)), FIRST_EVENT + 1, "tempo"),
        (b"RIFF\x04\0\0\0WAVE".to_vec(), 8, "RMID"),
        (b"PK\x03\x04\0\0".to_vec(), 0, "not a MIDI file"),
    ] {
        let problem = refusal(&file);
        assert_eq!(problem.place(), Some(Place::Byte(offset)), "{problem}");
        assert!(problem.to_string().contains(cause), "{problem}");
    }
}

#[test]
fn endless_files_are_refused_by_their_limit() {
    let longest_wait = [0xFF, 0xFF, 0xFF, 0x7F, 0xC0, 0];
    assert!(refusal(&midi_file(0, PPQ_96, &[&longest_wait])).to_string().contains("48 hours"));
    let blur = [&tempo(0, 1), &longest_wait[..]].concat();
    assert!(refusal(&midi_file(0, [0, 1], &[&blur])).to_string().contains("999 BPM"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(2000)
    })]

    #[test]
    fn a_mangled_file_is_refused_or_plays_in_order(
        changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4),
    ) {
        let mut file = midi_file(1, PPQ_96, &[&tempo(9, 400_000), NOTE, &[5, 0xF0, 2, 1, 0xF7]]);
        for (index, byte) in changes {
            *index.get_mut(&mut file) = byte;
        }
        if let Ok(input) = Input::parse(&file) {
            let times: Vec<_> = input.events().map(|event| event.time).collect();
            prop_assert!(times.is_sorted());
            prop_assert_eq!(times.last().copied().unwrap_or(0), input.duration());
        }
    }
}
