//! A setting's name on the command line, and how its values are spelled there.

use core::fmt::{self, Display, Write};

use gizmo_ui::{Rom, Text};

use super::area::BITS;
use super::{Part, Setting, Settings, Spec, Style};

/// A name for one setting, or for several.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    /// Empty for a part of a list, which has no key of its own.
    pub(crate) name: &'static str,
    pub(crate) help: &'static str,
    words: &'static str,
    guests: &'static [(u8, &'static str)],
    pub(crate) parts: &'static [Part],
    /// The first of its bits and their number, unless its parts have keys of their own.
    pub(super) bits: (u16, u16),
}

/// How a value is spelled.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spelling {
    Number(i16),
    /// Its word, and any others that are taken for it, with `=` between.
    Words(&'static str),
    /// The screen's word, in small letters and with hyphens.
    Shown(Text),
    /// It stands for nothing in this edition.
    Unused,
}

impl Key {
    pub(crate) const NONE_TAKEN: [bool; BITS as usize] = [false; BITS as usize];

    /// More than one part makes a list, in which the lowest value marks an unused place. A note value
    /// and a number make a duration instead: the number is milliseconds, and wins unless it is its
    /// lowest.
    pub const fn new(name: &'static str, help: &'static str, parts: &'static [Part]) -> Self {
        Self { name, help, words: "", guests: &[], parts, bits: (0, 0) }
    }

    /// Gives the values' names with `|` between, where the screen's won't do. Other spellings of a
    /// name follow it after `=`.
    pub const fn words(self, words: &'static str) -> Self {
        Self { words, ..self }
    }

    /// Names more values, beyond those of [`words`](Self::words).
    pub const fn more_words(self, guests: &'static [(u8, &'static str)]) -> Self {
        Self { guests, ..self }
    }

    #[doc(hidden)]
    pub const fn storing(self, spec: Spec) -> Self {
        Self { bits: (spec.offset, spec.bits()), ..self }
    }

    /// The value of the one among `keys` that `setting` belongs to, as the command line spells it.
    pub fn spell<T>(
        keys: &'static [Self],
        setting: Setting<T>,
        settings: &Settings,
    ) -> impl Display {
        Spelled(keys.iter().find(|key| key.covers(setting.spec)), settings)
    }

    pub(crate) const fn take_bits(mut keys: &[Self], taken: &mut [bool; BITS as usize]) {
        while let [Self { bits: (first, count), .. }, rest @ ..] = keys {
            let mut bit = *first as usize;
            while bit < (*first + *count) as usize {
                assert!(
                    !taken[bit],
                    "two of these have their settings in one area; give each a `Guest` of its own"
                );
                (taken[bit], bit) = (true, bit + 1);
            }
            keys = rest;
        }
    }

    pub(crate) fn covers(&self, spec: Rom<Spec>) -> bool {
        !self.name.is_empty() && self.parts.contains(&Part(spec))
    }

    pub(crate) fn spec(&self) -> Spec {
        self.parts[0].0.get()
    }

    /// The second part of a duration.
    pub(crate) fn millis(&self) -> Option<Part> {
        self.parts.get(1).copied().filter(|_| self.spec().style == Style::NoteValue)
    }

    pub(crate) fn spelling(&self, value: i16) -> Spelling {
        let spec = self.spec();
        let Some(index) = spec.word_index(value) else { return Spelling::Number(value) };
        if self.words.is_empty() {
            return Spelling::Shown(spec.words.item(index));
        }
        let guest = self.guests.iter().find(|guest| guest.0 == index).map(|guest| guest.1);
        guest.or(self.words.split('|').nth(index.into())).map_or(Spelling::Unused, Spelling::Words)
    }

    pub(crate) fn value_in(&'static self, settings: &Settings) -> impl Display {
        Spelled(Some(self), settings)
    }
}

struct Spelled<'a>(Option<&'static Key>, &'a Settings);

impl Display for Spelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(Some(key), settings) = self else { return Ok(()) };
        let mut parts = key.parts;
        if key.spec().is_set() {
            let members = settings.value_of(parts[0].0);
            let places = (0..=key.spec().last()).filter(|place| members >> place & 1 != 0);
            return list(f, places.map(|place| key.spelling(place)), Spelling::Words("off"));
        }
        if let Some(Part(millis)) = key.millis() {
            match settings.value_of(millis) {
                unused if unused == millis.get().min => parts = &parts[..1],
                millis => return write!(f, "{millis}ms"),
            }
        }
        let lowest = key.spec().min;
        let values = parts.iter().map(|part| settings.value_of(part.0));
        let spellings = values.filter(|&value| value != lowest).map(|value| key.spelling(value));
        list(f, spellings, key.spelling(lowest))
    }
}

fn list(
    f: &mut fmt::Formatter<'_>,
    all: impl Iterator<Item = Spelling>,
    none: Spelling,
) -> fmt::Result {
    let mut used = all.filter(|spelling| !matches!(spelling, Spelling::Unused));
    used.next().unwrap_or(none).fmt(f)?;
    used.try_for_each(|spelling| write!(f, ",{spelling}"))
}

impl Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Number(number) => number.fmt(f),
            Self::Words(words) => f.write_str(words.split('=').next().unwrap_or(words)),
            Self::Shown(word) if word.glyphs().eq(super::spec::NONE.glyphs()) => f.write_str("off"),
            Self::Shown(word) => write!(Typed(f), "{word}"),
            Self::Unused => Ok(()),
        }
    }
}

/// Turns the screen's words into ones that are easy to type.
struct Typed<'a, 'f>(&'a mut fmt::Formatter<'f>);

impl Write for Typed<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let typed = |shown: char| if shown == ' ' { '-' } else { shown.to_ascii_lowercase() };
        text.chars().try_for_each(|shown| self.0.write_char(typed(shown)))
    }
}
