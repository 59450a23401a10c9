//! `gizmo run -o x.wav`.

use std::f64::consts::TAU;

use crate::program::Folder;

const RATE: usize = 44_100;

/// The left side of a script's sound, from -1 to 1.
fn sound(script: &str) -> Vec<f64> {
    let folder = Folder::with_input(script);
    folder.run("run in -o out.wav");
    let file = folder.read("out.wav");
    let number =
        |place: usize| u32::from_le_bytes(file[place..place + 4].try_into().unwrap()) as usize;
    assert_eq!((&file[8..16], number(24), number(40)), (&b"WAVEfmt "[..], RATE, file.len() - 44));
    file[44..]
        .chunks(4)
        .map(|it| f64::from(i16::from_le_bytes([it[0], it[1]])) / 32_768.0)
        .collect()
}

fn during(sound: &[f64], millis: std::ops::Range<usize>) -> &[f64] {
    &sound[millis.start * RATE / 1000..(millis.end * RATE / 1000).min(sound.len())]
}

fn peak(sound: impl IntoIterator<Item = f64>) -> f64 {
    sound.into_iter().fold(0.0, |most, sample| most.max(sample.abs()))
}

/// The strongest frequency in the octave around 440 Hz.
fn hertz(sound: &[f64]) -> u32 {
    let strength = |&hertz: &u32| {
        let turn = TAU * f64::from(hertz) / RATE as f64;
        let along = |wave: fn(f64) -> f64| {
            (0..).zip(sound).map(|(n, it)| it * wave(turn * f64::from(n))).sum()
        };
        (f64::hypot(along(f64::cos), along(f64::sin)) * 1000.0) as u64
    };
    (311..622).max_by_key(strength).unwrap()
}

#[test]
fn each_timbre_is_in_tune_and_on_time_and_bends_by_a_tone() {
    for channel in 0..6 {
        let sound =
            sound(&format!("100 midi 9{channel} 45 64\n300 midi E{channel} 00 00\n900 end"));
        let onset = sound.iter().position(|&sample| sample != 0.0).unwrap();
        assert!((4410..4420).contains(&onset), "channel {channel} began at {onset}");
        let heard = [100..200, 500..600].map(|millis| hertz(during(&sound, millis)));
        assert!(heard[0].abs_diff(440) <= 3 && heard[1].abs_diff(392) <= 3, "{channel}: {heard:?}");
    }
}

#[test]
fn velocity_and_the_pedal_are_heard() {
    let level = |before: &str, velocity: u8, millis| {
        let script = format!("0 midi {before} 92 3C {velocity:02X}\n300 midi 3C 00\n3000 end");
        peak(during(&sound(&script), millis).iter().copied())
    };
    assert!(level("", 127, 0..300) > 2.0 * level("", 30, 0..300));
    assert!(level("B2 40 7F", 100, 2500..3000) > 0.03 && level("", 100, 2500..3000) < 0.001);
}

#[test]
fn a_low_note_never_clicks_however_it_is_cut() {
    let sound = sound(
        "0 midi 90 24 7F\n103 midi 24 7F\n207 midi B0 07 00\n311 midi 07 7F\n415 midi 78 00\n\
         500 midi 90 24 7F\n603 midi 24 00\n900 end",
    );
    let (loudest, steepest) = (peak(sound.clone()), peak(sound.windows(2).map(|it| it[1] - it[0])));
    assert!(steepest < loudest / 20.0, "{steepest} against {loudest}");
}

#[test]
fn every_key_at_once_does_not_clip_and_dies_away() {
    let keys = String::from_iter((0..128).map(|key| format!(" {key:02X} 7F")));
    let sound = sound(&format!("0 midi B1 40 7F 99{keys} 91{keys}\n300 end"));
    assert!((0.5..0.9).contains(&peak(sound.clone())));
    assert!(sound.len() < 5 * RATE && peak(sound[sound.len() - 100..].to_vec()) < 0.001);
}

#[test]
fn over_an_hour_is_refused_and_leaves_no_file() {
    let folder = Folder::with_input("0 midi 90 3C 64\n3600001 end");
    assert!(folder.refuse("run in -o out.wav").contains("limit of an hour"));
    assert_eq!(folder.file_count(), 1);
}
