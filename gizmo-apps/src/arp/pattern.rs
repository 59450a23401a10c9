//! An arpeggio of the player's own.

pub(super) const TIE: u8 = 14;
pub(super) const REST: u8 = 15;
/// In the second byte: the code for a tie is a fifteenth note instead.
const NO_TIES: u8 = 0x10;

/// One step of a [`Pattern`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Step {
    /// The pattern's lowest note is 0, the next higher 1, and so on.
    Note(u8),
    /// Silence.
    Rest,
    /// The step before goes on.
    Tie,
}

/// Up to 32 steps that pick notes from whatever chord is held. It has up to 14 different notes, or
/// 15 if it has no ties.
///
/// Any 18 bytes are a pattern. Byte 0 is the number of steps. Byte 1 has the root in its low four
/// bits, and bit 4 set if there are 15 notes. Then come the steps, four bits each with the low half
/// first: a note, 14 for a tie, or 15 for a rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pattern([u8; Self::BYTES]);

impl Pattern {
    /// The most steps.
    pub const MAX_STEPS: u8 = 32;
    /// The size of the stored form.
    pub const BYTES: usize = 18;
    /// No steps: it plays nothing.
    pub const EMPTY: Self = Self([0; Self::BYTES]);

    /// A pattern in which the note `root` is the chord's lowest. `None` if there are too many steps
    /// or notes, or it begins with a tie.
    ///
    /// ```
    /// use gizmo_apps::arp::{Pattern, Step};
    ///
    /// let pattern = Pattern::new(&[Step::Note(0), Step::Tie, Step::Note(2), Step::Rest], 0).unwrap();
    /// assert_eq!(pattern.as_bytes()[..4], [4, 0, 0xE0, 0xF2]);
    /// ```
    pub fn new(steps: &[Step], root: u8) -> Option<Self> {
        let has_ties = steps.contains(&Step::Tie);
        if steps.len() > Self::MAX_STEPS.into() || root > TIE || steps.first() == Some(&Step::Tie) {
            return None;
        }
        let mut pattern = Self::blank(steps.len() as u8, root, steps.contains(&Step::Note(TIE)));
        for (index, &step) in (0..).zip(steps) {
            let code = match step {
                Step::Note(rank) if rank < TIE || (rank == TIE && !has_ties) => rank,
                Step::Note(_) => return None,
                Step::Rest => REST,
                Step::Tie => TIE,
            };
            pattern.fill(index, code);
        }
        Some(pattern)
    }

    /// The pattern with this stored form.
    pub const fn from_bytes(bytes: [u8; Self::BYTES]) -> Self {
        Self(bytes)
    }

    /// The stored form.
    pub const fn as_bytes(&self) -> &[u8; Self::BYTES] {
        &self.0
    }

    /// The stored form, for loading into.
    pub const fn as_bytes_mut(&mut self) -> &mut [u8; Self::BYTES] {
        &mut self.0
    }

    /// How many steps there are.
    pub fn len(&self) -> u8 {
        self.0[0].min(Self::MAX_STEPS)
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The note that the chord's lowest key plays. Lower notes come from below the chord.
    pub const fn root(&self) -> u8 {
        self.0[1] & 0x0F
    }

    /// One step, counted from 0.
    pub fn step(&self, index: u8) -> Option<Step> {
        let pair = *self.0.get(usize::from(2 + index / 2)).filter(|_| index < self.len())?;
        Some(match if index.is_multiple_of(2) { pair & 0x0F } else { pair >> 4 } {
            REST => Step::Rest,
            TIE if self.0[1] & NO_TIES == 0 => Step::Tie,
            rank => Step::Note(rank),
        })
    }

    pub(super) const fn blank(len: u8, root: u8, fifteen_notes: bool) -> Self {
        let mut pattern = Self::EMPTY;
        (pattern.0[0], pattern.0[1]) = (len, root | if fifteen_notes { NO_TIES } else { 0 });
        pattern
    }

    /// Gives a step of a blank pattern its code.
    pub(super) fn fill(&mut self, index: u8, code: u8) {
        if let Some(pair) = self.0.get_mut(usize::from(2 + index / 2)) {
            *pair |= if index.is_multiple_of(2) { code } else { code << 4 };
        }
    }
}
