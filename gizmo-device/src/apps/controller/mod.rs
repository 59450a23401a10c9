//! The controller's menu, and which of its screens gets each event.

mod assignment;
mod hands;
mod modulation;
mod settings;

use gizmo_apps::control::{Envelope, RandomWalk, Shape};
use gizmo_shell::prelude::*;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use self::assignment::{Control, Interview};
use self::hands::Hands;
use self::modulation::Modulation;
use self::settings::Go;
use crate::sizes::EXTRAS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    /// With a [`Go`].
    Go,
    /// With a [`Control`].
    Assign,
    Answered,
    Clear,
}

const fn go(screen: Go) -> Item {
    choice!("GO" => Choice::Go).answering(screen as u8)
}

const fn assign(label: Text, control: Control) -> Item {
    choice!(label => Choice::Assign).answering(control as u8)
}

const MENU: Menu = menu![
    go(Go::Hands),
    assign(text!("L KNOB"), Control::LeftKnob),
    assign(text!("R KNOB"), Control::RightKnob),
    assign(text!("M BUTTON"), Control::MiddleButton),
    assign(text!("R BUTTON"), Control::RightButton),
    Item::submenu(text!("WAVE"), modulation::WAVE_MENU).only_if(EXTRAS),
    Item::submenu(text!("RANDOM"), modulation::RANDOM_MENU).only_if(EXTRAS),
    Item::cycle(settings::MIDDLE_HOLDS).only_if(EXTRAS),
    Item::cycle(settings::SELECT_HOLDS).only_if(EXTRAS),
];

/// A player at the keyboard is heard throughout, and bypass changes nothing.
const PLAYING: Screen = Screen::new(0)
    .with(Manner::PASSES_NOTES)
    .with(Manner::PASSES_CONTROLS)
    .with(Manner::SENDS_IN_BYPASS);

/// The knobs and buttons as a MIDI controller, with an envelope and an LFO.
#[derive(Debug)]
pub struct Controller {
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

    fn go(&mut self, screen: Go, cx: &mut Services<impl Home>) {
        match screen {
            Go::Wave if EXTRAS => self.modulate(Shape::Envelope(Envelope::default())),
            Go::Random if EXTRAS => self.modulate(Shape::RandomWalk(RandomWalk::new(cx.seed()))),
            _ => {}
        }
        cx.open_screen(PLAYING);
    }

    fn modulate(&mut self, shape: Shape) {
        self.modulation = Some(Modulation::new(shape));
    }
}

impl App for Controller {
    const LABEL: Text = text!("CONTROLLER");
    type Choice = Choice;

    #[inline(always)]
    fn new() -> Self {
        Self { interview: Interview::default(), hands: Hands::new(), modulation: None }
    }

    fn open(&mut self, cx: &mut Services<impl Home>) {
        cx.open_menu(MENU);
    }

    fn launch(&mut self, _: Option<u8>, cx: &mut Services<impl Home>) {
        self.go(cx.get(settings::LAUNCH), cx);
    }

    fn configure(&mut self, cx: &mut Services<impl Home>) {
        if EXTRAS && cx.screen().is_none() {
            self.modulation = None;
        }
        match self.modulation_mut() {
            Some(modulation) => modulation.configure(cx),
            None => self.hands.configure(cx),
        }
    }

    #[inline(never)]
    fn midi(&mut self, message: &Message, cx: &mut Services<impl Home>) {
        if let Some(modulation) = self.modulation_mut() {
            modulation.midi(message, cx);
        }
    }

    fn release_keys(&mut self, keys: Voice, cx: &mut Services<impl Home>) {
        if let Some(modulation) = self.modulation_mut() {
            modulation.release_keys(keys, cx);
        }
    }

    fn tick(&mut self, tick: Tick, cx: &mut Services<impl Home>) {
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

    fn wake(&mut self, cx: &mut Services<impl Home>) {
        match self.modulation_mut() {
            Some(modulation) => modulation.wake(cx),
            None => self.hands.wake(cx),
        }
    }

    fn gesture(&mut self, _: Screen, gesture: Gesture, cx: &mut Services<impl Home>) {
        let button = match gesture {
            _ if self.modulation().is_some() => return,
            Gesture::Middle | Gesture::LongMiddle => Control::MiddleButton,
            Gesture::Select | Gesture::LongSelect => Control::RightButton,
            _ => return,
        };
        if !Hands::is_momentary(button, cx) {
            self.hands.press(button, cx);
        }
    }

    fn buttons(&mut self, cx: &mut Services<impl Home>) {
        if self.modulation().is_none() {
            self.hands.follow_buttons(cx);
        }
    }

    fn turn(&mut self, _: Screen, side: Side, position: u16, cx: &mut Services<impl Home>) {
        match self.modulation_mut() {
            Some(modulation) => modulation.turn(side, position, cx),
            None => self.hands.turn(side, position, cx),
        }
    }

    fn chosen(&mut self, choice: Choice, answer: Answer, cx: &mut Services<impl Home>) {
        match choice {
            Choice::Go => self.go(answer.get(), cx),
            Choice::Assign => self.interview.begin(answer.get(), cx),
            Choice::Answered => {
                if let Some(assigned) = self.interview.answer(answer.get(), cx) {
                    self.hands.start_afresh(assigned);
                }
            }
            Choice::Clear if EXTRAS => modulation::clear_envelope(cx),
            Choice::Clear => {}
        }
    }

    fn draw(&self, _: Screen, frame: &mut Frame, _: &Services<impl Home>) {
        match self.modulation() {
            Some(modulation) => modulation.draw(frame),
            None => self.hands.draw(frame),
        }
    }
}

impl Laptop for Controller {
    const NAME: &str = "controller";
    const KEYS: &[Key] = settings::KEYS;

    fn is_busy(&self) -> bool {
        self.modulation().map_or(self.hands.sender.is_waiting(), Modulation::is_busy)
    }

    fn describe(&self, _: Screen, words: &mut dyn Write, _: &Services<impl Home>) -> fmt::Result {
        match self.modulation() {
            Some(modulation) => modulation.in_words(words),
            None => self.hands.in_words(words),
        }
    }
}
