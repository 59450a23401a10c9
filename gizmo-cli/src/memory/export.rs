//! A slot as a MIDI file. The device itself plays it, so the file has just what a synthesizer hears.

use std::error::Error;
use std::io::Cursor;

use gizmo_apps::sequencer::{Field, Sequence};
use gizmo_clock::{NoteSpeed, PULSES_PER_BEAT, PULSES_PER_MEASURE};
use gizmo_device::catalog;
use gizmo_device::image::{Contents, Image, Record};
use gizmo_device::sim::{Cable, Simulator};
use midly::{Format, Header, MetaMessage, Smf, Timing, TrackEvent, TrackEventKind};

use super::slot::{self, Slot};
use crate::input::Input;
use crate::output::MidiFileWriter;
use crate::play::{Pace, play};
use crate::problem::Problem;

/// The options that would stop the slot from playing, or add something that isn't in it.
const OVERRIDES: [(&str, &str); 3] =
    [("clock", "ignore"), ("click", "off"), ("recorder.repeat", "on")];
/// A track's pattern comes round after this many passes.
const PATTERN_PASSES: u16 = 4;

/// The file's bytes, and warnings. Without `passes`, there are enough to hear every track's pattern.
pub(crate) fn export(
    image: &Image,
    index: u8,
    passes: Option<u16>,
) -> Result<(Vec<u8>, Vec<Problem>), Problem> {
    let (record, slots) = (Record::Slot(index), image.size().slots());
    let refused = |why: &str| Problem::new(format!("{record} {why}"));
    let slot = match image.read(record) {
        _ if index >= slots => return Err(refused(&format!("isn't one of 0-{}", slots - 1))),
        Contents::Empty => return Err(refused("is empty; 'gizmo memory show' lists the slots")),
        Contents::Damaged => return Err(refused("is damaged")),
        Contents::Data(data) => Slot::new(&data).ok_or_else(|| refused("is of a later version"))?,
    };
    let mut warnings = Vec::new();
    if image.read(Record::Options) == Contents::Damaged {
        warnings.push(Problem::new("the options are damaged; using defaults"));
    }
    let (app, pass, enough) = match &slot {
        Slot::Sequence(sequence) => {
            warnings.extend(silent_tracks(sequence));
            let pass = u32::from(sequence.steps()) * u32::from(speed(image).pulses());
            ("sequencer", pass, if has_patterns(sequence) { PATTERN_PASSES } else { 1 })
        }
        Slot::Recording(recording) => {
            ("recorder", u32::from(recording.measures()) * u32::from(PULSES_PER_MEASURE), 1)
        }
    };
    let file = perform(image, app, index, pass * u32::from(passes.unwrap_or(enough)));
    Ok((file.map_err(|error| refused(&format!("can't be played: {error}")))?, warnings))
}

fn perform(image: &Image, app: &str, slot: u8, pulses: u32) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut device = Simulator::boot(image.as_bytes().into(), Cable::Instant, 0)?;
    for (key, value) in OVERRIDES {
        device.set(key, value)?;
    }
    if device.get("out")? == "off" {
        device.set("out", "1")?;
    }
    device.launch(app, Some(slot))?;
    let bpm = device.get("tempo")?.parse()?;
    let silence = silence(&format!("Slot {slot}"), bpm, pulses)?;
    let (input, mut file) = (Input::parse(&silence)?, Cursor::new(Vec::new()));
    let mut writer = MidiFileWriter::new(&mut file, &input, bpm)?;
    play(&mut device, &input, Pace::Input, &mut writer, &mut |_| {})?;
    Ok(file.into_inner())
}

/// A MIDI file with a name, a tempo and a length. Keeping to it puts every pulse exactly on a tick.
fn silence(name: &str, bpm: u16, pulses: u32) -> std::io::Result<Vec<u8>> {
    let tempo = (60_000_000 / u32::from(bpm)).min(midly::num::u24::max_value().as_int());
    let events = [
        (0, MetaMessage::TrackName(name.as_bytes())),
        (0, MetaMessage::Tempo(tempo.into())),
        (pulses, MetaMessage::EndOfTrack),
    ];
    let track = events
        .map(|(delta, meta)| TrackEvent { delta: delta.into(), kind: TrackEventKind::Meta(meta) });
    let header =
        Header::new(Format::SingleTrack, Timing::Metrical(u16::from(PULSES_PER_BEAT).into()));
    let mut file = Vec::new();
    Smf { header, tracks: vec![track.into()] }.write_std(&mut file).map(|()| file)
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

fn silent_tracks(sequence: &Sequence) -> impl Iterator<Item = Problem> {
    slot::used_tracks(sequence).filter(|&track| is_silent(sequence, track)).map(|track| {
        Problem::new(format!("track {} is muted or has no channel, and is left out", track + 1))
    })
}
