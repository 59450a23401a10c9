//! What a value is sent as.

use midi_wire::{Change, Channel, Control, Full, Message, Parameter, U7, U14, Value, controller};

use crate::Sink;

/// What a 14-bit value is sent as. Those that take seven bits get its high half.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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

    /// Sends a value in one piece. Only a parameter can be stepped; to others a step sends nothing.
    ///
    /// # Errors
    /// [`Full`], if it was dropped.
    pub fn send(&self, change: &Change, channel: Channel, out: &mut impl Sink) -> Result<(), Full> {
        let control = match (*self, *change) {
            (Self::Parameter(parameter), change) => Control::Parameter(parameter, change),
            (Self::Controller(controller), Change::Set(value)) if self.is_fine() => {
                Control::Wide { controller, value: Value::Fine(value.get()) }
            }
            (_, Change::Set(value)) => {
                return self.message(value.get(), channel).map_or(Ok(()), |one| out.send(one));
            }
            _ => return Ok(()),
        };
        out.send_bytes(&control.to_bytes(channel))
    }

    #[inline(always)]
    const fn message(&self, value: U14, channel: Channel) -> Option<Message> {
        Some(match *self {
            Self::Controller(controller) => {
                Message::ControlChange { channel, controller, value: value.high() }
            }
            Self::Program => Message::ProgramChange { channel, program: value.high() },
            Self::Bend => Message::PitchBend { channel, value },
            Self::Pressure => Message::ChannelPressure { channel, pressure: value.high() },
            Self::Off | Self::Parameter(_) => return None,
        })
    }
}
