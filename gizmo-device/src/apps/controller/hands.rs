//! The Go screen, where the knobs and buttons send.

use gizmo_apps::control::Sender;
use gizmo_shell::prelude::*;
use gizmo_ui::Pot;
use midi_wire::U14;

use super::assignment::{self, Control, FIRST_VALUE_PART};
use super::settings::{Kind, NO_VALUE, STEP};
use crate::sizes::EXTRAS;

/// The two knobs and the two buttons.
const HANDS: u8 = 4;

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
    pub sender: Sender<{ HANDS as usize }>,
}

impl Hands {
    #[inline(always)]
    pub fn new() -> Self {
        let sender = Sender::new(None);
        Self { shown: Shown::Nothing, value: U14::MIN, pressed: [false; 2], sender }
    }

    pub fn configure(&mut self, cx: &mut Services<impl Home>) {
        self.sender.set_channel(cx.out_channel());
        for number in 0..HANDS {
            let control = number.try_into().unwrap_or_default();
            self.sender.assign(number, &assignment::target(cx.settings(), control));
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
