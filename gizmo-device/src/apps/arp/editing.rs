//! The controls of the arpeggio editor.

use gizmo_apps::arp::{Arpeggiator, Editor, Entry};
use gizmo_shell::prelude::*;
use gizmo_ui::Pot;

use super::{Arp, Choice, EDITING};
use crate::sizes::EXTRAS;

pub(super) const AUDITION: Voice = Voice::own(0, 1);
const AUDITION_TIME: u32 = 250 * MILLISECOND;
const AUDITION_VELOCITY: U7 = U7::masked(100);

impl Arp {
    pub(super) fn begin_editing(&mut self, root: Note, cx: &mut Services<impl Home>) {
        (self.engine, self.editor) = (Arpeggiator::new(0), Editor::new(root));
        if !EXTRAS {
            self.editor.allow_fifteen_notes();
        } else {
            cx.set_own_slot(None);
        }
        cx.open_screen(EDITING);
    }

    pub(super) fn edit_by_key(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        if let Message::NoteOn { note, .. } = *message
            && !(cx.screen_is_in_front() && self.enter(Entry::Note(note)))
        {
            return;
        }
        cx.relay(message, cx.out_channel());
    }

    pub(super) fn edit_by_button(&mut self, gesture: Gesture, cx: &mut Services<impl Home>) {
        match gesture {
            Gesture::Middle => _ = self.enter(Entry::Rest),
            Gesture::LongMiddle if EXTRAS => _ = self.enter(Entry::Tie),
            Gesture::Select if EXTRAS => _ = self.enter(Entry::Rest),
            Gesture::LongSelect if EXTRAS || !self.editor.is_empty() => {
                cx.ask_arpeggio_to_save(Choice::Save);
            }
            _ => {}
        }
    }

    /// Moves the cursor, and plays the note before it.
    pub(super) fn scroll(&mut self, position: u16, cx: &mut Services<impl Home>) {
        let cursor = Pot::choice(position, (self.editor.len() + 1).into()) as u8;
        if cursor == self.editor.cursor() {
            return;
        }
        self.editor.move_to(cursor);
        cx.out().release(AUDITION);
        if let Some(Entry::Note(note)) = self.editor.latest() {
            if let Some(channel) = cx.out_channel() {
                cx.dry_out().play(AUDITION, channel, note, AUDITION_VELOCITY);
            }
            self.audition_ends = Some(cx.now().after(AUDITION_TIME));
        }
    }

    fn enter(&mut self, entry: Entry) -> bool {
        let entered = self.editor.enter(entry).is_ok();
        *self.engine.pattern_mut() = self.editor.pattern();
        entered
    }
}
