//! What a sequence of [`FULL_BYTES`](super::FULL_BYTES) can have beyond the plain form: 96 steps, a
//! length, turns, chords and more patterns.
//!
//! The plain form has no bit to spare, so the extended one shares some out anew. A sequence is in that
//! only while it needs to be. `docs/storage.md` has both.

use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::{Chord, Field, Layout, Sequence, TrackType};
use crate::passes::{Pattern, index_of, passes_at, repeats_at};

/// The low half of the first byte, to which the voicing is added.
const EXTENDED: u8 = 7;
/// In the extended form, the first of these has both, and the second the layout and the length.
const REPEATS: usize = 386;
const NEXT: usize = 387;
/// The bits of a track's type, in the extended form. The last two put the fader's bits to their own use.
const LATER_PATTERN: u8 = 1;
const CHORD: u8 = 2;
const CONTROL: u8 = 4;
const LATER_PATTERNS: u8 = 4;

/// Which tracks play together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Voicing {
    /// All.
    #[default]
    Poly,
    /// One at a time, on the first track's channel.
    Mono,
    /// A pair at a time, likewise.
    Duo,
}

/// How long a track, or a pair, has its turn in a performance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Turn {
    /// For one of the [counts](passes_at) of passes, or with 0 until a jump.
    Passes(u8),
    /// It has none, and nor have those after it. Not for the first.
    End,
}

impl Turn {
    /// From 0 for a loop, through the counts, to 15 for the end.
    pub const fn from_index(index: u8) -> Self {
        if index < 15 { Self::Passes(passes_at(index)) } else { Self::End }
    }

    /// The way back.
    pub fn index(self) -> u8 {
        if let Self::Passes(passes) = self { index_of(passes, 14, passes_at) } else { 15 }
    }
}

impl Layout {
    /// The least that a sequence's [length](Sequence::length) can be.
    pub const fn shortest(self) -> u8 {
        self.steps().saturating_sub(32) + 1
    }
}

const fn later_pattern(code: u8) -> Pattern {
    match code {
        0 => Pattern::Sometimes(1),
        1 => Pattern::Sometimes(2),
        2 => Pattern::OneOf(0b1000),
        _ => Pattern::OneOf(0b1111),
    }
}

impl<const BYTES: usize> Sequence<BYTES> {
    /// Whether it has 96 steps, a length, a voicing, a chord or one of the later patterns. A sequence of
    /// [`BASIC_BYTES`](super::BASIC_BYTES) never has, and ignores those changes.
    #[inline(always)]
    pub const fn is_extended(&self) -> bool {
        Self::is_extended_kind(self.0[0])
    }

    /// The steps in a pass.
    #[inline]
    pub fn length(&self) -> u8 {
        if !self.is_extended() {
            return self.steps();
        }
        self.steps().saturating_sub(self.0[BYTES - 1] >> 3).max(1)
    }

    /// Changes that, to no less than the layout's [shortest](Layout::shortest). The steps beyond are kept.
    #[inline(never)]
    pub fn set_length(&mut self, length: u8) {
        let layout = self.layout();
        let cut = layout.steps() - length.clamp(layout.shortest(), layout.steps());
        self.change(|sequence| sequence.set_byte(NEXT, layout as u8 | cut << 3));
    }

    /// Which tracks play together.
    #[inline]
    pub fn voicing(&self) -> Voicing {
        let code = if self.is_extended() { (self.0[0] & 0x0F) - EXTENDED } else { 0 };
        code.try_into().unwrap_or_default()
    }

    /// Changes that. Turns take the place of patterns, so all of those are reset.
    pub fn set_voicing(&mut self, voicing: Voicing) {
        self.change(|sequence| {
            sequence.0[0] = sequence.0[0] & 0xF0 | (EXTENDED + voicing as u8);
            for track in 0..sequence.tracks() {
                sequence.store(track, Field::PATTERN, 0);
                sequence.set_flag(track, LATER_PATTERN, false);
            }
        });
    }

    /// The first of the tracks that play together with this one, in a mono or duo sequence.
    #[inline(never)]
    pub fn first_of_turn(&self, track: u8) -> u8 {
        if self.voicing() == Voicing::Duo { track & !1 } else { track }
    }

    /// How long a track's turn is, in a mono or duo sequence.
    #[inline(never)]
    pub fn turn(&self, track: u8) -> Turn {
        let first = self.first_of_turn(track);
        match Turn::from_index(self.stored(first, Field::PATTERN) ^ 1) {
            _ if track >= self.tracks() => Turn::End,
            Turn::End if first == 0 => Turn::Passes(1),
            turn => turn,
        }
    }

    /// Changes that.
    pub fn set_turn(&mut self, track: u8, turn: Turn) {
        if self.has_one_channel() && track < self.tracks() {
            self.store(self.first_of_turn(track), Field::PATTERN, turn.index() ^ 1);
        }
    }

    /// In which passes a track plays. It tells more than [`Field::PATTERN`] can.
    #[inline]
    pub fn pattern(&self, track: u8) -> Pattern {
        match self.get(track, Field::PATTERN) {
            _ if self.has_one_channel() => Pattern::ALWAYS,
            code if self.has_flag(track, LATER_PATTERN) => later_pattern(code),
            0 => Pattern::Sometimes(4),
            passes => Pattern::Passes(passes),
        }
    }

    /// Changes that. It can be any passes; a chance of an eighth, a quarter or a half; or one of all passes
    /// or of the last. Any other becomes every pass.
    #[inline(never)]
    pub fn set_pattern(&mut self, track: u8, pattern: Pattern) {
        let later = (0..LATER_PATTERNS).find(|&code| later_pattern(code) == pattern);
        let code = match pattern {
            Pattern::Sometimes(4) => 0,
            Pattern::Passes(bits @ 1..=15) => bits,
            _ => later.unwrap_or(15),
        };
        if track < self.tracks() && !self.has_one_channel() {
            self.set(track, Field::PATTERN, code);
            self.change_if(later.is_some(), |sequence| {
                sequence.set_flag(track, LATER_PATTERN, later.is_some())
            });
        }
    }

    /// What a track of notes adds to each of them.
    #[inline]
    pub fn chord(&self, track: u8) -> Option<Chord> {
        self.has_flag(track, CHORD)
            .then(|| Chord::from_index(self.stored(track, Field::FADER)))
            .flatten()
    }

    /// Changes that. A track has a chord or a fader, so that goes back to "times 1".
    #[inline(never)]
    pub fn set_chord(&mut self, track: u8, chord: Option<Chord>) {
        if track < self.tracks()
            && self.track_type(track) == TrackType::Notes
            && chord != self.chord(track)
        {
            self.change(|sequence| {
                sequence.set_flag(track, CHORD, chord.is_some());
                sequence.store(track, Field::FADER, chord.map_or(0, Chord::index));
            });
        }
    }

    #[inline(always)]
    pub(super) const fn is_extended_kind(first_byte: u8) -> bool {
        Self::IS_FULL && (first_byte & 0x0F).wrapping_sub(EXTENDED) <= Voicing::Duo as u8
    }

    #[inline(always)]
    pub(super) const fn has_one_channel(&self) -> bool {
        self.is_extended() && self.0[0] & 0x0F != EXTENDED
    }

    /// Gives bytes that are all zeros their layout.
    #[inline(always)]
    pub(super) const fn lay_out(&mut self, layout: Layout) {
        self.0[0] = match layout {
            Layout::Steps96 if Self::IS_FULL => {
                self.0[BYTES - 1] = layout as u8;
                EXTENDED
            }
            Layout::Steps96 => Layout::Steps64 as u8,
            _ => layout as u8,
        };
    }

    pub(super) fn extended_layout(&self) -> Layout {
        (self.0[BYTES - 1] & 7).try_into().unwrap_or_default()
    }

    #[inline(never)]
    pub(super) fn extended_type(&self, track: u8, flags: u8) -> TrackType {
        TrackType::from_index(if flags & CONTROL != 0 {
            self.stored(track, Field::FADER)
        } else {
            0
        })
    }

    #[inline(never)]
    pub(super) fn set_extended_type(&mut self, track: u8, track_type: TrackType) {
        if track < self.tracks() && track_type != TrackType::Notes {
            self.set_flag(track, CONTROL, true);
            self.store(track, Field::FADER, track_type as u8);
        }
    }

    pub(super) fn lends_fader(&self, track: u8) -> bool {
        self.has_flag(track, CHORD | CONTROL)
    }

    /// The repeats, and the next slot plus 1.
    #[inline(never)]
    pub(super) fn ending(&self) -> (u8, u8) {
        let [first, second] = [REPEATS, NEXT].map(|index| self.0.get(index).copied().unwrap_or(0));
        if self.is_extended() { (repeats_at(first & 0x0F), first >> 4) } else { (first, second) }
    }

    #[inline(never)]
    pub(super) fn set_ending(&mut self, repeats: u8, next: u8) {
        if self.is_extended() {
            return self.set_byte(
                REPEATS,
                index_of(repeats, 15, repeats_at) | if next < 16 { next << 4 } else { 0 },
            );
        }
        self.set_byte(REPEATS, repeats);
        self.set_byte(NEXT, next);
    }

    /// Goes back to the plain form, if that can hold it.
    #[inline(never)]
    pub(super) fn simplify(&mut self) {
        let is_plain = |track| !self.has_flag(track, LATER_PATTERN | CHORD);
        let (layout, (repeats, next)) = (self.layout(), self.ending());
        if !self.is_extended()
            || self.has_one_channel()
            || layout == Layout::Steps96
            || self.length() != layout.steps()
            || !(0..self.tracks()).all(is_plain)
        {
            return;
        }
        for track in 0..Layout::MAX_TRACKS {
            if self.has_flag(track, CONTROL) {
                self.store(track, Field::TYPE, self.stored(track, Field::FADER));
                self.store(track, Field::FADER, 0);
            }
        }
        self.0[0] = self.0[0] & 0xF0 | layout as u8;
        self.set_ending(repeats, next);
    }

    #[inline(never)]
    fn extend(&mut self) {
        let (layout, (repeats, next)) = (self.layout(), self.ending());
        self.0[0] = self.0[0] & 0xF0 | EXTENDED;
        self.set_byte(NEXT, layout as u8);
        self.set_ending(repeats, next);
        for track in 0..Layout::MAX_TRACKS {
            let track_type = TrackType::from_index(self.stored(track, Field::TYPE));
            self.store(track, Field::TYPE, 0);
            self.set_extended_type(track, track_type);
        }
    }

    /// Does what needs the extended form, and keeps that only if it must.
    fn change(&mut self, work: impl FnOnce(&mut Self)) {
        if Self::IS_FULL && !self.is_extended() {
            self.extend();
        }
        if Self::IS_FULL {
            work(self);
            self.simplify();
        }
    }

    fn change_if(&mut self, needs_extending: bool, work: impl FnOnce(&mut Self)) {
        if needs_extending || self.is_extended() {
            self.change(work);
        }
    }

    #[inline]
    fn has_flag(&self, track: u8, flags: u8) -> bool {
        self.is_extended()
            && track < Layout::MAX_TRACKS
            && self.stored(track, Field::TYPE) & flags != 0
    }

    #[inline(never)]
    fn set_flag(&mut self, track: u8, flag: u8, is_set: bool) {
        let others = self.stored(track, Field::TYPE) & !flag;
        self.store(track, Field::TYPE, if is_set { others | flag } else { others });
    }
}
