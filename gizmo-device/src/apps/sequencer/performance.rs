//! Performance mode: playing along, transposing and chaining.

use gizmo_apps::sequencer::Cue;
use gizmo_apps::{Sink, Voice};
use midi_wire::{Channel, Message, Note};

use super::{PERFORMANCE, PLAY_ALONG, StepSequencer, TRANSPOSING};
use crate::Board;
use crate::apps::slots::{self, Content};
use crate::context::Context;
use crate::output::relay;

impl StepSequencer {
    pub(super) fn follow_mode(&mut self, cx: &mut Context<impl Board>) {
        let (performing, play_along) =
            (cx.screen == Some(PERFORMANCE), cx.settings.byte(PLAY_ALONG));
        let Some(extras) = self.extras() else { return };
        let is_redirected = core::mem::replace(&mut extras.play_along, play_along) != play_along;
        if is_redirected || performing != self.is_performing() {
            // The release of a key or the pedal would no longer go the way that its press did.
            cx.output.release(Voice::ALL_KEYS);
            self.engine.set_transposition(0);
        }
        self.engine.set_performing(performing);
    }

    pub(super) fn play_along(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        let choice = cx.settings.byte(PLAY_ALONG);
        if choice != TRANSPOSING {
            relay(message, Channel::from_number(choice).or(cx.output.channel), &mut cx.output);
        } else if let Message::NoteOn { note, .. } = message {
            self.engine.set_transposition(note.get() as i8 - Note::MIDDLE_C.get() as i8);
        }
    }

    /// Fetches the sequence that follows this one, long before it is needed.
    pub(super) fn cue_next(&mut self, cx: &mut Context<impl Board>) {
        match self.engine.sequence().next_slot().filter(|&slot| slot < cx.slot_count()) {
            Some(slot) => {
                self.engine.set_cue(Cue::Pending);
                cx.preload(slots::record(slot));
                if let Some(extras) = self.extras() {
                    extras.cued_record = slots::record(slot);
                }
            }
            None => {
                self.engine.set_cue(Cue::None);
                cx.memory.cancel_load();
            }
        }
    }

    pub(super) fn next_loaded(&mut self, content: Content) {
        self.engine.set_cue(if content == Content::Sequence { Cue::Ready } else { Cue::None });
    }

    /// After a step, with which the next sequence may have begun, or the last one ended.
    pub(super) fn follow_chain(&mut self, was_playing: bool, cx: &mut Context<impl Board>) {
        if self.engine.take_chained() {
            if let Some(extras) = self.extras() {
                cx.memory.own_record = extras.cued_record;
                // The value to go back to was the old sequence's.
                extras.dialling = None;
            }
            self.cue_next(cx);
            self.cursor = self.cursor.min(self.engine.sequence().steps() - 1);
            self.select_track(self.engine.sequence().tracks().min(self.track + 1) - 1, cx);
        } else if was_playing && !self.engine.is_started() {
            self.control_clock(cx);
        }
    }
}
