//! Entering steps, at the cursor or at the play position.

use gizmo_apps::sequencer::{Step, TrackType};
use gizmo_shell::prelude::*;
use gizmo_ui::Pot;

use super::{ECHO, StepSequencer};
use crate::sizes::EXTRAS;

/// How many of the right pot's positions come before the first step's. The first of them is play
/// position mode; the others make the first step easy to find.
const MARGIN: u8 = if EXTRAS { 4 } else { 1 };
/// How many steps the pot must move to take the cursor back after an entry.
const SLACK: u8 = 2;

impl StepSequencer {
    pub(super) fn enter(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        let echoes = !EXTRAS || cx.get(ECHO);
        cx.relay(message, self.engine.channel(self.track).filter(|_| echoes));
        let may_enter = cx.screen_is_in_front();
        let track_type = self.engine.sequence().track_type(self.track);
        match *message {
            Message::NoteOff { .. } => {}
            Message::NoteOn { note, velocity, .. } => {
                if may_enter && track_type == TrackType::Notes {
                    self.put(Step::note(note, velocity), cx);
                }
            }
            _ => {
                let number = self.engine.sequence().number(self.track);
                if let Some(extras) = self.extras()
                    && let Some(value) = extras.listener.observe(message, track_type, number)
                    && may_enter
                    && self.at_play_position
                {
                    self.put(Step::value(value), cx);
                }
            }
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
        let places = self.engine.sequence().steps() + MARGIN;
        SLACK + Pot::choice(cx.pot(Side::Right), places.into()) as u8
    }

    #[inline(never)]
    fn put(&mut self, step: Step, cx: &Services<impl Home>) {
        if !self.at_play_position {
            let (sequence, next) = (self.engine.sequence_mut(), self.cursor + 1);
            sequence.set_step(self.track, self.cursor, step);
            self.cursor = if next < sequence.steps() { next } else { 0 };
            self.pot_anchor = self.pot_place(cx);
        } else if self.engine.is_started() && self.next_step_is_nearer(cx) {
            // With no echo, the keyboard has sounded the note itself.
            self.engine.record_early(self.track, step, self.has_notes());
        } else {
            self.engine.record(self.track, step);
        }
    }

    fn next_step_is_nearer(&self, cx: &Services<impl Home>) -> bool {
        let swing = if cx.clock().speed().swings() { cx.get(options::SWING) } else { 0 };
        // A sequence begins on a measure, so its odd steps are the late ones.
        let gap = if self.engine.position() % 2 == 1 { 100 - swing } else { 100 + swing };
        cx.now().has_reached(cx.clock().step_fraction(gap / 2))
    }
}
