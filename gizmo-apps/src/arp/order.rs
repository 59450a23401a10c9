//! Which note comes next.

use midi_wire::Note;

use super::chord::Place;
use super::variations::VARIES;
use super::{Arpeggiator, Order, Settings, Step};

impl Arpeggiator {
    pub(super) fn restart(&mut self, position: u8) {
        (self.position, self.latest_place) = (position, None);
    }

    /// How many steps go by before the order repeats; at least 1.
    pub(super) fn cycle(&self) -> u8 {
        let steps = match self.settings.order {
            Order::UpDown => 2 * self.span().saturating_sub(1),
            Order::DownUp | Order::Thumb if VARIES => 2 * self.span().saturating_sub(1),
            Order::UpDownPlus if VARIES => 2 * self.span(),
            Order::ChordHold if VARIES => 1,
            Order::Chord => self.octave_count(),
            Order::Pattern => self.pattern.len(),
            _ => self.span(),
        };
        steps.max(1)
    }

    /// The position of the next step, in a chord that may have changed since the latest.
    pub(super) fn next_position(&self) -> u8 {
        let Some(place) = self.latest_place else { return self.position };
        let (span, earlier_copies) =
            (self.span(), (place.copy as u8).wrapping_mul(self.chord.len()));
        let (below, above) = self.notes_up_to(place);
        match self.settings.order {
            Order::DownUp if VARIES => {
                self.turning(span, span.wrapping_sub(above), span.wrapping_sub(below))
            }
            Order::UpDownPlus if VARIES => self.turning(span + 1, below, above),
            Order::Up => above,
            Order::Down => span.wrapping_sub(below),
            Order::UpDown => self.turning(span, below, above),
            Order::Assign => earlier_copies.wrapping_add(self.chord.played),
            _ => self.position,
        }
    }

    /// The next position on a way out over `span` notes and back. `before` of them come before the
    /// latest, and `through` up to and with it.
    #[inline(always)]
    fn turning(&self, span: u8, before: u8, through: u8) -> u8 {
        match before == 0 || (self.is_rising && through < span) {
            true => through,
            false => (2 * span).wrapping_sub(before).wrapping_sub(1),
        }
    }

    /// Whether a chord has sounded that is not to be struck again.
    #[inline(always)]
    pub(super) fn holds_chord(&self) -> bool {
        VARIES && self.settings.order == Order::ChordHold && self.latest_place.is_some()
    }

    pub(super) fn is_tie(&self, position: u8) -> bool {
        self.holds_chord()
            || (self.settings.order == Order::Pattern
                && self.pattern.step(position) == Some(Step::Tie))
    }

    /// The first index for [`place`](Self::place), and how many to play from there.
    pub(super) fn indices_at(&mut self, position: u8) -> (u8, u8) {
        let span = self.span();
        self.is_rising = position < span;
        let index = match self.settings.order {
            order if order.strikes_all() => return (position * self.chord.len(), self.chord.len()),
            Order::Down => span - 1 - position,
            Order::UpDown if !self.is_rising => 2 * (span - 1) - position,
            Order::Random => loop {
                let index = self.random.below(span);
                let note = self.place(index).and_then(|place| self.note(place));
                if span <= 2 || self.latest_note.is_none() || note != self.latest_note {
                    break index;
                }
            },
            _ if VARIES => self.later_index(position, span),
            _ => position,
        };
        (index, 1)
    }

    fn later_index(&mut self, position: u8, span: u8) -> u8 {
        let (half, is_even) = (position / 2, position.is_multiple_of(2));
        match self.settings.order {
            Order::DownUp => position.abs_diff(span - 1),
            Order::Converge if is_even => half,
            Order::Converge => span - 1 - half,
            Order::Thumb if is_even => 0,
            Order::Thumb => half + 1,
            Order::Walk => self.neighbour(span),
            Order::UpDownPlus => {
                self.is_rising = position <= span;
                span - position.abs_diff(span)
            }
            _ => position,
        }
    }

    fn neighbour(&mut self, span: u8) -> u8 {
        let Some(place) = self.latest_place else { return 0 };
        let (below, above) = self.notes_up_to(place);
        let lower = below.min(span).checked_sub(1);
        match lower.filter(|_| above >= span || self.random.below(2) == 0) {
            Some(lower) => lower,
            None => above.min(span - 1),
        }
    }

    /// How many of the span's notes come before a place, without it and with it.
    #[inline(always)]
    fn notes_up_to(&self, Place { key, copy }: Place) -> (u8, u8) {
        let earlier_copies = (copy as u8).wrapping_mul(self.chord.len());
        let up_to = |limit| earlier_copies.wrapping_add(self.chord.below(limit));
        (up_to(key.get()), up_to(key.get() + 1))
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
