//! Which note comes next.

use midi_wire::Note;

use super::chord::Place;
use super::{Arpeggiator, Order, Settings, Step};

impl Arpeggiator {
    pub(super) fn restart(&mut self, position: u8) {
        (self.position, self.latest_place) = (position, None);
    }

    /// How many steps go by before the order repeats; at least 1.
    pub(super) fn cycle(&self) -> u8 {
        let steps = match self.settings.order {
            Order::UpDown => 2 * self.span().saturating_sub(1),
            Order::Chord => self.octave_count(),
            Order::Pattern => self.pattern.len(),
            _ => self.span(),
        };
        steps.max(1)
    }

    /// The position of the next step, in a chord that may have changed since the latest.
    pub(super) fn next_position(&self) -> u8 {
        let Some(Place { key, copy }) = self.latest_place else { return self.position };
        let (span, earlier_copies) = (self.span(), (copy as u8).wrapping_mul(self.chord.len()));
        let below = earlier_copies.wrapping_add(self.chord.below(key.get()));
        let above = earlier_copies.wrapping_add(self.chord.below(key.get() + 1));
        match self.settings.order {
            Order::Up => above,
            Order::Down => span.wrapping_sub(below),
            Order::UpDown if below == 0 || (self.is_rising && above < span) => above,
            Order::UpDown => (2 * span).wrapping_sub(below).wrapping_sub(1),
            Order::Assign => earlier_copies.wrapping_add(self.chord.played),
            _ => self.position,
        }
    }

    pub(super) fn is_tie(&self, position: u8) -> bool {
        self.settings.order == Order::Pattern && self.pattern.step(position) == Some(Step::Tie)
    }

    /// The first index for [`place`](Self::place), and how many to play from there.
    pub(super) fn indices_at(&mut self, position: u8) -> (u8, u8) {
        let span = self.span();
        self.is_rising = position < span;
        let index = match self.settings.order {
            Order::Chord => return (position * self.chord.len(), self.chord.len()),
            Order::Down => span - 1 - position,
            Order::UpDown if !self.is_rising => 2 * (span - 1) - position,
            Order::Random => loop {
                let index = self.random.below(span);
                let note = self.place(index).and_then(|place| self.note(place));
                if span <= 2 || self.latest_note.is_none() || note != self.latest_note {
                    break index;
                }
            },
            _ => position,
        };
        (index, 1)
    }

    /// `None` for a rest or a tie.
    #[inline(never)]
    pub(super) fn place(&mut self, index: u8) -> Option<Place> {
        let index = match self.pattern.step(index) {
            _ if self.settings.order != Order::Pattern => index as i8,
            Some(Step::Note(rank)) => rank as i8 - self.pattern.root() as i8,
            _ => return None,
        };
        Some(self.chord.place(index, self.settings.order == Order::Assign))
    }

    #[inline(never)]
    pub(super) fn note(&self, place: Place) -> Option<Note> {
        place.note(if self.settings.order == Order::Pattern { self.chord.octaves() } else { 1 })
    }

    fn octave_count(&self) -> u8 {
        self.settings.octaves.min(Settings::MAX_OCTAVES) + 1
    }

    /// How many notes the chord has with its extra octaves.
    fn span(&self) -> u8 {
        self.chord.len() * self.octave_count()
    }
}
