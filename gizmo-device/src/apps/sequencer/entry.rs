//! Entering steps, at the cursor or at the play position.

use gizmo_apps::sequencer::{Step, TrackType};
use gizmo_shell::prelude::*;
use gizmo_ui::Pot;

use super::StepSequencer;
use super::settings::*;
use crate::sizes::EXTRAS;

/// How many of the right pot's positions come before the first step's. The first of them is play
/// position mode; the others make the first step easy to find.
const MARGIN: u8 = if EXTRAS { 4 } else { 1 };
/// How many steps the pot must move to take the cursor back after an entry.
const SLACK: u8 = 2;

/// A key that writes ties for as long as it is down.
#[derive(Clone, Copy, Debug)]
pub(super) struct HeldKey {
    note: Note,
    /// Whether its own step is still to come.
    is_early: bool,
    ties: u8,
}

impl StepSequencer {
    pub(super) fn enter(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        if EXTRAS && self.enter_rest_or_tie(message, cx) {
            return;
        }
        let echoes = !EXTRAS || cx.get(ECHO);
        cx.relay(message, self.engine.channel(self.track).filter(|_| echoes));
        let may_enter = self.may_enter(cx);
        let track_type = self.engine.sequence().track_type(self.track);
        match *message {
            Message::NoteOff { note, .. } => self.let_go(note, cx),
            Message::NoteOn { note, velocity, .. } => {
                if may_enter && track_type == TrackType::Notes {
                    self.put(Step::note(note, velocity), cx);
                    self.hold(note, cx);
                }
            }
            _ => {
                let number = self.engine.sequence().number(self.track);
                if let Some(extras) = self.extras()
                    && let Some(value) = extras.listener.observe(message, track_type, number)
                    && may_enter
                    && !self.is_at_cursor()
                {
                    self.put(Step::value(value), cx);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_at_cursor(&self) -> bool {
        !self.at_play_position && !self.is_performing()
    }

    #[inline(always)]
    pub(super) fn may_enter(&self, cx: &Services<impl Home>) -> bool {
        let only_plays =
            || !self.is_at_cursor() && cx.get(MUTED_KEYS_PLAY) && self.engine.is_muted(self.track);
        cx.screen_is_in_front() && !(EXTRAS && only_plays())
    }

    /// Returns whether the message strikes one of the two keys for that, which are not heard.
    fn enter_rest_or_tie(&mut self, message: &Message, cx: &Services<impl Home>) -> bool {
        let step = match *message {
            Message::NoteOn { note, .. } if Some(note) == cx.get(REST_KEY) => Step::REST,
            Message::NoteOn { note, .. } if Some(note) == cx.get(TIE_KEY) => Step::TIE,
            _ => return false,
        };
        if self.may_enter(cx) && (self.has_notes() || step == Step::REST) {
            self.put(step, cx);
        }
        true
    }

    #[inline(always)]
    fn hold(&mut self, note: Note, cx: &Services<impl Home>) {
        if EXTRAS && cx.get(HELD_TIES) && !self.is_at_cursor() && self.engine.is_started() {
            let held = HeldKey { note, is_early: self.next_step_is_nearer(cx), ties: 0 };
            self.extras().into_iter().for_each(|extras| extras.held = Some(held));
        }
    }

    /// Just before a step.
    pub(super) fn write_held_tie(&mut self) {
        let (is_playing, length) = (self.engine.is_playing(), self.engine.sequence().length());
        let Some(extras) = self.extras() else { return };
        // One more would take the place of its own note.
        extras.held.take_if(|held| !held.is_early && held.ties + 1 >= length);
        if let Some(held) = extras.held.as_mut().filter(|_| is_playing)
            && !core::mem::take(&mut held.is_early)
        {
            held.ties += 1;
            self.engine.record_early(self.track, Step::TIE, true);
        }
    }

    /// A key that comes up early in a step has not held that.
    #[inline(always)]
    fn let_go(&mut self, note: Note, cx: &Services<impl Home>) {
        let held = self.extras().and_then(|extras| extras.held.take_if(|held| held.note == note));
        if held.is_some_and(|held| held.ties > 0)
            && self.engine.is_playing()
            && !self.next_step_is_nearer(cx)
        {
            self.engine.record(self.track, Step::REST);
        }
    }

    /// Middle, with the cursor showing.
    pub(super) fn enter_by_button(&mut self, long: bool, cx: &mut Services<impl Home>) {
        let step = match (self.has_notes(), long) {
            (true, true) => Step::TIE,
            (true, false) | (false, true) => Step::REST,
            (false, false) => match self.extras().and_then(|extras| extras.listener.latest()) {
                Some(value) => Step::value(value),
                None => return,
            },
        };
        self.put(step, cx);
    }

    pub(super) fn has_notes(&self) -> bool {
        self.engine.sequence().track_type(self.track) == TrackType::Notes
    }

    pub(super) fn move_cursor(&mut self, cx: &Services<impl Home>) {
        let place = self.pot_place(cx);
        if place.abs_diff(self.pot_anchor) >= SLACK {
            (self.pot_anchor, self.at_play_position) = (0, place == SLACK);
            self.cursor = place.saturating_sub(SLACK + MARGIN);
        }
    }

    /// The right pot's position, counted from [`SLACK`] so that none is near an anchor of 0.
    #[inline(never)]
    fn pot_place(&self, cx: &Services<impl Home>) -> u8 {
        let places = self.engine.sequence().length() + MARGIN;
        SLACK + Pot::choice(cx.pot(Side::Right), places.into()) as u8
    }

    #[inline(never)]
    fn put(&mut self, step: Step, cx: &Services<impl Home>) {
        if self.is_at_cursor() {
            let (sequence, next) = (self.engine.sequence_mut(), self.cursor + 1);
            sequence.set_step(self.track, self.cursor, step);
            self.cursor = if next < sequence.length() { next } else { 0 };
            self.pot_anchor = self.pot_place(cx);
        } else if self.engine.is_started() && self.next_step_is_nearer(cx) {
            // With no echo, the keyboard has sounded the note itself.
            self.engine.record_early(self.track, step, self.has_notes());
        } else {
            self.engine.record(self.track, step);
        }
    }

    fn next_step_is_nearer(&self, cx: &Services<impl Home>) -> bool {
        if self.engine.sequence().is_extended() {
            let (latest, next) = (cx.clock().step_time(), cx.clock().next_step_time());
            return cx.now().since(latest) >= next.since(latest) / 2;
        }
        let swing = if cx.clock().speed().swings() { cx.get(options::SWING) } else { 0 };
        // A sequence begins on a measure, so its odd steps are the late ones.
        let gap = if self.engine.position() % 2 == 1 { 100 - swing } else { 100 + swing };
        cx.now().has_reached(cx.clock().step_fraction(gap / 2))
    }
}
