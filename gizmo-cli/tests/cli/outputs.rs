//! The files that a run writes.

use std::fs;

use midly::{MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};

use crate::playing::two_tempos;
use crate::program::Folder;
use crate::smf_builder::{PPQ_96, midi_file};

const NOTE: &str = "0 midi 90 3C 64\n400 midi 80 3C 00\n";

/// A track's events with their positions in beats, as `midly` reads them.
fn in_beats(file: &[u8], track: usize) -> Vec<(f64, TrackEventKind<'_>)> {
    let smf = Smf::parse(file).unwrap();
    let Timing::Metrical(ticks_per_beat) = smf.header.timing else { panic!("not in beats") };
    let mut tick = 0;
    let events = smf.tracks[track].iter().map(|event| {
        tick += u64::from(event.delta.as_int());
        (tick as f64 / f64::from(ticks_per_beat.as_int()), event.kind)
    });
    events.collect()
}

fn note_ons(file: &[u8]) -> Vec<f64> {
    let is_note_on = |kind: &_| matches!(kind, TrackEventKind::Midi { message: MidiMessage::NoteOn { vel, .. }, .. } if *vel > 0);
    in_beats(file, 1).iter().filter(|(_, kind)| is_note_on(kind)).map(|&(beat, _)| beat).collect()
}

#[test]
fn a_midi_file_keeps_the_tempo_map_and_the_grid() {
    let folder = Folder::with_input(two_tempos());
    folder.run("run in --app arp -o out.MID");
    let file = folder.read("out.MID");
    let expected = [
        (0.0, MetaMessage::Tempo(600_000.into())),
        (1.0, MetaMessage::Tempo(400_000.into())),
        (2.0, MetaMessage::EndOfTrack),
    ];
    assert_eq!(in_beats(&file, 0), expected.map(|(beat, meta)| (beat, TrackEventKind::Meta(meta))));
    assert_eq!(note_ons(&file), [0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 1.75]);
}

#[test]
fn a_midi_file_keeps_other_meta_events_and_sysex() {
    let track = [0, 0xFF, 0x58, 4, 3, 2, 24, 8, 48, 0xFF, 6, 1, b'A', 48, 0xF0, 2, 9, 0xF7];
    let folder = Folder::with_input(midi_file(0, PPQ_96, &[&track]));
    folder.run("run in -o out.mid");
    let file = folder.read("out.mid");
    let expected =
        [(0.0, MetaMessage::TimeSignature(3, 2, 24, 8)), (0.5, MetaMessage::Marker(b"A"))];
    assert_eq!(
        in_beats(&file, 0)[..2],
        expected.map(|(at, meta)| (at, TrackEventKind::Meta(meta)))
    );
    assert!(in_beats(&file, 1).contains(&(1.0, TrackEventKind::SysEx(&[9, 0xF7]))));
}

#[test]
fn a_script_becomes_a_midi_file_at_the_device_tempo() {
    let folder = Folder::with_input(format!("{NOTE}400 screen\n400 midi F6"));
    let printed = folder.run("run in --app arp --set tempo=150 -o out.mid");
    assert_eq!(note_ons(&folder.read("out.mid")), [0.0, 0.25, 0.5, 0.75]);
    assert!(printed.out.starts_with("# screen at 400.000"));
    assert!(printed.err.contains("1 left out"), "{}", printed.err);
}

#[test]
fn a_wait_too_long_for_one_delta_is_bridged() {
    let folder = Folder::with_input("14400000 midi 90 3C 64");
    folder.run("run in -o out.mid");
    assert_eq!(note_ons(&folder.read("out.mid")), [4.0 * 60.0 * 120.0]);
}

#[test]
fn a_text_file_holds_what_would_be_printed() {
    let folder = Folder::with_input(format!("{NOTE}400 screen"));
    assert_eq!(folder.run("run in -o out.txt").out, "");
    assert_eq!(folder.read("out.txt"), folder.run("run in").out.as_bytes());
}

#[cfg(unix)]
#[test]
fn a_picture_has_a_bar_for_each_note_and_keeps_names_as_text() {
    let folder = Folder::with_input("");
    folder.write("<b>&\x1B", NOTE);
    folder.run("run <b>&\x1B --app arp -o out.svg");
    let picture = String::from_utf8(folder.read("out.svg")).unwrap();
    let groups = picture.split("<g id=").skip(1);
    assert_eq!(groups.map(|group| group.matches("<rect").count()).collect::<Vec<_>>(), [1, 4]);
    assert!(picture.contains(r"<title>&lt;b&gt;&amp;\u{1b} through arp</title>"));
}

#[test]
fn a_failed_run_touches_nothing() {
    let folder = Folder::with_input(format!("{NOTE}500 mdii"));
    folder.write("out.mid", "precious");
    folder.write("good", NOTE);
    for args in [
        "in --eeprom new",
        "good --set tempo=0",
        "good --eeprom no/folder",
        "good --eeprom out.mid",
    ] {
        folder.refuse(&format!("run {args} -o out.mid"));
        assert_eq!((folder.read("out.mid"), folder.file_count()), (b"precious".to_vec(), 3));
    }
}

#[cfg(unix)]
#[test]
fn replacing_a_file_keeps_its_permissions_and_links_to_it() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with_input([0xC0, 5]);
    folder.write("real", "old");
    fs::set_permissions(folder.path("real"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real", folder.path("link.syx")).unwrap();
    folder.run("run in -o link.syx");
    assert_eq!(folder.read("real"), [0xC0, 5]);
    assert_eq!(fs::metadata(folder.path("real")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn memory_is_created_as_on_a_mega_and_set_leaves_it_alone() {
    let folder = Folder::with_input(NOTE);
    folder.run("run in --eeprom memory");
    let created = folder.read("memory");
    assert_eq!(created.len(), 4096);
    folder.run("run in --eeprom memory --set tempo=90");
    assert!(folder.read("memory") == created);
}

#[test]
fn an_option_saved_by_the_last_line_holds_in_the_next_run() {
    let folder = Folder::with_input(NOTE);
    // OPTIONS, NOTE SPEED, two steps slower than sixteenths, and save.
    let presses = ["select", "middle", "select", "middle", "middle", "select"];
    let presses =
        (1..).zip(presses).map(|(second, button)| format!("{second}000 press {button}\n"));
    folder.write("save", format!("0 pot left 1023\n{}", presses.collect::<String>()));
    folder.run("run save --eeprom memory");
    assert_eq!(folder.run("run in --eeprom memory --app arp").notes(), ["0.000 C4", "250.000 C4"]);
}

#[test]
fn memory_of_the_wrong_size_is_refused_by_name() {
    let folder = Folder::with_input(NOTE);
    folder.write("memory", [0; 100]);
    let message = folder.refuse("run in --eeprom memory");
    assert!(message.contains("memory: ") && message.contains("4096"), "{message}");
    assert_eq!(fs::metadata(folder.path("memory")).unwrap().len(), 100);
}
