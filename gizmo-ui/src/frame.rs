//! The picture on the matrix.

use core::fmt::{self, Write};

use crate::{FRAME_INTERVAL, Glyph, Text};

/// Sixteen columns of eight pixels; (0, 0) is at the top left. Drawing off the edge does nothing.
///
/// It displays as eight lines of `#` and `.`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Frame {
    pub(crate) columns: [u8; Self::WIDTH as usize],
}

impl Frame {
    /// Pixels across.
    pub const WIDTH: u8 = 16;
    /// Pixels down.
    pub const HEIGHT: u8 = 8;

    /// A dark frame.
    pub const fn new() -> Self {
        Self { columns: [0; Self::WIDTH as usize] }
    }

    /// Whether things that blink are lit at this time: three frames on, two off.
    pub const fn blink_is_lit(micros: u32) -> bool {
        micros % (5 * FRAME_INTERVAL) < 3 * FRAME_INTERVAL
    }

    /// Whether a pixel is lit.
    pub fn get(&self, x: u8, y: u8) -> bool {
        y < Self::HEIGHT && self.columns.get(usize::from(x)).is_some_and(|bits| bits >> y & 1 != 0)
    }

    /// Lights a pixel, or darkens it.
    #[inline(never)]
    pub fn set(&mut self, x: u8, y: u8, lit: bool) {
        if y < Self::HEIGHT
            && let Some(bits) = self.columns.get_mut(usize::from(x))
        {
            let mask = 1 << y;
            *bits |= mask;
            if !lit {
                *bits ^= mask;
            }
        }
    }

    /// Draws eight pixels of a row from `x` on, the leftmost in the top bit of `pixels`.
    pub fn row(&mut self, mut x: u8, y: u8, mut pixels: u8) {
        let mask = if y < Self::HEIGHT { 1 << y } else { 0 };
        while pixels != 0
            && let Some(bits) = self.columns.get_mut(usize::from(x))
        {
            if pixels & 0x80 != 0 {
                *bits |= mask;
            }
            (x, pixels) = (x + 1, pixels << 1);
        }
    }

    /// Shows `count`, from 1 to twice `width`, in a row of `width` pixels that fills from the left
    /// and then empties from the left.
    pub fn bar(&mut self, x: u8, y: u8, width: u8, count: u8) {
        for pixel in count.saturating_sub(width)..count.min(width) {
            self.set(x.saturating_add(pixel), y, true);
        }
    }

    /// Draws a glyph on the top five rows. An `x` just below 256 is just off the left edge.
    pub fn glyph(&mut self, x: u8, glyph: Glyph) {
        for offset in 0..glyph.width() {
            if let Some(bits) = self.columns.get_mut(usize::from(x.wrapping_add(offset))) {
                *bits |= glyph.column(offset);
            }
        }
    }

    /// Draws up to four characters in cells at x 0, 4, 8 and 12.
    pub fn word(&mut self, word: Text) {
        let mut x = 0;
        for glyph in word.glyphs().take(4) {
            self.glyph(x, glyph);
            x += 4;
        }
    }

    pub(crate) fn overlay(&mut self, x: u8, pixels: u8) {
        if let Some(bits) = self.columns.get_mut(usize::from(x)) {
            *bits |= pixels;
        }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in 0..Self::HEIGHT {
            if y > 0 {
                f.write_char('\n')?;
            }
            (0..Self::WIDTH)
                .try_for_each(|x| f.write_char(if self.get(x, y) { '#' } else { '.' }))?;
        }
        Ok(())
    }
}
