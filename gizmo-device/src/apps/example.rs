//! Plays each key with a second note above it.

use gizmo_apps::{Sink, Voice};
use gizmo_ui::{Frame, Gesture, Half, Text, text};
use midi_wire::{Message, Note};

use super::App;
use crate::context::Context;
use crate::menu::{Item, Items, menu};
use crate::pages::Screen;
use crate::settings::{Key, Spec, settings};
use crate::{Board, options};

settings! { KEYS:
    /// Semitones from each key to its second note
    SEMITONES("example.semitones", "SEMITONES") = Spec::range(1, 12).default(7).at(1020);
}

const MENU: Items = menu![Item::dial(SEMITONES), options::ITEM];
const PLAYING: Screen = Screen::new(0).with(Screen::PASSES_CONTROLS);

#[derive(Debug)]
pub(crate) struct Interval {
    latest: Option<Note>,
}

impl App for Interval {
    const LABEL: Text = text!("INTERVAL");
    const KEYS: &[Key] = KEYS;

    fn new() -> Self {
        Self { latest: None }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        cx.open_screen(PLAYING);
    }

    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        match *message {
            Message::NoteOn { channel, note, velocity } => {
                self.latest = note.transposed(cx.settings.get(SEMITONES) as i8);
                for pitch in [Some(note), self.latest].into_iter().flatten() {
                    cx.output.echo(Voice::key(channel, note), pitch, velocity);
                }
            }
            Message::NoteOff { channel, note, velocity } => {
                cx.output.release_at(Voice::key(channel, note), velocity);
            }
            _ => {}
        }
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {
        if gesture == Gesture::LongSelect {
            cx.open_menu(MENU);
        }
    }

    #[cfg(feature = "sim")]
    fn describe(&self, _: Screen, cx: &Context<impl Board>) -> alloc::string::String {
        alloc::format!("adding {} semitones", cx.settings.get(SEMITONES))
    }

    fn draw(&self, _: Screen, frame: &mut Frame, _: &Context<impl Board>) {
        if let Some(note) = self.latest {
            frame.note(Half::Right, note.get());
        }
    }
}
