//! Musical facts that hold however a person plays.

use std::collections::BTreeSet;
use std::ops::Range;

use gizmo_ui::Button::Middle;

use crate::musician::{Chord, MEASURE, PULSE, STEP, Take, Touch};
use crate::player::{Heard, Player};

const SEEDS: Range<u16> = 0..60;
/// How long after its first key a late chord may sound.
const PROMPT: u64 = 5;

/// A note that came out.
#[derive(Debug)]
struct Sound {
    channel: u8,
    note: u8,
    time: Range<u64>,
}

fn sounds(heard: &[Heard]) -> Vec<Sound> {
    let mut sounds: Vec<Sound> = Vec::new();
    for (micros, bytes) in heard {
        let [status @ 0x80..0xA0, note, velocity] = bytes[..] else { continue };
        let (channel, time) = (status % 16 + 1, micros / 1000);
        if status >= 0x90 && velocity > 0 {
            sounds.push(Sound { channel, note, time: time..u64::MAX });
        } else if let Some(sound) =
            sounds.iter_mut().rfind(|sound| (sound.channel, sound.note) == (channel, note))
        {
            sound.time.end = time;
        }
    }
    assert!(sounds.iter().all(|sound| sound.time.end < u64::MAX), "a note is stuck");
    sounds
}

fn notes_of(chord: &Chord) -> BTreeSet<u8> {
    chord.keys.iter().map(|key| key.note).collect()
}

fn arpeggiated(take: &Take, settings: &str) -> Vec<Sound> {
    sounds(&take.play(&mut Player::running("arp", settings)).midi(&[0xFC]).heard())
}

/// Each take under each order, following the DAW or keeping the same tempo by itself.
fn arpeggios() -> impl Iterator<Item = (String, Take, Vec<Sound>)> {
    let orders = ["up", "down", "up-down", "assign", "chord"];
    SEEDS.flat_map(move |seed| {
        orders.map(|order| {
            let clock = if seed % 2 == 0 { "clock=use" } else { "tempo=125" };
            let (settings, take) = (format!("arp.pattern={order} {clock}"), Take::new(seed, 6));
            let sounds = arpeggiated(&take, &settings);
            (format!("seed {seed}, {:?}, {settings}", take.touch), take, sounds)
        })
    })
}

#[test]
fn an_arpeggio_plays_all_of_each_chord_and_no_pitch_that_no_key_explains() {
    for (case, take, sounds) in arpeggios() {
        for chord in &take.chords {
            let measure = chord.beat + STEP..chord.beat + MEASURE - STEP;
            let within = sounds.iter().filter(|sound| measure.contains(&sound.time.start));
            let heard = BTreeSet::from_iter(within.map(|sound| sound.note));
            assert_eq!(heard, notes_of(chord), "{case}");
        }
        for sound in &sounds {
            let mut keys = take.keys().filter(|key| key.note == sound.note);
            let is_held = keys.any(|key| (key.down.start..=key.damped).contains(&sound.time.start));
            assert!(is_held, "{case}: {sound:?}");
        }
    }
}

#[test]
fn the_downbeat_belongs_to_the_new_chord_once_the_old_one_is_let_go() {
    let mut count = 0;
    for (case, take, sounds) in arpeggios() {
        for pair in take.chords.windows(2) {
            let (old, new) = (&pair[0], &pair[1]);
            let let_go = old.keys.iter().map(|key| key.damped).max().unwrap();
            let settled = new.keys[0].down.start.max(let_go).max(new.beat);
            if settled <= new.beat + 70 {
                // In a chord, an old note waits out the catch for a key that may still claim it.
                let caught = if case.contains("=chord") { new.beat + 30 } else { 0 };
                let moment = caught.max(settled + PROMPT);
                let sounding = sounds.iter().filter(|sound| sound.time.contains(&moment));
                let notes = BTreeSet::from_iter(sounding.map(|sound| sound.note));
                let is_new = !notes.is_empty() && notes.is_subset(&notes_of(new));
                assert!(is_new, "{case}: {notes:?} for {pair:?}");
                count += 1;
            }
        }
    }
    assert!(count > 1200, "only {count} changes were in time");
}

#[test]
fn an_arpeggio_keeps_to_the_grid_after_a_late_chord() {
    for (case, _, sounds) in arpeggios() {
        let mut starts = sounds.iter().map(|sound| sound.time.start);
        assert!(starts.all(|time| time % STEP == 0 || time % MEASURE <= 70 + PROMPT), "{case}");
    }
}

#[test]
fn a_latch_holds_each_chord_until_the_next() {
    for take in SEEDS.map(|seed| Take::new(seed, 6)).filter(|take| take.touch == Touch::Detached) {
        let sounds = arpeggiated(&take, "arp.latch=on clock=use");
        let outlasts_catch = |sound: &&Sound| sound.time.end - sound.time.start > 30 + PROMPT;
        for sound in sounds.iter().filter(outlasts_catch) {
            let measure = (sound.time.start / MEASURE).min(6) as usize;
            assert!(notes_of(&take.chords[measure - 1]).contains(&sound.note), "{sound:?}");
        }
        assert!(sounds.len() >= 7 * 16);
    }
}

#[test]
fn a_copy_has_its_originals_timing_and_expression() {
    let cases: [(_, _, &[(u8, i8)]); 4] = [
        ("effects", "effects.chain=adt", &[(1, 0), (2, 0)]),
        ("effects", "effects.chain=triple", &[(1, 0), (2, 0), (3, -12)]),
        ("effects", "effects.chain=double", &[(1, 0), (2, 0)]),
        ("split", "split.channel=2 split.a=0 split.b=127", &[(1, 0), (2, 0)]),
    ];
    for (seed, (app, settings, copies)) in SEEDS.zip(cases.into_iter().cycle()) {
        let (take, mut player) = (Take::new(seed, 4), Player::running(app, settings));
        let heard = take.play(&mut player).heard();
        let sounds = sounds(&heard);
        for &(channel, shift) in copies {
            for key in take.keys() {
                let copy = (channel, key.note.wrapping_add_signed(shift), &key.down);
                let is_copied = |sound: &Sound| (sound.channel, sound.note, &sound.time) == copy;
                assert!(sounds.iter().any(is_copied), "seed {seed}, {settings}: {copy:?}");
            }
            // The splitter keeps the modulation wheel and pressure for one side.
            let is_shared =
                |bytes: &[u8]| app != "split" || matches!(bytes, [0xE0, ..] | [_, 64, _]);
            for (time, bytes) in take.expression().filter(|(_, bytes)| is_shared(bytes)) {
                let copy = (1000 * time, [&[bytes[0] + channel - 1], &bytes[1..]].concat());
                assert!(heard.contains(&copy), "seed {seed}, {settings}: {copy:?}");
            }
        }
    }
}

/// Checks that each key comes back `delay` later, and lasts as it would on a piano.
fn assert_comes_back(take: &Take, sounds: &[Sound], delay: u64, slack: u64) {
    for key in take.keys() {
        let is_near = |time: u64, played: u64| time.abs_diff(played + delay) <= slack;
        let mut same = sounds.iter().filter(|sound| sound.note == key.note);
        let is_back = same
            .any(|to| is_near(to.time.start, key.down.start) && is_near(to.time.end, key.damped));
        assert!(is_back, "{:?}: {key:?} is not among {sounds:?}", take.touch);
    }
}

#[test]
fn a_loop_has_every_key_for_as_long_as_it_sounded() {
    for seed in SEEDS {
        let take = Take::new(seed, 4);
        let mut player = Player::running("effects", "effects.chain=looper looper.pedal=80");
        let stamp = [0xB0, 80, 127, 80, 0];
        take.play(player.midi(&stamp)).heard();
        let sounds = sounds(&player.midi(&stamp).wait(6 * MEASURE).heard());
        assert_eq!(sounds.len(), take.keys().count(), "seed {seed}");
        assert_comes_back(&take, &sounds, 6 * MEASURE, 1);
    }
}

#[test]
fn a_recording_has_them_too_and_as_many_measures_as_were_meant() {
    for seed in SEEDS {
        let (take, mut player) = (Take::new(seed, 4), Player::running("recorder", "tempo=125"));
        // The count begins on the next beat, and is the take's first measure.
        player.wait(400).hold(&[Middle]).gizmo.run_until(1000 * 12 * STEP);
        take.play(&mut player).press(Middle).heard();
        let sounds = sounds(&player.press(Middle).wait(8 * MEASURE).press(Middle).heard());
        let top = sounds[0].time.start / (4 * STEP) * (4 * STEP);
        let first_pass = &sounds[..take.keys().count()];
        assert_eq!(sounds[first_pass.len()].time.start - sounds[0].time.start, 4 * MEASURE);
        for key in take.keys() {
            let meant = key.down.start.saturating_sub(MEASURE) + top;
            let is_back = |sound: &Sound| sound.time.start.abs_diff(meant) <= PULSE / 2;
            assert!(
                first_pass.iter().any(|sound| sound.note == key.note && is_back(sound)),
                "{seed}"
            );
        }
    }
}
