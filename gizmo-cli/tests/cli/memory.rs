//! `gizmo memory show` and `export`.

use midly::{MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};

use crate::importing::{imported, used_mega};
use crate::original_builder::Original;
use crate::program::Folder;

/// The file's tempo and length in pulses, and its notes' pulses, keys and velocities (0 for off).
fn read(file: &[u8]) -> (u32, u32, Vec<(u32, u8, u8)>) {
    let smf = Smf::parse(file).unwrap();
    let Timing::Metrical(ticks) = smf.header.timing else { panic!("it is not in beats") };
    let ticks_per_pulse = u32::from(ticks.as_int()) / 24;
    let (mut tempo, mut length, mut notes) = (0, 0, Vec::new());
    for track in &smf.tracks {
        let mut tick = 0;
        for event in track {
            tick += event.delta.as_int();
            assert_eq!(tick % ticks_per_pulse, 0, "{event:?} is off the grid");
            length = tick / ticks_per_pulse;
            match event.kind {
                TrackEventKind::Meta(MetaMessage::Tempo(micros)) => tempo = micros.as_int(),
                TrackEventKind::Midi { message: MidiMessage::NoteOn { key, vel }, .. } => {
                    notes.push((length, key.as_int(), vel.as_int()));
                }
                TrackEventKind::Midi { message: MidiMessage::NoteOff { key, .. }, .. } => {
                    notes.push((length, key.as_int(), 0));
                }
                _ => {}
            }
        }
    }
    (tempo, length, notes)
}

#[test]
fn a_recording_is_exported_on_the_grid_whatever_the_clock_and_click() {
    let mut old = used_mega();
    // 133 BPM, an external clock, no Out channel, and a click.
    old.options(0, &[133]).options(23, &[0]).options(27, &[0]).options(62, &[37, 90]);
    let (folder, _) = imported(&old, "");
    assert_eq!(folder.run("memory export new --slot 8 -o out.mid").err, "");
    let notes =
        vec![(0, 60, 99), (12, 64, 50), (24, 60, 0), (48, 67, 1), (96, 64, 0), (192, 67, 0)];
    assert_eq!(read(&folder.read("out.mid")), (451_127, 192, notes));

    folder.run("memory export new --slot 8 -o out.mid --passes 3");
    let (_, length, notes) = read(&folder.read("out.mid"));
    assert_eq!((length, notes.len()), (3 * 192, 3 * 6));
}

#[test]
fn a_sequence_is_exported_for_as_long_as_its_patterns_take() {
    let (folder, _) = imported(used_mega().options(24, &[6]), "");
    let warnings = folder.run("memory export new --slot 0 -o out.mid").err;
    assert!(warnings.contains("track 3 is muted") && warnings.contains("track 12 is muted"));
    let (tempo, length, notes) = read(&folder.read("out.mid"));
    assert_eq!((tempo, length), (480_000, 4 * 16 * 12));
    let snare: Vec<_> = notes.iter().filter(|note| note.1 == 38).copied().collect();
    assert_eq!(snare, [(48, 38, 50), (54, 38, 0), (240, 38, 50), (246, 38, 0)]);
    assert_eq!((notes.len(), notes.iter().max()), (4 + 4 * 4, Some(&(length, 0, 0))));
}

#[test]
fn a_slot_that_cannot_be_exported_is_named() {
    let (folder, _) = imported(&used_mega(), "");
    let mut damaged = folder.read("new");
    damaged[577 + 3] ^= 0x10;
    folder.write("damaged", damaged);
    for (args, complaint) in [
        ("new --slot 1", "new: slot 1 is empty"),
        ("new --slot 255", "new: slot 255 isn't one of 0-8"),
        ("damaged --slot 0", "damaged: slot 0 is damaged"),
    ] {
        let error = folder.refuse(&format!("memory export {args} -o out.mid"));
        assert!(error.contains(complaint) && !folder.path("out.mid").exists(), "{error}");
    }

    let (success, printed) = crate::program::finish(&mut folder.command("memory show damaged"));
    assert!(!success && printed.out.contains("slot 0: damaged") && printed.out.contains("slot 8"));
    assert_eq!(printed.err, "error: damaged: there is damage in slot 0\n");
    let error = folder.refuse("memory restore damaged --port /no/such/port");
    assert!(error.contains("damaged: there is damage in slot 0; --skip-damaged"), "{error}");
}

#[test]
fn an_export_does_not_replace_a_backup() {
    let (folder, _) = imported(&used_mega(), "");
    folder.write("gig.bin", "precious");
    assert!(folder.refuse("memory export new --slot 8 -o gig.bin").contains("must end in .mid"));
    assert_eq!(folder.read("gig.bin"), b"precious");
}

#[test]
fn intel_hex_is_written_by_name_and_played_and_saved_to_like_raw_bytes() {
    let folder = Folder::with_input(&used_mega().bytes);
    // This toggles the Gauge's raw mode, which is saved.
    folder.write("save", "0 press select\n500 end");
    let [raw, hex] = ["new.bin", "new.HEX"].map(|name| {
        folder.run(&format!("memory import in -o {name}"));
        let before = folder.read(name);
        folder.run(&format!("run save --eeprom {name} --app gauge"));
        assert!(folder.read(name) != before);
        folder.read(name)
    });
    let hex = String::from_utf8(hex).unwrap();
    assert!(hex.starts_with(":20000000") && hex.ends_with(":00000001FF\n"), "{hex}");
    assert_eq!(gizmo_cli::memory::parse(hex.as_bytes()).unwrap().as_bytes(), raw);
}

#[test]
fn other_memories_are_refused_with_what_they_are() {
    let cases = [
        (Original::uno().bytes, "an original Gizmo's memory; 'gizmo memory import'"),
        (vec![7; 4096], "not the memory of this version"),
        (vec![0xFF; 2048], "it has 2048 bytes"),
    ];
    for (bytes, complaint) in cases {
        let folder = Folder::with_input(bytes);
        for command in ["show in", "export in --slot 0 -o x.mid", "restore in --port /no/such/port"]
        {
            let error = folder.refuse(&format!("memory {command}"));
            assert!(error.starts_with("error: in: ") && error.contains(complaint), "{error}");
        }
    }
    let blank = Folder::with_input([0xFF; 1024]).run("memory show in").out;
    assert_eq!(blank, "Uno, 1024 bytes, 2 slots\n\noptions: the defaults\n");
}
