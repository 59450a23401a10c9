//! The octave rounder, against the output of Rob Fielding's program.

use gizmo_apps::effects::rounder::{Rounder, Settings};
use gizmo_apps::{Engine, Voice};
use midi_wire::Note;

use crate::Stage;

fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

/// What `input` causes, with note-offs spelled as the original spells them.
fn answer(stage: &mut Stage<Rounder<16>>, input: &str) -> Vec<u8> {
    let written = std::mem::take(&mut stage.midi(&hex(input)).out.wire_mut().written);
    let respelled = written.into_iter().flat_map(|(_, bytes)| match bytes[..] {
        [status @ 0x80..0x90, key, _] => vec![status + 0x10, key, 0],
        _ => bytes,
    });
    respelled.collect()
}

/// Plays `input > output` pairs, with `;` between them.
#[track_caller]
fn check_with(settings: Settings, dialogue: &str) {
    let mut stage = Stage::new(Rounder::<16>::new(1));
    stage.engine.configure(settings);
    for (input, output) in dialogue.split(';').map(|pair| pair.split_once('>').unwrap()) {
        assert_eq!(answer(&mut stage, input), hex(output), "after {input}");
    }
}

#[track_caller]
fn check(dialogue: &str) {
    check_with(Settings::default(), dialogue);
}

/// Taps each key by itself, all above the split, and checks its pitch.
#[track_caller]
fn check_melody(keys: &str, pitches: &str) {
    let taps = keys
        .split(' ')
        .zip(pitches.split(' '))
        .map(|(key, pitch)| format!("90 {key} 7F > 90 {pitch} 7F; 90 {key} 00 > 90 {pitch} 00"));
    check(&taps.collect::<Vec<_>>().join(";"));
}

#[test]
fn a_leap_of_a_fifth_shifts_the_octave_for_good() {
    check_melody("40 47 43 40", "40 3B 37 34");
    check_melody("40 43 47 40", "40 43 47 4C");
}

#[test]
fn a_tritone_does_not_fold() {
    check_melody("3C 42 3C 43", "3C 42 3C 37");
}

#[test]
fn pitches_stay_on_the_keyboard() {
    check_melody("74 6D 73 79 7F 78", "74 79 7F 79 7F 78");
}

#[test]
fn the_wheel_is_added_to_the_quartertone() {
    check(
        "90 31 7F > E0 00 30 90 31 7F; E0 05 40 > E0 05 30; 90 63 7F > E0 05 40 90 33 7F;
         90 63 00 > 90 33 00 E0 05 30; 90 63 7F > E0 05 40 90 33 7F; 90 63 00 > 90 33 00 E0 05 30;
         80 31 64 > 90 31 00",
    );
}

#[test]
fn the_bend_follows_the_newest_key() {
    check(
        "90 3C 7F > 90 3C 7F; 90 32 7F > E0 00 30 90 3E 7F; 90 3F 7F > E0 00 40 90 3F 7F;
         90 3F 00 > 90 3F 00 E0 00 30; 90 32 00 > 90 3E 00 E0 00 40; 90 3C 00 > 90 3C 00",
    );
}

#[test]
fn two_keys_trill_on_one_pitch() {
    check(
        "90 3C 6F > 90 3C 6F; 90 48 60 > 90 3C 00 90 3C 60; 90 48 00 > 90 3C 00 90 3C 60;
         90 48 7F > 90 3C 00 90 3C 7F; 90 48 00 > 90 3C 00 90 3C 7F; 90 48 73 > 90 3C 00 90 3C 73;
         90 48 00 > 90 3C 00 90 3C 73; 90 3C 00 > 90 3C 00",
    );
}

#[test]
fn a_leap_folds_once_unless_it_crosses_the_split() {
    check(
        "90 3E 40 > 90 3E 40; 90 3E 00 > 90 3E 00; 90 56 40 > 90 4A 40; 90 56 00 > 90 4A 00;
         90 3E 40 > 90 3E 40; 90 3E 00 > 90 3E 00; 90 26 40 > E0 00 30 90 3E 40; 90 26 00 > 90 3E 00",
    );
}

#[test]
fn a_trill_across_the_split_keeps_its_tuning() {
    check(
        "90 34 50 > E0 00 30 90 34 50; 90 40 60 > 90 34 00 90 34 60; 90 40 00 > 90 34 00 90 34 60;
         90 41 61 > E0 00 40 90 35 61; 90 41 00 > 90 35 00 E0 00 30; 90 34 00 > 90 34 00",
    );
}

#[test]
fn the_bend_stops_at_its_end_and_is_not_repeated() {
    check(
        "E0 00 08 > E0 00 08; 90 30 40 > E0 00 00 90 30 40; E0 00 04 >; E0 7F 7F > E0 7F 6F;
         90 30 00 > 90 30 00; F8 > F8; C0 05 > C0 05; 90 3C 40 > E0 7F 7F 90 30 40;
         90 3C 00 > 90 30 00",
    );
}

#[test]
fn a_buried_note_returns_with_the_latest_velocity() {
    check("90 3C 50 90 48 60 > 90 3C 50 90 3C 00 90 3C 60; 90 3C 00 > 90 3C 00 90 3C 60");
    check(
        "90 3C 50 90 48 60 90 4A 61 > 90 3C 50 90 3C 00 90 3C 60 90 3E 61; 90 48 00 > 90 3C 00;
         90 4A 00 > 90 3E 00 90 3C 60; 90 3C 00 > 90 3C 00",
    );
}

#[test]
fn the_originals_faults_are_mended() {
    check("90 40 40 F8 47 40 > 90 40 40 F8 90 3B 40");
    check("90 40 40 43 40 80 40 40 43 40 > 90 40 40 90 43 40 90 40 00 90 43 00");
    check("B0 07 64 B1 07 20 > B0 07 64 B1 07 20");
    check(
        "90 40 40 90 47 40 90 47 00 90 43 40 90 43 00 > 90 40 40 90 3B 40 90 3B 00 90 37 40 90 37 00;
         90 40 50 > 90 40 00 90 34 50; 90 40 00 > 90 34 00",
    );
    check("80 40 40 >");
    check("90 40 40 90 47 40 A0 47 10 > 90 40 40 90 3B 40 A0 3B 10");
    check("90 30 40 > E0 00 30 90 30 40; FF > 90 30 00 E0 00 40 FF; 90 48 40 > 90 48 40");
    check(
        "90 3C 40 90 3C 00 90 48 40 90 42 40 90 42 00 > 90 3C 40 90 3C 00 90 3C 40 90 36 40 90 36 00;
         90 3C 40 > 90 30 40",
    );
}

#[test]
fn the_split_and_the_bend_range_can_be_set() {
    let mut settings = Settings::default();
    (settings.split, settings.bend_range) = (Note::new(0x48), 1);
    check_with(settings, "90 47 40 > E0 00 20 90 47 40; 90 48 40 > E0 00 40 90 48 40");
    settings.split = None;
    check_with(settings, "90 3E 40 > 90 3E 40; 90 26 40 > 90 32 40");
}

#[test]
fn a_seventeenth_key_is_dropped_and_the_rest_end() {
    let mut stage = Stage::new(Rounder::<16>::new(1));
    (40..57).for_each(|key| _ = stage.midi(&[0x90, key, 100]));
    assert_eq!((stage.tape().keys(0x90).len(), stage.out.take_dropped()), (16, true));
    stage.engine.release(Voice::ALL_KEYS, &mut stage.out);
    assert_eq!((stage.tape().keys(0x90).len(), stage.tape().is_silent()), (16, true));
}
