//! A stream means the same after a trip through packets, and any packet is refused whole or
//! understood alike by `Packet` and `Unpacker`.
#![no_main]

use midi_wire::usb::{Cable, Packer, Packet, Unpacker};
use midi_wire::{Event, Parser};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut unpacker = Unpacker::<4>::new();
    for &bytes in data.as_chunks::<4>().0 {
        let mut events = Vec::new();
        let outcome = unpacker.push(bytes, |cable, event| {
            assert_eq!(cable.get(), bytes[0] >> 4);
            events.push(event);
        });
        match Packet::try_from(bytes) {
            Ok(packet) if outcome.is_ok() => {
                assert_eq!(Packet::try_from(<[u8; 4]>::from(packet)), Ok(packet));
                assert!(packet.message().is_none_or(|message| events == [Event::Message(message)]));
            }
            _ => assert!(events.is_empty() && (outcome.is_err() || bytes == [0; 4])),
        }
    }

    let (mut packer, mut unpacker) = (Packer::new(Cable::FIRST), Unpacker::<1>::new());
    let mut events = Vec::new();
    let packets = Vec::from_iter(data.iter().filter_map(|&byte| packer.push(byte)));
    for packet in packets.into_iter().chain(packer.flush()) {
        unpacker.push(packet.into(), |_, event| events.push(event)).unwrap();
    }
    assert_eq!(meaning(events), meaning(with_ends(data)));
});

/// The events of a stream, with an end for each SysEx that another status byte ends.
fn with_ends(bytes: &[u8]) -> Vec<Event> {
    let (mut parser, mut events) = (Parser::new(), Vec::new());
    for &byte in bytes {
        if parser.is_in_sysex() && matches!(byte, 0x80..0xF7) {
            events.push(Event::SysExEnd);
        }
        events.extend(parser.push(byte));
    }
    events
}

/// The messages, and apart from them each SysEx that ended: a clock overtakes a packet's bytes.
fn meaning(events: Vec<Event>) -> (Vec<Event>, Vec<Vec<Event>>) {
    let (messages, sysex): (Vec<_>, Vec<_>) =
        events.into_iter().partition(|event| matches!(event, Event::Message(_)));
    let dumps = sysex.split(|event| *event == Event::SysExStart);
    (messages, dumps.filter(|dump| dump.contains(&Event::SysExEnd)).map(Vec::from).collect())
}
