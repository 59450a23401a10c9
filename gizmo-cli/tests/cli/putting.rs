//! `gizmo memory put`.

use crate::program::Folder;
use crate::smf_builder::{Track, at, chord, named, song};

/// What `put` says, and the notes that the slot then plays in its first so many milliseconds.
fn put(tracks: &[Track], flags: &str, (app, millis): (&str, u32)) -> (String, Vec<String>) {
    let folder = Folder::with_input(song(1, tracks));
    let printed = folder.run(&format!("memory put gig --slot 3 in {flags}"));
    folder.write("wait", format!("{millis} end"));
    let played = folder.run(&format!("run wait --eeprom gig --app {app} --slot 3"));
    (printed.out + &printed.err, played.notes())
}

/// After an empty measure, a chord that is early and a note that is late.
fn loose_keys() -> Track {
    named("Keys", &[chord(1, &[60, 64], 380..470), chord(1, &[67], 584..600)])
}

fn beat() -> Track {
    let kicks = (0..12).map(|beat| chord(10, &[36], 96 * beat..96 * beat + 5));
    named("Kit", &Vec::from_iter(kicks.chain([chord(10, &[38], 1128..1130)])))
}

#[test]
fn loose_playing_goes_to_the_nearest_step_or_pulse_without_the_drums() {
    let (said, notes) = put(&[loose_keys(), beat()], "--as sequence", ("sequencer", 2100));
    assert_eq!(notes, ["0.000 C4", "0.000 E4", "1000.000 G4", "2000.000 C4", "2000.000 E4"]);
    assert!(
        said.contains("moved to the nearest step") && said.contains("1 empty measure"),
        "{said}"
    );

    let (said, notes) = put(&[loose_keys(), beat()], "", ("recorder", 1900));
    assert!(said.contains("a recording of 3 notes in 1 measure"), "{said}");
    assert_eq!(notes, ["0.000 C4", "0.000 E4", "1041.666 G4"]);
}

#[test]
fn a_drum_part_becomes_groups_and_a_chain() {
    let (said, notes) = put(&[loose_keys(), beat()], "--part kit", ("drums", 5999));
    assert!(said.contains("drums on 2 tracks, with 3 measures in 2 groups"), "{said}");
    let kicks = (0..12).map(|beat| format!("{}.000 C2", 500 * beat));
    assert_eq!(notes, Vec::from_iter(kicks.chain(["5875.000 D2".into()])));
}

#[test]
fn the_pedal_becomes_ties() {
    let pedalled = [at(0, [0xB0, 64, 127]), chord(1, &[60], 0..10), at(72, [0xB0, 64, 0])];
    let folder = Folder::with_input(song(0, &[pedalled.concat()]));
    folder.run("memory put gig --slot 0 in --as sequence");
    folder.run("memory export gig -o gig.toml");
    assert!(String::from_utf8(folder.read("gig.toml")).unwrap().contains("1 = \"C4 ~ ~ . |"));
}

#[test]
fn what_does_not_fit_is_counted() {
    let scale = (0..100).flat_map(|step| chord(1, &[step as u8], 24 * step..24 * step + 20));
    let tracks = [Vec::from_iter(scale)];
    let (said, notes) = put(&tracks, "--as sequence", ("sequencer", 11_999));
    assert!(said.contains("4 notes are left out, past step 96") && notes.len() == 96, "{said}");
    let (said, notes) = put(&tracks, "--as recording", ("recorder", 9_999));
    assert!(said.contains("28 notes are left out") && notes.len() == 72, "{said}");
}

#[test]
fn a_full_slot_is_kept_unless_it_is_to_be_replaced() {
    let folder = Folder::with_input(song(1, &[loose_keys(), beat()]));
    folder.run("memory put gig --slot 0 in");
    let before = folder.read("gig");
    assert!(folder.refuse("memory put gig --slot 0 in --part kit").contains("--replace"));
    assert!(folder.refuse("memory put gig --slot 9 in").contains("slot 9"));
    assert!(folder.refuse("memory put gig --slot 1 gig").contains("MIDI file"));
    assert_eq!(folder.read("gig"), before);
    folder.run("memory put gig --slot 0 in --part kit --replace");
    assert!(folder.run("memory show gig").out.contains("drums"));
}
