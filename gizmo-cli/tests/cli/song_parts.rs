//! What `gizmo run --part` does to a song.

use crate::parts::band;
use crate::program::Folder;
use crate::smf_builder::{Track, at, chord, meta, named, song, song_in};
use crate::smf_reader::{Read, sixteenths, through};

fn pedal(down: u32, up: u32) -> Track {
    [at(down, [0xB0, 64, 127]), at(up, [0xB0, 64, 0])].concat()
}

#[test]
fn one_part_is_arpeggiated_and_the_rest_is_as_it_was() {
    let file = song(1, &band());
    let (mut before, (mut after, warnings)) =
        (Read::new(&file), through(&file, "--app arp --part 2"));
    assert_eq!((after.notes(2), &*warnings), (sixteenths(0, 2, &[60, 64]), ""));
    assert_eq!(after.endings(2), sixteenths(24, 2, &[60, 64]));
    assert_eq!(after.tracks[2][..3], before.tracks[2][..3]);
    before.tracks.remove(2);
    after.tracks.remove(2);
    assert_eq!(after, before);
}

#[test]
fn each_part_has_a_device_of_its_own() {
    let (after, _) = through(&song(1, &band()), "--app arp --part 1 --part 2");
    assert_eq!(after.notes(1), sixteenths(0, 3, &[72]));
    assert_eq!(after.notes(2), sixteenths(0, 2, &[60, 64]));
    assert_eq!(after.controls(0), Read::new(&song(1, &band())).controls(0));
    assert_eq!(after.controls(1), at(60, [0xE2, 0, 70]));
}

#[test]
fn a_pedal_in_another_track_holds_the_chord_and_is_used_up() {
    let others = [at(0, [0xC0, 5]), at(30, [0xE0, 0, 80]), at(40, [0xB1, 64, 127])].concat();
    let file = song(1, &[[pedal(0, 96), others.clone()].concat(), chord(1, &[60, 64], 0..10)]);
    let (after, _) = through(&file, "--app arp --part 1");
    assert_eq!(after.notes(1), sixteenths(0, 1, &[60, 64]));
    assert_eq!([after.controls(0), after.controls(1)], [others, vec![]]);
}

#[test]
fn two_hands_on_one_channel_share_its_controls() {
    let controls = [at(0, [0xB0, 7, 90]), pedal(0, 96)].concat();
    let right = [controls.clone(), chord(1, &[72, 76], 0..10)].concat();
    let file = song(1, &[right, chord(1, &[48], 0..10)]);

    let (after, _) = through(&file, "--app arp --part 1");
    assert_eq!(after.notes(0), sixteenths(0, 1, &[72, 76]));
    assert_eq!((after.controls(0), &after.tracks[1]), (controls, &Read::new(&file).tracks[1]));

    let (after, _) = through(&file, "--app arp --part all");
    assert_eq!(after.notes(1), sixteenths(0, 1, &[48]));
    assert_eq!([after.controls(0), after.controls(1)], [at(0, [0xB0, 7, 90]), vec![]]);
}

#[test]
fn another_port_is_another_synth() {
    for (first, second) in [(meta(0x21, [0]), meta(0x21, [1])), (meta(9, "A"), meta(9, "B"))] {
        let basses = [at(0, second), pedal(0, 192), chord(1, &[36], 0..96)].concat();
        let file = song(1, &[[at(0, first), chord(1, &[72], 0..96)].concat(), basses]);
        let (after, _) = through(&file, "--app arp --part 1");
        assert_eq!(after.notes(0), sixteenths(0, 1, &[72]));
        assert_eq!(after.tracks[1], Read::new(&file).tracks[1]);
    }
}

#[test]
fn a_type_0_file_stays_one_track() {
    let file = song(0, &[[chord(2, &[60, 64], 0..96), chord(10, &[36], 3..9)].concat()]);
    let (after, _) = through(&file, "--app arp --part all");
    let mut expected = sixteenths(0, 2, &[60, 64]);
    expected.insert(1, (3, 10, 36));
    assert_eq!((after.header, after.tracks.len()), (Read::new(&file).header, 1));
    assert_eq!(after.notes(0), expected);
}

#[test]
fn each_track_of_a_type_2_file_has_its_own_beginning_and_end() {
    let second = [chord(1, &[60, 64], 0..10), at(96, meta(6, "End"))].concat();
    let file = song(2, &[chord(1, &[48], 0..31), second, chord(1, &[50], 0..96)]);
    let (after, _) = through(&file, "--app arp --set arp.latch=on --part 2");
    let before = Read::new(&file);
    assert_eq!(after.notes(1), sixteenths(0, 1, &[60, 64]));
    assert_eq!((after.header, &after.tracks[2]), (before.header, &before.tracks[2]));
}

#[test]
fn ticks_are_kept_unless_they_are_too_coarse_for_the_device() {
    let tracks = [chord(1, &[60], 0..500), chord(2, &[50], 1..2)];
    // 25 frames of 40 ticks make a tick a millisecond.
    let file = song_in([0xE7, 40], 1, &tracks);
    let (after, _) = through(&file, "--app arp --part 1");
    assert_eq!(after.header, Read::new(&file).header);
    assert_eq!(after.notes(0), [0, 125, 250, 375].map(|tick| (tick, 1, 60)));

    let (after, _) = through(&song_in([0, 2], 1, &tracks), "--app arp --part 1");
    assert_eq!(after.header.timing, midly::Timing::Metrical(960.into()));
    assert_eq!((after.notes(0)[1], after.notes(1)), ((240, 1, 60), vec![(480, 2, 50)]));
}

#[test]
fn out_moves_a_part_with_its_program_and_warns_of_a_channel_in_use() {
    let file = song(1, &band());
    let (after, warnings) = through(&file, "--app arp --part lead --set out=7");
    assert_eq!((after.notes(1), &*warnings), (sixteenths(0, 7, &[72]), ""));
    assert_eq!(after.tracks[1][..2], named("Lead", &[at(0, [0xC6, 73])]));
    let (_, warnings) = through(&file, "--app arp --part lead --set out=2");
    assert!(warnings.contains("part 1 now has notes on channel 2, which part 2"), "{warnings}");
}

#[test]
fn the_splitter_keeps_to_the_part_unless_it_is_given_a_channel() {
    let file = song(1, &band());
    let notes = |more| through(&file, &format!("--app split --set split.a=62 --part 2 {more}")).0;
    assert_eq!(notes("").notes(2), [(0, 2, 60), (0, 2, 64)]);
    assert_eq!(notes("--set split.channel=9").notes(2), [(0, 9, 60), (0, 2, 64)]);
}

#[test]
fn in_gives_way_to_the_part_and_says_so() {
    let file = song(1, &band());
    let (after, warnings) = through(&file, "--app arp --part 2 --set in=omni");
    assert_eq!(after, through(&file, "--app arp --part 2").0);
    assert!(warnings.contains("in did nothing") && warnings.lines().count() == 1, "{warnings}");
    assert!(through(&file, "--part 2").1.contains("--app"));
}

#[test]
fn an_echo_may_outlast_the_song() {
    let file = song(1, &[chord(1, &[60], 0..24), chord(2, &[50], 0..24)]);
    let (after, _) = through(&file, "--app effects --set effects.chain=echo --part 2");
    assert_eq!(after.notes(1), [0, 48, 96, 144].map(|tick| (tick, 2, 50)));
    assert_eq!((after.endings(1).len(), &after.tracks[0]), (4, &Read::new(&file).tracks[0]));
}

#[test]
fn only_the_chosen_part_waits_for_the_wire() {
    let file = song_in(
        [0x7F, 0xFF],
        1,
        &[at(0, [0xC0, 5]), chord(1, &[60], 0..9000), chord(2, &[50], 0..9000)],
    );
    let (after, _) = through(&file, "--app thru --wire --part 1");
    // Five bytes take 1.6 ms, which is 104 ticks.
    assert!((100..200).contains(&after.notes(1)[0].0), "{after:?}");
    assert_eq!((after.controls(0).len(), &after.tracks[2]), (1, &Read::new(&file).tracks[2]));
}

#[test]
fn a_slot_plays_in_the_part_and_the_memory_is_left_alone() {
    let folder = Folder::with_input(song(1, &[chord(1, &[40], 0..96), chord(5, &[41], 95..96)]));
    let memory = include_bytes!("../../../gizmo-device/tests/mega-v1.eeprom");
    folder.write("memory", memory);
    folder.run("run in --eeprom memory --app sequencer --slot 0 --part 2 -o out.mid");
    let after = Read::new(&folder.read("out.mid"));
    assert_eq!(after.notes(1)[..2], [(0, 5, 60), (72, 5, 67)]);
    assert_eq!(after.notes(0), [(0, 1, 40)]);
    assert!(folder.read("memory") == memory);
}

#[test]
fn every_device_follows_a_clock_in_the_file() {
    let clocks = (0..24).map(|pulse| (1 + pulse * 8, vec![0xF7, 1, 0xF8]));
    let conductor: Track = at(0, [0xF7, 1, 0xFA]).into_iter().chain(clocks).collect();
    let file = song(1, &[conductor, chord(1, &[60], 0..192), chord(2, &[50], 0..192)]);
    let (after, warnings) = through(&file, "--app arp --set clock=use --part all");
    assert_eq!(after.notes(2), [1, 49, 97, 145].map(|tick| (tick, 2, 50)));
    assert_eq!((&after.tracks[0], &*warnings), (&Read::new(&file).tracks[0], ""));
}

#[test]
fn formats_without_tracks_get_the_whole_song_in_order_with_one_clock() {
    let tracks = [at(0, [0xF0, 2, 9, 0xF7]), chord(1, &[60, 64], 0..96), chord(10, &[36], 36..40)];
    let folder = Folder::with_input(song(1, &tracks));
    let printed = folder.run("run in --app arp --part 1");
    let notes = ["0.000 C4", "125.000 E4", "187.500 C2", "250.000 C4", "375.000 E4"];
    assert_eq!(printed.notes(), notes);
    folder.run("run in --app arp --part 1 -o out.syx");
    assert!(folder.read("out.syx").starts_with(&[0xF0, 9, 0xF7, 0x90, 60, 100]));
    let clocked = folder.run("run in --app arp --part 1 --part 2 --set clock=generate");
    assert_eq!(clocked.count("# clock"), 24);
}

#[test]
fn a_part_that_an_application_swallows_gets_a_warning() {
    let file = song(1, &[chord(1, &[60], 0..96), chord(2, &[50], 0..96)]);
    let (after, warnings) = through(&file, "--app recorder --part 2");
    assert_eq!(after.notes(1), []);
    assert!(warnings.contains("part 2 is now silent: recorder played no notes"), "{warnings}");
}
