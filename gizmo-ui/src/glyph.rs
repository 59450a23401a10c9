//! Which picture stands for which character.

use core::fmt::{self, Write};

use crate::font;

/// Codes are ASCII up to `Z`, and then these, in the order of the font.
const SYMBOLS: [char; 9] = ['♭', '↑', '↓', '↕', '⅛', '¼', '⅓', '½', '∞'];
const FIRST_NARROW: u8 = b'\'';
const FIRST_SYMBOL: u8 = b'Z' + 1;
const FIRST_WIDE: u8 = FIRST_SYMBOL + 4;
const FIRST_SPEED: u8 = FIRST_WIDE + 5;
const FIRST_BROAD: u8 = FIRST_SPEED + 16;

/// A picture five pixels high.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Glyph(pub(crate) u8);

impl Glyph {
    /// One dark column.
    pub const SPACE: Self = Self(b' ');

    /// `None` if the font lacks `character`; [`text!`](crate::text!) lists what it has.
    pub const fn from_char(character: char) -> Option<Self> {
        if matches!(character, ' ' | '\''..=')' | '+' | '-'..=':' | '?' | 'A'..='Z') {
            return Some(Self(character as u8));
        }
        let mut index = 0;
        while index < SYMBOLS.len() {
            if SYMBOLS[index] == character {
                return Some(Self(FIRST_SYMBOL + index as u8));
            }
            index += 1;
        }
        None
    }

    /// A capital letter or other ASCII character. One that the font lacks draws as a gap.
    #[inline]
    pub const fn ascii(byte: u8) -> Self {
        if byte < FIRST_SYMBOL { Self(byte) } else { Self::SPACE }
    }

    /// The digit 0 to 9.
    #[inline]
    pub const fn digit(digit: u8) -> Self {
        Self(b'0'.wrapping_add(digit))
    }

    /// The symbol, eight wide, for one of the sixteen note values from a triplet sixty-fourth to a
    /// double whole note.
    #[inline]
    pub const fn note_value(index: u8) -> Self {
        Self(FIRST_SPEED + index % 16)
    }

    /// The character that it shows, or `♪` for a note value.
    pub fn to_char(self) -> char {
        match self.0.checked_sub(FIRST_SYMBOL) {
            None => self.0.into(),
            Some(index) => SYMBOLS.get(usize::from(index)).copied().unwrap_or('♪'),
        }
    }

    /// How many columns it takes.
    #[inline(never)]
    pub const fn width(self) -> u8 {
        match self.0 {
            ..FIRST_NARROW => 1,
            FIRST_NARROW..FIRST_WIDE => 3,
            FIRST_WIDE..FIRST_BROAD => 8,
            FIRST_BROAD.. => 5,
        }
    }

    /// The form for running text, where five letters have room to be five wide.
    #[inline(never)]
    pub(crate) const fn broad(self) -> Self {
        Self(match self.0 {
            b'M' => FIRST_BROAD,
            b'N' => FIRST_BROAD + 1,
            b'Q' => FIRST_BROAD + 2,
            b'V' => FIRST_BROAD + 3,
            b'W' => FIRST_BROAD + 4,
            other => other,
        })
    }

    /// One column, with the top pixel in bit 0.
    pub(crate) fn column(self, x: u8) -> u8 {
        let (table, first, width) = match self.0 {
            ..FIRST_NARROW => return 0,
            FIRST_NARROW..FIRST_WIDE => (font::NARROW, FIRST_NARROW, 3),
            FIRST_WIDE..FIRST_BROAD => (font::WIDE, FIRST_WIDE, 8),
            FIRST_BROAD.. => (font::BROAD, FIRST_BROAD, 5),
        };
        table.get((self.0 - first).wrapping_mul(width).wrapping_add(x)).unwrap_or(0)
    }
}

/// The font lacks this character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NoGlyph(pub char);

impl fmt::Display for NoGlyph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the font has no {:?}", self.0)
    }
}

impl core::error::Error for NoGlyph {}

impl TryFrom<char> for Glyph {
    type Error = NoGlyph;

    fn try_from(character: char) -> Result<Self, NoGlyph> {
        Self::from_char(character).ok_or(NoGlyph(character))
    }
}

impl fmt::Display for Glyph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char(self.to_char())
    }
}
