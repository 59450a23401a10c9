//! Plays a step, on time or for a chord that came late.

use gizmo_clock::{Clock, Instant, MILLISECOND};
use midi_wire::Note;

use super::Arpeggiator;
use super::chord::Place;
use crate::Sink;

/// How long a late step waits for the rest of its chord: four keys' time on a wire.
const GATHERING: u32 = 3 * MILLISECOND;
/// How long after the catch the old keys of a legato or pedalled change may still be let go.
pub(super) const OVERLAP: u16 = 40_000;
/// Keys that are all up this soon after a step were let go on it, by a sequencer that sends its
/// clock first.
const WITH_THE_CLOCK: u32 = 4 * MILLISECOND;

/// The moment after a step in which a new chord can still have it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Catch {
    is_open: bool,
    /// Whether the step is about to be played again.
    pub is_gathering: bool,
    /// Whether keys have joined the chord around the step, so that old ones may be about to go.
    pub is_changing: bool,
    /// How many keys it was played for, and how many have been pressed since.
    old_keys: u8,
    pub new_keys: u8,
    step_time: Instant,
    /// How many microseconds it lasts.
    length: u32,
}

impl Arpeggiator {
    pub(super) fn step(&mut self, clock: &Clock, out: &mut impl Sink) {
        let at = clock.step_time();
        if self.rests(clock) {
            return self.silence(out);
        }
        (self.due, self.catch.is_gathering) = (None, false);
        self.catch.is_changing = (1..self.chord.len()).contains(&self.catch.new_keys);
        if self.settings.length < 100 {
            self.gate = clock.step_fraction(self.settings.length).since(at);
        }
        if self.chord.len() == 0 || !self.is_tie(self.position) {
            self.struck.clear(out);
        }
        if self.holds_chord() {
            self.struck.doubt();
            self.sound_step(at, out);
            self.struck.drop_doubted(out);
        } else {
            self.sound_step(at, out);
        }
        if let Some(millis) = self.settings.catch_millis {
            let quarter = clock.step_fraction(25).since(at);
            (self.catch.is_open, self.catch.step_time) = (true, at);
            self.catch.length = quarter.min(u32::from(millis) * MILLISECOND);
        }
    }

    #[inline(never)]
    fn sound_step(&mut self, at: Instant, out: &mut impl Sink) {
        let (cycle, position) = (self.cycle(), self.next_position());
        let position = if position < cycle { position } else { 0 };
        let next = if position + 1 < cycle { position + 1 } else { 0 };
        (self.catch.old_keys, self.catch.new_keys) = (self.chord.len(), 0);
        if self.chord.len() == 0 {
            return;
        }
        (self.latest_position, self.position) = (position, next);
        let (first, count) = self.indices_at(position);
        for index in first..first + count {
            self.latest_place = self.place(index);
            if let Some(place) = self.latest_place {
                self.sound(place, out);
            }
        }
        if self.settings.length < 100 && !self.is_tie(next) {
            self.due = Some(at.after(self.gate));
        }
    }

    #[inline(never)]
    pub(super) fn silence(&mut self, out: &mut impl Sink) {
        (self.due, self.catch.is_open, self.catch.is_gathering) = (None, false, false);
        self.struck.clear(out);
    }

    /// Takes back a step that was only just played, if its keys have been replaced or let go.
    /// `grace` is added to the catch.
    #[inline(never)]
    pub(super) fn follow_late_hand(&mut self, grace: u16) {
        let (len, Catch { old_keys, new_keys, .. }) = (self.chord.len(), self.catch);
        let is_replaced = match self.settings.order {
            _ if len == 0 => self.is_within(WITH_THE_CLOCK),
            _ if !self.catch.is_changing => false,
            _ if !self.is_within(self.catch.length + u32::from(grace)) => false,
            _ if len <= new_keys => true,
            order if order.strikes_all() => len - new_keys < old_keys,
            _ => self.latest_place.is_some_and(|place| !self.chord.has(place.key)),
        };
        if is_replaced {
            self.struck.doubt();
            if len > 0 {
                (self.due, self.catch.is_gathering) = (Some(self.now.after(GATHERING)), true);
            }
            // A key that comes back, or the rest of a rolled chord, may yet claim its note.
            self.doubt_ends = Some(self.catch.step_time.after(self.catch.length));
        }
    }

    /// Plays the step that was taken back, where it differs. A wholly new chord begins at its
    /// beginning.
    pub(super) fn sound_late_step(&mut self, out: &mut impl Sink) {
        self.position = self.latest_position;
        if self.chord.len() <= self.catch.new_keys {
            self.restart(0);
        }
        self.sound_step(self.now, out);
        if !self.settings.order.strikes_all() || self.doubt_ends.is_none() {
            self.struck.end_doubted(out);
        }
    }

    /// A chord that is rolled across its step still sounds whole.
    pub(super) fn join_chord(&mut self, key: Note, out: &mut impl Sink) {
        if self.settings.order.strikes_all() && self.can_catch() {
            self.sound(Place { key, copy: self.latest_position as i8 }, out);
            if self.due.is_none() && self.settings.length < 100 && !self.holds_chord() {
                self.due = Some(self.now.after(self.gate));
            }
        }
    }

    /// The note that is sounding for a key, or else the key itself.
    pub(super) fn sounding_for(&self, key: Note) -> Note {
        let is_chord = self.settings.order.strikes_all();
        let place = self.latest_place.filter(|place| is_chord || place.key == key);
        place.and_then(|place| self.varied(Place { key, ..place })).unwrap_or(key)
    }

    pub(super) fn can_catch(&self) -> bool {
        self.is_within(self.catch.length)
    }

    /// Whether a step that can be taken back came no longer ago than this.
    #[inline(never)]
    fn is_within(&self, micros: u32) -> bool {
        self.catch.is_open
            && !self.catch.is_gathering
            && self.catch.step_time.after(micros).has_reached(self.now)
    }

    #[inline(never)]
    fn sound(&mut self, place: Place, out: &mut impl Sink) {
        let Some(note) = self.varied(place) else { return };
        self.latest_note = Some(note);
        let variations = self.variations();
        let touch = |is_kept: bool| is_kept.then(|| self.chord.touch(place.key)).flatten();
        let channel = touch(variations.keeps_channels).map(|touch| touch.channel);
        let velocity = touch(variations.keeps_velocities).map(|touch| touch.velocity);
        if let Some(channel) = channel.or(self.settings.channel)
            && let Some(voice) = self.struck.add(note)
        {
            let velocity = velocity.or(self.settings.velocity).unwrap_or(self.chord.velocity());
            out.play(voice, channel, note, velocity);
            if variations.doubles
                && let Some(octave) = note.transposed(12)
                && !(self.settings.order.strikes_all()
                    && place.key.transposed(12).is_some_and(|key| self.chord.has(key)))
            {
                out.play(voice, channel, octave, velocity);
            }
        }
    }

    #[inline(always)]
    fn varied(&self, place: Place) -> Option<Note> {
        match self.variations().transpose {
            0 => self.note(place),
            semitones => self.note(place)?.transposed(semitones),
        }
    }
}
