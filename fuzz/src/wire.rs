//! Reads a stream.

use midi_wire::{Event, Message, Parser};

pub fn events(bytes: &[u8]) -> Vec<Event> {
    let mut parser = Parser::new();
    bytes.iter().filter_map(|&byte| parser.push(byte)).collect()
}

/// All but SysEx.
pub fn messages(bytes: &[u8]) -> Vec<Message> {
    let message = |event| if let Event::Message(message) = event { Some(message) } else { None };
    events(bytes).into_iter().filter_map(message).collect()
}
