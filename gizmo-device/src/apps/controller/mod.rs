//! The controller's menu, and which of its screens gets each event.

mod assignment;
mod hands;

use gizmo_clock::Instant;
use gizmo_ui::{Frame, Gesture, Text, text};

use self::assignment::{Interview, MIDDLE_BUTTON, RIGHT_BUTTON};
use self::hands::Hands;
use super::App;
use crate::context::Context;
use crate::menu::{Item, Items, menu};
use crate::pages::Screen;
use crate::settings::Key;
use crate::{Board, Side};

/// Codes below this are controls to be assigned.
const GO: u8 = 8;

const MENU: Items = menu![
    Item::app(text!("GO"), GO),
    Item::app(text!("L KNOB"), Side::Left as u8),
    Item::app(text!("R KNOB"), Side::Right as u8),
    Item::app(text!("M BUTTON"), MIDDLE_BUTTON),
    Item::app(text!("R BUTTON"), RIGHT_BUTTON),
];

/// A player at the keyboard is heard throughout, and bypass changes nothing.
const fn screen(id: u8) -> Screen {
    Screen::new(id).with(Screen::PASSES_NOTES | Screen::PASSES_CONTROLS | Screen::SENDS_IN_BYPASS)
}

const HANDS: Screen = screen(0);

#[derive(Debug)]
pub(crate) struct Controller {
    interview: Interview,
    hands: Hands,
}

impl App for Controller {
    const LABEL: Text = text!("CONTROLLER");
    const KEYS: &[Key] = assignment::KEYS;

    #[inline]
    fn new() -> Self {
        Self { interview: Interview::default(), hands: Hands::new() }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        cx.open_menu(MENU);
    }

    #[cfg(feature = "sim")]
    fn launch(&mut self, _: Option<u8>, cx: &mut Context<impl Board>) {
        self.chosen(GO, 0, cx);
    }

    #[cfg(feature = "sim")]
    fn is_busy(&self) -> bool {
        self.hands.sender.is_waiting()
    }

    fn configure(&mut self, cx: &mut Context<impl Board>) {
        if cx.screen.is_none() {
            self.hands.close(cx);
        }
        self.hands.configure(cx);
    }

    fn deadline(&self) -> Option<Instant> {
        self.hands.sender.deadline()
    }

    fn wake(&mut self, cx: &mut Context<impl Board>) {
        self.hands.sender.advance(cx.now, &mut cx.output);
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {
        let button = match gesture {
            Gesture::Middle | Gesture::LongMiddle => MIDDLE_BUTTON,
            Gesture::Select | Gesture::LongSelect => RIGHT_BUTTON,
            _ => return,
        };
        self.hands.press(button, cx);
    }

    fn turn(&mut self, _: Screen, side: Side, position: u16, cx: &mut Context<impl Board>) {
        self.hands.turn(side, position, cx);
    }

    fn chosen(&mut self, code: u8, value: i16, cx: &mut Context<impl Board>) {
        match code {
            ..GO => self.interview.begin(code, cx),
            Interview::ANSWERED => self.interview.answer(value, cx),
            _ => cx.open_screen(HANDS),
        }
    }

    #[cfg(feature = "sim")]
    fn describe(&self, _: Screen, _: &Context<impl Board>) -> alloc::string::String {
        self.hands.in_words()
    }

    fn draw(&self, _: Screen, frame: &mut Frame, _: &Context<impl Board>) {
        self.hands.draw(frame);
    }
}
