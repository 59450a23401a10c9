//! `gizmo parts`, and how `--part` chooses.

use crate::program::Folder;
use crate::smf_builder::{Track, at, chord, chunk, meta, named, song};
use crate::smf_reader::{Read, through};

/// A conductor's track with the flute's program, then a flute, a piano, a bass and drums.
pub fn band() -> Vec<Track> {
    let dump = [0xF0, 5, 0x7E, 0x7F, 9, 1, 0xF7];
    let tempos = [at(0, meta(0x51, [9, 0x27, 0xC0])), at(48, meta(0x51, [6, 0x1A, 0x80]))];
    vec![
        named("Song", &[tempos.concat(), at(0, dump), at(0, [0xC2, 73]), at(200, meta(6, "End"))]),
        named("Lead", &[chord(3, &[72], 0..96), at(50, meta(5, "la")), at(60, [0xE2, 0, 70])]),
        named("Keys", &[at(0, [0xC1, 4]), at(0, [0xB1, 7, 90]), chord(2, &[60, 64], 0..96)]),
        named("Low End", &[at(0, [0xC0, 33]), chord(1, &[36], 7..50), chord(1, &[36], 31..90)]),
        [chord(10, &[36, 42], 0..5), chord(10, &[38], 48..53)].concat(),
    ]
}

fn table(file: &[u8]) -> Vec<String> {
    let out = Folder::with_input(file).run("parts in").out;
    let cells = |line: &str| {
        Vec::from_iter(line.split("  ").map(str::trim).filter(|cell| !cell.is_empty())).join("|")
    };
    out.lines().skip(1).map(cells).collect()
}

/// The tracks that an octave's transposition changes.
fn changed(file: &[u8], parts: &str) -> Vec<usize> {
    let (after, _) = through(file, &format!("--app thru --set transpose=12 {parts}"));
    let before = Read::new(file);
    (0..before.tracks.len()).filter(|&track| before.tracks[track] != after.tracks[track]).collect()
}

#[test]
fn parts_are_listed_with_name_channel_instrument_and_notes() {
    let expected = [
        "1|Lead|3|Flute|1",
        "2|Keys|2|Electric Piano 1|2",
        "3|Low End|1|Electric Bass (finger)|2",
        "4|-|10|Drums|3",
    ];
    assert_eq!(table(&song(1, &band())), expected);
}

#[test]
fn the_instrument_is_that_of_the_first_note_on_the_same_port() {
    let programs = [at(0, [0xC0, 40]), at(10, [0xC0, 42]), at(11, [0xC0, 56]), at(50, [0xC1, 71])];
    let tracks = [
        named("Two\0\0 ", &[chord(1, &[60], 10..20), chord(2, &[60], 10..20)]),
        named("Far", &[at(0, meta(0x21, [1])), chord(1, &[60], 10..20)]),
        named("Own", &[at(0, meta(4, "Moog")), chord(5, &[60], 0..20)]),
        programs.concat(),
    ];
    let expected = [
        "1|Two|1|Cello|1|0",
        "2|Two|2|Clarinet|1|0",
        "3|Far|1|Acoustic Grand Piano|1|1",
        "4|Own|5|Moog|1|0",
    ];
    assert_eq!(table(&song(1, &tracks)), expected);
}

#[test]
fn a_part_is_chosen_by_number_track_instrument_or_all() {
    let file = song(1, &band());
    for (parts, tracks) in [
        ("--part 2", &[2][..]),
        ("--part LEA", &[1]),
        ("--part piano", &[2]),
        ("--part electric", &[2, 3]),
        ("--part drums --part 1", &[1, 4]),
        ("--part All", &[1, 2, 3]),
    ] {
        assert_eq!(changed(&file, parts), tracks, "{parts}");
    }
    let once = through(&file, "--app arp --part 2");
    assert_eq!(through(&file, "--app arp --part 2 --part keys --part 2"), once);
}

#[test]
fn a_track_with_no_program_is_a_piano_only_if_nothing_else_is() {
    let track = |name, channel| named(name, &[chord(channel, &[60], 0..96)]);
    assert_eq!(changed(&song(1, &[track("Bass", 1), track("Piano", 2)]), "--part piano"), [1]);
    assert_eq!(changed(&song(1, &[track("Left", 1), track("Right", 2)]), "--part piano"), [0, 1]);
}

#[test]
fn a_part_that_fits_nothing_gets_the_list_and_writes_nothing() {
    let folder = Folder::with_input(song(1, &band()));
    for wish in ["=tuba", "=0", "=5", "=99999999999999999999999", "=", " 1 --part tuba"] {
        let message = folder.refuse(&format!("run in --app arp -o out.mid --part{wish}"));
        let list = "1: Lead (Flute, channel 3); 2: Keys (Electric Piano 1, channel 2); 3: Low End";
        assert!(message.contains("in: no part fits") && message.contains(list), "{message}");
    }
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn input_without_parts_is_told_so() {
    for input in [&b"0 midi 90 3C 64"[..], &[0x90, 60, 100]] {
        for command in ["parts in", "run in --app arp --part 1"] {
            let message = Folder::with_input(input).refuse(command);
            assert!(message.contains("only a MIDI file") && message.contains("in=N"), "{message}");
        }
    }
    let folder = Folder::with_input(song(0, &[at(0, [0xC0, 1])]));
    assert!(folder.run("parts in").err.contains("no notes"));
    assert!(folder.refuse("run in --part all").contains("no notes"));
}

#[test]
fn a_file_with_too_many_parts_is_refused() {
    let file = |parts: u16| {
        let header = chunk(b"MThd", &[[0, 1], parts.to_be_bytes(), [0, 96]].concat());
        [header, chunk(b"MTrk", &[0, 0x90, 60, 100, 24, 60, 0]).repeat(parts.into())].concat()
    };
    assert_eq!(through(&file(1024), "--app arp --part all").0.notes(1023), [(0, 1, 60)]);
    for parts in [1025, u16::MAX] {
        for command in ["parts in", "run in --part all", "run in -o out.mid"] {
            assert!(Folder::with_input(file(parts)).refuse(command).contains("limit of 1024"));
        }
    }
}

#[test]
fn names_stay_text_in_the_terminal_and_in_a_picture() {
    let name = "\x1B[2J\n</title><script>&\u{202E}";
    let tracks = [1, 2].map(|n| named(name, &[at(0, meta(4, name)), chord(n, &[60], 0..96)]));
    let folder = Folder::with_input(song(1, &tracks));
    for (printed, lines) in [
        (folder.run("parts in").out, 3),
        (folder.refuse("run in --part tuba"), 1),
        (folder.run("run in --app arp --set in=omni").err, 1),
    ] {
        assert!(printed.contains(r"\u{1b}[2J\n") && !printed.contains(['\x1B', '\u{202E}']));
        assert_eq!(printed.lines().count(), lines, "{printed}");
    }
    folder.run("run in --app arp --part 1 -o out.svg");
    let picture = String::from_utf8(folder.read("out.svg")).unwrap();
    let title = r"<title>\u{1b}[2J\n&lt;/title&gt;&lt;script&gt;&amp;\u{202e} in in through arp<";
    assert!(picture.contains(title) && !picture.contains("<script"), "{picture}");
}

#[test]
fn a_japanese_name_can_be_chosen() {
    let piano = named(b"\x83\x73\x83\x41\x83\x6D", &[chord(2, &[60], 0..96)]);
    assert_eq!(changed(&song(1, &[chord(1, &[60], 0..96), piano]), "--part アノ"), [1]);
}

#[test]
fn a_name_of_digits_can_be_chosen_unless_a_part_has_that_number() {
    let tracks = ["2", "Pad", "808"].map(|name| named(name, &[chord(1, &[60], 0..96)]));
    assert_eq!(changed(&song(1, &tracks), "--part 808"), [2]);
    assert_eq!(changed(&song(1, &tracks), "--part 2"), [1]);
}

#[test]
fn a_name_that_also_fits_the_drums_says_so() {
    let tracks =
        [named("Bass", &[chord(1, &[40], 0..96)]), named("Bass Drum", &[chord(10, &[36], 0..96)])];
    let warning =
        |parts| Folder::with_input(song(1, &tracks)).run(&format!("run in --app arp {parts}")).err;
    assert!(warning("--part bass").contains("'bass' also chose part 2, which is drums"));
    assert_eq!(warning("--part 1 --part drum"), "");
}
