//! The small screen in plain words.

use alloc::format;
use alloc::string::{String, ToString};

use super::Simulator;
use crate::app::Laptop;
use crate::catalog;
use crate::edition::Edition;
use crate::layout::Record;
use crate::menu::Own;
use crate::pages::{Manner, Page, Prompt};
use crate::services::Bypass;
use crate::settings::Style;

impl<E: Edition> Simulator<E> {
    /// What the display means now, in a line: a menu item's whole label, `tempo 120` for a setting
    /// that is being dialled, or an application's own account of its screen.
    pub fn describe(&self) -> String {
        let (device, cx) = (&self.device, &self.device.cx);
        match (cx.prompt, cx.pages.top()) {
            _ if device.is_booting() => "starting".into(),
            (Prompt::Notice(text) | Prompt::Erase(text) | Prompt::Restore(text), _) => {
                text.to_string()
            }
            (Prompt::Sure, _) => "SURE? Back leaves, Select stays".into(),
            (Prompt::Replace, _) => "SURE? Select replaces it, Back does not".into(),
            (Prompt::Wait, _) => "waiting for the memory".into(),
            (Prompt::Learn, _) => {
                "turn a knob for this setting; Select forgets the one that it has".into()
            }
            (_, Page::Menu(cursor, items)) => {
                let item = device.item(items, cursor.index());
                item.map(|item| device.label(item).to_string()).unwrap_or_default()
            }
            (_, Page::Screen(_)) if cx.output.is_full() => "FULL: notes were dropped".into(),
            (_, Page::Screen(screen)) => {
                let mut words = String::new();
                // Writing to a string never fails.
                _ = device.app.describe(screen, &mut words, cx);
                words
            }
            (_, Page::Dial) => self.describe_dial(),
            (_, Page::AskNote) => "play a note".into(),
        }
    }

    /// What the blinking beat light means, if it is blinking.
    pub fn describe_bypass(&self) -> Option<&'static str> {
        match self.device.cx.bypass {
            Bypass::Off => None,
            Bypass::Full => Some("bypass"),
            Bypass::PlayAlong => Some("playing along"),
        }
    }

    /// Whether the next note will be taken as the answer to a question.
    pub fn asks_for_note(&self) -> bool {
        self.device.cx.pages.top() == Page::AskNote
    }

    /// Whether an editor is open, which Back would leave only after asking SURE?.
    pub fn is_editing(&self) -> bool {
        self.device.cx.pages.screen().is_some_and(|screen| screen.has(Manner::GUARDED))
    }

    fn describe_dial(&self) -> String {
        let cx = &self.device.cx;
        let (spec, value) = (cx.question.spec.get(), cx.question.dial.value());
        if spec.style == Style::Slot {
            let Ok(slot) = u8::try_from(value) else { return "new".into() };
            let verb = match cx.question.first_record {
                None if cx.question.reply == Own::Free as u8 => "free",
                None => "load",
                Some(_) => "save to",
            };
            let content = self.device.content(Record::Slot(slot).number()).name();
            return format!("{verb} slot {slot}: {content}").to_lowercase();
        }
        if spec.style == Style::Scene {
            let verb = if cx.question.reply == Own::Save as u8 { "save" } else { "recall" };
            let state = if cx.slots().find(value as u8).is_ok() { "" } else { ": empty" };
            return format!("{verb} scene {value}{state}");
        }
        let key = catalog::key_of::<E>(cx.question.spec);
        if let Some(key) = key.filter(|_| spec.is_set()) {
            let member = spec.words.item(value as u8).to_string().to_lowercase();
            let verb = if cx.settings.value_of(cx.question.spec) >> value & 1 != 0 {
                "removes"
            } else {
                "adds"
            };
            return format!(
                "{} {}; Select {verb} {member}",
                key.name(),
                key.value_in(&cx.settings)
            );
        }
        if let Some(key) = key.filter(|_| cx.question.original.is_some()) {
            return format!("{} {}", key.name(), key.value_in(&cx.settings));
        }
        spec.word_index(value).map_or(value.to_string(), |index| spec.words.item(index).to_string())
    }
}
