//! What the controls do on each kind of page.

use gizmo_clock::{TapTempo, Tempo};
use gizmo_ui::Gesture;
use midi_wire::status;

use super::Device;
use crate::app::App;
use crate::board::{Board, Side};
use crate::edition::{Edition, Running};
use crate::menu::{Action, Item, Menu};
use crate::options;
use crate::pages::{Manner, Page, Prompt, Question};
use crate::services::Answer;
use crate::sizes::EXTRAS;

impl<B: Board, E: Edition> Device<B, E> {
    pub(super) fn page_gesture(&mut self, gesture: Gesture) {
        let cx = &mut self.cx;
        match (cx.pages.top(), gesture) {
            (Page::Screen(screen), Gesture::Back) if screen.has(Manner::GUARDED) => {
                cx.show_prompt(Prompt::Sure);
            }
            (page, Gesture::Back) => {
                if let (Page::Dial, Some(original)) = (page, cx.question.original) {
                    cx.set_value(cx.question.spec, original);
                } else if let Some(original) = cx.live() {
                    self.app.chosen(cx.question.reply, Answer(original), cx);
                }
                cx.close_page();
            }
            (Page::Screen(screen), _) => self.app.gesture(screen, gesture, cx),
            (Page::Menu(cursor, items), _) => self.menu_gesture(items, cursor.index(), gesture),
            (Page::Dial, Gesture::Middle) => self.step_dial(),
            (Page::Dial, Gesture::LongMiddle) if EXTRAS && cx.question.original.is_some() => {
                self.begin_learning()
            }
            (Page::Dial, Gesture::Select) if EXTRAS && cx.question.spec.get().is_set() => {
                let (spec, member) = (cx.question.spec, 1 << cx.question.dial.value());
                cx.keep_value(spec, cx.settings.value_of(spec) ^ member);
            }
            (Page::Dial, Gesture::Select) => {
                let destroys = EXTRAS && self.own_answer_destroys();
                let cx = &mut self.cx;
                let value = cx.question.dial.value() as u8;
                match cx.question.first_record {
                    _ if destroys => cx.prompt = Prompt::Replace,
                    Some(first) if !cx.memory.is_safe(first.get() + value) => {
                        cx.prompt = Prompt::Replace;
                    }
                    _ => self.answer_dial(),
                }
            }
            _ => {}
        }
        if !matches!(self.cx.pages.top(), Page::Dial) {
            self.taps = TapTempo::new();
        }
    }

    pub(super) fn answer_dial(&mut self) {
        let cx = &mut self.cx;
        let Question { spec, dial, original, reply, .. } = cx.question;
        if original.is_some() {
            cx.keep_value(spec, dial.value());
        }
        cx.close_page();
        if reply != Question::NO_REPLY {
            self.choose(reply, Answer(dial.value()));
        }
    }

    #[inline(always)]
    pub(super) fn choose(&mut self, code: u8, answer: Answer) {
        match code.try_into() {
            Ok(own) if EXTRAS => self.choose_own(own, answer.get()),
            _ => self.app.chosen(code, answer, &mut self.cx),
        }
    }

    /// A bit for each item of the menu on top that the application does not offer now.
    pub(super) fn items_to_hide(&self) -> u32 {
        let Page::Menu(_, items) = self.cx.pages.top() else { return 0 };
        let is_hidden = |item: Item| match item.action {
            Action::Choice { code, answer } => {
                !self.app.offers(code, Answer(answer.into()), &self.cx)
            }
            _ => false,
        };
        let places = items.get().iter().zip(0..u32::BITS);
        places
            .filter(|&(item, _)| is_hidden(item))
            .fold(0, |hidden, (_, place)| hidden | 1 << place)
    }

    #[inline(always)]
    fn hidden_count(&self) -> u8 {
        self.extras.first().map_or(0, |extras| extras.hidden_items.count_ones() as u8)
    }

    /// An item of the menu on top, counting only those that it has now.
    #[inline(always)]
    pub(crate) fn item(&self, items: Menu, mut index: u8) -> Option<Item> {
        if let Some(extras) = self.extras.first() {
            index = index.min(items.get().len().saturating_sub(self.hidden_count() + 1));
            let (mut hidden, mut place) = (extras.hidden_items, 0);
            while hidden != 0 && place <= index {
                (index, hidden, place) = (index + (hidden & 1) as u8, hidden >> 1, place + 1);
            }
        }
        items.get().get(index)
    }

    /// The opposite of Middle, in a menu or on a dial.
    pub(super) fn step_back(&mut self) {
        let hidden = self.hidden_count();
        if let Page::Menu(_, items) = self.cx.pages.top()
            && let Some(cursor) = self.cx.pages.cursor_mut()
        {
            cursor.step_back(items.get().len() - hidden);
            self.cx.restart_scrolling();
        } else if self.cx.pages.top() == Page::Dial {
            self.cx.question.dial.step_back();
            self.dial_moved();
        }
    }

    pub(super) fn page_turn(&mut self, side: Side, position: u16) {
        let cx = &mut self.cx;
        if let Page::Screen(screen) = cx.pages.top() {
            // If this opens a dial, the same turn goes on to work it.
            self.app.turn(screen, side, position, cx);
        } else if EXTRAS && side == Side::Right && cx.pages.is_at_root() && cx.is_turned(side) {
            cx.adjust_with(side, options::ROUTE);
        }
        match cx.pages.top() {
            Page::Menu(old, items) if side == Side::Left => {
                let (hidden, cx) = (self.hidden_count(), &mut self.cx);
                let Some(cursor) = cx.pages.cursor_mut() else { return };
                cursor.turn(position, items.get().len() - hidden);
                if *cursor != old {
                    cx.restart_scrolling();
                }
            }
            Page::Dial => {
                let (old, question) = (cx.question.dial.value(), &mut cx.question);
                if side == Side::Left || question.right_pot_leads {
                    question.dial.turn_coarse(position);
                } else {
                    question.dial.turn_fine(position);
                }
                if question.dial.value() != old || self.seconds_to_return() != 0 {
                    self.dial_moved();
                }
            }
            _ => {}
        }
    }

    fn menu_gesture(&mut self, items: Menu, index: u8, gesture: Gesture) {
        let (hidden, cx) = (self.hidden_count(), &mut self.cx);
        match gesture {
            _ if EXTRAS && gesture == Gesture::LongMiddleSelect => self.cue(None),
            Gesture::Middle => {
                if let Some(cursor) = cx.pages.cursor_mut() {
                    cursor.step(items.get().len() - hidden);
                }
                cx.restart_scrolling();
            }
            Gesture::Select => {
                if let Some(item) = self.item(items, index) {
                    self.act(item.action);
                }
            }
            Gesture::LongMiddle | Gesture::LongSelect
                if EXTRAS && (items == options::MENU || cx.pages.is_at_root()) =>
            {
                cx.transport(match gesture {
                    _ if cx.clock.is_running() => status::STOP,
                    Gesture::LongMiddle => status::START,
                    _ => status::CONTINUE,
                });
            }
            _ => {}
        }
    }

    pub(crate) fn act(&mut self, action: Action) {
        let cx = &mut self.cx;
        cx.restart_scrolling();
        match action {
            Action::Nothing | Action::LeftOut => {}
            Action::Submenu(items) => cx.open_menu(items),
            Action::Dial(spec) => cx.edit_value(spec, Question::NO_REPLY),
            Action::Cycle(spec) => cx.cycle_value(spec),
            Action::Click => cx.toggle_click(),
            Action::Launch(place) => {
                cx.set_own_slot(None);
                self.app.start(place, cx);
            }
            Action::Choice { code, answer } => self.choose(code, Answer(answer.into())),
        }
    }

    /// Middle steps a dial, except that it taps the tempo.
    fn step_dial(&mut self) {
        let question = &mut self.cx.question;
        if question.spec == options::TEMPO.spec() {
            let tempo = Tempo::saturating(question.dial.value() as u16);
            question.dial.set(self.taps.tap(self.cx.now, tempo).bpm() as i16);
        } else {
            question.dial.step();
        }
        self.dial_moved();
    }

    fn dial_moved(&mut self) {
        let cx = &mut self.cx;
        if cx.question.original.is_some() {
            cx.set_value(cx.question.spec, cx.question.dial.value());
        } else if cx.live().is_some() {
            self.app.chosen(cx.question.reply, Answer(cx.question.dial.value()), cx);
        }
        cx.restart_scrolling();
    }
}
