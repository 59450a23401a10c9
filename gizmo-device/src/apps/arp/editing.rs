//! The controls of the arpeggio editor.

use gizmo_apps::arp::{Arpeggiator, Editor, Entry};
use gizmo_apps::{Sink, Voice};
use gizmo_clock::MILLISECOND;
use gizmo_ui::{Gesture, Pot, Rom, rom};
use midi_wire::{Message, Note, U7};

use super::{Arp, EDITING, SAVE_TO};
use crate::context::Context;
use crate::memory::{ARPEGGIO_COUNT, FIRST_ARPEGGIO};
use crate::output::relay;
use crate::settings::Spec;
use crate::{Board, EXTRAS};

pub(super) const AUDITION: Voice = Voice::own(0, 1);
const AUDITION_TIME: u32 = 250 * MILLISECOND;
const AUDITION_VELOCITY: U7 = U7::masked(100);

const PLACES: Rom<Spec> = rom!(Spec = Spec::range(0, ARPEGGIO_COUNT as i16 - 1));

impl Arp {
    pub(super) fn begin_editing(&mut self, root: u8, cx: &mut Context<impl Board>) {
        (self.engine, self.editor) = (Arpeggiator::new(0), Editor::new(Note::masked(root)));
        if !EXTRAS {
            self.editor.allow_fifteen_notes();
        }
        cx.open_screen(EDITING);
    }

    pub(super) fn edit_by_key(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        if let Message::NoteOn { note, .. } = *message
            && !(cx.screen_is_in_front() && self.enter(Entry::Note(note)))
        {
            return;
        }
        relay(message, cx.output.channel, &mut cx.output);
    }

    pub(super) fn edit_by_button(&mut self, gesture: Gesture, cx: &mut Context<impl Board>) {
        match gesture {
            Gesture::Middle => _ = self.enter(Entry::Rest),
            Gesture::LongMiddle if EXTRAS => _ = self.enter(Entry::Tie),
            Gesture::LongSelect if !self.editor.is_empty() => {
                cx.ask_where_to_save(PLACES, FIRST_ARPEGGIO, ARPEGGIO_COUNT, SAVE_TO);
            }
            _ => {}
        }
    }

    /// Moves the cursor, and plays the note before it.
    pub(super) fn scroll(&mut self, position: u16, cx: &mut Context<impl Board>) {
        let cursor = Pot::choice(position, (self.editor.len() + 1).into()) as u8;
        if cursor == self.editor.cursor() {
            return;
        }
        self.editor.move_to(cursor);
        cx.output.release(AUDITION);
        if let Some(Entry::Note(note)) = self.editor.latest() {
            cx.output.echo(AUDITION, note, AUDITION_VELOCITY);
            self.audition_ends = Some(cx.now.after(AUDITION_TIME));
        }
    }

    fn enter(&mut self, entry: Entry) -> bool {
        let entered = self.editor.enter(entry).is_ok();
        *self.engine.pattern_mut() = self.editor.pattern();
        entered
    }
}
