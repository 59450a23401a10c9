//! Assembles Control Changes into 14-bit controllers, RPNs and NRPNs.

use crate::{Change, Control, Parameter, U7, U14, Value, controller};

/// Joins the two halves of one 14-bit value, whichever comes first.
///
/// A high half counts at once, and each low half after it refines it. A low half that has no high
/// half before it waits for the next one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ValueDecoder(Half);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Half {
    #[default]
    None,
    High(U7),
    Low(U7),
}

impl ValueDecoder {
    /// A decoder that has seen neither half.
    pub const fn new() -> Self {
        Self(Half::None)
    }

    /// Takes a high half.
    pub const fn high(&mut self, high: U7) -> Value {
        if let Half::Low(low) = self.0 {
            self.0 = Half::None;
            return Value::Fine(U14::from_halves(high, low));
        }
        self.0 = Half::High(high);
        Value::Coarse(high)
    }

    /// Takes a low half.
    pub const fn low(&mut self, low: U7) -> Option<Value> {
        if let Half::High(high) = self.0 {
            return Some(Value::Fine(U14::from_halves(high, low)));
        }
        self.0 = Half::Low(low);
        None
    }
}

/// Assembles one channel's RPNs and NRPNs, and reports every other controller as
/// [`Control::Plain`]. It is a few bytes, for when a [`ControlDecoder`] is more than you need.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParameterDecoder {
    kind: Option<Kind>,
    number: U14,
    value: ValueDecoder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Registered,
    NonRegistered,
}

impl ParameterDecoder {
    /// A decoder with no parameter selected.
    pub const fn new() -> Self {
        Self { kind: None, number: U14::MIN, value: ValueDecoder::new() }
    }

    /// The parameter that data entry would change.
    pub fn selected(&self) -> Option<Parameter> {
        match self.kind? {
            Kind::Registered if self.number == U14::MAX => None,
            Kind::Registered => Some(Parameter::Registered(self.number)),
            Kind::NonRegistered => Some(Parameter::NonRegistered(self.number)),
        }
    }

    /// Takes a Control Change. Returns nothing for one that only prepares the next.
    pub fn push(&mut self, controller: U7, value: U7) -> Option<Control> {
        let plain = Some(Control::Plain { controller, value });
        match controller {
            controller::NRPN_HIGH | controller::NRPN_LOW => {
                return self.select(Kind::NonRegistered, controller, value);
            }
            controller::RPN_HIGH | controller::RPN_LOW => {
                return self.select(Kind::Registered, controller, value);
            }
            controller::RESET_ALL_CONTROLLERS => self.kind = None,
            _ => {}
        }
        let Some(parameter) = self.selected() else { return plain };
        let change = match controller {
            controller::DATA_ENTRY => Change::Set(self.value.high(value)),
            controller::DATA_ENTRY_FINE => Change::Set(self.value.low(value)?),
            controller::DATA_INCREMENT => Change::Increment(value),
            controller::DATA_DECREMENT => Change::Decrement(value),
            _ => return plain,
        };
        Some(Control::Parameter(parameter, change))
    }

    fn select(&mut self, kind: Kind, controller: U7, half: U7) -> Option<Control> {
        // A sender may give one half only; the other must not come from the other kind.
        let old = if self.kind == Some(kind) { self.number } else { U14::MIN };
        self.number = match controller {
            controller::NRPN_HIGH | controller::RPN_HIGH => U14::from_halves(half, old.low()),
            _ => U14::from_halves(old.high(), half),
        };
        (self.kind, self.value) = (Some(kind), ValueDecoder::new());
        (self.selected().is_none() && old != U14::MAX).then_some(Control::Null)
    }
}

/// Assembles one channel's Control Changes into [`Control`]s.
///
/// ```
/// use midi_wire::{Control, ControlDecoder, U7, U14, Value};
///
/// let mut decoder = ControlDecoder::new();
/// let mut push = |controller, value| decoder.push(U7::masked(controller), U7::masked(value));
/// let wheel = |value| Some(Control::Wide { controller: U7::masked(1), value });
/// assert_eq!(push(1, 64), wheel(Value::Coarse(U7::masked(64))));
/// assert_eq!(push(33, 5), wheel(Value::Fine(U14::masked(8197))));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ControlDecoder {
    parameters: ParameterDecoder,
    pairs: [ValueDecoder; controller::PAIRS as usize],
}

impl ControlDecoder {
    /// A decoder that has seen nothing.
    pub const fn new() -> Self {
        Self { parameters: ParameterDecoder::new(), pairs: [ValueDecoder::new(); 32] }
    }

    /// Takes a Control Change. Returns nothing for one that only prepares the next.
    pub fn push(&mut self, controller: U7, value: U7) -> Option<Control> {
        let control = self.parameters.push(controller, value)?;
        if controller.get() >= 2 * controller::PAIRS || !matches!(control, Control::Plain { .. }) {
            return Some(control);
        }
        let number = controller.get() % controller::PAIRS;
        let pair = &mut self.pairs[usize::from(number)];
        let value = if controller.get() == number { pair.high(value) } else { pair.low(value)? };
        Some(Control::Wide { controller: U7::masked(number), value })
    }
}
