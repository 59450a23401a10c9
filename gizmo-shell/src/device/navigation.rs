//! What the controls do on each kind of page.

use gizmo_clock::{TapTempo, Tempo};
use gizmo_ui::Gesture;
use midi_wire::status;

use super::Device;
use crate::app::App;
use crate::board::{Board, Side};
use crate::edition::{Edition, Running};
use crate::menu::{Action, Menu};
use crate::options;
use crate::pages::{Manner, Page, Prompt, Question};
use crate::services::Answer;
use crate::sizes::{EXTRAS, NICETIES};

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
                }
                cx.close_page();
            }
            (Page::Screen(screen), _) => self.app.gesture(screen, gesture, cx),
            (Page::Menu(cursor, items), _) => self.menu_gesture(items, cursor.index(), gesture),
            (Page::Dial, Gesture::Middle) => self.step_dial(),
            (Page::Dial, Gesture::Select) => {
                let value = cx.question.dial.value() as u8;
                match cx.question.first_record {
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
            self.app.chosen(reply, Answer(dial.value()), cx);
        }
    }

    pub(super) fn shows_fleeting_dial(&self) -> bool {
        NICETIES && self.cx.question.is_fleeting && self.cx.pages.top() == Page::Dial
    }

    pub(super) fn page_turn(&mut self, side: Side, position: u16) {
        let cx = &mut self.cx;
        if let Page::Screen(screen) = cx.pages.top() {
            // If this opens a dial, the same turn goes on to work it.
            self.app.turn(screen, side, position, cx);
        }
        match cx.pages.top() {
            Page::Menu(old, items) if side == Side::Left => {
                let Some(cursor) = cx.pages.cursor_mut() else { return };
                cursor.turn(position, items.get().len());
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
                if question.dial.value() != old || self.shows_fleeting_dial() {
                    self.dial_moved();
                }
            }
            _ => {}
        }
    }

    fn menu_gesture(&mut self, items: Menu, index: u8, gesture: Gesture) {
        let cx = &mut self.cx;
        match gesture {
            Gesture::Middle => {
                if let Some(cursor) = cx.pages.cursor_mut() {
                    cursor.step(items.get().len());
                }
                cx.restart_scrolling();
            }
            Gesture::Select => {
                if let Some(item) = items.get().get(index) {
                    self.act(item.action);
                }
            }
            Gesture::LongMiddle | Gesture::LongSelect if EXTRAS && items == options::MENU => {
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
            Action::Click if cx.get(options::CLICK).is_some() => cx.keep(options::CLICK, None),
            Action::Click => cx.ask_note(Question::NO_REPLY),
            Action::Launch(place) => {
                cx.set_own_slot(None);
                self.app.start(place, cx);
            }
            Action::Choice { code, answer } => self.app.chosen(code, Answer(answer.into()), cx),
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
        }
        cx.restart_scrolling();
    }
}
