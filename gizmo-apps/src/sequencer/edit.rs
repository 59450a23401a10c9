//! Changes to a whole track.

use midi_wire::Note;

use super::{BASIC_BYTES, Field, Layout, Sequence, Step, TrackType};
use crate::Impossible;

/// One step of one track.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Place {
    /// The track.
    pub track: u8,
    /// The step.
    pub step: u8,
}

/// A change for [`Sequence::edit`]. Of two places, the first is the source. Steps go only between
/// tracks of one type, and only within the sequence's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Edit {
    /// Every step, going round at the end. Within one track that turns it.
    Copy(Place, Place),
    /// The steps until either track ends.
    Splat(Place, Place),
    /// A copy, which leaves rests behind.
    Move(Place, Place),
    /// A track with its settings.
    Duplicate(u8, u8),
    /// Likewise.
    Swap(u8, u8),
    /// Moves a track's notes by semitones, no further than the ends of the keyboard.
    Shift(u8, i8),
    /// Gives track n channel n, and the first the default channel.
    OwnChannels,
}

impl<const BYTES: usize> Sequence<BYTES> {
    /// Whether an edit is possible.
    pub fn can(&self, edit: Edit) -> bool {
        let is_there = |place: Place| place.track < self.tracks() && place.step < self.length();
        match edit {
            Edit::Copy(from, to) | Edit::Splat(from, to) | Edit::Move(from, to) => {
                from != to
                    && is_there(from)
                    && is_there(to)
                    && self.track_type(from.track) == self.track_type(to.track)
            }
            Edit::Duplicate(from, to) | Edit::Swap(from, to) => {
                from != to && from.max(to) < self.tracks()
            }
            Edit::Shift(track, _) => {
                track < self.tracks() && self.track_type(track) == TrackType::Notes
            }
            Edit::OwnChannels => !self.has_one_channel(),
        }
    }

    /// Makes an edit.
    ///
    /// # Errors
    /// [`Impossible`], and nothing has changed.
    pub fn edit(&mut self, edit: Edit) -> Result<(), Impossible> {
        if !self.can(edit) {
            return Err(Impossible);
        }
        let length = self.length();
        match edit {
            Edit::Copy(from, to) => self.copy(from, to, length, false),
            Edit::Splat(from, to) => self.copy(from, to, length - from.step.max(to.step), false),
            Edit::Move(from, to) => self.copy(from, to, length, true),
            Edit::Duplicate(from, to) => self.duplicate(from, to, false),
            Edit::Swap(from, to) => self.duplicate(from, to, true),
            Edit::Shift(track, semitones) => {
                for step in 0..self.steps() {
                    if let Some((note, velocity)) = self.step(track, step).as_note() {
                        let key = note.get().saturating_add_signed(semitones).min(Note::MAX.get());
                        self.set_step(track, step, Step::note(Note::masked(key), velocity));
                    }
                }
            }
            Edit::OwnChannels => {
                self.set(0, Field::CHANNEL, Field::DEFAULT_CHANNEL);
                (1..self.tracks()).for_each(|track| self.set(track, Field::CHANNEL, track + 1));
            }
        }
        Ok(())
    }

    fn copy(&mut self, from: Place, to: Place, count: u8, clears: bool) {
        let (length, mut steps) = (self.length(), [Step::REST; Layout::Steps96.steps() as usize]);
        let round = |step: u8| step.checked_sub(length).unwrap_or(step);
        for (ahead, step) in (0..count).zip(&mut steps) {
            *step = self.step(from.track, round(from.step + ahead));
            if clears {
                self.set_step(from.track, round(from.step + ahead), Step::REST);
            }
        }
        for (ahead, &step) in (0..count).zip(&steps) {
            self.set_step(to.track, round(to.step + ahead), step);
        }
    }

    fn duplicate(&mut self, from: u8, to: u8, swaps: bool) {
        let both = [to, from].into_iter().take(1 + usize::from(swaps));
        for step in 0..self.steps() {
            let old = [self.step(from, step), self.step(to, step)];
            both.clone().zip(old).for_each(|(track, old)| self.set_step(track, step, old));
        }
        // As they are stored, so that they carry a number, a type or a chord as well.
        let fields = [Field::MUTE, Field::CHANNEL, Field::LENGTH, Field::VELOCITY, Field::FADER];
        let later = [Field::PATTERN, Field::TRANSPOSABLE, Field::TYPE]
            .into_iter()
            .filter(|_| BYTES > BASIC_BYTES);
        for field in fields.into_iter().chain(later) {
            let old = [self.stored(from, field), self.stored(to, field)];
            if field != Field::CHANNEL || !self.has_one_channel() {
                both.clone().zip(old).for_each(|(track, old)| self.store(track, field, old));
            }
        }
        self.simplify();
    }
}
