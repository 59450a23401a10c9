//! The Go screen, where the knobs and buttons send.

use gizmo_apps::control::Sender;
use gizmo_apps::{Sink, Voice};
use gizmo_ui::{Frame, Half, Pot, text};
use midi_wire::{U7, U14};

use super::assignment::{self, FIRST_VALUE_PART, MIDDLE_BUTTON, RIGHT_BUTTON, TYPE_PART};
use super::settings::{NO_VALUE, STEP, kind};
use crate::context::Context;
use crate::{Board, EXTRAS, Side};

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
    pub sender: Sender<4>,
}

impl Hands {
    #[inline(always)]
    pub fn new() -> Self {
        let sender = Sender::new(None);
        Self { shown: Shown::Nothing, value: U14::MIN, pressed: [false; 2], sender }
    }

    #[inline(never)]
    pub fn configure(&mut self, cx: &mut Context<impl Board>) {
        self.sender.set_channel(cx.output.channel);
        for control in 0..RIGHT_BUTTON + 1 {
            self.sender.assign(control, &assignment::target(&cx.settings, control));
        }
        // Back may follow a turn before its last value has gone, in bypass too.
        let muted = core::mem::take(&mut cx.output.muted);
        self.wake(cx);
        cx.output.muted = muted;
        if cx.screen.is_none() {
            cx.output.release(Voice::ALL_PEDALS);
            self.shown = Shown::Nothing;
        }
    }

    #[inline(never)]
    pub fn wake(&mut self, cx: &mut Context<impl Board>) {
        self.sender.advance(cx.now, &mut cx.output);
    }

    #[inline(never)]
    pub fn turn(&mut self, side: Side, position: u16, cx: &mut Context<impl Board>) {
        let kind = assignment::read(&cx.settings, side as u8, TYPE_PART) as u8;
        let is_full_bend = EXTRAS && kind == kind::BEND && position == Pot::MAX;
        let value = if is_full_bend { U14::MAX } else { U14::masked(position << 4) };
        self.sender.turn(side as u8, value);
        self.send(kind, value, cx);
    }

    #[inline(never)]
    pub fn press(&mut self, button: u8, cx: &mut Context<impl Board>) {
        let pressed = &mut self.pressed[usize::from(button != MIDDLE_BUTTON)];
        let setting = assignment::read(&cx.settings, button, FIRST_VALUE_PART + u8::from(*pressed));
        *pressed ^= true;
        let kind = assignment::read(&cx.settings, button, TYPE_PART) as u8;
        let value = match setting {
            NO_VALUE => return,
            _ if EXTRAS && kind == kind::BEND => U14::masked((setting - U14::MIN.signed()) as u16),
            0..STEP => U14::from_halves(U7::masked(setting as u8), U7::MIN),
            STEP if matches!(kind, kind::NRPN | kind::RPN) => return self.step(button, cx),
            _ => return,
        };
        self.sender.press(button, value);
        self.send(kind, value, cx);
    }

    /// Makes a button's first value the next.
    pub fn start_afresh(&mut self, control: u8) {
        if let Some(pressed) =
            self.pressed.get_mut(usize::from(control.wrapping_sub(MIDDLE_BUTTON)))
        {
            *pressed = false;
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

    #[cfg(feature = "sim")]
    pub fn in_words(&self) -> alloc::string::String {
        use alloc::format;

        match self.shown {
            Shown::Nothing => "nothing sent yet".into(),
            Shown::Decrement => "decrement".into(),
            Shown::Increment => "increment".into(),
            Shown::HighHalf => format!("value {}", self.value.high().get()),
            Shown::Bend => format!("bend {}", self.value.signed()),
            Shown::Voltage => format!("voltage {} of 4095", self.value.get() / 4),
        }
    }

    fn step(&mut self, button: u8, cx: &mut Context<impl Board>) {
        let up = button == RIGHT_BUTTON;
        self.shown = if up { Shown::Increment } else { Shown::Decrement };
        self.sender.step(button, up);
        self.wake(cx);
    }

    fn send(&mut self, kind: u8, value: U14, cx: &mut Context<impl Board>) {
        self.shown = match kind {
            kind::OFF => return,
            kind::BEND if EXTRAS => Shown::Bend,
            kind::A_VOLTAGE | kind::B_VOLTAGE if EXTRAS => Shown::Voltage,
            _ => Shown::HighHalf,
        };
        self.value = value;
        assignment::set_voltage(kind, value, cx);
        self.wake(cx);
    }
}
