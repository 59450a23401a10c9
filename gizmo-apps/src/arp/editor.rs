//! Makes a [`Pattern`] from played notes.

use core::fmt;

use midi_wire::Note;

use super::pattern::{REST, TIE};
use super::{Pattern, Step};

/// Entries are kept as a note number, or as this plus the pattern's code.
const NOT_A_NOTE: u8 = 0x80;

/// What the player entered for one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Entry {
    /// A key.
    Note(Note),
    /// Silence.
    Rest,
    /// The step before goes on.
    Tie,
}

/// Why an [`Entry`] was not added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Refused {
    /// There is no room for another step.
    Full,
    /// There would be too many different notes, of which a tie takes the place of one.
    TooManyNotes,
    /// It is a tie with no step before it.
    NothingToTie,
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Full => "the pattern is full",
            Self::TooManyNotes => "the pattern would have too many different notes",
            Self::NothingToTie => "a pattern cannot begin with a tie",
        })
    }
}

impl core::error::Error for Refused {}

/// Takes entries at a cursor. Only the order of their pitches goes into the pattern.
#[derive(Clone, Debug, Default)]
pub struct Editor {
    root: Note,
    allows_fifteen: bool,
    // A `heapless::Vec` costs an Uno 20 bytes more, and its length is not `const`.
    len: u8,
    cursor: u8,
    entries: [u8; Pattern::MAX_STEPS as usize],
}

impl Editor {
    /// An empty editor for up to 14 different notes. The lowest one at or above `root` will stand
    /// for the lowest key of a chord.
    pub fn new(root: Note) -> Self {
        Self { root, ..Self::default() }
    }

    /// An editor that has a pattern's steps, with the cursor after them. A pattern has no pitches, so
    /// its notes become neighbouring white keys, with middle C as the root.
    pub fn reopen(pattern: &Pattern) -> Self {
        let mut editor = Self::new(Note::MIDDLE_C);
        editor.allows_fifteen =
            (0..pattern.len()).any(|index| pattern.step(index) == Some(Step::Note(TIE)));
        for step in (0..).map_while(|index| pattern.step(index)) {
            let entry = match step {
                Step::Note(rank) => {
                    let white = 35 + rank - pattern.root().min(REST);
                    Entry::Note(Note::masked(
                        12 * (white / 7) + 2 * (white % 7) - u8::from(white % 7 > 2),
                    ))
                }
                Step::Tie if !editor.is_empty() => Entry::Tie,
                _ => Entry::Rest,
            };
            // A pattern has no more steps or notes than an editor.
            _ = editor.enter(entry);
        }
        editor
    }

    /// Allows a fifteenth note as long as there is no tie.
    pub const fn allow_fifteen_notes(&mut self) {
        self.allows_fifteen = true;
    }

    /// How many entries there are.
    pub const fn len(&self) -> u8 {
        self.len
    }

    /// Whether there are none.
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Where the next entry goes.
    pub const fn cursor(&self) -> u8 {
        self.cursor
    }

    /// Moves the cursor, no further than the end. Nothing is lost until the next entry.
    pub fn move_to(&mut self, cursor: u8) {
        self.cursor = cursor.min(self.len);
    }

    /// The entry just before the cursor.
    pub fn latest(&self) -> Option<Entry> {
        let code = *self.entries.get(usize::from(self.cursor.wrapping_sub(1)))?;
        let other = if code == NOT_A_NOTE | TIE { Entry::Tie } else { Entry::Rest };
        Some(Note::new(code).map_or(other, Entry::Note))
    }

    /// Adds an entry at the cursor, and discards those after it.
    ///
    /// # Errors
    /// [`Refused`], and nothing has changed.
    pub fn enter(&mut self, entry: Entry) -> Result<(), Refused> {
        let code = match entry {
            Entry::Note(note) => note.get(),
            Entry::Rest => NOT_A_NOTE | REST,
            Entry::Tie if self.cursor == 0 => return Err(Refused::NothingToTie),
            Entry::Tie => NOT_A_NOTE | TIE,
        };
        let (cursor, old_len) = (usize::from(self.cursor), self.len);
        let old_code = core::mem::replace(self.entries.get_mut(cursor).ok_or(Refused::Full)?, code);
        self.len = self.cursor + 1;
        // A tie takes the code of the fifteenth note.
        let codes = self.distinct_below(NOT_A_NOTE | if self.allows_fifteen { REST } else { 0 });
        if codes > TIE + u8::from(self.allows_fifteen) {
            (self.entries[cursor], self.len) = (old_code, old_len);
            return Err(Refused::TooManyNotes);
        }
        self.cursor = self.len;
        Ok(())
    }

    /// The pattern so far.
    pub fn pattern(&self) -> Pattern {
        let (root, count) = (self.distinct_below(self.root.get()), self.distinct_below(NOT_A_NOTE));
        let mut pattern =
            Pattern::blank(self.len, if root < count { root } else { 0 }, count > TIE);
        // From the top down: rests, ties, and then each note with a rank one lower than the last.
        let (mut limit, mut rank) = (u8::MAX, count);
        while let Some(highest) = self.highest_below(limit) {
            limit = highest;
            rank -= u8::from(highest < NOT_A_NOTE);
            for (index, _) in (0..).zip(self.entries()).filter(|&(_, &entry)| entry == highest) {
                pattern.fill(index, highest.checked_sub(NOT_A_NOTE).unwrap_or(rank));
            }
        }
        pattern
    }

    fn entries(&self) -> &[u8] {
        &self.entries[..usize::from(self.len.min(Pattern::MAX_STEPS))]
    }

    /// How many different entries are below `limit`.
    fn distinct_below(&self, mut limit: u8) -> u8 {
        let mut count = 0;
        while let Some(highest) = self.highest_below(limit) {
            (limit, count) = (highest, count + 1);
        }
        count
    }

    fn highest_below(&self, limit: u8) -> Option<u8> {
        let below = self.entries().iter().filter(|&&entry| entry < limit);
        below.fold(0, |above, entry| (entry + 1).max(above)).checked_sub(1)
    }
}
