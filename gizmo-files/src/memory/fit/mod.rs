//! Fits parts of a song into a slot.

mod drums;
mod recording;
mod sequence;

use std::collections::{HashMap, VecDeque};

use gizmo_clock::{NoteSpeed, PULSES_PER_BEAT, PULSES_PER_MEASURE};
use gizmo_device::image::{Contents, Image, Record};
use midi_wire::{Channel, Message, Note, U7, controller};

use super::listing::count;
use crate::input::meta;
use crate::problem::Problem;
use crate::song::Song;

/// Far more than any slot holds. Later ones are only counted.
const MOST_NOTES: usize = 10_000;

/// What to make of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// A step sequence.
    Sequence,
    /// A drum sequence.
    Drums,
    /// A recording.
    Recording,
}

impl Shape {
    /// One of [`KINDS`](super::document::KINDS).
    pub fn named(name: &str) -> Option<Self> {
        let place =
            super::document::KINDS.iter().position(|kind| kind.eq_ignore_ascii_case(name))?;
        [Self::Sequence, Self::Drums, Self::Recording].get(place).copied()
    }
}

/// A slot's contents.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fitted {
    /// The record.
    pub data: Vec<u8>,
    /// What it is, such as `a recording of 3 notes in 2 measures`.
    pub summary: String,
    /// What had to be moved or left out, a sentence each.
    pub changes: Vec<String>,
    lost: usize,
    moved: usize,
}

/// A note of the song. Times are pulses from the first measure that has one.
#[derive(Clone, Copy, Debug)]
struct Played {
    start: f64,
    end: f64,
    channel: Channel,
    key: Note,
    velocity: U7,
}

/// What the three ways have to work with.
struct Music {
    notes: Vec<Played>,
    /// Pulses in a step, and in one of the song's measures.
    step: f64,
    measure: f64,
}

/// Puts the `chosen` places among a song's parts into a slot of `image`. Without a `shape`, drum parts
/// become drums, and others whichever of a sequence and a recording keeps more.
///
/// # Errors
/// If there are no notes, the slot is full and this doesn't `replace` it, or the board can't hold it.
pub fn put(
    image: &mut Image,
    (slot, replaces): (u8, bool),
    (song, chosen): (&Song<'_>, &[usize]),
    shape: Option<Shape>,
) -> Result<Fitted, Problem> {
    if !replaces && image.read(Record::Slot(slot)) != Contents::Empty {
        return Err(Problem::new(format!("slot {slot} is full; --replace overwrites it")));
    }
    let is_uno = image.size() == gizmo_device::EepromSize::Uno;
    let (music, mut changes) = Music::of(song, chosen, super::export::speed(image));
    let is_drums = !is_uno && chosen.iter().all(|&part| song.parts[part].is_drums());
    let mut fitted = match shape {
        _ if music.notes.is_empty() => return Err(Problem::new("there are no notes to put in it")),
        Some(Shape::Drums) if is_uno => return Err(Problem::new("an Uno has no drum sequencer")),
        Some(Shape::Drums) => drums::fit(&music),
        None if is_drums => drums::fit(&music),
        Some(Shape::Sequence) => sequence::fit(&music, is_uno),
        Some(Shape::Recording) => recording::fit(&music),
        None => std::cmp::min_by_key(sequence::fit(&music, is_uno), recording::fit(&music), |it| {
            (it.lost, it.moved)
        }),
    };
    image
        .write(Record::Slot(slot), &fitted.data)
        .map_err(|error| Problem::new(error.to_string()))?;
    fitted.changes.append(&mut changes);
    Ok(fitted)
}

impl Music {
    /// With what is left out whatever the shape. The sustain pedal makes notes longer.
    fn of(song: &Song<'_>, chosen: &[usize], speed: NoteSpeed) -> (Self, Vec<String>) {
        let (file, map) = (song.file, song.file.tempo_map());
        let per_tick = f64::from(PULSES_PER_BEAT) / f64::from(map.ticks_per_beat());
        let pulse_of = |tick| map.tick_at(file.time_of(tick), 1) as f64 * per_tick;
        let (mut notes, mut measure) = (Vec::<Played>::new(), None);
        let (mut down, mut held) =
            (HashMap::<_, VecDeque<usize>>::new(), HashMap::<_, Vec<usize>>::new());
        let (mut unread, mut others) = (0, 0);
        for event in file.stored() {
            if let Some((meta::TIME_SIGNATURE, &[beats @ 1..=32, size @ ..=5, ..])) =
                event.content.meta()
            {
                measure.get_or_insert(
                    f64::from(PULSES_PER_MEASURE) * f64::from(beats) / f64::from(1 << size),
                );
            }
            let Some(message) = event.content.message() else { continue };
            let lane = (event.track, message.channel());
            if !chosen
                .iter()
                .any(|&part| (song.parts[part].track, Some(song.parts[part].channel)) == lane)
            {
                continue;
            }
            let now = pulse_of(event.tick);
            match message.normalized() {
                Message::NoteOn { .. } if notes.len() == MOST_NOTES => unread += 1,
                Message::NoteOn { channel, note: key, velocity } => {
                    down.entry((lane, key)).or_default().push_back(notes.len());
                    notes.push(Played {
                        start: now,
                        end: pulse_of(file.last_tick()),
                        channel,
                        key,
                        velocity,
                    });
                }
                Message::NoteOff { note, .. } => {
                    match (
                        down.get_mut(&(lane, note)).and_then(VecDeque::pop_front),
                        held.get_mut(&lane),
                    ) {
                        (ended, Some(held)) => held.extend(ended),
                        (ended, None) => ended.into_iter().for_each(|index| notes[index].end = now),
                    }
                }
                Message::ControlChange { controller: controller::SUSTAIN, value, .. }
                    if controller::is_on(value) =>
                {
                    held.entry(lane).or_default();
                }
                Message::ControlChange { controller: controller::SUSTAIN, .. } => {
                    held.remove(&lane)
                        .into_iter()
                        .flatten()
                        .for_each(|index| notes[index].end = now);
                }
                _ => others += 1,
            }
        }
        let mut music = Self {
            notes,
            step: speed.pulses().into(),
            measure: measure.unwrap_or(PULSES_PER_MEASURE.into()),
        };
        let remarks = [
            remark(music.skip_silence(), "empty measure", "left out at the start"),
            remark(unread, "more note", "left out, far past the end"),
            remark(others, "control or program change", "left out"),
        ];
        (music, remarks.into_iter().flatten().collect())
    }

    /// Returns how many measures that was. A note that is a little early belongs to the next.
    fn skip_silence(&mut self) -> usize {
        let first = self.notes.first().map_or(0.0, |note| note.start);
        let measures = ((first + self.step / 2.0) / self.measure).floor();
        for note in &mut self.notes {
            let skipped = measures * self.measure;
            (note.start, note.end) =
                ((note.start - skipped).max(0.0), (note.end - skipped).max(0.0));
        }
        measures as usize
    }

    /// The step that is nearest to a pulse, and whether that is noticeably elsewhere.
    fn nearest_step(&self, pulse: f64) -> (usize, bool) {
        let step = (pulse / self.step).round();
        (step as usize, (step * self.step - pulse).abs() >= 0.5)
    }

    /// At least 1.
    fn steps_in_a_measure(&self) -> usize {
        self.nearest_step(self.measure).0.max(1)
    }
}

impl Fitted {
    /// Each of `losses` is a number of notes, and why they are left out.
    fn new(
        data: &[u8],
        summary: String,
        (moved, to): (usize, &str),
        losses: &[(usize, &str)],
    ) -> Self {
        let lost =
            losses.iter().map(|&(notes, why)| remark(notes, "note", &format!("left out, {why}")));
        let moves = remark(moved, "note", &format!("moved to the nearest {to}"));
        let changes = lost.chain([moves]).flatten().collect();
        Self {
            data: data.into(),
            summary,
            changes,
            lost: losses.iter().map(|loss| loss.0).sum(),
            moved,
        }
    }
}

fn remark(number: usize, noun: &str, fate: &str) -> Option<String> {
    (number > 0).then(|| {
        format!("{} {} {fate}", count(number, noun), if number == 1 { "is" } else { "are" })
    })
}
