//! The notes of the latest step, so that playing it again for a late chord strikes none twice.

use midi_wire::Note;

use super::variations::VARIES;
use crate::{Sink, Voice};

/// An old chord and a new one.
const CAPACITY: u8 = 32;
/// Added to a note that the step may no longer have.
const IN_DOUBT: u8 = 0x80;

#[derive(Clone, Debug)]
pub(super) struct Struck {
    len: u8,
    is_sounding: bool,
    /// That of note 0. The others follow it.
    pub first_voice: [Voice; VARIES as usize],
    notes: [u8; CAPACITY as usize],
}

impl Default for Struck {
    fn default() -> Self {
        let first_voice = [Voice::arpeggiated(0); VARIES as usize];
        Self { len: 0, is_sounding: false, first_voice, notes: [0; CAPACITY as usize] }
    }
}

impl Struck {
    /// Gives a voice to a note of this step, unless it has been struck already.
    pub fn add(&mut self, note: Note) -> Option<Voice> {
        let known = self.notes().iter_mut().find(|known| Note::masked(**known) == note);
        if let Some(known) = known {
            *known = note.get();
            return None;
        }
        *self.notes.get_mut(usize::from(self.len))? = note.get();
        (self.len, self.is_sounding) = (self.len + 1, true);
        Some(voice(self.first_voice, note.get()))
    }

    /// Ends the notes, and remembers them.
    #[inline(never)]
    pub fn end(&mut self, out: &mut impl Sink) {
        if core::mem::take(&mut self.is_sounding) {
            self.doubt();
            self.end_doubted(out);
        }
    }

    /// Ends the notes, and forgets them.
    #[inline(never)]
    pub fn clear(&mut self, out: &mut impl Sink) {
        self.end(out);
        self.len = 0;
    }

    /// Marks every note for [`end_doubted`](Self::end_doubted), unless it is added again first.
    #[inline(never)]
    pub fn doubt(&mut self) {
        self.notes().iter_mut().for_each(|note| *note |= IN_DOUBT);
    }

    /// Ends the notes that are in doubt. They too are remembered.
    #[inline(never)]
    pub fn end_doubted(&mut self, out: &mut impl Sink) {
        let first = self.first_voice;
        self.notes()
            .iter()
            .filter(|&&note| note >= IN_DOUBT)
            .for_each(|&note| out.release(voice(first, note - IN_DOUBT)));
    }

    /// Ends the notes that are in doubt, and forgets them.
    pub fn drop_doubted(&mut self, out: &mut impl Sink) {
        self.end_doubted(out);
        while let Some(place) = self.notes().iter().position(|&note| note >= IN_DOUBT) {
            let last = self.notes().len() - 1;
            self.notes().swap(place, last);
            self.len -= 1;
        }
    }

    fn notes(&mut self) -> &mut [u8] {
        &mut self.notes[..usize::from(self.len.min(CAPACITY))]
    }
}

#[inline(always)]
fn voice(first: [Voice; VARIES as usize], note: u8) -> Voice {
    first.first().map_or(Voice::arpeggiated(note), |first| {
        Voice::from_bits(first.to_bits() | u16::from(note))
    })
}
