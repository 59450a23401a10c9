//! Notes of one pitch that meet in a file, and notes that meet a SysEx.

use crate::program::Folder;
use crate::smf_builder::{Track, at, chord, song};
use crate::smf_reader::{sixteenths, through};

const ON: [u8; 3] = [0x90, 60, 100];
const OFF: [u8; 3] = [0x80, 60, 0];

/// Each message as its millisecond and status byte.
fn played(input: impl AsRef<[u8]>, args: &str) -> String {
    let out = Folder::with_input(input).run(&format!("run in {args}")).out;
    let words = out.lines().map(|line| line.split([' ', '.']).collect::<Vec<_>>());
    words.map(|words| format!("{}:{}", words[0], words[3])).collect::<Vec<_>>().join(" ")
}

/// One message on each of these beats.
fn beats(events: &[(u32, [u8; 3])]) -> Track {
    events.iter().map(|&(beat, message)| (beat * 96, message.into())).collect()
}

#[test]
fn on_one_tick_the_earlier_note_ends_first() {
    let in_one_track = song(0, &[beats(&[(0, ON), (1, ON), (1, OFF), (2, OFF)])]);
    let in_two = song(1, &[beats(&[(1, ON), (2, OFF)]), beats(&[(0, ON), (1, OFF)])]);
    for (file, args) in [
        (&in_one_track, ""),
        (&in_one_track, "--app thru --part 1"),
        (&in_two, ""),
        (&in_two, "--app thru"),
    ] {
        assert_eq!(played(file, args), "0:90 500:80 500:90 1000:80", "{args}");
    }
}

#[test]
fn overlapping_notes_sound_until_the_last_ends() {
    let track = beats(&[(0, ON), (1, ON), (2, OFF), (3, OFF)]);
    let file = song(0, std::slice::from_ref(&track));
    assert_eq!(played(file, ""), "0:90 500:90 1500:80 1500:80");
    let file = song(1, &[track, chord(2, &[50], 0..400)]);
    for args in ["--app arp", "--app arp --part 1"] {
        let expected = [0, 96, 192].map(|start| sixteenths(start, 1, &[60])).concat();
        assert_eq!(through(&file, args).0.notes(0), expected, "{args}");
    }
}

#[test]
fn a_note_of_no_length_still_ends() {
    let track = beats(&[(0, ON), (0, OFF), (1, ON), (2, OFF), (2, ON), (2, OFF)]);
    assert_eq!(played(song(0, &[track]), ""), "0:90 0:80 500:90 1000:80 1000:90 1000:80");
}

#[test]
fn a_missing_note_off_holds_no_later_note() {
    let track = beats(&[(0, ON), (1, ON), (2, OFF), (3, ON), (4, OFF)]);
    assert_eq!(played(song(0, &[track]), ""), "0:90 500:90 1000:80 1500:90 2000:80");
}

#[test]
fn a_script_and_the_monitor_leave_the_order_alone() {
    let script = "0 midi 90 3C 64\n5 midi 90 3C 64 80 3C 00\n9 midi 80 3C 00";
    assert_eq!(played(script, ""), "0:90 5:90 5:80 9:80");
    let file = song(0, &[beats(&[(0, ON), (1, ON), (2, OFF), (3, OFF)])]);
    assert!(Folder::with_input(file).run("monitor in").out.contains("1.000  ch 1   note off"));
}

#[test]
fn another_tracks_note_does_not_come_between_packets() {
    let dump = [at(0, [0xF0, 2, 0x7D, 1]), at(192, [0xF7, 3, 64, 100, 0xF7])].concat();
    let file = song(1, &[dump, chord(1, &[60], 96..288), chord(2, &[50], 96..288)]);
    let out = Folder::with_input(&file).run("run in").out;
    assert!(out.starts_with("0.000 midi F0 7D 01 40 64 F7"), "{out}");
    assert_eq!(played(&file, ""), "0:F0 500:90 500:91 1500:80 1500:81");
    for args in ["", "--app arp --part 1"] {
        assert_eq!(through(&file, args).0.controls(0), at(0, [0xF0, 5, 0x7D, 1, 64, 100, 0xF7]));
    }
}
