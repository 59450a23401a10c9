//! Chord memory: the chord, and learning it from a keyboard.

use midi_wire::{Message, Note};

/// Up to eight different notes. The default has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Chord {
    // A `heapless::Vec` is not `Copy`.
    len: u8,
    notes: [Note; Self::CAPACITY],
}

impl Chord {
    /// The most notes.
    pub const CAPACITY: usize = 8;

    /// The notes, lowest first.
    pub fn notes(&self) -> &[Note] {
        self.notes.get(..self.len.into()).unwrap_or(&[])
    }

    /// Its other notes when it is moved so that `root` is the lowest, as far as the keyboard goes.
    pub fn above(&self, root: Note) -> impl Iterator<Item = Note> {
        let lowest = self.notes[0].get();
        let intervals = self.notes().iter().skip(1).map(move |note| note.get() - lowest);
        intervals.map_while(move |interval| Note::new(root.get() + interval))
    }

    fn add(&mut self, mut note: Note) {
        if usize::from(self.len) == Self::CAPACITY || self.notes().contains(&note) {
            return;
        }
        for (index, place) in (0..=self.len).zip(&mut self.notes) {
            if index == self.len || *place > note {
                core::mem::swap(place, &mut note);
            }
        }
        self.len += 1;
    }
}

/// Takes the first eight different notes, in any order.
impl FromIterator<Note> for Chord {
    fn from_iter<I: IntoIterator<Item = Note>>(notes: I) -> Self {
        let mut chord = Self::default();
        notes.into_iter().for_each(|note| chord.add(note));
        chord
    }
}

/// Listens to a keyboard until a chord has been played and let go.
#[derive(Clone, Debug, Default)]
pub struct ChordLearner {
    chord: Chord,
    /// A bit for each key that is down.
    down: [u8; 16],
}

impl ChordLearner {
    /// A learner that has heard nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes any message. When the last of the chord's keys goes up it returns the chord, and
    /// starts afresh.
    pub fn push(&mut self, message: Message) -> Option<Chord> {
        let place = |note: Note| (usize::from(note.get() / 8 % 16), 1 << (note.get() % 8));
        match message.normalized() {
            Message::NoteOn { note, .. } => {
                let (byte, bit) = place(note);
                self.down[byte] |= bit;
                self.chord.add(note);
                None
            }
            Message::NoteOff { note, .. } => {
                let (byte, bit) = place(note);
                self.down[byte] &= !bit;
                let is_over = self.chord.len > 0 && self.down.iter().all(|&keys| keys == 0);
                is_over.then(|| core::mem::take(&mut self.chord))
            }
            _ => None,
        }
    }
}
