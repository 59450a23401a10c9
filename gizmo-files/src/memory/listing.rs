//! A memory in words.

use gizmo_apps::arp;
use gizmo_apps::passes::Pattern;
use gizmo_apps::recorder::Recording;
use gizmo_apps::sequencer::{Field, Sequence, TrackType, Turn, Voicing};
use gizmo_device::catalog;
use gizmo_device::image::{Contents, Image, Record, Scene};
use midi_wire::{U7, names};

use super::document::{self, Part, step_word};
use super::slot::{self, Slot, padded};

const WORDS_IN_A_LINE: usize = 16;

/// The options that are not at their defaults, and every arpeggio and slot that is not empty.
pub fn listing(image: &Image) -> String {
    let size = image.size();
    let mut lines = vec![format!("{size:?}, {} bytes, {} slots", size.bytes(), size.slots())];
    for record in image.records() {
        let Some((summary, details)) = entry(image, record) else { continue };
        let name = record.to_string();
        lines.extend([String::new(), format!("{}: {summary}", name.trim_start_matches("the "))]);
        lines.extend(indented(details));
    }
    lines.join("\n") + "\n"
}

/// What a record holds in a few words, unless it is empty.
pub fn summary(image: &Image, record: Record) -> Option<String> {
    entry(image, record).map(|(summary, _)| summary)
}

/// A summary, and the lines below it.
type Entry = (String, Vec<String>);

fn entry(image: &Image, record: Record) -> Option<Entry> {
    Some(match (record, image.read(record)) {
        (_, Contents::Damaged) => ("damaged".into(), Vec::new()),
        (Record::Options, _) => options(image),
        (_, Contents::Empty) => return None,
        (Record::Arpeggio(_), Contents::Data(data)) => arpeggio(&data),
        (_, Contents::Data(data)) if Scene::held_by(&data).is_some() => scenes(image, &data),
        (_, Contents::Data(data)) => match Slot::new(&data) {
            Some(Slot::Sequence(sequence)) => sequence_of(&sequence),
            Some(Slot::Recording(recording)) => recording_of(&recording),
            Some(Slot::Drums(drums)) => super::drums::listing(&drums),
            None => ("something from a later version".into(), Vec::new()),
        },
    })
}

fn options(image: &Image) -> Entry {
    let changed = image.values().filter(|(key, value)| *value != key.default_value());
    let mut changed = Vec::from_iter(changed.map(|(key, value)| format!("{}={value}", key.name())));
    let mut known = Image::blank(image.size());
    for (key, value) in changed.iter().filter_map(|setting| setting.split_once('=')) {
        _ = known.set(key, value);
    }
    // Guests' settings and later ones lie beyond ours, and learned knobs beyond those.
    let length = |image: &Image| match image.read(Record::Options) {
        Contents::Data(data) => data.len(),
        _ => 0,
    };
    let knobs = image.knobs();
    if knobs.is_empty() && length(image) > length(&known) {
        changed.push("some of another edition's or a later version's".into());
    }
    changed.extend(knobs.into_iter().map(|(channel, controller, key)| {
        let name = key.map_or("another edition's setting", catalog::Key::name);
        format!("CC {} on channel {} works {name}", controller.get(), channel.number())
    }));
    (format!("the defaults{}", if changed.is_empty() { "" } else { ", except" }), changed)
}

fn scenes(image: &Image, slot: &[u8]) -> Entry {
    let mut lines = Vec::new();
    for number in Scene::held_by(slot).into_iter().flatten() {
        let (runs, settings) = match image.scene(number) {
            Ok(Scene { app: Some(app), slot: Some(slot), settings, .. }) => {
                (format!("{app}, slot {slot}"), settings)
            }
            Ok(Scene { app, settings, .. }) => (app.unwrap_or("no application".into()), settings),
            Err(error) => (error.to_string(), Vec::new()),
        };
        lines.push(format!("scene {number}: {runs}"));
        lines.extend(indented(
            settings.iter().map(|(key, value)| format!("{key}={value}")).collect(),
        ));
    }
    ("scenes".into(), lines)
}

fn arpeggio(data: &[u8]) -> Entry {
    let pattern = arp::Pattern::from_bytes(padded(data));
    let steps = document::Document::steps(&pattern, Part::Whole).into_iter().flatten();
    let root = pattern.root() + 1;
    (format!("{}, note {root} is the root", count(pattern.len(), "step")), wrapped(steps))
}

fn sequence_of(sequence: &Sequence) -> Entry {
    let voicing = match sequence.voicing() {
        Voicing::Mono => "mono ",
        Voicing::Duo => "duo ",
        _ => "",
    };
    let mut summary = format!("{voicing}sequence of {}", count(sequence.length(), "step"));
    if sequence.length() != sequence.steps() {
        summary += &format!(" out of {}", sequence.steps());
    }
    if sequence.repeats() != 0 {
        summary += &format!(", played {}", count(sequence.repeats(), "time"));
    }
    summary.extend(sequence.next_slot().map(|next| format!(", then slot {next}")));
    let mut lines = Vec::new();
    for track in slot::used_tracks(sequence) {
        let kind = sequence.track_type(track);
        lines.push(format!("track {}: {}", track + 1, track_settings(sequence, track).join(", ")));
        lines.extend(indented(wrapped(
            slot::steps(sequence, track).map(|step| step_word(step, kind)),
        )));
    }
    (summary, lines)
}

fn track_settings(sequence: &Sequence, track: u8) -> Vec<String> {
    let number = sequence.number(track).get();
    let kind = match sequence.track_type(track) {
        TrackType::Controller => format!("CC {number}"),
        TrackType::WideController => format!("14-bit CC {number}"),
        TrackType::Nrpn => format!("NRPN {number}"),
        TrackType::Rpn => format!("RPN {number}"),
        TrackType::Program => "program change".into(),
        TrackType::Bend => "bend".into(),
        TrackType::Pressure => "aftertouch".into(),
        _ => "notes".into(),
    };
    let changed = |field: Field| {
        Some(sequence.get(track, field)).filter(|&value| value != field.default_value())
    };
    let settings = [
        Some(kind),
        changed(Field::MUTE).map(|_| "muted".into()),
        changed(Field::CHANNEL)
            .map(|out| if out == 0 { "out off".into() } else { format!("out {out}") }),
        changed(Field::LENGTH).map(|length| format!("length {length}")),
        changed(Field::VELOCITY).map(|velocity| format!("velocity {velocity}")),
        changed(Field::FADER).map(|fader| format!("fader {fader}")),
        sequence.chord(track).map(|chord| {
            chord
                .intervals()
                .fold("chord".into(), |words, semitones| format!("{words} {semitones:+}"))
        }),
        match (sequence.voicing(), sequence.pattern(track), sequence.turn(track)) {
            (Voicing::Poly, Pattern::ALWAYS, _) => None,
            (Voicing::Poly, Pattern::Sometimes(4), _) => Some("pattern random".into()),
            (Voicing::Poly, pattern, _) => Some(format!("pattern {pattern}")),
            (_, _, Turn::Passes(0)) => Some("loops".into()),
            (_, _, Turn::Passes(passes)) => Some(format!("played {}", count(passes, "time"))),
            _ => Some("end".into()),
        },
        changed(Field::TRANSPOSABLE).map(|_| "not transposed".into()),
    ];
    settings.into_iter().flatten().collect()
}

fn recording_of(recording: &Recording) -> Entry {
    let presses = recording.events().filter(|event| event.velocity != U7::MIN);
    let (notes, measures) =
        (count(recording.notes(), "note"), count(recording.measures(), "measure"));
    let keys = presses.map(|event| names::note(event.note).to_string());
    let mut summary = format!("recording of {notes} in {measures}");
    summary
        .extend(recording.repeats().map(|repeats| format!(", played {}", count(repeats, "time"))));
    summary.extend(recording.next_slot().map(|next| format!(", then slot {next}")));
    (summary, wrapped(keys))
}

pub(super) fn count(number: impl Into<usize>, noun: &str) -> String {
    let number = number.into();
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn wrapped(words: impl Iterator<Item = String>) -> Vec<String> {
    words.collect::<Vec<_>>().chunks(WORDS_IN_A_LINE).map(|line| line.join(" ")).collect()
}

fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("  {line}"))
}
