//! A slot as a MIDI file. The device itself plays it, so the file has just what a synthesizer hears.

use std::collections::BTreeSet;
use std::error::Error;

use gizmo_apps::sequencer::{Field, Sequence};
use gizmo_clock::{NoteSpeed, PULSES_PER_BEAT, PULSES_PER_MEASURE};
use gizmo_device::catalog;
use gizmo_device::image::{Contents, Image, Record};
use gizmo_device::sim::{Cable, Simulator};

use super::chain::chain;
use super::slot::{self, Slot};
use crate::input::{Content, Input, meta};
use crate::output::Tracks;
use crate::play::{Pace, play};
use crate::problem::Problem;
use crate::tempo_map::TempoMap;

/// The options that would stop the slot from playing, or add something that isn't in it.
const OVERRIDES: [(&str, &str); 6] = [
    ("start.scene", "off"),
    ("clock", "ignore"),
    ("trigger.channel", "off"),
    ("effects.play-along", "off"),
    ("click", "off"),
    ("recorder.repeat", "on"),
];
/// A track's pattern comes round after this many passes.
const PATTERN_PASSES: u16 = 4;
/// Each pulse is divided finely enough for swing and note lengths.
const TICKS_PER_PULSE: u16 = 40;
const TICKS_PER_BEAT: u16 = PULSES_PER_BEAT as u16 * TICKS_PER_PULSE;

/// One track of one slot, played by itself.
struct Solo {
    /// The sequencer's track, from 0, or `None` for a recording.
    track: Option<u8>,
    image: Image,
}

/// The file's bytes, and warnings. Without `passes`, there are enough to hear every track's pattern.
/// With `follows_chain`, a sequence that has a number of repeats is played that often.
pub fn export(
    image: &Image,
    first: u8,
    passes: Option<u16>,
    follows_chain: bool,
) -> Result<(Vec<u8>, Vec<Problem>), Problem> {
    let mut warnings = Vec::new();
    if image.read(Record::Options) == Contents::Damaged {
        warnings.push(Problem::new("the options are damaged; using defaults"));
    }
    let slots = chain(image, first, follows_chain, &mut warnings)?;
    let mut sections = Vec::new();
    for (index, slot) in &slots {
        let (pass, repeats, enough) = match slot {
            Slot::Sequence(sequence) => {
                warnings.extend(silent_tracks(sequence, *index));
                let pass = u32::from(sequence.steps()) * u32::from(speed(image).pulses());
                let repeats = Some(sequence.repeats().into()).filter(|&n| follows_chain && n > 0);
                (pass, repeats, if has_patterns(sequence) { PATTERN_PASSES } else { 1 })
            }
            Slot::Recording(recording) => {
                (u32::from(recording.measures()) * u32::from(PULSES_PER_MEASURE), None, 1)
            }
        };
        sections.push((*index, slot, pass * u32::from(repeats.or(passes).unwrap_or(enough))));
    }
    let file = write(image, &sections)
        .map_err(|error| Problem::new(format!("slot {first} can't be played: {error}")))?;
    Ok((file, warnings))
}

/// Plays each slot for its number of pulses. The file's first track has the tempo.
fn write(image: &Image, sections: &[(u8, &Slot, u32)]) -> Result<Vec<u8>, Box<dyn Error>> {
    let bpm: u32 = boot(image)?.get("tempo")?.parse()?;
    let tempo = (60_000_000 / bpm).min(midly::num::u24::max_value().as_int());
    let map = TempoMap::steady(TICKS_PER_BEAT, tempo);
    let solos = sections.iter().map(|&(index, slot, _)| solos(image, index, slot));
    let solos = solos.collect::<Result<Vec<_>, _>>()?;
    let used: BTreeSet<_> = solos.iter().flatten().map(|solo| solo.track).collect();

    let (mut tracks, mut start) = (Tracks::default(), 0);
    let slot_name = |kind, index| meta_event(kind, format!("Slot {index}").as_bytes());
    tracks.open_with(0, &slot_name(meta::TRACK_NAME, sections[0].0))?;
    tracks.open_with(0, &meta_event(meta::TEMPO, &tempo.to_be_bytes()[1..]))?;
    for (place, track) in (1..).zip(&used) {
        let name = track.map_or("Gizmo".into(), |track| format!("Track {}", track + 1));
        tracks.open_with(place, &meta_event(meta::TRACK_NAME, name.as_bytes()))?;
    }
    for (&(index, _, pulses), solos) in sections.iter().zip(solos) {
        if sections.len() > 1 {
            tracks.add(0, start, Content::Meta(&slot_name(meta::MARKER, index)))?;
        }
        for solo in solos {
            let place = used.range(..=solo.track).count();
            for (time, bytes) in perform(&solo, index, &silence(tempo, pulses)?)? {
                if let [status @ ..0xF0, ref data @ ..] = bytes[..] {
                    let tick = start + map.tick_at(time, 1);
                    tracks.add(place, tick, Content::Channel(status, data))?;
                }
            }
        }
        start += u64::from(pulses) * u64::from(TICKS_PER_PULSE);
    }
    (0..=used.len()).for_each(|place| tracks.extend(place, start));
    let mut file = Vec::new();
    tracks.write(&mut file, 1, TICKS_PER_BEAT)?;
    Ok(file)
}

/// Two tracks may share a channel, so the only way to tell their notes apart is to mute the others.
fn solos(image: &Image, index: u8, slot: &Slot) -> Result<Vec<Solo>, Box<dyn Error>> {
    let Slot::Sequence(sequence) = slot else {
        return Ok(vec![Solo { track: None, image: image.clone() }]);
    };
    let heard = slot::used_tracks(sequence).filter(|&track| !is_silent(sequence, track));
    let solos = heard.map(|track| {
        let (mut alone, mut image) = (sequence.clone(), image.clone());
        for other in (0..sequence.tracks()).filter(|&other| other != track) {
            alone.set(other, Field::MUTE, 1);
        }
        image.write(Record::Slot(index), alone.as_bytes())?;
        Ok(Solo { track: Some(track), image })
    });
    solos.collect()
}

fn boot(image: &Image) -> Result<Simulator, Box<dyn Error>> {
    let mut image = image.clone();
    for (key, value) in OVERRIDES {
        image.set(key, value)?;
    }
    let mut device = Simulator::boot(image.into_bytes(), Cable::Instant, 0)?;
    if device.get("out")? == "off" {
        device.set("out", "1")?;
    }
    Ok(device)
}

type Messages = Vec<(u64, Vec<u8>)>;

fn perform(solo: &Solo, slot: u8, silence: &[u8]) -> Result<Messages, Box<dyn Error>> {
    let (mut device, mut messages) = (boot(&solo.image)?, Vec::new());
    device.launch(if solo.track.is_some() { "sequencer" } else { "recorder" }, Some(slot))?;
    play(&mut device, &Input::parse(silence)?, Pace::Input, &mut messages, &mut |_| {})?;
    Ok(messages)
}

/// A MIDI file with a tempo and a length. Keeping to it puts every pulse exactly on a tick.
fn silence(tempo: u32, pulses: u32) -> std::io::Result<Vec<u8>> {
    let (mut tracks, mut file) = (Tracks::default(), Vec::new());
    tracks.open_with(0, &meta_event(meta::TEMPO, &tempo.to_be_bytes()[1..]))?;
    tracks.extend(0, pulses.into());
    tracks.write(&mut file, 0, PULSES_PER_BEAT.into()).map(|()| file)
}

/// `data` is under 128 bytes.
fn meta_event(kind: u8, data: &[u8]) -> Vec<u8> {
    [&[0xFF, kind, data.len() as u8], data].concat()
}

fn speed(image: &Image) -> NoteSpeed {
    let (speeds, chosen) = (catalog::key("speed").map(|key| key.words()), image.get("speed"));
    let index = speeds.into_iter().flatten().position(|speed| Ok(speed) == chosen);
    index.and_then(|index| NoteSpeed::from_index(index as u8)).unwrap_or_default()
}

fn has_patterns(sequence: &Sequence) -> bool {
    slot::used_tracks(sequence).any(|track| {
        !is_silent(sequence, track)
            && sequence.get(track, Field::PATTERN) != Field::PATTERN.default_value()
    })
}

fn is_silent(sequence: &Sequence, track: u8) -> bool {
    sequence.get(track, Field::MUTE) != 0 || sequence.get(track, Field::CHANNEL) == 0
}

fn silent_tracks(sequence: &Sequence, slot: u8) -> impl Iterator<Item = Problem> {
    slot::used_tracks(sequence).filter(|&track| is_silent(sequence, track)).map(move |track| {
        let track = track + 1;
        Problem::new(format!(
            "in slot {slot}, track {track} is muted or has no channel, and is left out"
        ))
    })
}
