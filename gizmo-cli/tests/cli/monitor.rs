//! `gizmo monitor` on files.

use crate::program::Folder;
use crate::smf_builder::{meta, song};

/// The lines that `monitor` prints, with single spaces.
fn monitor(input: impl AsRef<[u8]>, args: &str) -> Vec<String> {
    let out = Folder::with_input(input).run(&format!("monitor in {args}")).out;
    out.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect()
}

#[test]
fn messages_are_named_and_parameters_assembled() {
    let script = "0 midi 90 3C 64 3C 00\n\
                  10 midi B1 07 40 27 01 2A 05\n\
                  20 midi B0 63 02 62 2C 06 40 26 01 60 01\n\
                  1500 midi B0 65 00 64 00 06 0C 65 7F 64 7F FE FE E0 00 00 F0 7D 01 F7";
    assert_eq!(
        monitor(script, ""),
        [
            "0.000 ch 1 note on C4, velocity 100",
            "0.000 ch 1 note off C4",
            "0.010 ch 2 cc 7 = 64 (Channel Volume)",
            "0.010 ch 2 cc 7 = 8193 of 16383 (Channel Volume)",
            "0.010 ch 2 cc 42 = 5 (Pan)",
            "0.020 ch 1 nrpn 300 = 64",
            "0.020 ch 1 nrpn 300 = 8193 of 16383",
            "0.020 ch 1 nrpn 300 up 1",
            "1.500 ch 1 rpn 0 = 12 (Pitch Bend Range)",
            "1.500 ch 1 rpn null",
            "1.500 active sensing",
            "1.500 ch 1 bend -8192",
            "1.500 sysex, 4 bytes F0 7D 01 F7",
        ]
    );
}

#[test]
fn clocks_are_told_as_a_tempo_whenever_it_changes() {
    // Four beats with a clock every 20 ms, then four with one every 25 ms.
    let times = (0..96).map(|pulse| pulse * 20).chain((0..=96).map(|pulse| 1920 + pulse * 25));
    let script: String = times.map(|time| format!("{time} midi F8\n")).collect();
    let tempos = ["0.480 clock 125.0 BPM", "2.520 clock 111.1 BPM", "3.120 clock 100.0 BPM"];
    assert_eq!(monitor(&script, ""), tempos);
    assert_eq!(monitor(&script, "--raw")[192], "4.320 clock F8");
}

#[test]
fn filters_combine() {
    let script = "0 midi 90 3C 64 99 24 64 C9 05 FA";
    assert_eq!(monitor(script, "--only note,transport --channel 10").len(), 2);
    assert_eq!(monitor(script, "--hide note,transport"), ["0.000 ch 10 program 5"]);
}

#[test]
fn text_in_a_file_cannot_steer_the_terminal() {
    let file = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x1D\0\xFF\x03\x06\x1B[2J\x9B\xE9\
                 \0\xFF\x51\x03\x09\x27\xC0\0\xFF\x58\x04\x06\x03\x18\x08\0\xFF\x2F\0";
    let expected =
        [r#"0.000 track "\u{1b}[2J\u{9b}é""#, "0.000 tempo 100.0 BPM", "0.000 time signature 6/8"];
    assert_eq!(monitor(file, ""), expected);
}

#[test]
fn keys_ports_and_offsets_are_shown() {
    let keys = [[0, 0], [0, 1], [0xFD, 1], [7, 0], [7, 1], [0xF9, 0], [8, 0]];
    let others = [meta(0x21, [2]), meta(0x20, [9]), meta(0x54, [0x21, 2, 3, 4, 0])];
    let events = keys.map(|key| meta(0x59, key)).into_iter().chain(others).map(|meta| (0, meta));
    let expected = [
        "key signature C major",
        "key signature A minor",
        "key signature C minor",
        "key signature C# major",
        "key signature A# minor",
        "key signature Cb major",
        "port 2",
        "channel prefix 10",
        "time code offset 01:02:03:04 at 25 fps",
    ];
    assert_eq!(monitor(song(0, &[events.collect()]), ""), expected.map(|w| format!("0.000 {w}")));
}

#[test]
fn time_code_is_shown_piece_by_piece_and_whole() {
    let script = "0 midi F1 77 F1 04 F1 11 F1 23 F1 30 F1 4B F1 53 F1 61 F1 76\n\
                  5 midi F0 7F 7F 01 01 02 00 0A 17 F7";
    let lines = monitor(script, "");
    assert_eq!(lines[0], "0.000 time code hours high = 7");
    assert_eq!(lines[3], "0.000 time code seconds low = 3");
    assert_eq!(lines[8], "0.000 time code hours high = 6 (01:59:03:20 at 30 fps)");
    assert!(lines[9].contains("time code 02:00:10:23 at 24 fps"), "{lines:?}");
}

#[test]
fn names_are_read_as_utf_8_shift_jis_or_latin_1() {
    let names: [(&[u8], _); 9] = [
        (b"\x83\x73\x83\x41\x83\x6D", "ピアノ"),
        (b"Piano\x83\x70\x81\x5B\x83\x67", "Pianoパート"),
        (b"\x93\x4A", "笛"),
        (b"\xCD\xDE\xB0\xBD", "ﾍﾞｰｽ"),
        ("ピアノ".as_bytes(), "ピアノ"),
        (b"Fl\xFBte", "Flûte"),
        (b"\xE9l\xE9gie", "élégie"),
        (b"B\xE4sse", "Bässe"),
        (b"\xA9 1998", "© 1998"),
    ];
    let track = names.map(|(bytes, _)| (0, meta(3, bytes))).into();
    let expected = names.map(|(_, name)| format!("0.000 track \"{name}\""));
    assert_eq!(monitor(song(0, &[track]), ""), expected);
}
