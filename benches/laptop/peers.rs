//! Each parser at the same job: every typed message is built, and handed to `black_box`.

use std::hint::black_box;

use midi_wire::{Event, Parser};
use midly::live::{LiveEvent, SystemCommon};

/// What a parser delivered.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Found {
    pub messages: usize,
    pub sysex_data: usize,
}

#[inline(never)]
pub fn feed(bytes: &[u8]) -> Found {
    let mut found = Found::default();
    Parser::new().feed(bytes, |event| match event {
        Event::Message(message) => found.message(message),
        Event::SysExData(data) => found.sysex_data += black_box(data).len(),
        Event::SysExStart | Event::SysExEnd => {}
    });
    found
}

#[inline(never)]
pub fn push(bytes: &[u8]) -> Found {
    let (mut parser, mut found) = (Parser::new(), Found::default());
    for &byte in bytes {
        match parser.push(byte) {
            Some(Event::Message(message)) => found.message(message),
            Some(Event::SysExData(data)) => found.sysex_data += black_box([data]).len(),
            _ => {}
        }
    }
    found
}

#[inline(never)]
pub fn midly(bytes: &[u8]) -> Found {
    let mut found = Found::default();
    midly::stream::MidiStream::new().feed(bytes, |event| match event {
        LiveEvent::Midi { channel, message } => found.message((channel, message)),
        LiveEvent::Realtime(message) => found.message(message),
        LiveEvent::Common(SystemCommon::SysEx(data)) => found.sysex_data += black_box(data).len(),
        LiveEvent::Common(message) => found.message(message),
    });
    found
}

/// It discards SysEx.
#[inline(never)]
pub fn midi_convert(bytes: &[u8]) -> Found {
    let (mut parser, mut found) = (midi_convert::parse::MidiParser::new(), Found::default());
    for &byte in bytes {
        if let Some(message) = parser.parse(byte) {
            found.message(message);
        }
    }
    found
}

impl Found {
    #[inline(always)]
    fn message<T>(&mut self, message: T) {
        black_box(&message);
        self.messages += 1;
    }
}
