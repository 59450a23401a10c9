//! Text in flash.

use core::fmt::{self, Write};

use crate::rom::Terminated;
use crate::{Glyph, Rom};

/// Puts text in flash, and gives a [`Text`] of it. A character that the font lacks fails the build.
///
/// The font has capitals, digits, space, `' ( ) + - . / : ?`, `♭ ↑ ↓ ↕` and `⅛ ¼ ⅓ ½ ∞`. A `|`
/// separates the items of a list.
///
/// ```
/// let modes = gizmo_ui::text!("USE|IGNORE");
/// assert_eq!(modes.item(1).to_string(), "IGNORE");
/// ```
#[macro_export]
macro_rules! text {
    ($text:expr) => {{
        const LEN: usize = $crate::Text::encoded_len($text);
        let bytes = $crate::rom!([u8; LEN] = $crate::Text::encode($text));
        // SAFETY: `encode` ends the bytes with a 0.
        unsafe { $crate::Text::from_encoded(bytes) }
    }};
}

const SEPARATOR: u8 = 1;

/// Text in flash, made by [`text!`](crate::text!). It iterates over its glyphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text(Terminated);

impl Text {
    /// One item of a list, counted from 0. Past the last, it is empty.
    #[must_use]
    pub fn item(mut self, mut index: u8) -> Self {
        while index > 0
            && let Some((byte, rest)) = self.0.split_first()
        {
            self.0 = rest;
            if byte == SEPARATOR {
                index -= 1;
            }
        }
        self
    }

    /// The glyphs, up to the end of the first item.
    pub fn glyphs(mut self) -> impl Iterator<Item = Glyph> {
        core::iter::from_fn(move || {
            let (byte, rest) = self.0.split_first().filter(|&(byte, _)| byte != SEPARATOR)?;
            self.0 = rest;
            Some(Glyph(byte))
        })
    }

    /// # Safety
    /// The last byte is 0.
    #[doc(hidden)]
    #[expect(unsafe_code, reason = "part of reading flash")]
    pub const unsafe fn from_encoded<const N: usize>(bytes: Rom<[u8; N]>) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { Terminated::new(bytes) })
    }

    #[doc(hidden)]
    pub const fn encoded_len(text: &str) -> usize {
        let (mut rest, mut len) = (text.as_bytes(), 1);
        while let Some((_, after)) = split_char(rest) {
            (rest, len) = (after, len + 1);
        }
        len
    }

    #[doc(hidden)]
    pub const fn encode<const N: usize>(text: &str) -> [u8; N] {
        let (mut rest, mut encoded, mut len) = (text.as_bytes(), [0; N], 0);
        while let Some((character, after)) = split_char(rest) {
            encoded[len] = match Glyph::from_char(character) {
                Some(glyph) => glyph.0,
                None if character == '|' => SEPARATOR,
                None => panic!("the font has no such character"),
            };
            (rest, len) = (after, len + 1);
        }
        assert!(len < N);
        encoded
    }
}

/// `str::chars`, which is not `const`.
const fn split_char(utf8: &[u8]) -> Option<(char, &[u8])> {
    let Some((&lead, mut rest)) = utf8.split_first() else { return None };
    let mut code = (lead & (0x7F >> lead.leading_ones())) as u32;
    while let [byte @ 0x80..0xC0, after @ ..] = rest {
        (code, rest) = (code << 6 | (*byte & 0x3F) as u32, after);
    }
    Some((char::from_u32(code).expect("a str is UTF-8"), rest))
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.glyphs().try_for_each(|glyph| f.write_char(glyph.to_char()))
    }
}
