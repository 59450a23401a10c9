//! Assembles Control Changes into 14-bit controllers, RPNs and NRPNs.

use crate::{Change, Control, Parameter, U7, U14, Value, controller};

/// Joins the two halves of one 14-bit value, whichever comes first.
///
/// A high half counts at once and sets the low half to 0, and each low half after it refines it, as
/// MIDI 1.0 has it. But a sender that begins with a low half may be sending each pair the other way
/// round. Its high halves then keep the low half before them, until two come running. Either way,
/// every pair ends on its own value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ValueDecoder {
    /// Each is a half plus [`KNOWN`], or else 0. An enum would take a third byte.
    high: u8,
    /// It can also be [`USED`].
    low: u8,
}

const KNOWN: u8 = 0x80;
/// The latest high half took the low half before it, so the next may want one too.
const USED: u8 = 1;

impl ValueDecoder {
    /// A decoder that has seen neither half.
    pub const fn new() -> Self {
        Self { high: 0, low: 0 }
    }

    /// Takes a high half.
    pub const fn high(&mut self, high: U7) -> Value {
        let low = core::mem::replace(&mut self.low, 0);
        self.high = KNOWN | high.get();
        if low < KNOWN {
            return Value::Coarse(high);
        }
        self.low = USED;
        Value::Fine(U14::from_halves(high, U7::masked(low)))
    }

    /// Takes a low half. Before any high half, it has no value to give.
    pub const fn low(&mut self, low: U7) -> Option<Value> {
        if self.high == 0 || self.low != 0 {
            self.low = KNOWN | low.get();
        }
        if self.high == 0 {
            return None;
        }
        Some(Value::Fine(U14::from_halves(U7::masked(self.high), low)))
    }
}

/// Assembles one channel's RPNs and NRPNs, and reports every other controller as
/// [`Control::Plain`]. It is a few bytes, for when a [`ControlDecoder`] is more than you need.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParameterDecoder {
    kind: Option<Kind>,
    high: U7,
    low: U7,
    value: ValueDecoder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    // From 1, so that a new decoder is all zeros, and many are cheap to make.
    Registered = 1,
    NonRegistered,
}

impl ParameterDecoder {
    /// A decoder with no parameter selected.
    pub const fn new() -> Self {
        Self { kind: None, high: U7::MIN, low: U7::MIN, value: ValueDecoder::new() }
    }

    /// The parameter that data entry would change.
    #[inline(always)]
    pub fn selected(&self) -> Option<Parameter> {
        let number = U14::from_halves(self.high, self.low);
        match self.kind? {
            Kind::Registered if self.is_null() => None,
            Kind::Registered => Some(Parameter::Registered(number)),
            Kind::NonRegistered => Some(Parameter::NonRegistered(number)),
        }
    }

    /// Takes a Control Change. Returns nothing for one that only prepares the next.
    #[inline(never)]
    pub fn push(&mut self, controller: U7, value: U7) -> Option<Control> {
        if (controller::NRPN_LOW..=controller::RPN_HIGH).contains(&controller) {
            return self.select(controller, value).then_some(Control::Null);
        } else if controller == controller::RESET_ALL_CONTROLLERS {
            self.kind = None;
        }
        let plain = Some(Control::Plain { controller, value });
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

    /// Returns whether this completes the null RPN.
    fn select(&mut self, controller: U7, half: U7) -> bool {
        let is_registered = controller >= controller::RPN_LOW;
        let kind = Some(if is_registered { Kind::Registered } else { Kind::NonRegistered });
        if self.kind != kind {
            // A sender may give one half only; the other must not come from the other kind.
            (self.kind, self.high, self.low) = (kind, U7::MIN, U7::MIN);
        }
        let was_null = self.is_null();
        *(if controller.get().is_multiple_of(2) { &mut self.low } else { &mut self.high }) = half;
        self.value = ValueDecoder::new();
        self.is_null() && !was_null
    }

    #[inline(never)]
    fn is_null(&self) -> bool {
        self.kind == Some(Kind::Registered) && self.high.get() & self.low.get() == U7::MAX.get()
    }
}

/// Assembles one channel's Control Changes into [`Control`]s. Halves are joined as by a
/// [`ValueDecoder`], and Reset All Controllers forgets them.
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
        if controller == controller::RESET_ALL_CONTROLLERS {
            self.pairs.fill(ValueDecoder::new());
        }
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
