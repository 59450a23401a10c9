//! The Go screen, where the knobs and buttons send.

use gizmo_apps::control::Sender;
use gizmo_shell::prelude::*;
use gizmo_ui::{Button, Pot};
use midi_wire::U14;

use super::assignment::{self, Control, FIRST_VALUE_PART, NUMBER_PART};
use super::settings::{Kind, MIDDLE_HOLDS, NO_VALUE, SELECT_HOLDS, STEP};
use crate::sizes::EXTRAS;

/// The two knobs and the two buttons.
const HANDS: u8 = 4;
/// That of a note that has been given none.
const USUAL_VELOCITY: U7 = U7::masked(100);

/// What the screen shows. The first three are words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shown {
    Nothing,
    Decrement,
    Increment,
    HighHalf,
    Bend,
    Voltage,
}

#[derive(Debug)]
pub(super) struct Hands {
    shown: Shown,
    value: U14,
    /// For each button, whether its second value is next.
    pressed: [bool; 2],
    /// For each, whether it is down and has something to send as it comes up.
    held: [[bool; 2]; EXTRAS as usize],
    pub sender: Sender<{ HANDS as usize }>,
}

impl Hands {
    #[inline(always)]
    pub fn new() -> Self {
        let sender = Sender::new(None);
        Self {
            shown: Shown::Nothing,
            value: U14::MIN,
            pressed: [false; 2],
            held: Default::default(),
            sender,
        }
    }

    pub fn configure(&mut self, cx: &mut Services<impl Home>) {
        self.sender.set_channel(cx.out_channel());
        for number in 0..HANDS {
            let control = number.try_into().unwrap_or_default();
            self.sender.assign(number, &assignment::target(cx.settings(), control));
        }
        if EXTRAS && cx.screen().is_none() {
            cx.despite_bypass(|cx| self.follow_buttons(cx));
        }
        // Back may follow a turn before its last value has gone, in bypass too.
        cx.despite_bypass(|cx| self.wake(cx));
        if cx.screen().is_none() {
            cx.out().release(Voice::ALL_PEDALS);
            self.shown = Shown::Nothing;
        }
    }

    #[inline(never)]
    pub fn wake(&mut self, cx: &mut Services<impl Home>) {
        self.sender.advance(cx.now(), cx.out());
    }

    #[inline(never)]
    pub fn turn(&mut self, side: Side, position: u16, cx: &mut Services<impl Home>) {
        let kind = assignment::kind(cx.settings(), Control::knob(side));
        let is_full_bend = EXTRAS && kind == Kind::Bend && position == Pot::MAX;
        let value = if is_full_bend { U14::MAX } else { U14::masked(position << 4) };
        self.sender.turn(side as u8, value);
        self.send(kind, value, cx);
    }

    #[inline(never)]
    pub fn press(&mut self, button: Control, cx: &mut Services<impl Home>) {
        let pressed = &mut self.pressed[usize::from(button != Control::MiddleButton)];
        let setting =
            assignment::read(cx.settings(), button, FIRST_VALUE_PART + u8::from(*pressed));
        *pressed ^= true;
        let kind = assignment::kind(cx.settings(), button);
        let value = match setting {
            NO_VALUE => return,
            _ if EXTRAS && kind == Kind::Bend => U14::masked((setting - U14::MIN.signed()) as u16),
            0..STEP => U14::from_halves(U7::masked(setting as u8), U7::MIN),
            STEP if matches!(kind, Kind::Nrpn | Kind::Rpn) => return self.step(button, cx),
            _ => return,
        };
        self.sender.press(button.into(), value);
        self.send(kind, value, cx);
    }

    /// Whether a button acts as it goes down and comes up, and not on its gesture.
    pub fn is_momentary(button: Control, cx: &Services<impl Home>) -> bool {
        let holds = if button == Control::MiddleButton { MIDDLE_HOLDS } else { SELECT_HOLDS };
        EXTRAS && (cx.get(holds) || assignment::kind(cx.settings(), button) == Kind::Note)
    }

    pub fn follow_buttons(&mut self, cx: &mut Services<impl Home>) {
        let buttons =
            [(Button::Middle, Control::MiddleButton), (Button::Select, Control::RightButton)];
        for (index, (button, control)) in buttons.into_iter().enumerate() {
            let is_down =
                cx.is_down(button) && cx.screen_is_in_front() && Self::is_momentary(control, cx);
            if self
                .held
                .first_mut()
                .is_none_or(|held| core::mem::replace(&mut held[index], is_down) == is_down)
            {
                continue;
            }
            cx.out().release(Voice::own(0, control.into()));
            if assignment::kind(cx.settings(), control) != Kind::Note {
                self.pressed[index] = !is_down;
                self.press(control, cx);
            } else if is_down {
                self.strike(control, cx);
            }
        }
    }

    fn strike(&mut self, button: Control, cx: &mut Services<impl Home>) {
        let [key, velocity] = [NUMBER_PART, FIRST_VALUE_PART]
            .map(|part| assignment::read(cx.settings(), button, part));
        let velocity = if velocity > 0 { U7::saturating(velocity as u16) } else { USUAL_VELOCITY };
        if let (Some(channel), 0..=127) = (cx.out_channel(), key) {
            cx.out().play(Voice::own(0, button.into()), channel, Note::masked(key as u8), velocity);
            (self.shown, self.value) =
                (Shown::HighHalf, U14::from_halves(U7::masked(key as u8), U7::MIN));
        }
    }

    /// Makes a button's first value the next.
    pub fn start_afresh(&mut self, control: Control) {
        if let Control::MiddleButton | Control::RightButton = control {
            self.pressed[usize::from(control == Control::RightButton)] = false;
        }
    }

    pub fn draw(&self, frame: &mut Frame) {
        match self.shown {
            Shown::HighHalf => frame.half_number(Half::Right, self.value.high().get()),
            Shown::Bend if EXTRAS => frame.number(self.value.signed()),
            Shown::Voltage if EXTRAS => frame.number((self.value.get() / 4) as i16),
            word => frame.word(text!("----|DECR|INCR").item(word as u8)),
        }
    }

    pub fn in_words(&self, words: &mut dyn Write) -> fmt::Result {
        match self.shown {
            Shown::Nothing => write!(words, "nothing sent yet"),
            Shown::Decrement => write!(words, "decrement"),
            Shown::Increment => write!(words, "increment"),
            Shown::HighHalf => write!(words, "value {}", self.value.high().get()),
            Shown::Bend => write!(words, "bend {}", self.value.signed()),
            Shown::Voltage => write!(words, "voltage {} of 4095", self.value.get() / 4),
        }
    }

    fn step(&mut self, button: Control, cx: &mut Services<impl Home>) {
        let up = button == Control::RightButton;
        self.shown = if up { Shown::Increment } else { Shown::Decrement };
        self.sender.step(button.into(), up);
        self.wake(cx);
    }

    fn send(&mut self, kind: Kind, value: U14, cx: &mut Services<impl Home>) {
        self.shown = match kind {
            Kind::Off => return,
            Kind::Bend if EXTRAS => Shown::Bend,
            Kind::AVoltage | Kind::BVoltage if EXTRAS => Shown::Voltage,
            _ => Shown::HighHalf,
        };
        self.value = value;
        assignment::set_voltage(kind, value, cx);
        self.wake(cx);
    }
}
