//! RPN 0, which says how far the pitch wheel bends.

use crate::{Change, Channel, Control, Message, Parameter, U7, U14, Value};

/// How far the pitch wheel bends each way.
///
/// ```
/// use midi_wire::{BendRange, Channel, U7};
///
/// let octave = BendRange { semitones: U7::masked(12), cents: U7::MIN };
/// let changes = octave.messages(Channel::FIRST).map(|message| message.to_parts());
/// let expected = [(101, 0), (100, 0), (6, 12), (38, 0), (101, 127), (100, 127)];
/// assert!(changes.eq(expected.map(|(controller, value)| (0xB0, controller, value))));
/// // A quartertone flat.
/// assert_eq!(BendRange::DEFAULT.bend(-50).get(), 6144);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct BendRange {
    /// Whole semitones.
    pub semitones: U7,
    /// Hundredths of a semitone more. Many synths ignore them.
    pub cents: U7,
}

impl BendRange {
    /// Two semitones, as General MIDI has it at power-up.
    pub const DEFAULT: Self = Self { semitones: U7::masked(2), cents: U7::MIN };
    /// Its parameter number.
    pub const PARAMETER: Parameter = Parameter::Registered(U14::MIN);

    /// The range that `control` sets, if it sets one.
    pub const fn from_control(control: Control) -> Option<Self> {
        let Control::Parameter(Self::PARAMETER, Change::Set(value)) = control else { return None };
        Some(Self { semitones: value.get().high(), cents: value.get().low() })
    }

    /// The control that sets it.
    pub const fn to_control(self) -> Control {
        let value = Value::Fine(U14::from_halves(self.semitones, self.cents));
        Control::Parameter(Self::PARAMETER, Change::Set(value))
    }

    /// The messages that set it, and then the null RPN, so that no stray data entry changes it.
    pub fn messages(self, channel: Channel) -> impl Iterator<Item = Message> {
        self.to_control().messages(channel).chain(Control::Null.messages(channel))
    }

    /// The wheel position for a bend of `cents`, or the end of the wheel if that is too far.
    pub fn bend(self, cents: i16) -> U14 {
        let range = i32::from(self.semitones.get()) * 100 + i32::from(self.cents.get());
        let centre = i32::from(U14::CENTER.get());
        let offset = (i32::from(cents) * centre).checked_div(range).unwrap_or(0);
        U14::masked((centre + offset).clamp(0, U14::MAX.get().into()) as u16)
    }
}

impl Default for BendRange {
    fn default() -> Self {
        Self::DEFAULT
    }
}
