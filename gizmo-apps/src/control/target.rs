//! What a value is sent as.

use midi_wire::{Channel, Full, Message, Parameter, U7, U14, controller, status};

use crate::Sink;

/// What a 14-bit value is sent as. Those that take seven bits get its high half.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Target {
    /// Nothing.
    #[default]
    Off,
    /// A Control Change. Controllers 0 to 31 are sent as 14-bit pairs.
    Controller(U7),
    /// An RPN or NRPN.
    Parameter(Parameter),
    /// A Program Change.
    Program,
    /// Pitch bend.
    Bend,
    /// Channel aftertouch.
    Pressure,
}

impl Target {
    /// Whether the low half of a value is sent.
    pub const fn is_fine(&self) -> bool {
        match self {
            Self::Controller(number) => number.get() < controller::PAIRS,
            Self::Program | Self::Pressure => false,
            _ => true,
        }
    }

    /// Sends a value in one piece.
    pub(crate) fn set(&self, value: U14, on: Channel, out: &mut impl Sink) -> Result<(), Full> {
        self.send(Action::Set, value, on, out)
    }

    /// The run is laid out in place, which on AVR takes far less
    /// flash than `Control::to_bytes`.
    #[inline(never)]
    pub(super) fn send(
        &self,
        action: Action,
        value: U14,
        channel: Channel,
        out: &mut impl Sink,
    ) -> Result<(), Full> {
        let (high, low) = (value.high(), value.low());
        let mut run = [0; 9];
        run[0] = status::CONTROL_CHANGE | channel.index();
        let len = match *self {
            Self::Parameter(parameter) => {
                let (select, number) = match parameter {
                    Parameter::Registered(number) => (controller::RPN_LOW, number),
                    Parameter::NonRegistered(number) => (controller::NRPN_LOW, number),
                };
                (run[1], run[2]) = (select.get() + 1, number.high().get());
                (run[3], run[4]) = (select.get(), number.low().get());
                (run[5], run[6]) = (action as u8, high.get());
                (run[7], run[8]) = (controller::DATA_ENTRY_FINE.get(), low.get());
                if action == Action::Set { 9 } else { 7 }
            }
            _ if action != Action::Set => return Ok(()),
            Self::Controller(number) if self.is_fine() => {
                (run[1], run[2]) = (number.get(), high.get());
                (run[3], run[4]) = (number.get() + controller::PAIRS, low.get());
                5
            }
            Self::Controller(controller) => {
                return out.send(Message::ControlChange { channel, controller, value: high });
            }
            Self::Program => return out.send(Message::ProgramChange { channel, program: high }),
            Self::Bend => return out.send(Message::PitchBend { channel, value }),
            Self::Pressure => {
                return out.send(Message::ChannelPressure { channel, pressure: high });
            }
            Self::Off => return Ok(()),
        };
        out.send_bytes(&run[..len])
    }
}

/// What is done with a value: the controller that does it to a parameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Action {
    #[default]
    None,
    Set = controller::DATA_ENTRY.get(),
    Increment = controller::DATA_INCREMENT.get(),
    Decrement = controller::DATA_DECREMENT.get(),
}
