//! What happens from one pass to the next: patterns, repeats and chaining.

use super::turns::Turns;
use super::{Field, Sequence, Sequencer, State};
use crate::passes::{Dice, Schedule};
use crate::{Random, Sink};

/// What follows the sequence in a performance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Cue {
    /// Nothing: the sequencer stops.
    #[default]
    None,
    /// One that is not ready. The sequence goes round again, rather than leave a gap.
    Pending,
    /// The one in [`Sequencer::cued_mut`].
    Ready,
}

#[derive(Clone, Debug)]
pub(super) struct Performance {
    active: bool,
    /// Whether the second of the two sequences is the one that plays.
    pub swapped: bool,
    chained: bool,
    triggered: bool,
    postponed: bool,
    cue: Cue,
    /// How many of the sequence's repeats are over.
    pub passes: u8,
    transposition: i8,
    pub turns: Turns,
    pub schedule: Schedule,
    dice: Dice,
}

impl Performance {
    pub const NONE: Self = Self {
        active: false,
        swapped: false,
        chained: false,
        triggered: false,
        postponed: false,
        cue: Cue::None,
        passes: 0,
        transposition: 0,
        turns: Turns::FIRST,
        schedule: Schedule::NOTHING,
        dice: Dice::NEW,
    };
}

impl<const BYTES: usize, const SEQUENCES: usize> Sequencer<BYTES, SEQUENCES> {
    /// Decides the patterns that are left to chance.
    pub const fn set_seed(&mut self, seed: u16) {
        self.performance.dice.random = Random::new(seed);
    }

    /// Begins or ends a performance. Only in one do repeats, chaining and transposition apply, and
    /// the pass under way is the first of the repeats.
    pub fn set_performing(&mut self, performing: bool) {
        let performance = &mut self.performance;
        if core::mem::replace(&mut performance.active, performing) != performing {
            if performing && self.state == State::Stopped {
                performance.turns = Turns::FIRST;
            }
            (performance.passes, performance.triggered, performance.transposition) = (0, false, 0);
        }
    }

    /// Whether this is a performance.
    pub const fn is_performing(&self) -> bool {
        self.performance.active
    }

    /// Shifts the notes of transposable tracks, from the next step until the performance ends.
    pub const fn set_transposition(&mut self, semitones: i8) {
        self.performance.transposition = if self.performance.active { semitones } else { 0 };
    }

    /// Makes this pass the last of the repeats, or takes that back.
    pub const fn set_triggered(&mut self, triggered: bool) {
        self.performance.triggered = triggered;
    }

    /// Whether this pass has been made the last.
    pub const fn is_triggered(&self) -> bool {
        self.performance.triggered
    }

    /// While this is on, the sequence goes round again instead of ending.
    pub const fn postpone_ending(&mut self, postponed: bool) {
        self.performance.postponed = postponed;
    }

    /// Where to put the next sequence. If there is room for only one, it is the one that plays.
    #[inline]
    pub fn cued_mut(&mut self) -> &mut Sequence<BYTES> {
        &mut self.sequences[usize::from(!self.performance.swapped) % SEQUENCES]
    }

    /// Says what follows. When that has begun, the cue is [`Cue::None`] again.
    pub const fn set_cue(&mut self, cue: Cue) {
        self.performance.cue = cue;
    }

    /// Whether the cued sequence has begun since the last call.
    pub const fn take_chained(&mut self) -> bool {
        core::mem::replace(&mut self.performance.chained, false)
    }

    /// What is to happen with the next pass.
    pub const fn schedule(&self) -> &Schedule {
        &self.performance.schedule
    }

    /// The same, to change it.
    pub const fn schedule_mut(&mut self) -> &mut Schedule {
        &mut self.performance.schedule
    }

    #[inline(never)]
    pub(super) fn rewind_performance(&mut self) {
        let performance = &mut self.performance;
        (performance.passes, performance.triggered, performance.schedule) =
            (0, false, Schedule::NOTHING);
        if performance.active {
            performance.turns = Turns::FIRST;
        }
        performance.dice.toss();
        self.roll();
    }

    #[inline(never)]
    pub(super) fn roll(&mut self) {
        let sequence = &self.sequences[usize::from(self.performance.swapped) % SEQUENCES];
        if sequence.is_extended() {
            self.performance
                .dice
                .roll(self.pass, (0..sequence.tracks()).map(|track| sequence.pattern(track)));
        }
    }

    /// Whether the music ends with this pass.
    pub(super) fn is_stopping(&self) -> bool {
        self.performance.cue == Cue::None && self.is_last_pass()
    }

    /// The sequence that the next pass will be of.
    pub(super) fn following(&self) -> &Sequence<BYTES> {
        &self.sequences[usize::from(self.performance.swapped ^ self.is_chaining()) % SEQUENCES]
    }

    pub(super) fn end_pass(&mut self, out: &mut impl Sink) {
        let (is_chaining, is_round_over) = (self.is_chaining(), self.is_round_over());
        self.performance.dice.toss();
        self.performance.passes = self.performance.passes.saturating_add(is_round_over.into());
        self.pass_the_turn();
        for track in self.performance.schedule.begin_pass(&mut self.solo).iter() {
            self.set(track, Field::MUTE, self.sequence().get(track, Field::MUTE) ^ 1, out);
        }
        if is_chaining {
            self.silence_all(out);
            let performance = &mut self.performance;
            performance.swapped ^= true;
            (performance.cue, performance.chained) = (Cue::None, true);
            let schedule = performance.schedule.clone();
            self.rewind();
            self.performance.schedule = schedule;
        } else {
            self.roll();
        }
    }

    fn is_chaining(&self) -> bool {
        self.performance.cue == Cue::Ready && self.is_last_pass()
    }

    #[inline(never)]
    fn is_last_pass(&self) -> bool {
        let (repeats, performance) = (self.sequence().repeats(), &self.performance);
        let is_over = performance.triggered
            || (repeats != 0 && performance.passes >= repeats - 1 && self.is_round_over());
        performance.active && is_over && !performance.postponed
    }

    pub(super) fn is_in_pattern(&self, track: u8) -> bool {
        self.has_turn(track)
            && self.performance.dice.lets_play(track, self.sequence().pattern(track), self.pass)
    }

    pub(super) fn shift(&self, track: u8) -> i8 {
        let semitones = self.performance.transposition;
        let follows = semitones != 0 && self.sequence().get(track, Field::TRANSPOSABLE) != 0;
        if follows { semitones } else { 0 }
    }
}
