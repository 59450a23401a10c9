//! MIDI streams for parsers. They are random, so that no branch predictor learns them, and seeded.

use fastrand::Rng;
use midi_wire::status;

/// How many bytes each dump of [`sysex`] has, with its F0 and F7.
const DUMP: usize = 256;

/// Well-formed bytes.
pub struct Stream {
    /// What they are, in a few words.
    pub name: &'static str,
    /// The bytes.
    pub bytes: Vec<u8>,
    /// How many messages they hold, other than SysEx.
    pub messages: usize,
    /// How many of them lie between an F0 and its F7.
    pub sysex_data: usize,
}

/// Notes, notes with clock, and SysEx, each of at least `length` bytes.
pub fn all(length: usize) -> [Stream; 3] {
    [notes(length), notes_with_clock(length), sysex(length)]
}

/// Ons and offs in any order, under running status wherever it applies.
fn notes(length: usize) -> Stream {
    let (mut chance, mut running) = (Rng::with_seed(1), 0);
    let (mut bytes, mut messages) = (Vec::new(), 0);
    while bytes.len() < length {
        let status = if chance.bool() { status::NOTE_ON } else { status::NOTE_OFF };
        if status != std::mem::replace(&mut running, status) {
            bytes.push(status);
        }
        bytes.extend([chance.u8(..128), chance.u8(1..128)]);
        messages += 1;
    }
    Stream { name: "notes", bytes, messages, sysex_data: 0 }
}

/// The same, with a clock after one byte in eight, inside a note or not.
fn notes_with_clock(length: usize) -> Stream {
    let (notes, mut chance) = (notes(length), Rng::with_seed(2));
    let mut bytes = Vec::new();
    for &byte in &notes.bytes {
        bytes.push(byte);
        if chance.u8(..8) == 0 {
            bytes.push(status::CLOCK);
        }
    }
    let messages = notes.messages + bytes.len() - notes.bytes.len();
    Stream { name: "notes with clock", bytes, messages, sysex_data: 0 }
}

fn sysex(length: usize) -> Stream {
    let (dumps, mut chance) = (length.div_ceil(DUMP), Rng::with_seed(3));
    let mut bytes = Vec::new();
    for _ in 0..dumps {
        bytes.push(status::SYSEX_START);
        bytes.extend((2..DUMP).map(|_| chance.u8(..128)));
        bytes.push(status::SYSEX_END);
    }
    Stream { name: "SysEx", bytes, messages: 0, sysex_data: dumps * (DUMP - 2) }
}
