//! What a run of Control Changes means, and the run that says it.

use crate::{Bytes, Channel, Message, U7, U14, controller, status};

/// A 14-bit value, of which a sender may give only the high half.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Value {
    /// The high half alone, which sets the low half to 0.
    Coarse(U7),
    /// Both halves.
    Fine(U14),
}

impl Value {
    /// The value at full width.
    #[inline]
    pub const fn get(self) -> U14 {
        match self {
            Self::Coarse(high) => U14::from_halves(high, U7::MIN),
            Self::Fine(value) => value,
        }
    }
}

/// The number of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Parameter {
    /// An RPN, defined by the MIDI specification.
    Registered(U14),
    /// An NRPN, defined by the instrument.
    NonRegistered(U14),
}

/// What happens to a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Change {
    /// It takes this value.
    Set(Value),
    /// It goes up. Most receivers ignore the amount and move one step.
    Increment(U7),
    /// It goes down, likewise.
    Decrement(U7),
}

/// One to four Control Changes that belong together.
///
/// ```
/// use midi_wire::{Change, Channel, Control, Parameter, U14, Value};
///
/// let parameter = Parameter::NonRegistered(U14::masked(300));
/// let control = Control::Parameter(parameter, Change::Set(Value::Fine(U14::masked(8193))));
/// assert_eq!(*control.to_bytes(Channel::FIRST), [0xB0, 99, 2, 98, 44, 6, 64, 38, 1]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[expect(missing_docs, reason = "the fields' names and types say it all")]
pub enum Control {
    /// A single controller.
    Plain { controller: U7, value: U7 },
    /// One of the 14-bit controllers, 0 to 31. Only the low five bits of `controller` count.
    Wide { controller: U7, value: Value },
    /// An RPN or NRPN.
    Parameter(Parameter, Change),
    /// The null RPN, after which data entry changes nothing.
    Null,
}

impl Control {
    /// The bytes, under one status byte. A parameter is always selected anew, high half first.
    pub fn to_bytes(self, channel: Channel) -> Bytes<9> {
        let mut run = Run(Bytes::EMPTY);
        run.0.push(status::CONTROL_CHANGE | channel.index());
        match self {
            Self::Plain { controller, value } => run.change(controller, value),
            Self::Wide { controller, value } => run.value(controller, value),
            Self::Null => run.select(Parameter::Registered(U14::MAX)),
            Self::Parameter(parameter, change) => {
                run.select(parameter);
                match change {
                    Change::Set(value) => run.value(controller::DATA_ENTRY, value),
                    Change::Increment(by) => run.change(controller::DATA_INCREMENT, by),
                    Change::Decrement(by) => run.change(controller::DATA_DECREMENT, by),
                }
            }
        }
        run.0
    }

    /// The same as separate messages.
    pub fn messages(self, channel: Channel) -> impl Iterator<Item = Message> {
        let bytes = self.to_bytes(channel);
        (1..bytes.len()).step_by(2).map(move |at| Message::ControlChange {
            channel,
            controller: U7::masked(bytes[at]),
            value: U7::masked(bytes[at + 1]),
        })
    }
}

struct Run(Bytes<9>);

impl Run {
    fn change(&mut self, controller: U7, value: U7) {
        self.0.push(controller.get());
        self.0.push(value.get());
    }

    fn value(&mut self, controller: U7, value: Value) {
        let high = controller.get() % controller::PAIRS;
        self.change(U7::masked(high), value.get().high());
        if let Value::Fine(value) = value {
            self.change(U7::masked(high + controller::PAIRS), value.low());
        }
    }

    fn select(&mut self, parameter: Parameter) {
        let (high, low, number) = match parameter {
            Parameter::Registered(number) => (controller::RPN_HIGH, controller::RPN_LOW, number),
            Parameter::NonRegistered(number) => {
                (controller::NRPN_HIGH, controller::NRPN_LOW, number)
            }
        };
        self.change(high, number.high());
        self.change(low, number.low());
    }
}
