//! A slot as a MIDI file. The device itself plays it, so the file has just what a synthesizer hears.

use std::collections::BTreeSet;
use std::error::Error;

use gizmo_apps::passes::Pattern;
use gizmo_apps::sequencer::{Field, Sequence, Turn, Voicing};
use gizmo_clock::{NoteSpeed, PULSES_PER_BEAT, PULSES_PER_MEASURE};
use gizmo_device::image::{Contents, Image, Record};
use gizmo_device::sim::{Cable, Simulator};

use super::chain::chain;
use super::drums;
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
    /// The sequencer's track, from 0, or `None` for anything else.
    track: Option<u8>,
    app: &'static str,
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
    let mut slots = chain(image, first, follows_chain, &mut warnings)?;
    let (step, mut sections) = (u32::from(speed(image).pulses()), Vec::new());
    let times = |repeats: u8, enough| {
        u32::from(
            Some(repeats.into()).filter(|&n| follows_chain && n > 0).or(passes).unwrap_or(enough),
        )
    };
    for (index, slot) in &mut slots {
        let pulses = match slot {
            Slot::Sequence(sequence) => {
                warnings.extend(silent_tracks(sequence, *index));
                let times = times(
                    sequence.repeats(),
                    if has_patterns(sequence) { PATTERN_PASSES } else { 1 },
                );
                step * u32::from(sequence.length()) * end_the_loops(sequence) * times
            }
            Slot::Recording(recording) => {
                let times = times(recording.repeats().unwrap_or(0), 1);
                // With no repeats of its own, it goes round until the file ends.
                _ = recording.set_ending(None, None);
                u32::from(recording.measures()) * u32::from(PULSES_PER_MEASURE) * times
            }
            Slot::Drums(sequence) => {
                let quarters;
                (*sequence, quarters) = drums::finite(sequence, passes, follows_chain);
                (u64::from(step) * u64::from(quarters)).div_ceil(4).try_into().unwrap_or(u32::MAX)
            }
        };
        sections.push((*index, &*slot, pulses));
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
    let solo = |track, bytes: &[u8]| {
        let mut image = image.clone();
        image.write(Record::Slot(index), bytes)?;
        Ok::<_, Box<dyn Error>>(Solo { track, app: slot.names().0, image })
    };
    let sequence = match slot {
        Slot::Sequence(sequence) => sequence,
        Slot::Recording(recording) => return Ok(vec![solo(None, recording.as_bytes())?]),
        Slot::Drums(drums) => return Ok(vec![solo(None, drums.as_bytes())?]),
    };
    let heard = slot::used_tracks(sequence).filter(|&track| !is_silent(sequence, track));
    let solos = heard.map(|track| {
        let mut alone = sequence.clone();
        for other in (0..sequence.tracks()).filter(|&other| other != track) {
            alone.set(other, Field::MUTE, 1);
        }
        // It goes round until the file ends.
        alone.set_repeats(0);
        solo(Some(track), alone.as_bytes())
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
    // As on stage, where a mono sequence's tracks take turns.
    device.launch_on_stage(solo.app, slot)?;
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

pub(super) fn speed(image: &Image) -> NoteSpeed {
    image.get("speed").ok().and_then(|speed| speed.parse().ok()).unwrap_or_default()
}

/// Gives each turn that loops one pass, and returns how many passes it takes for all to have theirs.
fn end_the_loops(sequence: &mut Sequence) -> u32 {
    let mut all = 0;
    for track in
        (0..sequence.tracks()).step_by(if sequence.voicing() == Voicing::Duo { 2 } else { 1 })
    {
        let Turn::Passes(passes) = sequence.turn(track) else { break };
        sequence.set_turn(track, Turn::Passes(passes.max(1)));
        all += u32::from(passes.max(1));
    }
    if sequence.voicing() == Voicing::Poly { 1 } else { all }
}

fn has_patterns(sequence: &Sequence) -> bool {
    slot::used_tracks(sequence)
        .any(|track| !is_silent(sequence, track) && sequence.pattern(track) != Pattern::ALWAYS)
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
