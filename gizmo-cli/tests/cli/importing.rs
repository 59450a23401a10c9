//! `gizmo memory import`.

use gizmo_cli::memory::import;
use gizmo_device::EepromSize::{Mega, Uno};
use gizmo_device::catalog;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::original_builder::{Original, mega_control, mega_notes, uno_notes};
use crate::program::Folder;

const TIE: u8 = 14;
const REST: u8 = 15;

/// One of everything.
pub fn used_mega() -> Original {
    let mut old = Original::mega();
    old.options(0, &[125, 0]).options(27, &[2]).arpeggio(9, 1, &[0, 1, TIE, REST, 3]);
    old.sequence(0, 0, 3 << 4 | 7)
        .track(0, 0, &mega_notes(0, 17, 101, 0, 1, 8, 15), &[(0, 1, 90), (1, 1, 0), (15, 0, 70)])
        .track(0, 1, &mega_notes(0, 10, 50, 100, 0, 4, 0b0011), &[(4, 38, 20)])
        .track(0, 2, &mega_control(0, 6), &[(0, 0, 1), (8, 127, 1)])
        .track(0, 11, &mega_notes(1, 0, 0, 0, 1, 31, 0), &[(2, 127, 127)]);
    old.sequence(2, 4, 0).track(2, 2, &mega_control(2, 17), &[(63, 64, 1), (62, 0, 2)]);
    let events: [(_, _, &[_]); 5] =
        [(0, 3, &[60, 99]), (12, 15, &[64, 50]), (24, 3, &[]), (48, 3, &[67, 1]), (96, 15, &[])];
    old.recording(8, &events);
    old
}

/// A folder with the import as `new`, and the warnings.
pub fn imported(old: &Original, flags: &str) -> (Folder, String) {
    let folder = Folder::with_input(&old.bytes);
    let warnings = folder.run(&format!("memory import in -o new {flags}")).err;
    folder.write("in", "");
    (folder, warnings)
}

/// Each message that a slot plays up to `end`, as its millisecond and bytes.
pub fn played(folder: &Folder, script: &str, args: &str) -> Vec<String> {
    folder.write("in", script);
    let out = folder.run(&format!("run in --eeprom new {args}")).out;
    let messages = out.lines().filter_map(|line| line.split("  #").next()?.split_once(".000 midi"));
    messages.map(|(time, bytes)| format!("{time}{bytes}")).collect()
}

#[test]
fn everything_on_a_mega_comes_across() {
    let (folder, warnings) = imported(&used_mega(), "");
    let rests = ". . . . . . . . . . . . . . . .";
    let expected = format!(
        "Mega, 4096 bytes, 9 slots

options: the defaults, except
  tempo=125
  out=2

arpeggio 9: 5 steps, note 2 is the root
  1 2 ~ . 4

slot 0: sequence of 16 steps, played 8 times, then slot 2
  track 1: notes
    Db-1 ~ . . . . . . . . . . . . . C-1
  track 2: notes, out 10, length 50, velocity 100, fader 4, pattern OO--, not transposed
    . . . . D2 . . . . . . . . . . .
  track 3: CC 0, muted, out 6
    0 . . . . . . . 127 . . . . . . .
  track 12: notes, muted, out off, length 0, fader 31, pattern random
    . . G9 . . . . . . . . . . . . .

slot 2: sequence of 64 steps
  track 3: bend, muted
    {rests}
    {rests}
    {rests}
    . . . . . . . . . . . . . . 1 8192

slot 8: recording of 3 notes in 2 measures
  C4 E4 G4
"
    );
    assert_eq!(folder.run("memory show new").out, expected);
    let warnings: Vec<_> = warnings.lines().collect();
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert!(warnings[0].contains("slot 0, track 3 is a CC") && warnings[0].contains("TYPE again"));
}

#[test]
fn what_comes_across_plays_as_it_did() {
    // At 125 BPM a pulse takes 20 ms, and a step 120.
    let (folder, _) = imported(&used_mega(), "");
    assert_eq!(
        played(&folder, "1900 end", "--app sequencer --slot 0"),
        [
            "0 91 01 5A",
            "240 81 01 40",
            "480 99 26 32",
            "540 89 26 40",
            "1800 91 00 46",
            "1900 81 00 40"
        ]
    );
    // The note that was never released lasts to the end of the pass.
    assert_eq!(
        played(&folder, "5000 end", "--app recorder --slot 8 --set recorder.repeat=off"),
        [
            "0 91 3C 63",
            "240 91 40 32",
            "480 81 3C 40",
            "960 91 43 01",
            "1920 81 40 40",
            "3840 81 43 40"
        ]
    );
    let arpeggio =
        played(&folder, "0 midi 90 3C 64 40 64 43 64\n590 end", "--app arp --set arp.pattern=9");
    assert_eq!(
        arpeggio,
        [
            "0 91 37 64",
            "120 81 37 40",
            "120 91 3C 64",
            "360 81 3C 40",
            "480 91 43 64",
            "590 81 43 40"
        ]
    );
}

#[test]
fn an_uno_has_its_own_track_settings_and_no_ties_in_arpeggios() {
    let mut old = Original::uno();
    old.arpeggio(0, 0, &[TIE, 0, REST]).sequence(1, 1, 0xEE);
    old.track(1, 7, &uno_notes(1, 16, 30, 128, 6), &[(23, 60, 64)]);
    for (flags, board) in [("", "Mega, 4096"), ("--uno", "Uno, 1024")] {
        let (folder, warnings) = imported(&old, flags);
        let listing = folder.run("memory show new").out;
        assert!(warnings.is_empty() && listing.starts_with(board), "{warnings}{listing}");
        assert!(listing.contains("  15 1 .\n\nslot 1: sequence of 24 steps\n"), "{listing}");
        assert!(listing.contains("8: notes, muted, out 16, length 30, velocity 127, fader 6\n"));
    }
}

/// The settings that are not at their defaults.
fn options_of(old: &Original) -> String {
    let import = import(&old.bytes, Mega).unwrap();
    assert_eq!(import.warnings, []);
    let values = catalog::keys().map(|key| (key, import.image.get(key.name()).unwrap()));
    let changed = values.filter(|(key, value)| *value != key.default_value());
    sorted(&changed.map(|(key, value)| format!("{}={value} ", key.name())).collect::<String>())
}

fn sorted(words: &str) -> String {
    let mut words: Vec<_> = words.split_whitespace().collect();
    words.sort_unstable();
    words.join(" ")
}

#[test]
fn every_option_of_a_mega_comes_across() {
    assert_eq!(options_of(&Original::mega()), "");
    let numbers = [999_u16, 74, 16383, 300, 5, 1, 129, 1, 16384, 1000, 7];
    let mut old = Original::mega();
    old.options(0, &numbers.map(u16::to_le_bytes).concat())
        .options(22, &[15, 3, 15, 99, 17, 0, 16, 1, 2, 3, 5])
        .options(33, &[1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 11, 12, 13, 254, 127, 16, 2, 1, 8])
        .options(52, &[6, 1, 255, 0, 1, 6, 0, 6, 127, 1, 0, 127, 16, 2, 10, 196, 0, 2, 16, 0, 127])
        .options(
            73,
            &[31, 15, 0, 64, 127, 200, 200, 200, 200, 200, 3, 255, 16, 1, 16, 32, 1, 1, 17, 0, 1],
        );
    let expected = "tempo=999 brightness=16 clock=generate speed=2/1 swing=99 in=omni out=off
        control=16 length=0 click=0 click.velocity=127 divide=16 cv=aftertouch menu-delay=never
        transpose=-60 volume=1/8 arp.octaves=6 arp.velocity=127 arp.latch=on
        controller.left.type=cc controller.left.number=74
        controller.right.type=nrpn controller.right.number=16383
        controller.middle.type=rpn controller.middle.number=300
        controller.middle.first=0 controller.middle.second=128
        controller.select.type=bend controller.select.number=5
        controller.select.first=-8192 controller.select.second=8191
        wave.value1=1 wave.length1=2 wave.value2=3 wave.length2=4 wave.value3=5 wave.length3=6
        wave.value4=7 wave.length4=8 wave.value5=9 wave.length5=0 wave.value6=11 wave.length6=12
        wave.value7=13 wave.length7=254 wave.value8=127 wave.length8=16
        wave.mode=looped wave.sync=on wave.type=b-voltage wave.number=1000
        random.mode=sh-not-reset random.range=1 random.length=high random.initial=0 random.sync=on
        random.type=aftertouch random.number=7 split.mode=fade split.channel=16 split.a=0 split.b=127
        thru.extra=31 thru.distribute=15 thru.chord=0,64,127 thru.debounce=255 thru.merge=16
        thru.block=on measure.beats=16 measure.bars=32 sequencer.echo=off
        sequencer.clock-control=on sequencer.play-along=transpose recorder.repeat=off gauge.raw=on";
    assert_eq!(options_of(&old), sorted(expected));
}

#[test]
fn every_option_of_an_uno_comes_across() {
    assert_eq!(options_of(&Original::uno()), "");
    let mut old = Original::uno();
    old.options(0, &[1_u16, 2, 3, 4, 5, 6, 7, 8, 129].map(u16::to_le_bytes).concat());
    old.options(18, &[0, 0, 6, 1, 0, 16, 2, 4, 3, 1, 2, 50, 1, 0, 1, 127, 1]);
    let expected = "tempo=1 brightness=1 clock=use speed=1/8 swing=1 in=off out=16 control=2
        controller.left.type=pc controller.left.number=2
        controller.right.type=rpn controller.right.number=3
        controller.middle.type=cc controller.middle.number=4
        controller.middle.first=5 controller.middle.second=6
        controller.select.type=nrpn controller.select.number=5
        controller.select.first=7 controller.select.second=128
        length=50 arp.octaves=1 arp.velocity=0 arp.latch=on click=127 click.velocity=1";
    assert_eq!(options_of(&old), sorted(expected));
}

#[test]
fn what_cannot_come_across_is_named() {
    let mut old = used_mega();
    old.options(67, &[5]).options(2, &[123]).options(29, &[1, 5]);
    let (folder, warnings) = imported(&old, "--uno");
    for lost in [
        "controller.left.number is 123, but a CC here is 0-119",
        "an Uno does without transpose=5, controller.right.type=bend",
        "slot 0, track 3 is left out",
        "slot 0 loses its patterns",
        "slot 2 is left out",
        "slot 8 is left out",
    ] {
        assert!(warnings.contains(lost), "{lost}: {warnings}");
    }
    assert_eq!(played(&folder, "100 end", "--app sequencer --slot 0")[0], "0 91 01 5A");
}

#[test]
fn intel_hex_gives_the_same_as_raw_bytes_however_it_was_saved() {
    for old in [used_mega(), Original::uno()] {
        let (hex, raw) = (old.hex(), import(&old.bytes, Mega).unwrap().image);
        let sparse: Vec<_> = hex.lines().filter(|line| !line.contains(&"F".repeat(64))).collect();
        let from_windows = format!("\u{FEFF}{}\r\n", hex.to_lowercase().replace('\n', "\r\n"));
        for text in [sparse.join("\n"), from_windows, hex.clone()] {
            assert_eq!(import(text.as_bytes(), Mega).unwrap().image, raw);
        }
    }
}

#[test]
fn a_bad_file_is_refused_by_name_and_nothing_is_overwritten() {
    let changed = |address, bytes: &[u8]| used_mega().put(address, bytes).bytes.clone();
    let hex = used_mega().hex();
    let cases = [
        (vec![], "it has 0 bytes"),
        (used_mega().bytes[..4095].into(), "4095 bytes, but a Mega's EEPROM has 4096"),
        (vec![0xFF; 1024], "blank"),
        ([0x0C, 0x94, 0x61, 0].repeat(256), "a copy of the flash, which"),
        (vec![0; 4096], "byte 3672: this is damaged, or not from version 5"),
        (import(hex.as_bytes(), Uno).unwrap().image.into_bytes(), "needs no import"),
        (changed(3672 + 25, &[100]), "its swing is out of range"),
        (changed(388, &[37]), "slot 1 is damaged: it is of kind 37"),
        (changed(3492, &[33]), "arpeggio 0 is damaged: it has 33 steps"),
        (changed(1, &[5]), "slot 0 is damaged: its format is 5; --skip-damaged"),
        (changed(2, &[0xA0]), "it goes on to slot 9"),
        (changed(4 + 2, &[0x80; 5]), "track 1 has channel 31"),
        (changed(8 * 388 + 1, &[129, 1]), "slot 8 is damaged: it claims 385 bytes"),
        (changed(8 * 388 + 1, &[3]), "cut short"),
        (changed(8 * 388 + 5, &[99]), "out of order"),
        (changed(3492 + 9 * 18 + 1, &[15]), "arpeggio 9 is damaged"),
        (hex.replacen(":20002000", ":20002100", 1).into(), "line 2: the line is damaged"),
        (hex.replacen(":2000", ":2é0", 1).into(), "line 1: this is no line of Intel HEX"),
        (hex.replace(":00000001FF", "").into(), "the file is cut short"),
        (":0110000000EF\n:00000001FF".into(), "a copy of the flash"),
    ];
    for (bytes, complaint) in cases {
        let folder = Folder::with_input(bytes);
        folder.write("new", "precious");
        let error = folder.refuse("memory import in -o new");
        assert!(error.starts_with("error: in: ") && error.contains(complaint), "{error}");
        assert_eq!((folder.read("new"), folder.file_count()), (b"precious".into(), 2));
    }
    let folder = Folder::with_input(changed(1, &[5]));
    assert!(folder.refuse("memory import in -o ./in").contains("this is the input"));
    assert!(folder.run("memory import in -o new --skip-damaged").err.contains("slot 0 is damaged"));
    let listing = folder.run("memory show new").out;
    assert!(!listing.contains("slot 0") && listing.contains("slot 8"));
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_change_to_an_original_is_refused_or_gives_a_sound_image(
        changes in prop::collection::vec((0..3766_usize, any::<u8>()), 0..12),
        board in prop::sample::select(&[Mega, Uno][..]),
    ) {
        let mut old = used_mega();
        changes.into_iter().for_each(|(address, byte)| old.bytes[address] = byte);
        match import(&old.bytes, board) {
            Ok(import) => {
                let cable = gizmo_device::sim::Cable::Instant;
                let device = gizmo_device::sim::Simulator::boot(import.image.into_bytes(), cable, 0);
                prop_assert_eq!(device.unwrap().warnings(), []);
            }
            Err(problem) => prop_assert!(problem.place().is_some(), "{problem}"),
        }
    }
}
