//! A recording, measure by measure: `C4:100@0 C4:off@24`, with each event's pulse.

use gizmo_apps::passes::repeats_at;
use gizmo_apps::recorder::{Event, Recording, Refused};
use gizmo_clock::PULSES_PER_MEASURE;
use midi_wire::{U7, names};

use super::{Field, Kind, Part, no_step, number_or, slot_at, slot_or_none};

const MEASURE: u16 = PULSES_PER_MEASURE as u16;

const FIELDS: &[Field<Recording>] = &[
    Field {
        name: "length",
        count: Recording::MAX_MEASURES as u16 + 1,
        show: |recording, _| number_or(recording.measures(), &[]),
        set: |recording, _, measures| recording.extend_to(measures as u8),
    },
    Field {
        name: "repeats",
        count: 16,
        show: |recording, _| number_or(recording.repeats().unwrap_or(0), &[(0, "forever")]),
        set: |it, _, index| _ = it.set_ending(Some(repeats_at(index as u8)), it.next_slot()),
    },
    Field {
        name: "next",
        count: 10,
        show: |recording, _| recording.repeats().and(slot_or_none(recording.next_slot())),
        set: |recording, _, slot| _ = recording.set_ending(recording.repeats(), slot_at(slot)),
    },
];

fn event(word: &str, measure: u8) -> Option<Event> {
    let (note, pulse) = word.split_once('@')?;
    let (key, velocity) = note.split_once(':')?;
    let velocity =
        if velocity.eq_ignore_ascii_case("off") { U7::MIN } else { velocity.parse().ok()? };
    let pulse = pulse.parse().ok().filter(|&pulse: &u16| pulse < MEASURE)?;
    Some(Event::new(u16::from(measure) * MEASURE + pulse, key.parse().ok()?, velocity))
}

impl Kind for Recording {
    const NAME: &str = "recording";

    fn stored(&self) -> &[u8] {
        self.as_bytes()
    }

    /// A key may come up on the last bar line.
    fn later_parts(&self) -> Vec<Part> {
        (0..=Self::MAX_MEASURES).map(Part::Measure).collect()
    }

    fn fields(part: Part) -> &'static [Field<Self>] {
        if part == Part::Whole { FIELDS } else { &[] }
    }

    fn words(&self, part: Part) -> Option<Vec<String>> {
        let Part::Measure(measure) = part else { return None };
        let word = |Event { pulse, note, velocity, .. }| {
            let velocity = number_or(velocity.get(), &[(0, "off")]).unwrap_or_default();
            format!("{}:{velocity}@{}", names::note(note), pulse % MEASURE)
        };
        Some(
            self.events()
                .filter(|event| event.pulse / MEASURE == u16::from(measure))
                .map(word)
                .collect(),
        )
    }

    /// They go after all that it has.
    fn set_words(&mut self, part: Part, words: &[&str]) -> Result<(), String> {
        let Part::Measure(measure) = part else { return Ok(()) };
        words.iter().try_for_each(|word| {
            let examples =
                "C4:100@0 for a key and its velocity at a pulse from 0 to 95, or C4:off@24";
            self.push(event(word, measure).ok_or_else(|| no_step(word, examples))?).map_err(|why| {
                match why {
                    Refused::Full => {
                        format!("there is no room for {word}; a recording has up to 72 notes")
                    }
                    Refused::TooLate => format!("{word} is past the 21 measures of a recording"),
                    _ => format!("{word} is earlier than the event before it"),
                }
            })
        })
    }

    fn join(_: Part, words: &[String]) -> String {
        words.join(" ")
    }
}
