//! What each control sends: how that is read, and the run of questions that changes it.

use gizmo_apps::control::Target;
use gizmo_ui::{Rom, Table, rom, table, text};
use midi_wire::{Parameter, U7, U14, controller};

use super::settings::*;
use crate::context::Context;
use crate::settings::{Settings, Spec, Style};
use crate::{Board, EXTRAS};

/// The controls. The first four are also the sender's.
pub(super) const MIDDLE_BUTTON: u8 = 2;
pub(super) const RIGHT_BUTTON: u8 = 3;
pub(super) const WAVE: u8 = 4;
pub(super) const RANDOM: u8 = 5;

/// A control's settings, in the order in which they are asked for.
pub(super) const TYPE_PART: u8 = 0;
const NUMBER_PART: u8 = 1;
pub(super) const FIRST_VALUE_PART: u8 = 2;
const PARTS: u8 = 4;

/// Each control's parts. Only buttons have values.
#[rustfmt::skip]
const SPECS: Table<Option<Rom<Spec>>> = table!(Option<Rom<Spec>> = [
    Some(LEFT_TYPE.spec), Some(LEFT_NUMBER.spec), None, None,
    Some(RIGHT_TYPE.spec), Some(RIGHT_NUMBER.spec), None, None,
    Some(MIDDLE_TYPE.spec), Some(MIDDLE_NUMBER.spec), Some(MIDDLE_FIRST.spec), Some(MIDDLE_SECOND.spec),
    Some(SELECT_TYPE.spec), Some(SELECT_NUMBER.spec), Some(SELECT_FIRST.spec), Some(SELECT_SECOND.spec),
    #[cfg(feature = "extras")] Some(WAVE_TYPE.spec),
    #[cfg(feature = "extras")] Some(WAVE_NUMBER.spec),
    None, None,
    #[cfg(feature = "extras")] Some(RANDOM_TYPE.spec),
    #[cfg(feature = "extras")] Some(RANDOM_NUMBER.spec),
]);

/// From 120 on, controllers are channel modes.
const CONTROLLER_COUNT: i16 = controller::ALL_SOUND_OFF.get() as i16;
const CONTROLLERS: Rom<Spec> = rom!(Spec = Spec::range(0, CONTROLLER_COUNT - 1));
const PLAIN_VALUES: Rom<Spec> = rom!(Spec = Spec::optional(0, 127));
const VALUES_OR_DOWN: Rom<Spec> =
    rom!(Spec = Spec::optional(0, STEP).shown(Style::EndWords, text!("----|DECR")));
const VALUES_OR_UP: Rom<Spec> =
    rom!(Spec = Spec::optional(0, STEP).shown(Style::EndWords, text!("----|INCR")));

#[inline(never)]
fn spec(control: u8, part: u8) -> Option<Rom<Spec>> {
    SPECS.get(control * PARTS + part).flatten()
}

/// One part of a control's settings.
#[inline(never)]
pub(super) fn read(settings: &Settings, control: u8, part: u8) -> i16 {
    spec(control, part).map_or(0, |spec| settings.value_of(spec))
}

/// What a control sends by MIDI.
pub(super) fn target(settings: &Settings, control: u8) -> Target {
    let number = read(settings, control, NUMBER_PART);
    let parameter = U14::masked(number as u16);
    match read(settings, control, TYPE_PART) as u8 {
        kind::CC if number < CONTROLLER_COUNT => Target::Controller(U7::masked(number as u8)),
        kind::NRPN => Target::Parameter(Parameter::NonRegistered(parameter)),
        kind::RPN => Target::Parameter(Parameter::Registered(parameter)),
        kind::PC => Target::Program,
        kind::BEND if EXTRAS => Target::Bend,
        kind::AFTERTOUCH if EXTRAS => Target::Pressure,
        _ => Target::Off,
    }
}

/// Gives a value to the DAC that a type stands for, if any.
#[inline(always)]
#[cfg_attr(not(feature = "cv"), expect(unused_variables, reason = "there are no DACs"))]
pub(super) fn set_voltage(kind: u8, value: U14, cx: &mut Context<impl Board>) {
    #[cfg(feature = "cv")]
    match kind {
        kind::A_VOLTAGE => cx.output.cv.set(crate::Dac::A, value.get() / 4),
        kind::B_VOLTAGE => cx.output.cv.set(crate::Dac::B, value.get() / 4),
        _ => {}
    }
}

/// Asks for a control's parts in turn. Nothing changes until the last is answered, so Back never
/// leaves a new type with an old number.
#[derive(Debug, Default)]
pub(super) struct Interview {
    control: u8,
    part: u8,
    answers: [i16; PARTS as usize],
}

impl Interview {
    /// The code with which each answer comes back.
    pub const ANSWERED: u8 = 16;

    pub fn begin(&mut self, control: u8, cx: &mut Context<impl Board>) {
        (self.control, self.part) = (control, TYPE_PART);
        self.go_on(cx);
    }

    /// Returns the control, if that was the last answer.
    pub fn answer(&mut self, value: i16, cx: &mut Context<impl Board>) -> Option<u8> {
        // `----` is the lowest of each list of values, but is stored in one way.
        let is_none = value == -1 && !(EXTRAS && self.kind() == kind::BEND);
        self.answers[usize::from(self.part % PARTS)] = if is_none { NO_VALUE } else { value };
        self.part += 1;
        self.go_on(cx);
        (self.part == PARTS).then_some(self.control)
    }

    const fn kind(&self) -> u8 {
        self.answers[TYPE_PART as usize] as u8
    }

    fn go_on(&mut self, cx: &mut Context<impl Board>) {
        while self.part < PARTS {
            let value = read(&cx.settings, self.control, self.part);
            if let Some(choices) = self.choices() {
                return cx.ask(choices, value, Self::ANSWERED);
            }
            self.answers[usize::from(self.part % PARTS)] = value;
            self.part += 1;
        }
        for part in 0..PARTS {
            if let Some(spec) = spec(self.control, part) {
                cx.keep_value(spec, self.answers[usize::from(part)]);
            }
        }
    }

    /// `None` if the type has no use for this part.
    fn choices(&self) -> Option<Rom<Spec>> {
        let stored = spec(self.control, self.part)?;
        Some(match (self.part, self.kind()) {
            (TYPE_PART, _) | (NUMBER_PART, kind::NRPN | kind::RPN) => stored,
            (NUMBER_PART, kind::CC) => CONTROLLERS,
            (NUMBER_PART, _) | (_, kind::OFF) => return None,
            (_, kind::BEND) if EXTRAS => stored,
            (_, kind::NRPN | kind::RPN) if self.control == MIDDLE_BUTTON => VALUES_OR_DOWN,
            (_, kind::NRPN | kind::RPN) => VALUES_OR_UP,
            _ => PLAIN_VALUES,
        })
    }
}
