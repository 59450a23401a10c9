//! Working the device by NRPN and CC on the Control channel.

use gizmo_ui::Button;
use midi_wire::{Change, Control, Parameter, ParameterDecoder, U7, Value, ValueDecoder};
use midi_wire::{controller, status};
use num_enum::TryFromPrimitive;

use crate::board::Side;
use crate::sizes::EXTRAS;

/// The controllers that stand for NRPN 0 and 1, and for NRPN 2 onwards.
const LEFT_POT: u8 = 14;
const FIRST_SWITCH: u8 = 102;

/// What a remote control asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Turn(Side, u16),
    /// Moves a pot by -64 to 63.
    Nudge(Side, i8),
    Work(Button, bool),
    ToggleBypass,
    UnlockPots,
    /// With the status byte of Start, Stop or Continue.
    Transport(u8),
    /// With that of Start or Stop, for the next bar line.
    Cue(u8),
    StepBack,
}

/// In the order of their NRPNs and controllers.
#[derive(Clone, Copy, Debug, TryFromPrimitive)]
#[repr(u8)]
enum Switch {
    Back,
    Middle,
    Select,
    Bypass,
    UnlockPots,
    Start,
    Stop,
    Continue,
    NudgeLeft,
    NudgeRight,
}

#[derive(Debug)]
pub(crate) struct Remote {
    parameters: ParameterDecoder,
    pots: [ValueDecoder; 2],
}

impl Remote {
    pub const fn new() -> Self {
        Self { parameters: ParameterDecoder::new(), pots: [ValueDecoder::new(); 2] }
    }

    /// Takes a Control Change on the Control channel.
    pub fn decode(&mut self, controller: U7, value: U7) -> Option<Command> {
        match self.parameters.push(controller, value)? {
            Control::Parameter(Parameter::NonRegistered(number), Change::Set(wide)) => {
                let number = Some(number.low().get()).filter(|_| number.high() == U7::MIN)?;
                match number {
                    0 | 1 => Some(turn(number, wide)),
                    // A switch acts on the high half alone, or a low half would work it twice.
                    2..=9 if controller == controller::DATA_ENTRY => switch(number - 2, value),
                    _ if EXTRAS && controller == controller::DATA_ENTRY => later(number, value),
                    _ => None,
                }
            }
            Control::Plain { .. } if EXTRAS => self.decode_plain(controller.get(), value),
            _ => None,
        }
    }

    fn decode_plain(&mut self, controller: u8, value: U7) -> Option<Command> {
        if controller < LEFT_POT {
            return later(controller, value);
        } else if controller >= 2 * controller::PAIRS {
            return switch(controller.checked_sub(FIRST_SWITCH)?, value);
        }
        let index = (controller % controller::PAIRS).checked_sub(LEFT_POT)?;
        let pot = self.pots.get_mut(usize::from(index))?;
        let wide = if controller < controller::PAIRS { pot.high(value) } else { pot.low(value)? };
        Some(turn(index, wide))
    }
}

/// Whether a controller on the Control channel stands for a pot or a switch.
pub(crate) fn works_the_panel(controller: U7) -> bool {
    let number = controller.get();
    (number < 2 * controller::PAIRS && (number % controller::PAIRS).wrapping_sub(LEFT_POT) < 2)
        || Switch::try_from(number.wrapping_sub(FIRST_SWITCH)).is_ok()
        || later(number, U7::MAX).is_some()
}

/// Whether one is left for the running application.
pub(crate) fn is_for_apps(number: U7) -> bool {
    !(works_the_panel(number)
        || controller::is_parameter(number)
        || controller::is_channel_mode(number))
}

/// A Mega's further switches, whose NRPN and controller have the same number.
fn later(number: u8, value: U7) -> Option<Command> {
    match number {
        10 if value != U7::MIN => Some(Command::StepBack),
        12 => Some(Command::Cue(status::START)),
        13 => Some(Command::Cue(status::STOP)),
        _ => None,
    }
}

fn turn(index: u8, value: Value) -> Command {
    let side = if index == 0 { Side::Left } else { Side::Right };
    let value = value.get();
    Command::Turn(side, u16::from(value.high().get()) << 3 | u16::from(value.low().get() >> 4))
}

fn switch(index: u8, value: U7) -> Option<Command> {
    let (down, nudge) = (value != U7::MIN, value.get() as i8 - 64);
    Some(match index.try_into().ok()? {
        Switch::Back => Command::Work(Button::Back, down),
        Switch::Middle => Command::Work(Button::Middle, down),
        Switch::Select => Command::Work(Button::Select, down),
        Switch::Bypass => Command::ToggleBypass,
        Switch::UnlockPots => Command::UnlockPots,
        Switch::Start => Command::Transport(status::START),
        Switch::Stop => Command::Transport(status::STOP),
        Switch::Continue => Command::Transport(status::CONTINUE),
        Switch::NudgeLeft if EXTRAS => Command::Nudge(Side::Left, nudge),
        Switch::NudgeRight if EXTRAS => Command::Nudge(Side::Right, nudge),
        _ => return None,
    })
}
