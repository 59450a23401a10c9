//! Raw MIDI bytes, as on a cable.

use midi_wire::{Event, Parser, status};

use crate::problem::{Place, Problem};

/// The first place where the bytes are not well-formed MIDI. Almost any file can pass for raw
/// bytes, so this is also how a picture given by mistake shows itself.
pub(super) fn first_flaw(bytes: &[u8]) -> Option<Problem> {
    let mut parser = Parser::new();
    let is_flaw = |&byte: &u8| {
        let interrupts =
            parser.is_mid_message() && !status::is_data(byte) && !status::is_real_time(byte);
        match parser.push(byte) {
            Some(Event::SysExEnd) => false,
            Some(_) => interrupts,
            None => interrupts || !parser.is_mid_message() || status::is_real_time(byte),
        }
    };
    let offset = bytes.iter().position(is_flaw);
    let offset = offset.or(parser.is_mid_message().then_some(bytes.len()))?;
    let message = "read as raw MIDI, the input has a stray byte or an unfinished message here; \
                   playing the messages that are whole";
    Some(Problem::at(Place::Byte(offset), message))
}
