//! Draws the page on top, and the lights that every screen has.

use gizmo_clock::NoteSpeed;
use gizmo_ui::{Frame, Glyph, Table, table, text};

use super::{Device, boot};
use crate::app::App;
use crate::board::Board;
use crate::edition::Edition;
use crate::layout::Record;
use crate::menu::{Action, Item, Own};
use crate::options;
use crate::pages::{Page, Prompt};
use crate::scene;
use crate::services::{Answer, Bypass};
use crate::settings::{NONE, Style};
use crate::sizes::EXTRAS;

/// SURE? in two halves. Five of the usual letters would touch, so three of these are narrower.
#[rustfmt::skip]
const SURE: Table<[u8; 2]> = table!([u8; 2] = [
    [0b1101_0101, 0b1001_1011],
    [0b1001_0101, 0b0101_0001],
    [0b1101_0101, 0b1001_1010],
    [0b0101_0101, 0b0101_0000],
    [0b1101_1101, 0b0101_1010],
]);

impl<B: Board, E: Edition> Device<B, E> {
    /// 0 to 15.
    pub(crate) fn brightness(&self) -> u8 {
        self.cx.settings.get(options::BRIGHTNESS).wrapping_sub(1)
    }

    /// Draws the picture at the time of the latest poll.
    #[inline(never)]
    pub(crate) fn draw(&self, frame: &mut Frame) {
        if self.is_booting() {
            return boot::draw(frame);
        }
        match self.cx.prompt {
            Prompt::None => self.draw_page(frame),
            Prompt::Notice(text) | Prompt::Erase(text) | Prompt::Restore(text) => {
                self.cx.scroll_text(frame, text)
            }
            Prompt::Sure | Prompt::Replace | Prompt::Confirm => draw_sure(frame),
            Prompt::Learn if EXTRAS => self.cx.scroll_text(frame, text!("TURN A KNOB")),
            Prompt::Wait | Prompt::Learn => frame.word(text!("WAIT")),
        }
        self.draw_footer(frame);
    }

    fn draw_page(&self, frame: &mut Frame) {
        match self.cx.pages.top() {
            Page::Menu(cursor, items) => {
                if let Some(item) = self.item(items, cursor.index()) {
                    self.cx.scroll_text(frame, self.label(item));
                }
            }
            Page::Screen(_) if self.cx.output.is_full() => frame.word(text!("FULL")),
            Page::Screen(screen) => self.app.draw(screen, frame, &self.cx),
            Page::Dial => self.draw_dial(frame),
            Page::AskNote => frame.word(text!("NOTE")),
        }
    }

    pub(crate) fn label(&self, item: Item) -> gizmo_ui::Text {
        let settings = &self.cx.settings;
        item.label.item(match item.action {
            Action::Cycle(spec) => settings.value_of(spec) as u8,
            Action::Click => settings.get(options::CLICK).is_some().into(),
            Action::Choice { code, answer } => {
                return self.app.label(code, Answer(answer.into()), item.label, &self.cx);
            }
            _ => 0,
        })
    }

    fn draw_dial(&self, frame: &mut Frame) {
        let (spec, value) = (self.cx.question.spec.get(), self.cx.question.dial.value());
        match (spec.style, spec.word_index(value).map(|index| spec.words.item(index))) {
            (Style::Slot, _) => self.draw_slot(frame, value as i8),
            (Style::Scene, _) if EXTRAS => self.draw_scene(frame, value as u8),
            (Style::Set, Some(name)) if EXTRAS => {
                self.cx.scroll_text(frame, name);
                let is_member = self.cx.settings.value_of(self.cx.question.spec) >> value & 1 != 0;
                frame.bar(0, 6, Frame::WIDTH, if is_member { Frame::WIDTH } else { 0 });
            }
            (Style::NoteValue, _) if EXTRAS && value >= NoteSpeed::COUNT.into() => {
                frame.word(text!("1/8.|1/4T").item(value as u8 - NoteSpeed::COUNT));
            }
            (Style::NoteValue, _) => frame.glyph(8, Glyph::note_value(value as u8)),
            (Style::Names, Some(name)) => self.cx.scroll_text(frame, name),
            (Style::Channels, Some(name)) if EXTRAS && name.glyphs().count() > 4 => {
                self.cx.scroll_text(frame, name)
            }
            (_, Some(word)) => frame.word(word),
            (_, None) => frame.number(value),
        }
    }

    fn draw_slot(&self, frame: &mut Frame, slot: i8) {
        let Ok(slot) = u8::try_from(slot) else { return frame.word(NONE) };
        let (question, content) = (&self.cx.question, self.content(Record::Slot(slot).number()));
        let verb = match question.first_record {
            None if EXTRAS && question.reply == Own::Free as u8 => b'F',
            None => b'L',
            Some(_) => b'S',
        };
        frame.glyph(0, Glyph::ascii(verb));
        if self.cx.blink() || content == question.own {
            frame.glyph(4, Glyph::ascii(content.letter));
        }
        frame.glyph(13, Glyph::digit(slot));
    }

    fn draw_scene(&self, frame: &mut Frame, number: u8) {
        frame.glyph(
            0,
            Glyph::ascii(if self.cx.question.reply == Own::Save as u8 { b'S' } else { b'R' }),
        );
        if self.cx.slots().find(number).is_ok() {
            frame.glyph(4, Glyph::ascii(scene::CONTENT.letter));
        }
        frame.glyph(13, Glyph::digit(number));
    }

    fn draw_footer(&self, frame: &mut Frame) {
        let (cx, running) = (&self.cx, self.cx.clock.is_running());
        let bypassed = cx.bypass != Bypass::Off;
        frame.set(8, 7, !bypassed && running && cx.clock.is_odd_step());
        frame.bar(9, 7, 6, cx.pages.root_index() + 1);
        frame.set(15, 7, if bypassed { cx.blink() } else { running && self.beat_light });
    }
}

fn draw_sure(frame: &mut Frame) {
    for y in 0..SURE.len() {
        let [left, right] = SURE.get(y).unwrap_or_default();
        frame.row(0, y, left);
        frame.row(8, y, right);
    }
}
