//! Merges a keyboard and a drum machine onto one output, which is too slow for both at once.

use midi_wire::{Event, MultiMerger, Parser, status};

/// Two notes down and up under running status, and a clock that nobody asked for.
const KEYBOARD: &[u8] = &[0x90, 60, 100, 64, 100, 0xF8, 60, 0, 64, 0];
/// Start, a clock, and a bass drum on channel 10.
const DRUMS: &[u8] = &[0xFA, 0xF8, 0x99, 36, 127, 0x89, 36, 64];
/// The input whose clock goes out. Two clocks would add up to a tempo that is neither's.
const LEADER: usize = 1;

/// Each turn of the loop is one byte's time on a cable, 320 µs: two bytes can come, and one can go.
fn merge(inputs: [&[u8]; 2]) -> Vec<u8> {
    let mut ports = inputs.map(<[u8]>::iter);
    let mut merger = MultiMerger::<2>::new();
    let mut wire = Vec::new();
    while ports.iter().any(|port| port.len() > 0) || !merger.is_empty() {
        for (input, port) in ports.iter_mut().enumerate() {
            match port.next() {
                // A serial port can't be told to wait, so this is not `try_receive`.
                Some(&byte) => {
                    merger.receive(input, byte, |first| input == LEADER || first != status::CLOCK);
                }
                // Or an unfinished SysEx would keep the wire. On a board, wait 300 ms first.
                None => merger.input_stalled(input),
            }
        }
        // Take only what the port has room for, so that a clock can still overtake the rest.
        wire.extend(merger.next_byte());
    }
    wire
}

fn main() {
    let mut parser = Parser::new();
    for byte in merge([KEYBOARD, DRUMS]) {
        print!("{byte:02X} ");
        if let Some(Event::Message(message)) = parser.push(byte) {
            println!("\t{message}");
        }
    }
}

#[test]
fn messages_stay_whole_and_only_one_clock_passes() {
    let expected: [&[u8]; 7] = [
        &[0xFA, 0xF8],
        &[0x90, 60, 100],
        &[0x99, 36, 127],
        // The keyboard left this status out, but the drums have changed it on the wire since.
        &[0x90, 64, 100],
        &[0x89, 36, 64],
        &[0x90, 60, 0],
        // Nothing came between, so running status holds.
        &[64, 0],
    ];
    assert_eq!(merge([KEYBOARD, DRUMS]), expected.concat());
}
