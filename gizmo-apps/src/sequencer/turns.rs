//! In a mono or duo sequence, whose turn it is.

use super::{Sequencer, Turn, Voicing};

/// Following the turns any further would keep an AVR busy for too long.
const FURTHEST_SOUGHT: u32 = 1024;

#[derive(Clone, Debug)]
pub(super) struct Turns {
    /// The first track of those that play.
    track: u8,
    /// How many passes of this turn are over.
    passes: u8,
    /// The track that the player wants next, counted from 1.
    wanted: u8,
}

impl Turns {
    pub const FIRST: Self = Self { track: 0, passes: 0, wanted: 0 };
}

impl<const BYTES: usize, const SEQUENCES: usize> Sequencer<BYTES, SEQUENCES> {
    /// Whether a track is among those whose turn it is. In a poly sequence all are.
    #[inline]
    pub fn has_turn(&self, track: u8) -> bool {
        !self.sequence().has_one_channel()
            || self.sequence().first_of_turn(track) == self.performance.turns.track
    }

    /// Gives a track its turn from the next step. In a performance the others then follow.
    #[inline(never)]
    pub fn set_turn(&mut self, track: u8) {
        self.performance.turns =
            Turns { track: self.sequence().first_of_turn(track), ..Turns::FIRST };
    }

    /// The first track of the turn after this one, whatever its length.
    pub fn following_turn(&self) -> u8 {
        self.turn_after().unwrap_or(0)
    }

    /// The track that has been given the next pass.
    pub const fn wanted_turn(&self) -> Option<u8> {
        self.performance.turns.wanted.checked_sub(1)
    }

    /// Changes that.
    pub fn set_wanted_turn(&mut self, track: Option<u8>) {
        self.performance.turns.wanted =
            track.filter(|&track| track < self.sequence().tracks()).map_or(0, |track| track + 1);
    }

    /// Whether every track has had its turn when this pass is over.
    #[inline(never)]
    pub(super) fn is_round_over(&self) -> bool {
        !self.sequence().has_one_channel()
            || (self.wanted_turn().is_none() && self.is_turn_over() && self.turn_after().is_none())
    }

    #[inline(never)]
    pub(super) fn pass_the_turn(&mut self) {
        if !self.sequence().has_one_channel() || !self.is_performing() {
            return;
        }
        match self.wanted_turn().or_else(|| self.is_turn_over().then(|| self.following_turn())) {
            Some(track) => self.set_turn(track),
            None => self.performance.turns.passes = self.performance.turns.passes.saturating_add(1),
        }
    }

    /// Goes on from the beginning as if so many passes had been played.
    pub(super) fn skip_passes(&mut self, passes: u32) {
        let mut rounds = passes;
        if self.sequence().has_one_channel() {
            rounds = 0;
            for _ in 0..passes.min(FURTHEST_SOUGHT) {
                rounds += u32::from(self.is_round_over());
                self.pass_the_turn();
            }
        }
        self.performance.passes = rounds.min(u8::MAX.into()) as u8;
        self.roll();
    }

    #[inline(never)]
    fn is_turn_over(&self) -> bool {
        let turns = &self.performance.turns;
        match self.sequence().turn(turns.track) {
            Turn::Passes(passes) => passes != 0 && turns.passes >= passes - 1,
            Turn::End => true,
        }
    }

    #[inline(never)]
    fn turn_after(&self) -> Option<u8> {
        let together = if self.sequence().voicing() == Voicing::Duo { 2 } else { 1 };
        Some(self.performance.turns.track.saturating_add(together))
            .filter(|&next| self.sequence().turn(next) != Turn::End)
    }
}
