//! Performance mode: playing along, transposing, scheduling and chaining.

use gizmo_apps::sequencer::{Field, Voicing};
use gizmo_shell::prelude::*;
use gizmo_ui::Pot;

use super::settings::*;
use super::{PERFORMANCE, StepSequencer};
use crate::apps::shared;
use crate::sizes::EXTRAS;

impl StepSequencer {
    pub(super) fn follow_mode(&mut self, cx: &mut Services<impl Home>) {
        let (performing, play_along) = (cx.screen() == Some(PERFORMANCE), cx.get(PLAY_ALONG));
        let (is_new, Some(extras)) = (performing != self.is_performing(), self.extras()) else {
            return;
        };
        let is_redirected = core::mem::replace(&mut extras.play_along, play_along) != play_along;
        if is_redirected || is_new {
            (extras.held, extras.has_recorded, extras.has_fader) = (None, false, false);
            // The release of a key or the pedal would no longer go the way that its press did.
            cx.out().release(Voice::ALL_KEYS);
            self.engine.set_transposition(0);
        }
        self.engine.set_performing(performing);
        if is_new {
            self.follow_track();
        }
    }

    /// Whether the sequence is mono or duo.
    pub(super) fn takes_turns(&self) -> bool {
        EXTRAS && self.engine.sequence().voicing() != Voicing::Poly
    }

    /// Outside a performance the current track has the turn, and a solo that is to come is always its.
    pub(super) fn follow_track(&mut self) {
        if !self.is_performing() {
            self.engine.set_turn(self.track);
        }
        if self.engine.schedule().solos() {
            self.engine.schedule_mut().set_solo(Some(self.track));
        }
    }

    /// Whether something is to happen to the current track with the next pass.
    pub(super) fn is_scheduled(&self) -> bool {
        let schedule = self.engine.schedule();
        schedule.mutes(self.track) || schedule.solos() || self.engine.wanted_turn().is_some()
    }

    fn schedules(&self, cx: &Services<impl Home>) -> bool {
        cx.get(SCHEDULES) && self.is_performing() && self.engine.is_playing()
    }

    pub(super) fn perform(&mut self, gesture: Gesture, cx: &mut Services<impl Home>) {
        match gesture {
            Gesture::Select
                if self.schedules(cx)
                    && shared::schedule_stop(self.engine.schedule_mut(), cx.get(STOPS_LATE)) => {}
            Gesture::Select => self.start_or_stop(cx),
            Gesture::LongMiddleSelect => self.engine.set_triggered(!self.engine.is_triggered()),
            Gesture::Middle if self.takes_turns() => self.want_turn(self.engine.following_turn()),
            Gesture::LongMiddle if self.takes_turns() => self.want_turn(self.track),
            Gesture::Middle => self.mute(self.track, cx),
            Gesture::LongMiddle => self.solo(cx),
            _ => {}
        }
    }

    pub(super) fn mute(&mut self, track: u8, cx: &mut Services<impl Home>) {
        if self.schedules(cx) {
            return self.engine.schedule_mut().mute(track);
        }
        self.engine.set(
            track,
            Field::MUTE,
            self.engine.sequence().get(track, Field::MUTE) ^ 1,
            cx.out(),
        );
    }

    pub(super) fn solo(&mut self, cx: &mut Services<impl Home>) {
        match self.schedules(cx) && !self.takes_turns() {
            true => shared::toggle_solo(self.engine.schedule_mut(), self.track),
            false => self.toggle_solo(cx),
        }
    }

    /// Asking again takes it back.
    fn want_turn(&mut self, track: u8) {
        match self.engine.is_playing() {
            true => self
                .engine
                .set_wanted_turn(Some(track).filter(|_| self.engine.wanted_turn() != Some(track))),
            false => self.engine.set_turn(track),
        }
    }

    pub(super) fn turn_right_pot(&mut self, position: u16, cx: &mut Services<impl Home>) {
        let (is_turned, Some(extras)) = (cx.is_turned(Side::Right), self.extras()) else { return };
        if cx.get(POT_IS_FADER) && (is_turned || extras.has_fader) {
            extras.has_fader = true;
            if self.has_notes() {
                self.set(Field::FADER, Pot::choice(position, 32) as u8, cx);
            }
        } else if is_turned {
            cx.edit_with(Side::Right, options::TEMPO);
        }
    }

    pub(super) fn play_along(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        let play_along = cx.get(PLAY_ALONG);
        if let (
            PlayAlong::Transposing | PlayAlong::TransposingAndPlaying,
            Message::NoteOn { note, .. },
        ) = (play_along, message)
        {
            self.engine.set_transposition(note.get() as i8 - Note::MIDDLE_C.get() as i8);
        }
        match play_along {
            PlayAlong::On(channel) => cx.relay(message, channel.or(cx.out_channel_for(message))),
            PlayAlong::TransposingAndPlaying => cx.relay(message, cx.out_channel_for(message)),
            PlayAlong::Recording => self.record_over(message, cx),
            PlayAlong::Transposing => {}
        }
    }

    /// The first key on a track takes the place of all that it had.
    fn record_over(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        let is_entered =
            matches!(message, Message::NoteOn { .. }) && self.has_notes() && self.may_enter(cx);
        if is_entered
            && self
                .extras()
                .is_some_and(|extras| !core::mem::replace(&mut extras.has_recorded, true))
        {
            self.clear_track(cx);
        }
        self.enter(message, cx);
    }

    pub(super) fn cue_next(&mut self, cx: &mut Services<impl Home>) {
        if let Some(extras) = self.extras.first_mut() {
            self.engine.set_cue(extras.sequel.fetch(self.engine.sequence().next_slot(), cx));
        }
    }

    /// After a step, with which the next sequence may have begun, or the last one ended.
    pub(super) fn follow_chain(&mut self, was_playing: bool, cx: &mut Services<impl Home>) {
        self.solo = self.engine.solo().is_some() && !self.takes_turns();
        if self.engine.take_chained() {
            if let Some(extras) = self.extras() {
                extras.sequel.take_over(cx);
                (extras.mark, extras.has_recorded) = (None, false);
            }
            self.follow_sequence(cx);
        } else if was_playing && !self.engine.is_started() {
            self.control_clock(cx);
        }
    }

    /// Anything about the sequence may have changed.
    pub(super) fn follow_sequence(&mut self, cx: &mut Services<impl Home>) {
        self.cue_next(cx);
        self.cursor = self.cursor.min(self.engine.sequence().length() - 1);
        self.select_track(self.engine.sequence().tracks().min(self.track + 1) - 1, cx);
    }
}
