//! Asking the player for a value or a key.

use gizmo_ui::{Dial, Rom};

use super::Services;
use crate::board::Side;
use crate::output::Home;
use crate::pages::{Page, Question};
use crate::settings::{Range, Setting, Spec, Value};
use crate::sizes::EXTRAS;

/// What came with a choice: the value that was dialled, the note that was played, or a menu item's
/// [own number](crate::Item::answering).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer(pub(crate) i16);

impl Answer {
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

    /// Asks for a key. The answer is a [`Note`](midi_wire::Note).
    pub fn ask_note(&mut self, then: impl Into<u8>) {
        self.question.reply = then.into();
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

    pub(crate) fn ask_number(&mut self, spec: Rom<Spec>, value: i16, reply: u8) {
        let Spec { min, max, .. } = spec.get();
        self.question = Question::new(spec, Dial::new(min, max, value), reply);
        self.open(Page::Dial);
    }
}
