//! The slot chooser, which the sequencer and the recorder share.

use gizmo_apps::recorder::Recording;
use gizmo_apps::sequencer::Layout;
use gizmo_ui::{Dial, Frame, Glyph, Rom, Text, text};

use crate::context::Context;
use crate::memory::{FIRST_SLOT, OPTIONS, Summary};
use crate::settings::{Spec, Style};
use crate::{Board, EepromSize};

/// The choice before the first slot: a new sequence or recording.
pub(crate) const NONE: i16 = -1;

/// What a slot holds. The value is its letter on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Content {
    Empty = b' ',
    Sequence = b'S',
    Recording = b'R',
    Damaged = b'X',
    /// Something of a later version's.
    Unknown = b'?',
}

impl Content {
    #[inline(never)]
    pub fn of(summary: Summary) -> Self {
        match summary {
            Summary::EMPTY => Self::Empty,
            Summary::DAMAGED => Self::Damaged,
            Summary(first) if Recording::is_first_byte(first) => Self::Recording,
            Summary(first) if Layout::from_first_byte(first).is_some() => Self::Sequence,
            _ => Self::Unknown,
        }
    }

    /// It in words, to follow "the slot is".
    #[cfg(feature = "sim")]
    pub const fn words(self) -> Text {
        match self {
            Self::Empty => text!("EMPTY"),
            Self::Sequence => text!("A SEQUENCE"),
            Self::Recording => text!("A RECORDING"),
            Self::Damaged => DAMAGED,
            Self::Unknown => text!("OF AN UNKNOWN KIND"),
        }
    }
}

const DAMAGED: Text = text!("DAMAGED");

/// A chooser to load from, for the application whose content has this letter.
pub(crate) const fn loading(letter: Text) -> Spec {
    Spec::range(NONE, EepromSize::Mega.slots() as i16 - 1).shown(Style::Slot, letter)
}

/// A chooser to save to, likewise.
pub(crate) const fn saving(letter: Text) -> Spec {
    Spec::range(0, EepromSize::Mega.slots() as i16 - 1).shown(Style::Slot, letter)
}

/// The record of a slot.
pub(crate) const fn record(slot: u8) -> u8 {
    FIRST_SLOT.saturating_add(slot)
}

/// Opens a chooser to save to.
pub(crate) fn ask_where_to_save(chooser: Rom<Spec>, reply: u8, cx: &mut Context<impl Board>) {
    cx.ask_where_to_save(chooser, FIRST_SLOT, cx.slot_count(), reply);
}

/// Saves the document to a slot, which from now on is its own.
pub(crate) fn save(slot: u8, cx: &mut Context<impl Board>) {
    cx.memory.own_record = record(slot);
    cx.save_in_background(record(slot));
}

/// Makes the slot that has just been loaded the document's own.
pub(crate) fn adopt(cx: &mut Context<impl Board>) {
    cx.memory.own_record = cx.memory.reported();
}

/// Leaves the document with no slot that it may replace without asking.
pub(crate) fn disown(cx: &mut Context<impl Board>) {
    cx.memory.own_record = OPTIONS;
}

/// Opens a chooser to load from, at slot 0.
#[inline(never)]
pub(crate) fn ask(chooser: Rom<Spec>, reply: u8, cx: &mut Context<impl Board>) {
    cx.ask(chooser, 0, reply);
    cx.question.dial = Dial::new(chooser.get().min, i16::from(cx.slot_count()) - 1, 0);
}

/// Says that a slot is damaged, and asks for another.
pub(crate) fn ask_again(chooser: Rom<Spec>, reply: u8, cx: &mut Context<impl Board>) {
    ask(chooser, reply, cx);
    cx.notify(DAMAGED);
}

pub(crate) fn draw(frame: &mut Frame, chooser: &Spec, slot: i8, cx: &Context<impl Board>) {
    if slot < 0 {
        return frame.word(text!("----"));
    }
    frame.glyph(0, Glyph::ascii(if chooser.min == NONE { b'L' } else { b'S' }));
    let letter = Glyph::ascii(Content::of(cx.memory.summary(record(slot as u8))) as u8);
    if cx.blink() || chooser.words.glyphs().next() == Some(letter) {
        frame.glyph(4, letter);
    }
    frame.glyph(13, Glyph::digit(slot as u8));
}

#[cfg(feature = "sim")]
pub(crate) fn describe(
    chooser: &Spec,
    slot: i16,
    cx: &Context<impl Board>,
) -> alloc::string::String {
    if slot == NONE {
        return "new".into();
    }
    let verb = if chooser.min == NONE { "load" } else { "save to" };
    let content = Content::of(cx.memory.summary(record(slot as u8))).words();
    alloc::format!("{verb} slot {slot}: {content}").to_lowercase()
}
