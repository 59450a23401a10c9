//! From one pass to the next: the chain, fills, and the next sequence.

use super::{Drummer, Sequence, Transition};
use crate::Sink;
use crate::sequencer::Cue;

/// Following the chain any further would keep an AVR busy for too long.
const FURTHEST_SOUGHT: u16 = 1024;

/// Where a performance is to go when this pass is over, whatever the chain says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Coming {
    /// To this transition.
    Transition(u8),
    /// To the cued sequence, or to a stop if there is none.
    NextSequence,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Progress {
    pub is_swapped: bool,
    /// Passes since the transition began.
    pub pass: u8,
    pub is_filling: bool,
    is_performing: bool,
    transition: u8,
    /// How often the chain has been played through.
    rounds: u8,
    coming: Option<Coming>,
    fills_next: bool,
    cue: Cue,
    is_postponed: bool,
    has_chained: bool,
}

/// What follows a pass.
enum Next {
    Pass,
    Ending,
}

impl Drummer {
    /// Begins or ends a performance, in which the chain chooses the groups. It begins with the next pass.
    pub fn set_performing(&mut self, is_performing: bool) {
        if core::mem::replace(&mut self.progress.is_performing, is_performing) == is_performing {
            return;
        }
        let is_under_way = is_performing && self.is_playing();
        (self.progress.transition, self.progress.rounds) = (0, 0);
        self.progress.coming = is_under_way.then_some(Coming::Transition(0));
        if is_performing && !is_under_way {
            self.rewind();
            self.begin_afresh();
        }
    }

    /// Whether this is a performance.
    pub const fn is_performing(&self) -> bool {
        self.progress.is_performing
    }

    /// The transition that is playing.
    pub const fn transition(&self) -> u8 {
        self.progress.transition
    }

    /// Where it has been told to go next.
    pub const fn coming(&self) -> Option<Coming> {
        self.progress.coming
    }

    /// Changes that. While it is stopped, it goes to a transition at once.
    #[inline(never)]
    pub fn set_coming(&mut self, coming: Option<Coming>) {
        self.progress.coming = coming;
        if let Some(Coming::Transition(index)) = coming.filter(|_| !self.is_started()) {
            self.enter(if self.sequence().transition(index) == Transition::End {
                0
            } else {
                index
            });
        }
    }

    /// Whether the next pass has the steps of the fill group.
    pub const fn fills_next(&self) -> bool {
        self.progress.fills_next
    }

    /// Changes that.
    pub const fn set_fills_next(&mut self, fills: bool) {
        self.progress.fills_next = fills;
    }

    /// The group whose steps are being played, which in a fill is not [`group`](Self::group).
    #[inline(never)]
    pub fn heard_group(&self) -> u8 {
        if self.progress.is_filling { self.sequence().fill_group() } else { self.group }
    }

    /// While this is on, the chain goes round again instead of ending.
    pub const fn postpone_ending(&mut self, is_postponed: bool) {
        self.progress.is_postponed = is_postponed;
    }

    /// Where to put the next sequence.
    pub fn cued_mut(&mut self) -> &mut Sequence {
        &mut self.sequences[usize::from(!self.progress.is_swapped)]
    }

    /// Says what follows. When that has begun, the cue is [`Cue::None`] again.
    pub const fn set_cue(&mut self, cue: Cue) {
        self.progress.cue = cue;
    }

    /// Whether the cued sequence has begun since the last call.
    pub const fn take_chained(&mut self) -> bool {
        core::mem::replace(&mut self.progress.has_chained, false)
    }

    #[inline(never)]
    pub(super) fn rewind(&mut self) {
        (self.progress.rounds, self.progress.pass, self.progress.fills_next) = (0, 0, false);
        if self.is_performing() {
            self.enter(0);
        }
    }

    /// Goes to where the song would be after so many of the clock's steps.
    pub(super) fn seek(&mut self, steps: u32) {
        self.rewind();
        let mut quarters = 4 * steps;
        for _ in 0..FURTHEST_SOUGHT {
            let (step, length) =
                (self.sequence().speed(self.group).quarters(), self.sequence().length(self.group));
            let pass = u32::from(step) * u32::from(length);
            if quarters < pass {
                self.begin_afresh();
                self.next_step = quarters.div_ceil(step.into()) as u8;
                return self
                    .timing
                    .wait_quarters((u32::from(self.next_step) * u32::from(step) - quarters) as u8);
            }
            // All the passes of a loop are skipped at once.
            let is_looping =
                !self.is_performing() || matches!(self.current(), Transition::Group(_, 0));
            let passes = if is_looping { quarters / pass } else { 1 };
            quarters -= passes * pass;
            self.progress.pass = self.progress.pass.wrapping_add(passes as u8);
            if self.is_performing() && matches!(self.follow_chain(), Next::Ending) {
                self.enter(0);
            }
        }
        self.begin_afresh();
    }

    /// Begins the next pass if this one is over, and returns whether the music goes on.
    #[inline]
    pub(super) fn turn_pass(&mut self, out: &mut impl Sink) -> bool {
        let step = Some(self.next_step).filter(|&step| step < self.sequence().length(self.group));
        let goes_on = !self.schedule.stops_before(step) && (step.is_some() || self.begin_pass(out));
        if !goes_on {
            self.stop(out);
        }
        goes_on
    }

    #[inline(never)]
    fn begin_pass(&mut self, out: &mut impl Sink) -> bool {
        (self.next_step, self.progress.pass) = (0, self.progress.pass.wrapping_add(1));
        for track in self.schedule.begin_pass(&mut self.solo).iter() {
            self.sequence_mut().change_track(track, |track| track.is_muted ^= true);
        }
        self.progress.is_filling = core::mem::take(&mut self.progress.fills_next);
        if self.is_performing() && matches!(self.follow_chain(), Next::Ending) {
            match self.progress.cue {
                Cue::None if !self.progress.is_postponed => return false,
                Cue::Ready if !self.progress.is_postponed => self.take_cued(out),
                _ if self.progress.coming.is_none() => self.enter(0),
                _ => {}
            }
        }
        self.roll();
        true
    }

    fn take_cued(&mut self, out: &mut impl Sink) {
        self.end_all(out);
        let progress = &mut self.progress;
        (progress.is_swapped, progress.cue, progress.has_chained) =
            (!progress.is_swapped, Cue::None, true);
        self.rewind();
    }

    #[inline(never)]
    fn current(&self) -> Transition {
        self.sequence().transition(self.progress.transition)
    }

    #[inline(never)]
    fn follow_chain(&mut self) -> Next {
        let (sequence, &Progress { transition, pass, .. }) = (self.sequence(), &self.progress);
        let next = match (self.progress.coming, self.current()) {
            (Some(Coming::NextSequence), _) => return Next::Ending,
            (Some(Coming::Transition(index)), _) => index,
            (_, Transition::BigLoop(_)) => (0..transition)
                .rfind(|&index| sequence.transition(index).is_endless())
                .map_or(0, |index| index + 1),
            (_, Transition::Group(_, passes) | Transition::Random(_, passes))
                if passes == 0 || pass < passes =>
            {
                self.choose_group();
                return Next::Pass;
            }
            _ => transition + 1,
        };
        let (is_over, repeats) = (sequence.transition(next) == Transition::End, sequence.repeats());
        self.progress.coming = None;
        self.progress.rounds = self.progress.rounds.saturating_add(is_over.into());
        if is_over && repeats != 0 && self.progress.rounds >= repeats {
            return Next::Ending;
        }
        self.enter(if is_over { 0 } else { next });
        Next::Pass
    }

    #[inline(never)]
    fn enter(&mut self, transition: u8) {
        (self.progress.transition, self.progress.pass, self.progress.coming) =
            (transition, 0, None);
        self.choose_group();
    }

    #[inline(never)]
    fn choose_group(&mut self) {
        self.group = match self.current() {
            Transition::Group(group, _) | Transition::BigLoop(group) => group,
            Transition::Random(groups, _) => {
                self.dice.random.below(groups.min(self.sequence().layout().groups()))
            }
            Transition::End => 0,
        };
    }

    #[inline(never)]
    pub(super) fn roll(&mut self) {
        let (sequence, group) =
            (&self.sequences[usize::from(self.progress.is_swapped)], self.group);
        let patterns = (0..sequence.layout().tracks()).map(|track| sequence.pattern(group, track));
        self.dice.roll(self.progress.pass, patterns);
    }
}
