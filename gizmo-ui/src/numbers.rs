//! Numbers and note names on the frame.

use crate::{Frame, Glyph, Table, font, table};

const ONE: u8 = 0b11111;
const MINUS: u8 = 0b00100;
const FLAT: Glyph = Glyph::from_char('♭').unwrap();
/// Each pitch's letter, in lower case if it is flat.
#[expect(unsafe_code, reason = "the table is in flash")]
const PITCHES: Table<u8> = table!(u8 = *b"CdDeEFgGaAbB");

/// One side of the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Half {
    /// x 0 to 7.
    Left = 0,
    /// x 8 to 15.
    Right = 8,
}

impl Frame {
    /// Draws -9999 to 19999, right-aligned. A fifth character is squeezed in with the fourth.
    pub fn number(&mut self, number: i16) {
        let number = number.clamp(-9999, 19999);
        let (mut rest, mut x) = (number.unsigned_abs(), 13_u8);
        loop {
            let digit = (rest % 10) as u8;
            rest /= 10;
            if x == 1 && (rest != 0 || number < 0) {
                return self.squeezed(0, if number < 0 { MINUS } else { ONE }, digit);
            }
            self.glyph(x, Glyph::digit(digit));
            x = x.wrapping_sub(4);
            if rest == 0 {
                break;
            }
        }
        if number < 0 {
            self.glyph(x, Glyph::ascii(b'-'));
        }
    }

    /// Draws 0 to 199 in one half.
    pub fn half_number(&mut self, half: Half, number: u8) {
        let number = number.min(199);
        let (tens, mut x) = (number / 10, half as u8);
        if tens >= 10 {
            self.squeezed(x, ONE, tens - 10);
            x += 1;
        } else {
            x += u8::from(half == Half::Right);
            if tens > 0 {
                self.glyph(x, Glyph::digit(tens));
            }
        }
        self.glyph(x + 4, Glyph::digit(number % 10));
    }

    /// Draws the name of a key in one half, with its octave as a bar on y 6. Key 60 is a C, and
    /// fills the bar.
    pub fn note(&mut self, half: Half, key: u8) {
        let (x, letter) = (half as u8, PITCHES.get(key % 12).unwrap_or(0));
        self.glyph(x, Glyph::ascii(letter.to_ascii_uppercase()));
        if letter.is_ascii_lowercase() {
            self.glyph(x + 4, FLAT);
        }
        self.bar(x, 6, 6, key / 12 + 1);
    }

    fn squeezed(&mut self, x: u8, lead: u8, digit: u8) {
        self.overlay(x, lead);
        for offset in 0..2 {
            self.overlay(x + 2 + offset, font::SLIM_DIGITS.get(2 * digit + offset).unwrap_or(0));
        }
    }
}
