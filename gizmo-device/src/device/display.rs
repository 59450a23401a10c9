//! Draws the page on top, and the lights that every screen has.

use gizmo_ui::{Frame, Glyph, Table, table, text};

use super::{Device, boot};
use crate::context::Bypass;
use crate::menu::{Action, Item};
use crate::pages::{Page, Prompt};
use crate::settings::Style;
use crate::{Board, options};

/// SURE? in two halves. Five of the usual letters would touch, so three of these are narrower.
#[rustfmt::skip]
const SURE: Table<[u8; 2]> = table!([u8; 2] = [
    [0b1101_0101, 0b1001_1011],
    [0b1001_0101, 0b0101_0001],
    [0b1101_0101, 0b1001_1010],
    [0b0101_0101, 0b0101_0000],
    [0b1101_1101, 0b0101_1010],
]);

impl<B: Board> Device<B> {
    /// 0 to 15.
    pub(crate) fn brightness(&self) -> u8 {
        self.cx.settings.byte(options::BRIGHTNESS).wrapping_sub(1)
    }

    /// The picture at the time of the latest poll.
    #[inline(never)]
    pub(crate) fn draw(&self) -> Frame {
        let mut frame = Frame::new();
        if self.is_booting() {
            boot::draw(&mut frame);
            return frame;
        }
        match self.cx.prompt {
            Prompt::None => self.draw_page(&mut frame),
            Prompt::Notice(text) | Prompt::Erase(text) => self.cx.scroll_text(&mut frame, text),
            #[cfg(feature = "backup")]
            Prompt::Restore(text) => self.cx.scroll_text(&mut frame, text),
            Prompt::Sure | Prompt::Replace => draw_sure(&mut frame),
            Prompt::Wait => frame.word(text!("WAIT")),
        }
        self.draw_footer(&mut frame);
        frame
    }

    fn draw_page(&self, frame: &mut Frame) {
        match self.cx.pages.top() {
            Page::Menu(cursor, items) => {
                if let Some(item) = items.get().get(cursor.index()) {
                    self.cx.scroll_text(frame, self.label(item));
                }
            }
            #[cfg(feature = "effects")]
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
            Action::Click => (settings.get(options::CLICK) >= 0).into(),
            Action::App(code) => self.app.label(code, &self.cx),
            _ => 0,
        })
    }

    fn draw_dial(&self, frame: &mut Frame) {
        let (spec, value) = (self.cx.question.spec.get(), self.cx.question.dial.value());
        match (spec.style, spec.word_index(value).map(|index| spec.words.item(index))) {
            #[cfg(feature = "slots")]
            (Style::Slot, _) => crate::apps::slots::draw(frame, &spec, value as i8, &self.cx),
            (Style::NoteValue, _) => frame.glyph(8, Glyph::note_value(value as u8)),
            (Style::Names, Some(name)) => self.cx.scroll_text(frame, name),
            (_, Some(word)) => frame.word(word),
            (_, None) => frame.number(value),
        }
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
