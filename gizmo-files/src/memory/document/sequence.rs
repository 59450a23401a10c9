//! A step sequence, track by track: `C4 ~ E4:80 .`, or a control's values.

use gizmo_apps::passes::{Pattern, repeats_at};
use gizmo_apps::sequencer::{
    Chord, Field as Own, Layout, Sequence, Step, TrackType, Turn, Voicing,
};
use midi_wire::{U7, U14, names};

use super::{
    Field, Kind, Part, REST, TIE, check_count, no_step, number_or, slot_at, slot_or_none, switch,
};

const USUAL_VELOCITY: U7 = U7::masked(100);
const VOICINGS: [&str; 3] = ["poly", "mono", "duo"];
const TYPES: [&str; 8] = ["notes", "cc", "14-bit-cc", "nrpn", "rpn", "pc", "bend", "aftertouch"];
const CHANCES: [Pattern; 5] = [
    Pattern::Sometimes(4),
    Pattern::Sometimes(2),
    Pattern::Sometimes(1),
    Pattern::OneOf(0b1000),
    Pattern::OneOf(0b1111),
];

const WHOLE: &[Field<Sequence>] = &[
    Field {
        name: "layout",
        count: 6,
        show: |it, _| number_or(it.steps(), &[]),
        set: |it, _, index| it.reset(Layout::try_from(index as u8 + 1).unwrap_or_default()),
    },
    Field {
        name: "voicing",
        count: 3,
        show: |it, _| VOICINGS.get(usize::from(u8::from(it.voicing()))).map(|&name| name.into()),
        set: |it, _, index| it.set_voicing(Voicing::try_from(index as u8).unwrap_or_default()),
    },
    Field {
        name: "length",
        count: 97,
        show: |it, _| number_or(it.length(), &[]),
        set: |it, _, length| it.set_length(length as u8),
    },
    Field {
        name: "repeats",
        count: 16,
        show: |it, _| number_or(it.repeats(), &[(0, "forever")]),
        set: |it, _, index| it.set_repeats(repeats_at(index as u8)),
    },
    Field {
        name: "next",
        count: 10,
        show: |it, _| slot_or_none(it.next_slot()),
        set: |it, _, slot| it.set_next_slot(slot_at(slot)),
    },
];

/// A value that is one of the engine's own fields, where `$applies`.
macro_rules! own {
    ($name:literal, $field:ident < $count:literal, $words:expr, $applies:expr) => {
        Field {
            name: $name,
            count: $count,
            show: |it, at| {
                number_or(it.get(at.track(), Own::$field), $words).filter(|_| $applies(it, at))
            },
            set: |it, at, value| it.set(at.track(), Own::$field, value as u8),
        }
    };
}

const TRACK: &[Field<Sequence>] = &[
    Field {
        name: "type",
        count: 8,
        show: |it, at| Some(TYPES[usize::from(u8::from(it.track_type(at.track()))) % 8].into()),
        set: |it, at, index| it.set_type(at.track(), TrackType::from_index(index as u8), U14::MIN),
    },
    Field {
        name: "number",
        count: U14::MAX.get() + 1,
        show: |it, at| highest_number(it, at).and(number_or(it.number(at.track()).get(), &[])),
        set: set_number,
    },
    Field {
        name: "mute",
        count: 2,
        show: |it, at| switch(it.get(at.track(), Own::MUTE) != 0),
        set: |it, at, value| it.set(at.track(), Own::MUTE, value as u8),
    },
    own!("out", CHANNEL < 18, &[(0, "off"), (17, "default")], has_channel),
    own!("length", LENGTH < 102, &[(101, "default")], has_notes),
    own!("velocity", VELOCITY < 128, &[(0, "own")], has_notes),
    Field {
        name: "chord",
        count: Chord::COUNT as u16 + 1,
        show: |it, at| {
            let intervals = it.chord(at.track()).into_iter().flat_map(Chord::intervals);
            let words = String::from_iter(intervals.map(|semitones| format!("{semitones:+}")));
            has_notes(it, at).then(|| if words.is_empty() { "none".into() } else { words })
        },
        set: |it, at, index| {
            it.set_chord(at.track(), Chord::from_index((index as u8).wrapping_sub(1)))
        },
    },
    own!("fader", FADER < 32, &[], has_fader),
    Field {
        name: "pattern",
        count: 20,
        show: |it, at| (it.voicing() == Voicing::Poly).then(|| it.pattern(at.track()).to_string()),
        set: |it, at, index| {
            let chance = usize::from(index).checked_sub(15).map(|index| CHANCES[index]);
            it.set_pattern(at.track(), chance.unwrap_or_else(|| Pattern::Passes(15 - index as u8)));
        },
    },
    Field {
        name: "repeats",
        count: 16,
        show: |it, at| match it.turn(at.track()) {
            _ if it.voicing() == Voicing::Poly || it.first_of_turn(at.track()) != at.track() => {
                None
            }
            Turn::Passes(passes) => number_or(passes, &[(0, "loop")]),
            _ => Some("end".into()),
        },
        set: |it, at, index| it.set_turn(at.track(), Turn::from_index(index as u8)),
    },
    own!("transpose", TRANSPOSABLE < 2, &[(0, "off"), (1, "on")], has_notes),
];

fn has_notes(sequence: &Sequence, at: Part) -> bool {
    sequence.track_type(at.track()) == TrackType::Notes
}

fn has_channel(sequence: &Sequence, at: Part) -> bool {
    sequence.voicing() == Voicing::Poly || at.track() == 0
}

fn has_fader(sequence: &Sequence, at: Part) -> bool {
    has_notes(sequence, at) && sequence.chord(at.track()).is_none()
}

fn highest_number(sequence: &Sequence, at: Part) -> Option<u16> {
    match sequence.track_type(at.track()) {
        TrackType::Controller => Some(127),
        TrackType::WideController => Some(31),
        TrackType::Nrpn | TrackType::Rpn => Some(U14::MAX.get()),
        _ => None,
    }
}

/// The engine would reset the track.
fn set_number(sequence: &mut Sequence, at: Part, number: u16) {
    let (old, track) = (sequence.clone(), at.track());
    let number = U14::masked(number.min(highest_number(sequence, at).unwrap_or(0)));
    sequence.set_type(track, old.track_type(track), number);
    for field in [Own::MUTE, Own::CHANNEL] {
        sequence.set(track, field, old.get(track, field));
    }
    sequence.set_pattern(track, old.pattern(track));
    sequence.set_turn(track, old.turn(track));
    (0..old.steps()).for_each(|step| sequence.set_step(track, step, old.step(track, step)));
}

const fn is_coarse(kind: TrackType) -> bool {
    matches!(kind, TrackType::Controller | TrackType::Program | TrackType::Pressure)
}

/// A step without its velocity.
pub(in crate::memory) fn word(step: Step, kind: TrackType) -> String {
    let word = match kind {
        TrackType::Notes if step == Step::TIE => Some(TIE.into()),
        TrackType::Notes => step.as_note().map(|(note, _)| names::note(note).to_string()),
        _ if is_coarse(kind) => step.as_value().map(|value| value.high().get().to_string()),
        _ => step.as_value().map(|value| value.get().to_string()),
    };
    word.unwrap_or_else(|| REST.into())
}

fn step(word: &str, kind: TrackType) -> Result<Step, String> {
    let (step, examples) = match kind {
        _ if word == REST => return Ok(Step::REST),
        TrackType::Notes if word == TIE => return Ok(Step::TIE),
        TrackType::Notes => {
            let (key, velocity) = match word.split_once(':') {
                Some((key, velocity)) => (key, velocity.parse().ok().filter(|&it| it != U7::MIN)),
                None => (word, Some(USUAL_VELOCITY)),
            };
            let step =
                key.parse().ok().zip(velocity).map(|(key, velocity)| Step::note(key, velocity));
            (
                step,
                "a note such as C4, or F#3:80 with a velocity from 1 to 127; . for a rest or ~ for a tie",
            )
        }
        _ if is_coarse(kind) => {
            let value = word.parse().ok().map(|high| U14::from_halves(high, U7::MIN));
            (value.map(Step::value), "0 to 127, or . for nothing")
        }
        _ => (word.parse().ok().map(Step::value), "0 to 16383, or . for nothing"),
    };
    step.ok_or_else(|| no_step(word, examples))
}

impl Kind for Sequence {
    const NAME: &str = "sequence";

    fn stored(&self) -> &[u8] {
        self.as_bytes()
    }

    fn later_parts(&self) -> Vec<Part> {
        (0..self.tracks()).map(Part::Track).collect()
    }

    fn fields(part: Part) -> &'static [Field<Self>] {
        if part == Part::Whole { WHOLE } else { TRACK }
    }

    fn words(&self, part: Part) -> Option<Vec<String>> {
        let Part::Track(track) = part else { return None };
        let kind = self.track_type(track);
        let whole = |step: Step| match step.as_note() {
            Some((_, velocity)) if kind == TrackType::Notes && velocity != USUAL_VELOCITY => {
                format!("{}:{}", word(step, kind), velocity.get())
            }
            _ => word(step, kind),
        };
        Some((0..self.steps()).map(|index| whole(self.step(track, index))).collect())
    }

    fn set_words(&mut self, part: Part, words: &[&str]) -> Result<(), String> {
        check_count(words.len(), Self::steps(self))?;
        let (track, padded) = (part.track(), words.iter().chain(std::iter::repeat(&REST)));
        for (index, word) in (0..Self::steps(self)).zip(padded) {
            self.set_step(track, index, step(word, self.track_type(track))?);
        }
        Ok(())
    }
}
