//! Picks the values for a control track out of what a keyboard sends.

use midi_wire::{
    Change, Control, Message, Parameter, ParameterDecoder, U7, U14, ValueDecoder, controller,
};

use super::TrackType;

/// Remembers the latest value that suits a control track.
///
/// Any controller or parameter of the right type will do, until the track's own has been heard.
#[derive(Clone, Debug, Default)]
pub struct Listener {
    parameters: ParameterDecoder,
    /// The 14-bit controller whose halves are being joined.
    pair: u8,
    halves: ValueDecoder,
    latest: Option<U14>,
    heard_own: bool,
}

impl Listener {
    /// A listener that has heard nothing.
    #[inline(always)]
    pub fn new() -> Self {
        Self::default()
    }

    /// The latest value. A 7-bit one is in the high half.
    pub const fn latest(&self) -> Option<U14> {
        self.latest
    }

    /// Forgets the value, as for another track.
    pub const fn forget(&mut self) {
        (self.latest, self.heard_own) = (None, false);
    }

    /// Takes a message, and returns its value if it is just what a track of this type and number
    /// sends. Polyphonic aftertouch counts as channel aftertouch.
    pub fn observe(
        &mut self,
        message: &Message,
        track_type: TrackType,
        number: U14,
    ) -> Option<U14> {
        let (is_own, value) = match (track_type, *message) {
            (_, Message::ControlChange { controller, value, .. }) => {
                let (heard, value) = self.decode(track_type, controller, value)?;
                (heard == number, value)
            }
            (TrackType::Program, Message::ProgramChange { program: value, .. })
            | (
                TrackType::Pressure,
                Message::ChannelPressure { pressure: value, .. }
                | Message::PolyPressure { pressure: value, .. },
            ) => (true, U14::from_halves(value, U7::MIN)),
            (TrackType::Bend, Message::PitchBend { value, .. }) => (true, value),
            _ => return None,
        };
        if is_own || !self.heard_own {
            (self.latest, self.heard_own) = (Some(value), is_own);
        }
        is_own.then_some(value)
    }

    /// The number and value that a Control Change completes.
    fn decode(&mut self, track_type: TrackType, controller: U7, half: U7) -> Option<(U14, U14)> {
        let (number, control) = (controller.get(), self.parameters.push(controller, half));
        match (track_type, control) {
            (TrackType::Controller, _) => {
                Some((U14::masked(number.into()), U14::from_halves(half, U7::MIN)))
            }
            (TrackType::WideController, _) if number < 2 * controller::PAIRS => {
                let pair = number % controller::PAIRS;
                if core::mem::replace(&mut self.pair, pair) != pair {
                    self.halves = ValueDecoder::new();
                }
                let value =
                    if number == pair { self.halves.high(half) } else { self.halves.low(half)? };
                Some((U14::masked(pair.into()), value.get()))
            }
            (_, Some(Control::Parameter(parameter, Change::Set(value)))) => {
                match (track_type, parameter) {
                    (TrackType::Nrpn, Parameter::NonRegistered(number))
                    | (TrackType::Rpn, Parameter::Registered(number)) => {
                        Some((number, value.get()))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
