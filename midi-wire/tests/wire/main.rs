//! Tests of the public interface. Expected bytes are those of the MIDI 1.0 specification.

mod controls;
mod ecosystem;
mod meanings;
mod merging;
mod merging_many;
mod parsing;
mod serial;
mod text;
mod usb;

use midi_wire::{Event, Message, Parser, U7};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

fn events(bytes: &[u8]) -> Vec<Event> {
    let mut parser = Parser::new();
    bytes.iter().filter_map(|&byte| parser.push(byte)).collect()
}

/// The stream with every status byte spelled out, and without what the parser skips.
fn understood(bytes: &[u8]) -> Vec<u8> {
    let spell = |event| match event {
        Event::Message(message) => Message::to_bytes(message).to_vec(),
        Event::SysExStart => vec![0xF0],
        Event::SysExData(value) => vec![U7::get(value)],
        Event::SysExEnd => vec![0xF7],
    };
    events(bytes).into_iter().flat_map(spell).collect()
}

fn any_message() -> impl Strategy<Value = Message> {
    let status = prop_oneof![0x80..=0xFF_u8, Just(0x90), Just(0xC3), 0xF0..=0xFF_u8];
    (status, any::<u8>(), any::<u8>()).prop_filter_map("defined", |(status, first, second)| {
        Message::from_parts(status, U7::masked(first), U7::masked(second))
    })
}

/// Mostly data, as real streams are, with every kind of status among it.
fn any_stream() -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![8 => 0..0x80_u8, 2 => 0x80..0xF0_u8, 1 => 0xF0..=0xFF_u8];
    prop::collection::vec(byte, 0..300)
}
