//! What each control sends: how that is read, and the run of questions that changes it.

use gizmo_apps::control::Target;
use gizmo_shell::Dac;
use gizmo_shell::prelude::*;
use gizmo_shell::settings::{Part, Value};
use gizmo_ui::{Table, table};
use midi_wire::{Parameter, U14, controller};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::Choice;
use super::settings::*;
use crate::sizes::EXTRAS;

/// The controls. The first four are also the sender's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub(super) enum Control {
    #[default]
    LeftKnob,
    RightKnob,
    MiddleButton,
    RightButton,
    Wave,
    Random,
}

impl Control {
    pub const fn knob(side: Side) -> Self {
        match side {
            Side::Left => Self::LeftKnob,
            Side::Right => Self::RightKnob,
        }
    }
}

/// A control's settings, in the order in which they are asked for.
const TYPE_PART: u8 = 0;
pub(super) const NUMBER_PART: u8 = 1;
pub(super) const FIRST_VALUE_PART: u8 = 2;
const PARTS: u8 = 4;

/// Each control's parts. Only buttons have values.
#[rustfmt::skip]
const ALL: [Option<Part>; 24] = [
    Some(LEFT_TYPE.part()), Some(LEFT_NUMBER.part()), None, None,
    Some(RIGHT_TYPE.part()), Some(RIGHT_NUMBER.part()), None, None,
    Some(MIDDLE_TYPE.part()), Some(MIDDLE_NUMBER.part()), Some(MIDDLE_FIRST.part()), Some(MIDDLE_SECOND.part()),
    Some(SELECT_TYPE.part()), Some(SELECT_NUMBER.part()), Some(SELECT_FIRST.part()), Some(SELECT_SECOND.part()),
    Some(WAVE_TYPE.part()), Some(WAVE_NUMBER.part()), None, None,
    Some(RANDOM_TYPE.part()), Some(RANDOM_NUMBER.part()), None, None,
];
const IN_USE: usize = if EXTRAS { ALL.len() } else { (Control::Wave as u8 * PARTS) as usize };
const STORED: Table<Option<Part>> = table!(Option<Part> = *ALL.first_chunk::<IN_USE>().unwrap());

/// From 120 on, controllers are channel modes.
const CONTROLLER_COUNT: i16 = controller::ALL_SOUND_OFF.get() as i16;
const CONTROLLERS: Range<i16> = range!(Spec::range(0, CONTROLLER_COUNT - 1));
const NOTES: Range<i16> = range!(Spec::range(0, 127));
const VELOCITIES: Range<i16> = range!(Spec::optional(1, 127));
const PLAIN_VALUES: Range<i16> = range!(Spec::optional(0, 127));
const VALUES_OR_DOWN: Range<i16> =
    range!(Spec::optional(0, STEP).shown(Style::EndWords, text!("----|DECR")));
const VALUES_OR_UP: Range<i16> =
    range!(Spec::optional(0, STEP).shown(Style::EndWords, text!("----|INCR")));

#[inline(never)]
fn stored(control: Control, part: u8) -> Option<Part> {
    STORED.get(control as u8 * PARTS + part).flatten()
}

/// One part of a control's settings.
#[inline(never)]
pub(super) fn read(settings: &Settings, control: Control, part: u8) -> i16 {
    stored(control, part).map_or(0, |stored| settings.get(stored.of()))
}

#[inline(always)]
pub(super) fn kind(settings: &Settings, control: Control) -> Kind {
    Kind::from_number(read(settings, control, TYPE_PART))
}

/// What a control sends by MIDI.
pub(super) fn target(settings: &Settings, control: Control) -> Target {
    let number = read(settings, control, NUMBER_PART);
    let parameter = U14::masked(number as u16);
    match kind(settings, control) {
        Kind::Cc if number < CONTROLLER_COUNT => Target::Controller(U7::masked(number as u8)),
        Kind::Nrpn => Target::Parameter(Parameter::NonRegistered(parameter)),
        Kind::Rpn => Target::Parameter(Parameter::Registered(parameter)),
        Kind::Pc => Target::Program,
        Kind::Bend if EXTRAS => Target::Bend,
        Kind::Aftertouch if EXTRAS => Target::Pressure,
        _ => Target::Off,
    }
}

/// Gives a value to the DAC that a type stands for, if any.
#[inline(always)]
pub(super) fn set_voltage(kind: Kind, value: U14, cx: &mut Services<impl Home>) {
    match kind {
        Kind::AVoltage => cx.set_voltage(Dac::A, value),
        Kind::BVoltage => cx.set_voltage(Dac::B, value),
        _ => {}
    }
}

/// Asks for a control's parts in turn. Nothing changes until the last is answered, so Back never
/// leaves a new type with an old number.
#[derive(Debug, Default)]
pub(super) struct Interview {
    control: Control,
    part: u8,
    answers: [i16; PARTS as usize],
}

impl Interview {
    pub fn begin(&mut self, control: Control, cx: &mut Services<impl Home>) {
        (self.control, self.part) = (control, TYPE_PART);
        self.go_on(cx);
    }

    /// Returns the control, if that was the last answer.
    pub fn answer(&mut self, value: i16, cx: &mut Services<impl Home>) -> Option<Control> {
        // `----` is the lowest of each list of values, but is stored in one way.
        let is_none = value == -1 && !(EXTRAS && self.kind() == Kind::Bend);
        self.answers[usize::from(self.part % PARTS)] = if is_none { NO_VALUE } else { value };
        self.part += 1;
        self.go_on(cx);
        (self.part == PARTS).then_some(self.control)
    }

    #[inline(always)]
    fn kind(&self) -> Kind {
        Kind::from_number(self.answers[TYPE_PART as usize])
    }

    #[inline(never)]
    fn go_on(&mut self, cx: &mut Services<impl Home>) {
        while self.part < PARTS {
            let value = read(cx.settings(), self.control, self.part);
            if let Some(choices) = self.choices() {
                return cx.ask(choices, value, Choice::Answered);
            }
            self.answers[usize::from(self.part % PARTS)] = value;
            self.part += 1;
        }
        for part in 0..PARTS {
            if let Some(stored) = stored(self.control, part) {
                cx.keep(stored.of(), self.answers[usize::from(part)]);
            }
        }
    }

    /// `None` if the type has no use for this part.
    fn choices(&self) -> Option<Range<i16>> {
        let stored = stored(self.control, self.part)?.range();
        Some(match (self.part, self.kind()) {
            (TYPE_PART, _) | (NUMBER_PART, Kind::Nrpn | Kind::Rpn) => stored,
            (NUMBER_PART, Kind::Cc) => CONTROLLERS,
            (NUMBER_PART, Kind::Note) if EXTRAS => NOTES,
            (FIRST_VALUE_PART, Kind::Note) if EXTRAS => VELOCITIES,
            (_, Kind::Note) if EXTRAS => return None,
            (NUMBER_PART, _) | (_, Kind::Off) => return None,
            (_, Kind::Bend) if EXTRAS => stored,
            (_, Kind::Nrpn | Kind::Rpn) if self.control == Control::MiddleButton => VALUES_OR_DOWN,
            (_, Kind::Nrpn | Kind::Rpn) => VALUES_OR_UP,
            _ => PLAIN_VALUES,
        })
    }
}
