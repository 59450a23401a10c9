//! An arpeggio, a sequence, drums or a recording as named values and rows of words. The text form and the
//! page's editor both work through this, so each value's name and spelling is written once.

mod arpeggio;
mod drums;
mod recording;
mod sequence;

use gizmo_apps::arp::Pattern;
use gizmo_apps::recorder::Recording;
use gizmo_apps::sequencer::{Layout, Sequence};
use gizmo_device::image::Record;

pub(super) use self::sequence::word as step_word;
use super::slot::{Slot, padded};
use crate::problem::quoted;

/// The word for a step that does nothing.
pub const REST: &str = ".";
/// The word for one that holds the note before it.
pub const TIE: &str = "~";
/// What a slot can be made as.
pub const KINDS: [&str; 3] = ["sequence", "drums", "recording"];

/// With more values than this, a field is a plain number.
const MOST_LISTED: u16 = 256;

/// A part of a document. All count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// What it has once.
    Whole,
    /// A track.
    Track(u8),
    /// A group of drums.
    Group(u8),
    /// A track of a group.
    Row(u8, u8),
    /// A measure of a recording.
    Measure(u8),
}

impl Part {
    const fn track(self) -> u8 {
        if let Self::Track(track) | Self::Row(_, track) = self { track } else { 0 }
    }

    const fn group(self) -> u8 {
        if let Self::Group(group) | Self::Row(group, _) = self { group } else { 0 }
    }
}

/// Any of the four. An error is a sentence that says what would be right, and changes nothing.
pub trait Document {
    /// `arpeggio`, or one of [`KINDS`].
    fn kind(&self) -> &'static str;
    /// The stored form.
    fn bytes(&self) -> &[u8];
    /// Its parts, [the whole](Part::Whole) first.
    fn parts(&self) -> Vec<Part>;
    /// The names of a part's values, in the order in which to set them.
    fn names(&self, part: Part) -> Vec<&'static str>;
    /// One of those, unless the others make it meaningless.
    fn get(&self, part: Part, name: &str) -> Option<String>;
    /// What it could be, unless that is any number of a great many.
    fn choices(&self, part: Part, name: &str) -> Option<Vec<String>>;
    /// Changes it.
    ///
    /// # Errors
    /// If it can't be that.
    fn set(&mut self, part: Part, name: &str, value: &str) -> Result<(), String>;
    /// A word for each of a part's steps, if it has steps.
    fn steps(&self, part: Part) -> Option<Vec<String>>;
    /// Those words in a line.
    fn line(&self, part: Part) -> Option<String>;
    /// Replaces the steps with those of such a line.
    ///
    /// # Errors
    /// If a word makes no sense, or there are too many.
    fn set_line(&mut self, part: Part, line: &str) -> Result<(), String>;
}

/// What a record holds, unless that is options, scenes, or something that this version doesn't know.
pub fn open(record: Record, data: &[u8]) -> Option<Box<dyn Document>> {
    Some(match record {
        Record::Arpeggio(_) => Box::new(Pattern::from_bytes(padded(data))),
        Record::Slot(_) => match Slot::new(data)? {
            Slot::Sequence(sequence) => Box::new(sequence),
            Slot::Recording(recording) if data.len() <= Recording::BYTES => Box::new(recording),
            Slot::Recording(_) => return None,
            Slot::Drums(drums) => Box::new(drums),
        },
        _ => return None,
    })
}

/// An empty one of this [kind](Document::kind).
pub fn new(kind: &str) -> Option<Box<dyn Document>> {
    let all: [Box<dyn Document>; 4] = [
        Box::new(Pattern::EMPTY),
        Box::new(<Sequence>::new(Layout::default())),
        Box::new(gizmo_apps::drums::Sequence::new(Default::default())),
        Box::new(Recording::new()),
    ];
    all.into_iter().find(|document| document.kind().eq_ignore_ascii_case(kind))
}

/// One value. Its choices are whatever `show` gives after `set` has had each number below `count`, so
/// an engine's own limits need not be repeated.
struct Field<T> {
    name: &'static str,
    count: u16,
    show: fn(&T, Part) -> Option<String>,
    set: fn(&mut T, Part, u16),
}

trait Kind: Clone + 'static {
    const NAME: &str;

    fn stored(&self) -> &[u8];
    fn later_parts(&self) -> Vec<Part>;
    fn fields(part: Part) -> &'static [Field<Self>];
    fn words(&self, part: Part) -> Option<Vec<String>>;
    fn set_words(&mut self, part: Part, words: &[&str]) -> Result<(), String>;

    fn join(_: Part, words: &[String]) -> String {
        Vec::from_iter(words.chunks(4).map(|beat| beat.join(" "))).join(" | ")
    }
}

impl<T: Kind> Field<T> {
    fn named(part: Part, name: &str) -> Option<&'static Self> {
        T::fields(part).iter().find(|field| field.name == name)
    }

    /// The document with this number, and how the value then reads.
    fn tried(&self, document: &T, part: Part, number: u16) -> Option<(String, T)> {
        let mut changed = document.clone();
        (self.set)(&mut changed, part, number);
        Some(((self.show)(&changed, part)?, changed))
    }
}

impl<T: Kind> Document for T {
    fn kind(&self) -> &'static str {
        T::NAME
    }

    fn bytes(&self) -> &[u8] {
        self.stored()
    }

    fn parts(&self) -> Vec<Part> {
        [Part::Whole].into_iter().chain(self.later_parts()).collect()
    }

    fn names(&self, part: Part) -> Vec<&'static str> {
        T::fields(part).iter().map(|field| field.name).collect()
    }

    fn get(&self, part: Part, name: &str) -> Option<String> {
        (Field::named(part, name)?.show)(self, part)
    }

    fn choices(&self, part: Part, name: &str) -> Option<Vec<String>> {
        let field = Field::named(part, name).filter(|field| field.count <= MOST_LISTED)?;
        let mut choices = Vec::new();
        for (word, _) in (0..field.count).filter_map(|number| field.tried(self, part, number)) {
            if !choices.contains(&word) {
                choices.push(word);
            }
        }
        Some(choices)
    }

    fn set(&mut self, part: Part, name: &str, value: &str) -> Result<(), String> {
        let (Some(field), Some(old)) = (Field::named(part, name), self.get(part, name)) else {
            return Err(format!("{} has no meaning here", quoted(name)));
        };
        let value = value.trim();
        let as_key = value.parse::<midi_wire::Note>().ok().filter(|_| name == drums::KEY);
        let value = as_key.map_or(value.into(), |key| midi_wire::names::note(key).to_string());
        if old.eq_ignore_ascii_case(&value) {
            return Ok(());
        }
        let guess = value.parse().ok().filter(|&number| number < field.count);
        let numbers = guess.into_iter().chain(0..field.count.min(MOST_LISTED));
        let mut tries = numbers.filter_map(|number| field.tried(self, part, number));
        let Some((_, changed)) = tries.find(|(word, _)| word.eq_ignore_ascii_case(&value)) else {
            let choices = self.choices(part, name);
            let takes = match choices {
                _ if name == drums::KEY => "a note such as C2, or its number".into(),
                Some(all) => in_brief(&all),
                None => format!("0-{}", field.count - 1),
            };
            return Err(format!("{name} can't be {}; it takes {takes}", quoted(&value)));
        };
        *self = changed;
        Ok(())
    }

    fn steps(&self, part: Part) -> Option<Vec<String>> {
        self.words(part)
    }

    fn line(&self, part: Part) -> Option<String> {
        self.words(part).map(|words| T::join(part, &words))
    }

    fn set_line(&mut self, part: Part, line: &str) -> Result<(), String> {
        let words = line.split(|c: char| c.is_whitespace() || "|,".contains(c));
        let mut changed = self.clone();
        self.words(part).ok_or("there are no steps here")?;
        changed.set_words(part, &Vec::from_iter(words.filter(|word| !word.is_empty())))?;
        *self = changed;
        Ok(())
    }
}

/// With each run of numbers as a range.
fn in_brief(choices: &[String]) -> String {
    let number = |word: &String| word.parse::<i32>().ok();
    let runs =
        choices.chunk_by(|one, next| number(one).is_some_and(|one| Some(one + 1) == number(next)));
    let brief = runs.map(|run| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        _ => run.join(", "),
    });
    brief.collect::<Vec<_>>().join(", ")
}

fn check_count(count: usize, most: u8) -> Result<(), String> {
    let error = || format!("there are {count} steps, and room for {most}");
    if count <= most.into() { Ok(()) } else { Err(error()) }
}

fn no_step(word: &str, examples: &str) -> String {
    format!("{} is no step; write {examples}", quoted(word))
}

fn switch(is_on: bool) -> Option<String> {
    Some(if is_on { "on" } else { "off" }.into())
}

/// A number, or the word that it stands for.
fn number_or(number: impl Into<u16>, words: &[(u16, &str)]) -> Option<String> {
    let number = number.into();
    Some(
        words.iter().find(|word| word.0 == number).map_or(number.to_string(), |word| word.1.into()),
    )
}

fn slot_or_none(slot: Option<u8>) -> Option<String> {
    Some(slot.map_or("none".into(), |slot| slot.to_string()))
}

/// The way back, from 0 for none.
fn slot_at(number: u16) -> Option<u8> {
    (number as u8).checked_sub(1)
}
