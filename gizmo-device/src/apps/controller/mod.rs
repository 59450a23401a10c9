//! The controller's menu, and which of its screens gets each event.

mod assignment;
mod hands;
mod modulation;
mod settings;

use gizmo_apps::Engine;
use gizmo_apps::Voice;
use gizmo_apps::control::{Envelope, RandomWalk, Shape};
use gizmo_clock::{Instant, Tick};
use gizmo_ui::{Frame, Gesture, Text, text};
use midi_wire::Message;

use self::assignment::{Interview, MIDDLE_BUTTON, RANDOM, RIGHT_BUTTON};
use self::hands::Hands;
use self::modulation::Modulation;
use super::App;
use crate::context::Context;
use crate::menu::{Item, Items, menu};
use crate::pages::Screen;
use crate::settings::Key;
use crate::{Board, EXTRAS, Side};

/// Lower codes are controls to be assigned.
const GO: u8 = 8;
const GO_WAVE: u8 = GO + 1;
const GO_RANDOM: u8 = GO + 2;
const CLEAR: u8 = 11;

const MENU: Items = menu![
    Item::app(text!("GO"), GO),
    Item::app(text!("L KNOB"), Side::Left as u8),
    Item::app(text!("R KNOB"), Side::Right as u8),
    Item::app(text!("M BUTTON"), MIDDLE_BUTTON),
    Item::app(text!("R BUTTON"), RIGHT_BUTTON),
    #[cfg(feature = "extras")]
    Item::submenu(text!("WAVE"), modulation::WAVE_MENU),
    #[cfg(feature = "extras")]
    Item::submenu(text!("RANDOM"), modulation::RANDOM_MENU),
];

/// A player at the keyboard is heard throughout, and bypass changes nothing.
const PLAYING: Screen =
    Screen::new(0).with(Screen::PASSES_NOTES | Screen::PASSES_CONTROLS | Screen::SENDS_IN_BYPASS);

#[derive(Debug)]
pub(crate) struct Controller {
    interview: Interview,
    hands: Hands,
    /// While there is one, the screen is its own and not that of the knobs and buttons.
    modulation: Option<Modulation>,
}

impl Controller {
    #[inline(always)]
    fn modulation(&self) -> Option<&Modulation> {
        self.modulation.as_ref().filter(|_| EXTRAS)
    }

    #[inline(always)]
    fn modulation_mut(&mut self) -> Option<&mut Modulation> {
        self.modulation.as_mut().filter(|_| EXTRAS)
    }

    fn modulate(&mut self, shape: Shape, cx: &mut Context<impl Board>) {
        self.modulation = Some(Modulation::new(shape));
        cx.open_screen(PLAYING);
    }
}

impl App for Controller {
    const LABEL: Text = text!("CONTROLLER");
    const KEYS: &[Key] = settings::KEYS;

    #[inline(always)]
    fn new() -> Self {
        Self { interview: Interview::default(), hands: Hands::new(), modulation: None }
    }

    fn open(&mut self, cx: &mut Context<impl Board>) {
        cx.open_menu(MENU);
    }

    #[cfg(feature = "sim")]
    fn launch(&mut self, _: Option<u8>, cx: &mut Context<impl Board>) {
        self.chosen(GO + cx.settings.byte(settings::LAUNCH), 0, cx);
    }

    #[cfg(feature = "sim")]
    fn is_busy(&self) -> bool {
        self.modulation().map_or(self.hands.sender.is_waiting(), Modulation::is_busy)
    }

    fn configure(&mut self, cx: &mut Context<impl Board>) {
        if EXTRAS && cx.screen.is_none() {
            self.modulation = None;
        }
        match self.modulation_mut() {
            Some(modulation) => modulation.configure(cx),
            None => self.hands.configure(cx),
        }
    }

    #[cfg_attr(feature = "extras", inline(never))]
    fn midi(&mut self, message: &Message, cx: &mut Context<impl Board>) {
        if let Some(modulation) = self.modulation_mut() {
            modulation.midi(message, cx);
        }
    }

    fn release_keys(&mut self, keys: Voice, cx: &mut Context<impl Board>) {
        if let Some(modulation) = self.modulation_mut() {
            modulation.release_keys(keys, cx);
        }
    }

    fn tick(&mut self, tick: Tick, cx: &mut Context<impl Board>) {
        if let Some(modulation) = self.modulation_mut() {
            modulation.tick(tick, cx);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        match self.modulation() {
            Some(modulation) => modulation.engine().deadline(),
            None => self.hands.sender.deadline(),
        }
    }

    fn wake(&mut self, cx: &mut Context<impl Board>) {
        match self.modulation_mut() {
            Some(modulation) => modulation.wake(cx),
            None => self.hands.wake(cx),
        }
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Context<impl Board>) {
        let button = match gesture {
            _ if self.modulation().is_some() => return,
            Gesture::Middle | Gesture::LongMiddle => MIDDLE_BUTTON,
            Gesture::Select | Gesture::LongSelect => RIGHT_BUTTON,
            _ => return,
        };
        self.hands.press(button, cx);
    }

    fn turn(&mut self, _: Screen, side: Side, position: u16, cx: &mut Context<impl Board>) {
        match self.modulation_mut() {
            Some(modulation) => modulation.turn(side, position, cx),
            None => self.hands.turn(side, position, cx),
        }
    }

    fn chosen(&mut self, code: u8, value: i16, cx: &mut Context<impl Board>) {
        match code {
            ..=RANDOM => self.interview.begin(code, cx),
            Interview::ANSWERED => {
                if let Some(assigned) = self.interview.answer(value, cx) {
                    self.hands.start_afresh(assigned);
                }
            }
            GO_WAVE if EXTRAS => self.modulate(Shape::Envelope(Envelope::default()), cx),
            GO_RANDOM if EXTRAS => {
                self.modulate(Shape::RandomWalk(RandomWalk::new(cx.random.next_u16())), cx);
            }
            CLEAR if EXTRAS => modulation::clear_envelope(cx),
            _ => cx.open_screen(PLAYING),
        }
    }

    #[cfg(feature = "sim")]
    fn describe(&self, _: Screen, _: &Context<impl Board>) -> alloc::string::String {
        self.modulation().map_or_else(|| self.hands.in_words(), Modulation::in_words)
    }

    fn draw(&self, _: Screen, frame: &mut Frame, _: &Context<impl Board>) {
        match self.modulation() {
            Some(modulation) => modulation.draw(frame),
            None => self.hands.draw(frame),
        }
    }
}
