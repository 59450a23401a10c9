//! `feed` equals `push` however a stream is split, and what is parsed can be written and parsed again.
#![no_main]

use gizmo_fuzz::{Choices, wire};
use midi_wire::{Event, Parser, U7, Writer};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut choices, mut stream) = (Choices(data), Vec::new());
    let (mut fed, mut pushed, mut found) = (Parser::new(), Parser::new(), Vec::new());
    while !choices.0.is_empty() {
        let piece = choices.bytes(64);
        fed.feed(piece, |event| match event {
            Event::Message(message) => found.push(Event::Message(message)),
            Event::SysExStart => found.push(Event::SysExStart),
            Event::SysExEnd => found.push(Event::SysExEnd),
            Event::SysExData(data) => {
                found.extend(data.iter().map(|&byte| Event::SysExData(U7::new(byte).unwrap())));
            }
        });
        piece.iter().for_each(|&byte| _ = pushed.push(byte));
        assert_eq!(fed, pushed);
        stream.extend(piece);
    }
    assert_eq!(found, wire::events(&stream));

    let (messages, mut writer, mut written) = (wire::messages(&stream), Writer::new(), Vec::new());
    for &message in &messages {
        let put = |byte| {
            written.push(byte);
            Ok::<(), ()>(())
        };
        writer.write(message, put).unwrap();
    }
    assert_eq!(wire::messages(&written), messages);
});
