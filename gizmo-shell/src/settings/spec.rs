//! A range of values: how it is stored, and how it is shown.

use gizmo_apps::bits;
use gizmo_ui::{Text, text};

use super::value::Value;

/// How a value looks on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// A number.
    Number,
    /// A number, except that the lowest value is a word.
    LowWord,
    /// A number, except that the highest value is a word.
    HighWord,
    /// Both ends are words.
    EndWords,
    /// Each value has a name.
    Names,
    /// The sixteen note values.
    NoteValue,
    /// A slot, with what it holds.
    Slot,
}

/// A range of up to 15 bits, its default, and its place among packed bits.
///
/// What is stored is the value's distance from the lowest, exclusive-or that of the default. So zero
/// means the default: records stay short, and a setting added later starts right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spec {
    pub(crate) min: i16,
    pub(crate) max: i16,
    pub(crate) default: i16,
    /// In bits, lowest first.
    pub(crate) offset: u16,
    pub(crate) mask: u16,
    pub(crate) style: Style,
    pub(crate) words: Text,
}

impl Spec {
    /// Numbers from `min` to `max`; the default is `min`.
    pub const fn range(min: i16, max: i16) -> Self {
        let span = max - min;
        assert!(span > 0);
        let mask = u16::MAX >> span.leading_zeros();
        Self { min, max, default: min, offset: 0, mask, style: Style::Number, words: NONE }
    }

    /// Off (0) or on (1).
    pub const fn switch() -> Self {
        Self::names(2, text!("OFF|ON"))
    }

    /// `count` named values, from 0.
    pub const fn names(count: i16, names: Text) -> Self {
        Self::range(0, count - 1).shown(Style::Names, names)
    }

    /// `first` to `max`, and `----` below them.
    pub const fn optional(first: i16, max: i16) -> Self {
        Self::range(first - 1, max).shown(Style::LowWord, NONE)
    }

    /// This range, shown in another way.
    pub const fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// The same, with its words. They have `|` between them.
    pub const fn shown(self, style: Style, words: Text) -> Self {
        Self { style, words, ..self }
    }

    /// This range, with another default.
    pub const fn default(self, default: i16) -> Self {
        assert!(default >= self.min && default <= self.max);
        Self { default, ..self }
    }

    /// This range cut short, but stored in as many bits, so that a larger board can read it.
    pub const fn up_to(self, max: i16) -> Self {
        assert!(max >= self.default && max <= self.max);
        Self { max, ..self }
    }

    #[doc(hidden)]
    pub const fn reading_as<T: Value<K>, K>(self) -> Self {
        let fits = *T::NUMBERS.start() <= self.min && self.max <= *T::NUMBERS.end();
        assert!(fits, "this setting's range does not fit its type");
        self
    }

    pub(crate) const fn bits(&self) -> u16 {
        self.mask.count_ones() as u16
    }

    /// Bits that are out of range read as the default, and so do those past the end of `bytes`.
    pub(crate) fn read(&self, bytes: &[u8]) -> i16 {
        let distance = bits::read(bytes, self.offset) & self.mask ^ self.distance(self.default);
        if distance > self.distance(self.max) { self.default } else { self.min + distance as i16 }
    }

    /// `value` must be in range.
    pub(crate) fn write(&self, bytes: &mut [u8], value: i16) {
        debug_assert!((self.min..=self.max).contains(&value));
        bits::write(
            bytes,
            self.offset,
            self.mask,
            self.distance(value) ^ self.distance(self.default),
        );
    }

    /// Which of the words stands for `value`, unless it is shown as a number.
    pub(crate) fn word_index(&self, value: i16) -> Option<u8> {
        Some(match self.style {
            Style::Names | Style::NoteValue => self.distance(value) as u8,
            Style::LowWord | Style::EndWords if value == self.min => 0,
            Style::HighWord if value == self.max => 0,
            Style::EndWords if value == self.max => 1,
            _ => return None,
        })
    }

    const fn distance(&self, value: i16) -> u16 {
        value.wrapping_sub(self.min) as u16
    }
}

/// The word for none, or off.
pub const NONE: Text = text!("----");
