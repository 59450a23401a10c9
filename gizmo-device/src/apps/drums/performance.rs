//! Performance mode: what is scheduled, and the next sequence.

use gizmo_apps::drums::Coming;
use gizmo_shell::prelude::*;

use super::Drums;
use super::settings::*;
use crate::apps::shared;

impl Drums {
    pub(super) fn perform(&mut self, gesture: Gesture, cx: &mut Services<impl Home>) {
        match gesture {
            Gesture::Select if !self.engine.is_started() => self.start(cx),
            Gesture::Select
                if self.schedules()
                    && shared::schedule_stop(self.engine.schedule_mut(), cx.get(STOPS_LATE)) => {}
            Gesture::Select => self.stop(cx),
            Gesture::Middle if cx.get(MIDDLE_FILLS) => self.fill(),
            Gesture::Middle => self.mute(),
            Gesture::LongMiddle => self.solo(),
            Gesture::LongMiddleSelect if cx.get(BOTH_CHAIN) => {
                self.toggle_coming(Coming::NextSequence)
            }
            Gesture::LongMiddleSelect => self.toggle_next_transition(),
            _ => {}
        }
    }

    /// Otherwise there is no next pass to wait for.
    fn schedules(&self) -> bool {
        self.engine.is_performing() && self.engine.is_playing()
    }

    pub(super) fn mute(&mut self) {
        match self.schedules() {
            true => self.engine.schedule_mut().mute(self.track),
            false => {
                self.engine.sequence_mut().change_track(self.track, |track| track.is_muted ^= true)
            }
        }
    }

    pub(super) fn solo(&mut self) {
        match self.schedules() {
            true => shared::toggle_solo(self.engine.schedule_mut(), self.track),
            false => self.engine.set_solo(self.engine.solo().xor(Some(self.track))),
        }
    }

    pub(super) fn fill(&mut self) {
        self.engine.set_fills_next(!self.engine.fills_next());
    }

    pub(super) fn toggle_next_transition(&mut self) {
        self.toggle_coming(Coming::Transition(self.engine.transition() + 1));
    }

    /// Asking again takes it back.
    pub(super) fn toggle_coming(&mut self, coming: Coming) {
        if self.engine.is_performing() {
            self.engine.set_coming(Some(coming).filter(|_| self.engine.coming() != Some(coming)));
        }
    }

    pub(super) fn cue_next(&mut self, cx: &mut Services<impl Home>) {
        self.engine.set_cue(self.sequel.fetch(self.engine.sequence().next_slot(), cx));
    }

    #[inline(always)]
    pub(super) fn follow_chain(&mut self, cx: &mut Services<impl Home>) {
        if self.engine.take_chained() {
            self.follow_sequel(cx);
        }
    }

    #[inline(never)]
    fn follow_sequel(&mut self, cx: &mut Services<impl Home>) {
        self.sequel.take_over(cx);
        (self.mark, self.marked_link) = (None, None);
        self.select_track(self.track);
        self.cue_next(cx);
    }
}
