//! Synth helpers: turn NRPNs, which any controller can send, into the SysEx that a particular synth
//! wants, at a rate that it can take. For the Matrix 1000 it is Control Changes into NRPNs.
//!
//! The formats follow the makers' documents and Sean Luke's editor Edisyn. None has been tried on a
//! real synth.
//!
//! ```
//! use gizmo_apps::synth::{Helper, Model};
//! use gizmo_apps::{Engine, Sink, Voices};
//! use midi_wire::{Change, Channel, Control, Parameter, U7, U14, Value};
//!
//! let mut wire = Vec::new();
//! let mut out = Voices::<_, 16>::new(|bytes: &[u8]| Ok(wire.extend_from_slice(bytes)));
//! let mut helper = Helper::new(Model::Tx81z);
//!
//! let algorithm = Parameter::NonRegistered(U14::masked(52));
//! let edit = Control::Parameter(algorithm, Change::Set(Value::Coarse(U7::masked(4))));
//! edit.messages(Channel::FIRST).for_each(|message| helper.feeding(&mut out).receive(message));
//! assert_eq!(wire, [0xF0, 0x43, 0x10, 0x12, 52, 4, 0xF7]);
//! ```

mod blofeld;
mod edit;
mod k4;
mod matrix1000;
mod microsampler;
mod pacer;
mod tx81z;

use gizmo_clock::Instant;
use midi_wire::{Channel, Full, Message, Parameter, ParameterDecoder, U14, controller};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use self::blofeld::Blofeld;
use self::edit::{Edit, Outcome};
pub use self::edit::{Label, Reading};
use self::k4::K4;
use self::microsampler::Microsampler;
use self::pacer::Pacer;
use crate::{Engine, Sink};

/// A synth that has a helper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Model {
    /// Waldorf Blofeld.
    #[default]
    Blofeld,
    /// Kawai K4 and K4r.
    K4,
    /// Oberheim Matrix 1000, with firmware 1.16 or 1.20.
    Matrix1000,
    /// Korg Microsampler.
    Microsampler,
    /// Yamaha TX81Z.
    Tx81z,
    /// The K4 again, for a controller that has no NRPNs. CC 0 to 88 are its parameters, CC 100 from 64 up
    /// adds 128 to a wave's number, and CC 101 picks the source, the drum key and the submix.
    K4ByCc,
}

/// How to reach the synth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// The synth's channel. The SysEx of the K4, Microsampler and TX81Z names it, so with `None`
    /// they are sent nothing.
    pub channel: Option<Channel>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { channel: Some(Channel::FIRST) }
    }
}

/// A model, with what its selectors have chosen.
#[derive(Clone, Debug)]
enum Synth {
    Blofeld(Blofeld),
    K4(K4),
    Matrix1000,
    Microsampler(Microsampler),
    Tx81z,
}

impl Synth {
    fn new(model: Model) -> Self {
        match model {
            Model::Blofeld => Self::Blofeld(Blofeld::default()),
            Model::K4 => Self::K4(K4::default()),
            Model::K4ByCc => Self::K4(K4::by_cc()),
            Model::Matrix1000 => Self::Matrix1000,
            Model::Microsampler => Self::Microsampler(Microsampler::default()),
            Model::Tx81z => Self::Tx81z,
        }
    }

    /// `None` for a number that means nothing, or a selector that is out of range.
    fn convert(&mut self, number: u16, value: U14) -> Option<Outcome> {
        match self {
            Self::Blofeld(blofeld) => blofeld.convert(number, value.high()),
            Self::K4(k4) => k4.convert(number, value),
            Self::Matrix1000 => None,
            Self::Microsampler(microsampler) => microsampler.convert(number, value),
            Self::Tx81z => tx81z::convert(number, value),
        }
    }

    fn send(&self, edit: &Edit, channel: Option<Channel>, out: &mut impl Sink) -> Result<(), Full> {
        match (self, channel) {
            (Self::Blofeld(_), _) => blofeld::send(edit, out),
            (Self::Matrix1000, _) => matrix1000::send(edit, out),
            (_, None) => Ok(()),
            (Self::K4(_), Some(channel)) => k4::send(edit, channel, out),
            (Self::Microsampler(_), Some(channel)) => microsampler::send(edit, channel, out),
            (Self::Tx81z, Some(channel)) => tx81z::send(edit, channel, out),
        }
    }
}

/// One input channel's NRPN. Either half of the value is a new value, and keeps the other half.
#[derive(Clone, Debug, Default)]
struct Input {
    selection: ParameterDecoder,
    value: U14,
}

/// The engine. It consumes the Control Changes that it converts, and passes everything else.
///
/// A converted message goes at once if the last went [`INTERVAL`](Self::INTERVAL) ago. Otherwise it
/// waits its turn, and a newer value of the same parameter takes its place. When 64 different ones
/// are waiting, the oldest is dropped.
#[derive(Clone, Debug)]
pub struct Helper {
    settings: Settings,
    latest: Option<Reading>,
    synth: Synth,
    inputs: [Input; Channel::COUNT as usize],
    pacer: Pacer,
}

impl Helper {
    /// The least time between converted messages, in microseconds.
    pub const INTERVAL: u32 = 10_240;

    /// A helper for a synth on channel 1, with every selector at its first value.
    pub fn new(model: Model) -> Self {
        let (synth, settings) = (Synth::new(model), Settings::default());
        Self { settings, latest: None, synth, inputs: Default::default(), pacer: Pacer::default() }
    }

    /// Starts afresh for `model`, on the same channel. Unlike a new helper, this needs no room on the
    /// stack.
    pub fn reset(&mut self, model: Model) {
        (self.synth, self.latest) = (Synth::new(model), None);
        self.inputs.fill(Input::default());
        self.pacer.clear();
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings.
    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// The latest value or selector that was set.
    pub const fn latest(&self) -> Option<Reading> {
        self.latest
    }

    /// Whether a converted message is waiting its turn.
    pub fn is_holding(&self) -> bool {
        self.pacer.is_holding()
    }

    fn accept(&mut self, outcome: Outcome, out: &mut impl Sink) -> Result<(), Full> {
        self.latest = Some(outcome.reading);
        let Some(edit) = outcome.edit else { return Ok(()) };
        self.pacer.push(edit, |edit| self.synth.send(edit, self.settings.channel, out))
    }
}

impl Engine for Helper {
    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        let Message::ControlChange { channel, controller, value } = message else {
            return out.send(message);
        };
        if let Synth::Matrix1000 = self.synth {
            return match matrix1000::convert(channel, controller, value) {
                Some(outcome) => self.accept(outcome, out),
                None => out.send(message),
            };
        }
        if let Synth::K4(k4) = &mut self.synth
            && k4.takes(controller)
        {
            return k4
                .convert_cc(controller, value)
                .map_or(Ok(()), |outcome| self.accept(outcome, out));
        }
        let input = &mut self.inputs[usize::from(channel.index())];
        input.selection.push(controller, value);
        let number = match input.selection.selected() {
            Some(Parameter::NonRegistered(number)) if controller::is_parameter(controller) => {
                number
            }
            _ => return out.send(message),
        };
        input.value = match controller {
            controller::DATA_ENTRY => U14::from_halves(value, input.value.low()),
            controller::DATA_ENTRY_FINE => U14::from_halves(input.value.high(), value),
            controller::DATA_INCREMENT | controller::DATA_DECREMENT => return Ok(()),
            _ => {
                input.value = U14::MIN;
                return Ok(());
            }
        };
        match self.synth.convert(number.get(), input.value) {
            Some(outcome) => self.accept(outcome, out),
            None => Ok(()),
        }
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.pacer.advance(now, |edit| self.synth.send(edit, self.settings.channel, out));
    }

    fn deadline(&self) -> Option<Instant> {
        self.pacer.deadline()
    }
}
