//! Performance mode: playing along, transposing and chaining.

use gizmo_apps::sequencer::Cue;
use gizmo_shell::prelude::*;
use gizmo_shell::{Content, Record};

use super::{PERFORMANCE, PLAY_ALONG, PlayAlong, SEQUENCE, StepSequencer};

impl StepSequencer {
    pub(super) fn follow_mode(&mut self, cx: &mut Services<impl Home>) {
        let (performing, play_along) = (cx.screen() == Some(PERFORMANCE), cx.get(PLAY_ALONG));
        let Some(extras) = self.extras() else { return };
        let is_redirected = core::mem::replace(&mut extras.play_along, play_along) != play_along;
        if is_redirected || performing != self.is_performing() {
            // The release of a key or the pedal would no longer go the way that its press did.
            cx.out().release(Voice::ALL_KEYS);
            self.engine.set_transposition(0);
        }
        self.engine.set_performing(performing);
    }

    pub(super) fn play_along(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        match (cx.get(PLAY_ALONG), message) {
            (PlayAlong::On(channel), _) => {
                cx.relay(message, channel.or(cx.out_channel_for(message)))
            }
            (PlayAlong::Transposing, Message::NoteOn { note, .. }) => {
                self.engine.set_transposition(note.get() as i8 - Note::MIDDLE_C.get() as i8);
            }
            _ => {}
        }
    }

    /// Fetches the sequence that follows this one, long before it is needed.
    pub(super) fn cue_next(&mut self, cx: &mut Services<impl Home>) {
        match self.engine.sequence().next_slot().filter(|&slot| slot < cx.eeprom_size().slots()) {
            Some(slot) => {
                self.engine.set_cue(Cue::Pending);
                cx.preload(Record::Slot(slot));
                if let Some(extras) = self.extras() {
                    extras.cued_slot = Some(slot);
                }
            }
            None => {
                self.engine.set_cue(Cue::None);
                cx.cancel_load();
            }
        }
    }

    pub(super) fn next_loaded(&mut self, content: Content) {
        self.engine.set_cue(if content == SEQUENCE { Cue::Ready } else { Cue::None });
    }

    /// After a step, with which the next sequence may have begun, or the last one ended.
    pub(super) fn follow_chain(&mut self, was_playing: bool, cx: &mut Services<impl Home>) {
        if self.engine.take_chained() {
            if let Some(extras) = self.extras() {
                cx.set_own_slot(extras.cued_slot);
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
