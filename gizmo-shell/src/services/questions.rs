//! Asking the player for a value or a key.

use core::ops::RangeInclusive;

use gizmo_ui::{Dial, Rom};

use super::{Services, Shortcut};
use crate::board::Side;
use crate::options;
use crate::output::Home;
use crate::pages::{Page, Prompt, Question};
use crate::settings::{Range, Setting, Spec, Value};
use crate::sizes::EXTRAS;

/// What came with a choice: the value that was dialled, the note that was played, or a menu item's
/// [own number](crate::Item::answering).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer(pub(crate) i16);

impl Answer {
    /// For an application that answers itself.
    #[inline(always)]
    pub fn of<T: Value<K>, K>(value: T) -> Self {
        Self(value.number())
    }

    /// It, as the type that was asked for.
    #[inline(always)]
    pub fn get<T: Value<K>, K>(self) -> T {
        T::from_number(self.0)
    }
}

/// # Questions
///
/// Select closes a question and gives `then` to [`App::chosen`](crate::App::chosen). Back only
/// closes it.
impl<H: Home> Services<H> {
    /// Lets the player dial a value, starting from `value`.
    #[inline(always)]
    pub fn ask<T: Value<K>, K>(&mut self, range: Range<T>, value: T, then: impl Into<u8>) {
        self.ask_number(range.0, value.number(), then.into());
    }

    /// The same for a value that is to be heard as it is dialled. On a Mega, `then` also
    /// comes with each move, and at Back with `value`. At those times the dial is still
    /// [open](Self::dialled).
    #[inline(always)]
    pub fn ask_live<T: Value<K>, K>(&mut self, range: Range<T>, value: T, then: impl Into<u8>) {
        self.ask(range, value, then);
        self.make_live();
    }

    #[inline(always)]
    fn make_live(&mut self) {
        self.extras.iter_mut().for_each(|extras| extras.live = Some(self.question.dial.value()));
    }

    /// Keeps the dial that has just been opened to a part of its range.
    #[inline(never)]
    pub fn narrow(&mut self, numbers: RangeInclusive<u8>) {
        let dial = &mut self.question.dial;
        *dial = Dial::new((*numbers.start()).into(), (*numbers.end()).into(), dial.value());
    }

    /// Asks SURE?, on a Mega.
    pub fn ask_if_sure(&mut self, then: impl Into<u8>) {
        self.question.reply = then.into();
        self.offer_prompt(Prompt::Confirm);
    }

    /// Turns the click off, or asks for its note.
    #[inline(always)]
    pub fn toggle_click(&mut self) {
        match self.get(options::CLICK) {
            Some(_) => self.keep(options::CLICK, None),
            None => self.ask_note(Question::NO_REPLY),
        }
    }

    /// Closes a live dial as it stands, because what it was about has gone.
    pub fn end_live_dial(&mut self) {
        if self.live().is_some() {
            self.close_page();
        }
    }

    #[inline(always)]
    pub(crate) fn live(&self) -> Option<i16> {
        self.extras.first()?.live
    }

    /// Asks for a key. The answer is a [`Note`](midi_wire::Note).
    #[inline(always)]
    pub fn ask_note(&mut self, then: impl Into<u8>) {
        self.ask_key(then.into());
    }

    fn ask_key(&mut self, reply: u8) {
        self.question.reply = reply;
        self.open(Page::AskNote);
    }

    /// Lets the player dial a setting, which takes effect meanwhile. Select saves it.
    #[inline(always)]
    pub fn edit<T>(&mut self, setting: Setting<T>) {
        self.edit_value(setting.spec(), Question::NO_REPLY);
    }

    /// The same, as a question.
    #[inline(always)]
    pub fn edit_then<T>(&mut self, setting: Setting<T>, then: impl Into<u8>) {
        self.edit_value(setting.spec(), then.into());
    }

    /// Lets the player dial a setting with the pot that is being turned.
    pub fn edit_with<T>(&mut self, side: Side, setting: Setting<T>) {
        self.edit(setting);
        self.question.right_pot_leads = side == Side::Right;
        self.extras.iter_mut().for_each(|extras| extras.shortcut = Some(Shortcut::Pot));
    }

    /// The same, but the dial closes by itself when left alone, and the value stays in force unsaved.
    pub fn adjust_with<T>(&mut self, side: Side, setting: Setting<T>) {
        self.edit_with(side, setting);
        self.question.is_fleeting = true;
    }

    /// What the dial stands at, while one is open.
    #[inline(always)]
    pub fn dialled(&self) -> Option<Answer> {
        matches!(self.pages.top(), Page::Dial).then(|| Answer(self.question.dial.value()))
    }

    pub(crate) fn edit_value(&mut self, spec: Rom<Spec>, reply: u8) {
        if EXTRAS && spec.get().is_set() {
            self.ask_number(spec, 0, reply);
            self.question.dial = Dial::new(0, spec.get().last(), 0);
            return;
        }
        let value = self.settings.value_of(spec);
        self.ask_number(spec, value, reply);
        self.question.original = Some(value);
    }

    #[inline(never)]
    pub(crate) fn ask_number(&mut self, spec: Rom<Spec>, value: i16, reply: u8) {
        let Spec { min, max, .. } = spec.get();
        self.question = Question::new(spec, Dial::new(min, max, value), reply);
        self.open(Page::Dial);
    }
}
