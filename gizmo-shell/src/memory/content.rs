//! What a record holds, as far as a chooser needs to know.

use gizmo_ui::{Text, text};

use crate::sizes::LAPTOP;

/// A record's first byte. Documents never begin with either of the two values here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Summary(pub u8);

impl Summary {
    pub const EMPTY: Self = Self(0);
    pub const DAMAGED: Self = Self(u8::MAX);
}

/// A kind of document, or the lack of one.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Content {
    pub(crate) letter: u8,
    name: [Text; LAPTOP as usize],
}

impl Content {
    /// Nothing.
    pub const EMPTY: Self = Self::new(b' ', text!("EMPTY"));
    /// Something that fails its check.
    pub const DAMAGED: Self = Self::new(b'X', text!("DAMAGED"));
    /// Something that no application [recognizes](crate::App::recognize).
    pub const UNKNOWN: Self = Self::new(b'?', text!("OF AN UNKNOWN KIND"));

    /// A kind that the slot chooser shows as `letter`. Its name follows "the slot is" on a laptop.
    pub const fn new(letter: u8, name: Text) -> Self {
        Self { letter, name: [name; LAPTOP as usize] }
    }

    /// Its name, which only a laptop has room for.
    pub fn name(self) -> Text {
        self.name.first().copied().unwrap_or(text!(""))
    }

    #[inline(always)]
    pub(crate) fn of(summary: Summary, recognize: impl FnOnce(u8) -> Option<Self>) -> Self {
        match summary {
            Summary::EMPTY => Self::EMPTY,
            Summary::DAMAGED => Self::DAMAGED,
            Summary(first) => recognize(first).unwrap_or(Self::UNKNOWN),
        }
    }
}

impl PartialEq for Content {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.letter == other.letter
    }
}
