//! What a synth makes of a stream.

use std::collections::BTreeSet;

use midi_wire::{Channel, Event, Message, Note, Parser};

pub fn events(bytes: &[u8]) -> Vec<Event> {
    let mut parser = Parser::new();
    bytes.iter().filter_map(|&byte| parser.push(byte)).collect()
}

/// All but SysEx.
pub fn messages(bytes: &[u8]) -> Vec<Message> {
    let message = |event| if let Event::Message(message) = event { Some(message) } else { None };
    events(bytes).into_iter().filter_map(message).collect()
}

/// The notes that have had no Note Off since their latest Note On.
pub fn sounding(bytes: &[u8]) -> BTreeSet<(Channel, Note)> {
    let mut notes = BTreeSet::new();
    for message in messages(bytes) {
        match message.normalized() {
            Message::NoteOn { channel, note, .. } => notes.insert((channel, note)),
            Message::NoteOff { channel, note, .. } => notes.remove(&(channel, note)),
            _ => continue,
        };
    }
    notes
}
