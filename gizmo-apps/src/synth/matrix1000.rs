//! Oberheim Matrix 1000. An edit's address is the channel and the parameter.

use midi_wire::{Change, Channel, Control, Full, Parameter, U7, U14, Value};

use super::edit::{Edit, Outcome};
use crate::Sink;

/// `None` for the controllers that keep their usual meaning: wheels, volume, pedals and modes.
pub(super) fn convert(channel: Channel, controller: U7, value: U7) -> Option<Outcome> {
    let parameter = match controller.get() {
        number @ 10..=63 => number - 10,
        number @ 74..=119 => number - 20,
        _ => return None,
    };
    Some(Outcome::byte([channel.index(), parameter, 0], value))
}

pub(super) fn send(edit: &Edit, out: &mut impl Sink) -> Result<(), Full> {
    let ([channel, parameter, _], [value, _]) = (edit.address, edit.data);
    let parameter = Parameter::NonRegistered(U14::masked(parameter.into()));
    let control = Control::Parameter(parameter, Change::Set(Value::Coarse(U7::masked(value))));
    out.send_bytes(&control.to_bytes(Channel::masked(channel)))
}
