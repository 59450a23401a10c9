//! Arpeggios, sequences and drums as rows of steps.

use gizmo_files::memory::document::{self, Document, Part, REST, TIE};
use midi_wire::names;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::patches::CHORDS;
use super::{Desk, data};
use crate::order::Place;

/// General MIDI's kick, snare, hi-hats, clap, toms, cymbals, side stick and cowbell.
const KIT: [&str; 12] = ["36", "38", "42", "46", "39", "45", "47", "50", "49", "51", "37", "56"];

/// An arpeggio's grid has room for this many steps, and at least so many notes.
const ARPEGGIO_STEPS: usize = 32;
const ARPEGGIO_NOTES: u8 = 6;

/// A [`Part`], as its group and its track.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct At(Option<u8>, Option<u8>);

impl At {
    const WHOLE: Self = Self(None, None);

    pub const fn part(self) -> Part {
        match self {
            Self(None, None) => Part::Whole,
            Self(None, Some(track)) => Part::Track(track),
            Self(Some(group), None) => Part::Group(group),
            Self(Some(group), Some(track)) => Part::Row(group, track),
        }
    }
}

impl Desk {
    fn document(&self, place: Place) -> Option<Box<dyn Document>> {
        document::open(place.record(), &data(&self.now.memory, place.record()))
    }

    pub(super) fn edit(
        &mut self,
        place: Place,
        work: impl FnOnce(&mut dyn Document) -> Result<(), String>,
    ) -> Result<(), String> {
        let mut document = self.document(place).ok_or("There is nothing there to edit")?;
        work(&mut *document)?;
        self.write(place.record(), document.bytes())
    }

    pub(super) fn paint(
        &mut self,
        place: Place,
        at: At,
        step: usize,
        word: &str,
    ) -> Result<(), String> {
        self.edit(place, |document| {
            let (old, step) =
                (document.steps(at.part()).unwrap_or_default(), step.min(u8::MAX.into()));
            for word in [word, REST] {
                let mut words = old.clone();
                words.resize(words.len().max(step + 1), REST.into());
                words[step] = word.into();
                document.set_line(at.part(), &words.join(" "))?;
                if document.steps(at.part()).as_ref() != Some(&old) {
                    break;
                }
            }
            Ok(())
        })
    }

    pub(super) fn create(&mut self, place: Place, kind: &str) -> Result<(), String> {
        let mut document = document::new(kind).ok_or("There is no such kind")?;
        if kind == "drums" {
            for (part, key) in document.parts().into_iter().skip(1).zip(KIT) {
                if matches!(part, Part::Track(_)) {
                    document.set(part, "key", key)?;
                    document.set(part, "out", "10")?;
                }
            }
        }
        self.write(place.record(), document.bytes())
    }

    pub(super) fn hear(&mut self, place: Place) -> Result<(), String> {
        let app =
            match (place, self.document(place).ok_or("There is nothing there to play")?.kind()) {
                (Place::Arpeggio(index), _) => {
                    self.now
                        .in_force
                        .set("arp.pattern", &index.to_string())
                        .map_err(crate::words)?;
                    self.launch("arp", None, CHORDS);
                    return Ok(());
                }
                (_, "sequence") => "sequencer",
                (_, "recording") => "recorder",
                (_, other) => other,
            };
        let slot = if let Place::Slot(slot) = place { Some(slot) } else { None };
        self.launch(app, slot, "");
        Ok(())
    }

    /// The rows of one group, with the values of the whole, that group and one track.
    pub(super) fn grid(&self, place: Place, group: u8, track: u8) -> Value {
        let Some(document) = self.document(place) else { return Value::Null };
        let (document, parts) = (&*document, document.parts());
        let count =
            |is_it: fn(&Part) -> bool| parts.iter().filter(|part| is_it(part)).count() as u8;
        let (groups, tracks) =
            (count(|it| matches!(it, Part::Group(_))), count(|it| matches!(it, Part::Track(_))));
        let (group, chosen) = (
            groups.checked_sub(1).map(|last| group.min(last)),
            tracks.checked_sub(1).map(|last| track.min(last)),
        );
        let mut rows = Vec::from_iter((0..tracks).map(|track| track_row(document, group, track)));
        let mut length =
            document.get(At(group, None).part(), "length").and_then(|it| it.parse().ok());
        if let Place::Arpeggio(_) = place {
            let steps = document.steps(Part::Whole).unwrap_or_default();
            (length, rows) = (Some(steps.len()), arpeggio_rows(steps));
        }
        let has_steps = parts
            .iter()
            .skip(1)
            .filter_map(|&part| document.steps(part))
            .flatten()
            .any(|word| word != REST);
        let fields =
            |all: &[At]| Vec::from_iter(all.iter().flat_map(|&at| fields(document, at, has_steps)));
        let line = |at: At| document.line(at.part()).map(|line| json!({ "at": at, "text": line }));
        let own =
            Vec::from_iter([At(None, chosen)].into_iter().chain(group.map(|_| At(group, chosen))));
        json!({
            "kind": document.kind(),
            "whole": { "fields": fields(&[At::WHOLE]), "line": line(At::WHOLE) },
            "group": group.map(|index| json!({ "index": index, "count": groups, "fields": fields(&[At(group, None)]) })),
            "track": chosen.map(|index| json!({ "index": index, "fields": fields(&own), "line": line(At(group, chosen)) })),
            "rows": rows,
            "length": length,
        })
    }
}

/// A new layout would erase the steps, so it is fixed once there are any.
fn fields(document: &dyn Document, at: At, has_steps: bool) -> impl Iterator<Item = Value> {
    document.names(at.part()).into_iter().filter_map(move |name| {
        let (value, choices) = (document.get(at.part(), name)?, document.choices(at.part(), name));
        Some(json!({ "at": at, "name": name, "value": value, "choices": choices, "isFixed": has_steps && name == "layout" }))
    })
}

fn track_row(document: &dyn Document, group: Option<u8>, track: u8) -> Value {
    let (at, value) = (At(group, Some(track)), |name| document.get(Part::Track(track), name));
    let drum =
        value("key").map(|key| key.parse().ok().and_then(names::drum).map_or(key, String::from));
    let name = drum.or(value("type").filter(|kind| kind != "notes")).unwrap_or_default();
    let cells = document
        .steps(at.part())
        .into_iter()
        .flatten()
        .map(|word| if word == REST { String::new() } else { word });
    json!({
        "at": at,
        "label": format!("{} {name}", track + 1).trim_end(),
        "isMuted": value("mute").as_deref() == Some("on"),
        "paints": group.map(|_| "x"),
        "cells": Vec::from_iter(cells),
    })
}

/// One for each note from the highest, and one for ties.
fn arpeggio_rows(mut steps: Vec<String>) -> Vec<Value> {
    let highest = steps.iter().filter_map(|word| word.parse::<u8>().ok()).max().unwrap_or(0);
    steps.resize(ARPEGGIO_STEPS, REST.into());
    let notes = (1..=(highest + 1).clamp(ARPEGGIO_NOTES, 15))
        .rev()
        .map(|note| (format!("Note {note}"), note.to_string()));
    let row = |(label, word): (String, String)| {
        let cells = Vec::from_iter(steps.iter().map(|step| if *step == word { step } else { "" }));
        json!({ "at": At::WHOLE, "label": label, "isMuted": false, "paints": word, "cells": cells })
    };
    notes.chain([("Tie".into(), TIE.into())]).map(row).collect()
}
