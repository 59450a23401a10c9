//! A range of values: how it is stored, and how it is shown.

use gizmo_apps::bits;
use gizmo_ui::{Text, text};

use super::area::{Area, EXTENSION_BITS};
use super::value::Value;
use crate::sizes::EXTRAS;

const EXTENSION_MASK: u16 = (1 << EXTENSION_BITS) - 1;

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
    /// A number, except that the two highest values are words.
    HighWords,
    /// Both ends are words.
    EndWords,
    /// The lowest value is a word, 1 to 16 are channels, and those above are words again.
    Channels,
    /// Each value has a name.
    Names,
    /// The note values.
    NoteValue,
    /// A slot, with what it holds.
    Slot,
    /// A scene, and whether there is one.
    Scene,
    /// Any number of named members, a bit for each.
    Set,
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
    /// The offset of the bits that count on from `mask`, or 0.
    extension: [u16; EXTRAS as usize],
}

impl Spec {
    /// Numbers from `min` to `max`; the default is `min`.
    pub const fn range(min: i16, max: i16) -> Self {
        let span = max - min;
        assert!(span > 0);
        let mask = u16::MAX >> span.leading_zeros();
        let (style, extension) = (Style::Number, [0; EXTRAS as usize]);
        Self { min, max, default: min, offset: 0, mask, style, words: NONE, extension }
    }

    /// Any of `count` named members, up to 16. It reads as a `u16`, with the first in the lowest bit.
    /// Only a Mega can edit one.
    pub const fn set(count: u16, names: Text) -> Self {
        let mask = u16::MAX >> (16 - count);
        Self { max: mask as i16, mask, ..Self::names(2, names).styled(Style::Set) }
    }

    /// Off (0) or on (1).
    pub const fn switch() -> Self {
        Self::names(2, text!("OFF|ON"))
    }

    /// `count` named values, from 0.
    pub const fn names(count: i16, names: Text) -> Self {
        Self::range(0, count - 1).shown(Style::Names, names)
    }

    /// A word, the channels 1 to 16, and `more` words. Only a Mega can show them.
    pub const fn channels(more: i16, words: Text) -> Self {
        Self::range(0, 16 + more).shown(Style::Channels, words)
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

    /// This range, which on a Mega goes on up to `max`. Values that its own bits can't hold are stored
    /// in the four at `index` in `area`, so whatever doesn't know of those reads the default.
    pub const fn extended(self, max: i16, area: Area, index: u16) -> Self {
        let offset = area.start + EXTENSION_BITS * index;
        assert!(
            offset + EXTENSION_BITS <= area.end && self.distance(max) <= self.mask + EXTENSION_MASK
        );
        if EXTRAS { Self { max, extension: [offset; EXTRAS as usize], ..self } } else { self }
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
        let mut distance = bits::read(bytes, self.offset) & self.mask ^ self.distance(self.default);
        if let Some(&extension @ 1..) = self.extension.first()
            && let beyond @ 1.. = bits::read(bytes, extension) & EXTENSION_MASK
        {
            distance = self.mask + beyond;
        }
        if distance > self.distance(self.max) { self.default } else { self.min + distance as i16 }
    }

    /// `value` must be in range.
    pub(crate) fn write(&self, bytes: &mut [u8], mut value: i16) {
        debug_assert!(self.distance(value) <= self.distance(self.max));
        if let Some(&extension @ 1..) = self.extension.first() {
            let beyond = self.distance(value).saturating_sub(self.mask);
            bits::write(bytes, extension, EXTENSION_MASK, beyond);
            if beyond != 0 {
                value = self.default;
            }
        }
        bits::write(
            bytes,
            self.offset,
            self.mask,
            self.distance(value) ^ self.distance(self.default),
        );
    }

    pub(crate) const fn is_set(&self) -> bool {
        EXTRAS && matches!(self.style, Style::Set)
    }

    /// The highest value that is dialled: of a set, the place of its last member.
    pub(crate) const fn last(&self) -> i16 {
        if self.is_set() { self.bits() as i16 - 1 } else { self.max }
    }

    /// Which of the words stands for `value`, unless it is shown as a number.
    pub(crate) fn word_index(&self, value: i16) -> Option<u8> {
        Some(match self.style {
            Style::Names | Style::NoteValue => self.distance(value) as u8,
            Style::Set if EXTRAS => value as u8,
            Style::LowWord | Style::EndWords if value == self.min => 0,
            Style::HighWord if value == self.max => 0,
            Style::EndWords if value == self.max => 1,
            Style::HighWords if EXTRAS && value >= self.max - 1 => (value == self.max).into(),
            Style::Channels if EXTRAS && !(1..=16).contains(&value) => (value - 16).max(0) as u8,
            _ => return None,
        })
    }

    const fn distance(&self, value: i16) -> u16 {
        value.wrapping_sub(self.min) as u16
    }
}

/// The word for none, or off.
pub const NONE: Text = text!("----");
