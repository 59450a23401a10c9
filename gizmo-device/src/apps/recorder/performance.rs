//! What a Mega adds: a recording's own repeats, the next recording, and playing along.

use gizmo_apps::passes::repeats_at;
use gizmo_apps::recorder::{Recording, State};
use gizmo_apps::sequencer::Cue;
use gizmo_shell::Content;
use gizmo_shell::prelude::*;

use super::{Choice, NoteRecorder, PLAY_ALONG, RECORDING};
use crate::apps::shared::{CANT, REPEATS, Sequel, place_of};

#[derive(Debug)]
pub(super) struct Extras {
    sequel: Sequel,
    cue: Cue,
    /// The next slot, kept while the repeats are dialled past FOREVER.
    wanted: Option<u8>,
    /// Whether the recording differs from its slot, and so must not give way to the next.
    is_unsaved: bool,
    next: Recording,
}

impl Extras {
    pub const NEW: Self = Self {
        sequel: Sequel::NONE,
        cue: Cue::None,
        wanted: None,
        is_unsaved: false,
        next: Recording::BLANK,
    };

    /// Where to load, once the first recording is in place.
    pub fn next(&mut self) -> Option<&mut Recording> {
        self.sequel.has_begun.then_some(&mut self.next)
    }

    /// Returns whether what has been loaded is the next recording.
    pub fn take_loaded(&mut self, content: Content) -> bool {
        self.cue = Sequel::arrived(content, RECORDING);
        self.sequel.has_begun
    }
}

impl NoteRecorder {
    #[inline(always)]
    pub(super) fn cue_next(&mut self, cx: &mut Services<impl Home>) {
        if let Some(extras) = self.extras.first_mut() {
            extras.cue = extras.sequel.fetch(self.engine.recording().next_slot(), cx);
        }
    }

    #[inline(always)]
    pub(super) fn set_unsaved(&mut self, is_unsaved: bool) {
        self.extras.iter_mut().for_each(|extras| extras.is_unsaved = is_unsaved);
    }

    /// The last pass has ended with this tick. The next recording must not take the place of one that is
    /// not saved yet, so that goes round again instead, as it does if the next is not ready.
    #[inline(never)]
    pub(super) fn go_on(&mut self, tick: Tick, cx: &mut Services<impl Home>) {
        let Some(extras) = self.extras.first_mut().filter(|extras| extras.cue != Cue::None) else {
            return;
        };
        let chains = extras.cue == Cue::Ready && !extras.is_unsaved && !cx.is_saving();
        if chains {
            core::mem::swap(self.engine.recording_mut(), &mut extras.next);
            extras.sequel.take_over(cx);
        }
        self.engine.start(cx.out());
        cx.tick(&mut self.engine, tick);
        if chains {
            self.cue_next(cx);
        }
    }

    /// Returns whether that is the end of the message.
    pub(super) fn play_along(&mut self, message: &Message, cx: &mut Services<impl Home>) -> bool {
        let (number, is_free) =
            (cx.get(PLAY_ALONG), matches!(self.engine.state(), State::Stopped | State::Playing));
        let plays = number != 0 && is_free;
        // Whatever went down meanwhile must still come up.
        cx.relay(
            message,
            Channel::from_number(number).or(cx.out_channel_for(message)).filter(|_| plays),
        );
        plays && !matches!(message, Message::NoteOff { .. })
    }

    pub(super) fn obey_extra(
        &mut self,
        choice: Choice,
        answer: Answer,
        cx: &mut Services<impl Home>,
    ) {
        let (recording, Some(extras)) = (self.engine.recording_mut(), self.extras.first_mut())
        else {
            return;
        };
        let (repeats, next) = match choice {
            Choice::AskRepeats => {
                extras.wanted = recording.next_slot();
                return cx.ask_live(
                    REPEATS,
                    place_of(recording.repeats().unwrap_or(0), repeats_at),
                    Choice::Repeats,
                );
            }
            Choice::AskNext => return cx.ask_slot(recording.next_slot(), Choice::Next),
            Choice::Repeats => (Some(repeats_at(answer.get())), extras.wanted),
            // One that repeated for ever would never get there.
            Choice::Next => {
                (recording.repeats().or(answer.get::<Option<u8>, _>().map(|_| 1)), answer.get())
            }
            _ => {
                cx.close_menus();
                return self.ask_where_to_save(cx);
            }
        };
        extras.is_unsaved |= (repeats.filter(|&count| count > 0), next)
            != (recording.repeats(), recording.next_slot());
        if recording.set_ending(repeats, next).is_err() {
            cx.notify(CANT);
        }
        self.cue_next(cx);
    }
}
