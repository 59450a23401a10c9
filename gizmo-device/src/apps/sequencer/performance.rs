//! Performance mode: playing along, transposing and chaining.

use gizmo_apps::sequencer::Cue;
use gizmo_apps::{Sink, Voice};
use midi_wire::{Channel, Message, Note};

use super::{PERFORMANCE, PLAY_ALONG, StepSequencer, TRANSPOSING};
use crate::Board;
use crate::apps::slots::{self, Content};
use crate::context::Context;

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
        let to = Channel::from_number(choice).or(cx.output.channel);
        match (*message, to) {
            (Message::NoteOff { channel, note, .. }, _) => {
                cx.output.release(Voice::key(channel, note));
            }
            (Message::NoteOn { note, .. }, _) if choice == TRANSPOSING => {
                self.engine.set_transposition(note.get() as i8 - Note::MIDDLE_C.get() as i8);
            }
            (Message::NoteOn { channel, note, velocity }, Some(to)) => {
                cx.output.play(Voice::key(channel, note), to, note, velocity);
            }
            (other, Some(to)) if choice != TRANSPOSING && other.channel().is_some() => {
                // A keyboard can't be asked to try again.
                let _ = cx.output.send(other.with_channel(to));
            }
            _ => {}
        }
    }

    /// Fetches the sequence that follows this one, long before it is needed.
    pub(super) fn cue_next(&mut self, cx: &mut Context<impl Board>) {
        match self.engine.sequence().next_slot().filter(|&slot| slot < cx.slot_count()) {
            Some(slot) => {
                self.engine.set_cue(Cue::Pending);
                cx.preload(slots::record(slot));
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
            self.cue_next(cx);
            self.cursor = self.cursor.min(self.engine.sequence().steps() - 1);
            self.select_track(self.engine.sequence().tracks().min(self.track + 1) - 1, cx);
            if let Some(extras) = self.extras() {
                // The value to go back to was the old sequence's.
                extras.dialling = None;
            }
        } else if was_playing && !self.engine.is_started() {
            self.control_clock(cx);
        }
    }
}
