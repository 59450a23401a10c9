//! A song's tracks in a run without `--part`.

use crate::parts::band;
use crate::program::Folder;
use crate::smf_builder::{at, chord, meta, named, song};
use crate::smf_reader::{Read, sixteenths, through};

#[test]
fn with_no_application_the_song_comes_out_as_it_went_in() {
    for format in [1, 2] {
        let file = song(format, &band());
        assert_eq!(through(&file, ""), (Read::new(&file), String::new()));
    }
}

#[test]
fn the_in_channel_is_played_in_its_own_track() {
    let file = song(1, &band());
    let (before, (after, _)) = (Read::new(&file), through(&file, "--app arp --set in=2"));
    assert_eq!(after.notes(2), sixteenths(0, 1, &[60, 64]));
    for track in [0, 1, 4] {
        assert_eq!(after.tracks[track], before.tracks[track]);
    }
    assert_eq!(after.notes(3), before.notes(3));
}

#[test]
fn tracks_that_share_a_channel_keep_their_own_notes() {
    let file = song(1, &[chord(1, &[72], 0..50), chord(1, &[48], 10..40)]);
    let (after, _) = through(&file, "--app thru --set transpose=2");
    assert_eq!([after.notes(0), after.endings(0)], [[(0, 1, 74)], [(50, 1, 74)]]);
    assert_eq!([after.notes(1), after.endings(1)], [[(10, 1, 50)], [(40, 1, 50)]]);
}

#[test]
fn each_port_has_a_device_and_one_cable_gets_a_warning() {
    let track = |port, key| [at(0, meta(0x21, [port])), chord(1, &[key], 0..96)].concat();
    let file = song(1, &[track(0, 72), track(1, 36)]);
    let (after, warnings) = through(&file, "--app arp");
    assert_eq!([after.notes(0), after.notes(1)], [72, 36].map(|key| sixteenths(0, 1, &[key])));
    assert_eq!((&after.tracks[1][0], &*warnings), (&(0, meta(0x21, [1])), ""));
    let warnings = Folder::with_input(file).run("run in").err;
    assert!(warnings.contains("different ports now share channel 1"), "{warnings}");
}

#[test]
fn on_a_wire_what_passes_is_late_but_in_its_track() {
    let file = song(1, &band());
    let (before, (after, _)) = (Read::new(&file), through(&file, "--wire --app arp --set in=2"));
    let keys = |song: &Read, track| Vec::from_iter(song.notes(track).iter().map(|n| (n.1, n.2)));
    for track in [0, 1, 3, 4] {
        assert_eq!(keys(&after, track), keys(&before, track));
        assert_eq!(after.tracks[track].len(), before.tracks[track].len());
    }
}

#[test]
fn a_slot_gets_a_track_of_its_own() {
    let folder = Folder::with_input(song(1, &[chord(2, &[40], 0..96), chord(3, &[41], 0..96)]));
    folder.write("memory", include_bytes!("../../../gizmo-device/tests/mega-v1.eeprom"));
    folder.run("run in --eeprom memory --app sequencer --slot 0 -o out.mid");
    let after = Read::new(&folder.read("out.mid"));
    assert_eq!(after.tracks[..2], Read::new(&folder.read("in")).tracks);
    assert_eq!(
        (&after.tracks[2][0].1, after.notes(2)),
        (&meta(3, "Gizmo"), vec![(0, 1, 60), (72, 1, 67)])
    );
}

#[test]
fn omni_makes_one_part_of_all_and_names_them() {
    let tracks = [named("Bass", &[chord(2, &[40], 0..96)]), chord(10, &[42], 0..96)];
    let (after, warnings) = through(&song(1, &tracks), "--app arp --set in=omni");
    assert_eq!([after.notes(0), after.notes(1)], [sixteenths(0, 1, &[40, 42]), vec![]]);
    for words in ["in=omni", "--part", "1: Bass (", "2: Drums (channel 10)"] {
        assert!(warnings.contains(words), "{warnings}");
    }
    assert_eq!(through(&song(1, &tracks[..1]), "--app arp --set in=omni").1, "");
}

#[test]
fn waiting_for_a_clock_that_the_input_lacks_gets_a_hint() {
    let folder = Folder::with_input(song(1, &band()));
    for args in ["clock=use", "clock=consume --part 2", "clock=use -o out.mid"] {
        let warnings = folder.run(&format!("run in --app arp --set {args}")).err;
        assert!(warnings.contains("no MIDI clock") && warnings.contains("leave out"), "{warnings}");
    }
    folder.write("clocked", "0 midi 90 3C 64 FA F8\n10 end");
    assert_eq!(folder.run("run clocked --app arp --set clock=use").err, "");
}
