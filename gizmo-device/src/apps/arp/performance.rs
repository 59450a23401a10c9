//! What a Mega adds: performance mode, the next pattern, an armed clock, reopening, and remote controllers.

use gizmo_apps::arp::{Editor, Pattern};
use gizmo_shell::Record;
use gizmo_shell::prelude::*;

use super::settings::*;
use super::{Arp, Choice, EDITING, PERFORMANCE, PLAYING};
use crate::apps::shared::{self, CANT};

const SAVED: Range<u8> = range!(Spec::range(0, Pick::SAVED as i16 - 1));

#[derive(Debug, Default)]
pub(super) struct Extras {
    /// The pattern that the engine has been given, since a knob may pick another.
    loaded: Option<Record>,
    /// The one that follows it, and whether that has arrived.
    cued: Option<(Pick, bool)>,
    next: Pattern,
    is_reopening: bool,
    is_performing: bool,
    /// The key that transposes by nothing.
    reference: Note,
    /// Whether the clock has been stopped for the first key, and is still waiting for it.
    is_armed: bool,
    holds_clock: bool,
}

impl Extras {
    pub fn begin(&mut self, pick: Pick) {
        (self.loaded, self.cued, self.is_reopening) = (pick.saved(), None, false);
    }

    pub fn has_next_pattern(&self) -> bool {
        self.cued.is_some()
    }

    /// Where the one that follows is to be loaded, if there is one.
    pub fn next_pattern(&mut self) -> Option<&mut Pattern> {
        self.cued.map(|_| &mut self.next)
    }
}

impl Arp {
    pub(super) fn configure_extras(&mut self, cx: &mut Services<impl Home>) {
        let is_playing = cx.is_open(PLAYING);
        let mut variations = variations(cx.settings());
        variations.keeps_channels = cx.keeps_channels();
        if cx.screen() == Some(PERFORMANCE) && cx.get(KEYBOARD) == TRANSPOSING {
            variations.transpose = self.engine.variations().transpose;
        }
        self.engine.vary(variations);
        let Some(extras) = self.extras.first_mut() else { return };
        let is_performing = cx.screen() == Some(PERFORMANCE);
        if core::mem::replace(&mut extras.is_performing, is_performing) && !is_performing {
            // Their releases would go to the chord.
            cx.out().release(Voice::ALL_KEYS);
        }
        if let Some(record) = cx.get(PATTERN).saved().filter(|_| is_playing)
            && extras.loaded.replace(record) != Some(record)
        {
            extras.cued = None;
            cx.preload(record);
        }
        let arms = is_playing && cx.get(ARMS) && !cx.get(options::CLOCK).follows();
        match (core::mem::replace(&mut extras.is_armed, arms), arms) {
            (false, true) => {
                extras.holds_clock = true;
                cx.stop_clock();
            }
            (true, false) => self.give_back_clock(cx),
            _ => {}
        }
    }

    pub(super) fn start_armed_clock(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        let extras = self.extras.first_mut().filter(|extras| extras.is_armed);
        if let (Some(extras), Message::NoteOn { .. }) = (extras, message) {
            extras.holds_clock = false;
            cx.start_clock();
        }
    }

    /// Nothing else would start it again, and everything would be silent with no clue why.
    #[inline(always)]
    pub(super) fn give_back_clock(&mut self, cx: &mut Services<impl Home>) {
        if self.extras.first_mut().is_some_and(|extras| core::mem::take(&mut extras.holds_clock)) {
            cx.start_clock();
        }
    }

    /// Latches the chord, which from now on hears no keys.
    pub(super) fn begin_performance(&mut self, cx: &mut Services<impl Home>) {
        cx.set(LATCH, true);
        cx.open_screen(PERFORMANCE);
        self.configure(cx);
        self.engine.release(Voice::ALL_KEYS, cx.out());
        self.extras.iter_mut().for_each(|extras| extras.reference = Note::MIDDLE_C);
        if cx.get(KEYBOARD) == TRANSPOSING {
            cx.ask_note(Choice::PlayedReference);
        }
    }

    pub(super) fn play_along(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        match (cx.get(KEYBOARD), *message, self.extras.first()) {
            (TRANSPOSING, Message::NoteOn { note, .. }, Some(extras)) => {
                let mut variations = self.engine.variations();
                variations.transpose = note.get() as i8 - extras.reference.get() as i8;
                self.engine.vary(variations);
            }
            (number, ..) => {
                cx.relay(message, Channel::from_number(number).or(cx.out_channel_for(message)))
            }
        }
    }

    /// Asking again skips one.
    pub(super) fn cue_next_pattern(&mut self, cx: &mut Services<impl Home>) {
        let Some(extras) = self.extras.first_mut() else { return };
        let first = match extras.cued.map_or(cx.get(PATTERN), |(pick, _)| pick).saved() {
            Some(Record::Arpeggio(index)) => index + 1,
            _ => 0,
        };
        let mut later = (first..first + Pick::SAVED).map(|index| index % Pick::SAVED);
        let Some(index) = later.find(|&index| cx.holds(Record::Arpeggio(index))) else {
            return cx.notify(CANT);
        };
        extras.cued = Some((Pick::of_saved(index), false));
        cx.preload(Record::Arpeggio(index));
    }

    /// Just before a step.
    #[inline(always)]
    pub(super) fn take_next_pattern(&mut self, cx: &mut Services<impl Home>) {
        if let Some(Extras { cued: Some((pick, true)), .. }) = self.extras.first()
            && self.engine.is_at_beginning()
        {
            self.switch_to(*pick, cx);
        }
    }

    #[inline(never)]
    fn switch_to(&mut self, pick: Pick, cx: &mut Services<impl Home>) {
        let Some(extras) = self.extras.first_mut() else { return };
        extras.begin(pick);
        core::mem::swap(self.engine.pattern_mut(), &mut extras.next);
        let mut settings = self.engine.settings();
        settings.order = pick.order();
        self.engine.configure(settings);
        cx.set(PATTERN, pick);
    }

    /// Returns whether a pattern that has been loaded was for anything but beginning to play.
    pub(super) fn take_loaded(&mut self, cx: &mut Services<impl Home>) -> bool {
        let (is_running, Some(extras)) = (cx.screen().is_some(), self.extras.first_mut()) else {
            return false;
        };
        extras.cued.iter_mut().for_each(|cued| cued.1 = true);
        let is_reopening = core::mem::take(&mut extras.is_reopening);
        if is_reopening {
            self.editor = Editor::reopen(self.engine.pattern());
            cx.own_what_was_loaded();
            cx.open_screen(EDITING);
        }
        is_running || is_reopening
    }

    pub(super) fn obey_extra(
        &mut self,
        choice: Choice,
        answer: Answer,
        cx: &mut Services<impl Home>,
    ) {
        let Some(extras) = self.extras.first_mut() else { return };
        match choice {
            Choice::AskToReopen => {
                let first = (0..Pick::SAVED).find(|&index| cx.holds(Record::Arpeggio(index)));
                cx.ask(SAVED, first.unwrap_or(0), Choice::Reopen);
            }
            Choice::Reopen => {
                (extras.cued, extras.is_reopening) = (None, true);
                self.engine.release(Voice::ALL, cx.out());
                cx.load(Record::Arpeggio(answer.get()));
            }
            Choice::PlayedReference => extras.reference = answer.get(),
            _ => {
                cx.close_menus();
                self.cue_next_pattern(cx);
            }
        }
    }

    pub(super) fn obey_remote(&mut self, controller: u8, cx: &mut Services<impl Home>) {
        match (controller, cx.screen()) {
            (88, Some(EDITING)) => self.edit_by_button(Gesture::Middle, cx),
            (89, Some(EDITING)) => self.edit_by_button(Gesture::LongMiddle, cx),
            (_, Some(EDITING)) => {}
            (18, _) => cx.edit(VELOCITY),
            (27, _) => cx.edit(KEYBOARD),
            (30, _) => cx.edit(OCTAVES),
            (88, _) => cx.set(LATCH, !cx.get(LATCH)),
            (90, _) => self.engine.release(Voice::ALL, cx.out()),
            (91, _) => self.cue_next_pattern(cx),
            (118, screen) => {
                cx.close_menus();
                if screen == Some(PERFORMANCE) {
                    cx.close_page()
                } else {
                    self.begin_performance(cx)
                }
            }
            _ => shared::open_option(controller, cx),
        }
    }
}
