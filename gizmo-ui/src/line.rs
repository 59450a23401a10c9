//! Text that scrolls.

use core::fmt::{self, Write};

use crate::{Frame, Glyph, Text};

/// The text moves one column in this many microseconds.
const COLUMN_TIME: u32 = 72_000;
const WIDTH: u16 = Frame::WIDTH as u16;

/// A line of text and numbers. What does not fit in [`CAPACITY`](Self::CAPACITY) is left out.
///
/// ```
/// use gizmo_ui::{Frame, Line, text};
///
/// let mut line = Line::new();
/// line.text(text!("CC ")).number(74);
/// let mut frame = Frame::new();
/// line.draw(&mut frame, 0);
/// assert_eq!(line.to_string(), "CC 74");
/// ```
#[derive(Clone, Debug)]
pub struct Line {
    // A `heapless::Vec` that a `const fn` can still use costs an Uno 42 bytes more.
    len: u8,
    glyphs: [Glyph; Self::CAPACITY as usize],
}

impl Line {
    /// How many glyphs fit.
    pub const CAPACITY: u8 = 36;

    /// An empty line.
    pub const fn new() -> Self {
        Self { len: 0, glyphs: [Glyph(0); Self::CAPACITY as usize] }
    }

    /// Whether it has no glyphs.
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends a glyph.
    pub fn glyph(&mut self, glyph: Glyph) -> &mut Self {
        if let Some(free) = self.glyphs.get_mut(usize::from(self.len)) {
            *free = glyph;
            self.len += 1;
        }
        self
    }

    /// Appends text.
    pub fn text(&mut self, text: Text) -> &mut Self {
        for glyph in text.glyphs() {
            self.glyph(glyph);
        }
        self
    }

    /// Appends a number.
    pub fn number(&mut self, number: u16) -> &mut Self {
        if number >= 10 {
            self.number(number / 10);
        }
        self.glyph(Glyph::digit((number % 10) as u8))
    }

    /// Draws the line as it stands after scrolling for `micros`.
    ///
    /// At 0, the leading glyphs that fit whole are right-aligned. From there it moves left, leaves,
    /// and comes in again from the right. A line that fits stays still.
    pub fn draw(&self, frame: &mut Frame, micros: u32) {
        self.draw_shifted(frame, (micros / COLUMN_TIME) as u16);
    }

    #[inline(never)]
    fn draw_shifted(&self, frame: &mut Frame, columns: u16) {
        // Both count a dark column after each glyph.
        let (mut total, mut leading) = (0_u16, 1);
        for glyph in self.as_slice() {
            total += u16::from(glyph.broad().width() + 1);
            if total <= WIDTH + 1 && *glyph != Glyph::SPACE {
                leading = total as u8;
            }
        }
        let mut entered = u16::from(leading - 1);
        if total > WIDTH + 1 {
            entered = columns.wrapping_add(entered) % (total + WIDTH);
        }
        for glyph in self.as_slice() {
            // Further off one edge, it would come round at the other.
            if entered < 2 * WIDTH {
                frame.glyph(Frame::WIDTH.wrapping_sub(entered as u8), glyph.broad());
            }
            entered = entered.wrapping_sub((glyph.broad().width() + 1).into());
        }
    }

    fn as_slice(&self) -> &[Glyph] {
        &self.glyphs[..usize::from(self.len.min(Self::CAPACITY))]
    }
}

impl Default for Line {
    fn default() -> Self {
        Self::new()
    }
}

/// For `write!`. Small letters become capitals, and a character that the font lacks a `?`.
impl Write for Line {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let glyph = Glyph::from_char(character.to_ascii_uppercase());
            self.glyph(glyph.unwrap_or(Glyph::ascii(b'?')));
        }
        Ok(())
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().iter().try_for_each(|glyph| f.write_char(glyph.to_char()))
    }
}
