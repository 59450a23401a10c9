//! The keyboard as a row of buttons, from the center up.

use gizmo_apps::drums::{Coming, Row, Transition};
use gizmo_shell::prelude::*;

use super::settings::*;
use super::{CHAIN, Drums, SLACK, TRYING_KEYS};

/// The white keys that are steps. Any above them is for accents.
const REGION: u8 = 16;

/// What an entry does to its step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Toggle,
    Set,
    Clear,
}

/// A key, by where it lies.
#[derive(Clone, Copy, Debug)]
enum Pad {
    Below,
    /// Counted from the center.
    White(u8),
    /// C♯, D♯, F♯ or G♯ in any octave, from 0.
    Black(u8),
    /// In this octave, from 0.
    ASharp(u8),
}

impl Pad {
    fn of(note: Note, cx: &Services<impl Home>) -> Self {
        let Some(above) = note.get().checked_sub(12 * cx.get(CENTER)) else { return Self::Below };
        match (above / 12, above % 12) {
            (octave, 10) => Self::ASharp(octave),
            (_, semitone @ (1 | 3 | 6 | 8)) => Self::Black((semitone - 1) / 2),
            (octave, semitone) => Self::White(7 * octave + semitone.div_ceil(2)),
        }
    }
}

impl Drums {
    pub(super) fn hear(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        let keyboard = self.engine.is_performing().then(|| cx.get(KEYBOARD));
        let (channel, note) = match (*message, keyboard) {
            (Message::NoteOff { note, .. }, _) => {
                self.accent_key.take_if(|key| *key == note);
                return cx.relay(message, None);
            }
            _ if cx.screen() == Some(TRYING_KEYS) => {
                return cx.relay(message, self.engine.channel(self.track));
            }
            (_, Some(Keyboard::On(channel))) => {
                return cx.relay(message, channel.or(cx.out_channel_for(message)));
            }
            (Message::NoteOn { channel, note, .. }, _) => (channel, note),
            _ => return cx.relay(message, self.engine.channel(self.track)),
        };
        let (voice, may_enter) =
            (Voice::key(channel, note), cx.screen_is_in_front() && cx.screen() != Some(CHAIN));
        match Pad::of(note, cx) {
            Pad::Below => self.engine.audition(self.track, voice, cx.out()),
            Pad::White(link) if keyboard == Some(Keyboard::Picking) => {
                if self.sequence().transition(link) != Transition::End {
                    self.toggle_coming(Coming::Transition(link));
                }
            }
            _ if !may_enter || keyboard == Some(Keyboard::Picking) => {}
            pad if self.cursor().is_some() => self.enter_step(pad, note, cx),
            Pad::White(track) => self.enter_live(track, voice, cx),
            Pad::ASharp(_) => self.enter_live(self.track, voice, cx),
            Pad::Black(key) => {
                self.action = match key {
                    0 => Action::Toggle,
                    1 => Action::Set,
                    2 => Action::Clear,
                    _ => self.action,
                }
            }
        }
    }

    /// Asks for the track's key, over a screen on which keys can be tried.
    pub(super) fn ask_key(cx: &mut Services<impl Home>) {
        if cx.screen() != Some(TRYING_KEYS) {
            cx.open_screen(TRYING_KEYS);
        }
        cx.ask_note(super::Choice::Key);
    }

    pub(super) fn enter_at_cursor(&mut self, action: Action, cx: &Services<impl Home>) {
        let Some(cursor) = self.cursor() else { return };
        self.act(action, self.entry_track(), cursor);
        (self.cursor, self.pot_anchor) = ((cursor + 1) % self.length(), self.pot_place(cx) + SLACK);
    }

    /// The region that is in force, in a group that may be too short for the one chosen.
    pub(super) fn region(&self) -> u8 {
        self.region.min((self.length() - 1) / REGION)
    }

    fn enter_step(&mut self, pad: Pad, note: Note, cx: &Services<impl Home>) {
        match pad {
            Pad::White(step @ ..REGION) => {
                _ = self.act(Action::Toggle, self.entry_track(), REGION * self.region() + step)
            }
            Pad::White(_) => self.accent_key = Some(note),
            Pad::Black(region) => self.region = region,
            Pad::ASharp(0) => self.enter_at_cursor(Action::Set, cx),
            Pad::ASharp(1) => self.enter_at_cursor(Action::Clear, cx),
            Pad::ASharp(2) => self.enter_at_cursor(Action::Toggle, cx),
            _ => {}
        }
    }

    /// A new hit sounds at once, and so not again if its step is still to come. While the sequencer is
    /// stopped, it only sounds.
    fn enter_live(&mut self, track: u8, voice: Voice, cx: &mut Services<impl Home>) {
        if track >= self.sequence().layout().tracks() {
            return;
        }
        let (step, is_coming) = self.engine.nearest_step(cx.now());
        if is_coming {
            self.engine.postpone_ending(cx.is_saving());
            self.engine.begin_coming_pass(cx.out());
            self.follow_chain(cx);
        }
        if !self.engine.is_started() || self.act(self.action, track, step) {
            self.engine.audition(track, voice, cx.out());
            if is_coming && self.engine.is_playing() {
                self.engine.skip(track);
            }
        }
    }

    fn entry_track(&self) -> u8 {
        self.track + u8::from(self.accent_key.is_some())
    }

    /// Returns whether that makes a new hit.
    fn act(&mut self, action: Action, track: u8, step: u8) -> bool {
        let (Row { group, .. }, is_there) = (self.row(), step < self.length());
        let was_hit = self.sequence().hit(group, track, step);
        let is_hit = if action == Action::Toggle { !was_hit } else { action == Action::Set };
        if is_there {
            self.engine.sequence_mut().set_hit(group, track, step, is_hit);
        }
        is_there && is_hit && !was_hit
    }
}
