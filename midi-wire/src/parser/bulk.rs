//! Looks at several bytes at once, for [`Parser::feed`](super::Parser::feed).
//!
//! No processor can guess whether the next note goes on or off, or has its status byte, and a wrong
//! guess costs more than all the parsing. So these choices are made without branching.

use core::hint::select_unpredictable as select;

use crate::{Channel, Message, Note, U7, status};

/// A note, a key's pressure or a controller: the four kinds that differ only in two status bits.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub status: u8,
    pub first: u8,
    second: u8,
    /// Whether its status byte was sent.
    pub has_status: bool,
}

impl Pair {
    /// The one that these bytes begin with, while `running` is the running status.
    #[inline(always)]
    pub fn at([a, b, c]: [u8; 3], running: u8) -> Option<Self> {
        let has_status = !status::is_data(a);
        let status = select(has_status, a, running);
        let (first, second) = (select(has_status, b, a), select(has_status, c, b));
        // Bit 6 is clear in the statuses 80-BF and in no other.
        let is_pair = status::is_data(status << 1 | first | second);
        is_pair.then_some(Self { status, first, second, has_status })
    }

    #[inline(always)]
    pub fn message(self) -> Message {
        let (channel, note) = (Channel::masked(self.status), Note::masked(self.first));
        let (controller, value) = (U7::masked(self.first), U7::masked(self.second));
        let off = Message::NoteOff { channel, note, velocity: value };
        let on = Message::NoteOn { channel, note, velocity: value };
        let pressure = Message::PolyPressure { channel, note, pressure: value };
        let control = Message::ControlChange { channel, controller, value };
        let by_bit = |bit: u8, clear, set| select(self.status & bit == 0, clear, set);
        by_bit(0x20, by_bit(0x10, off, on), by_bit(0x10, pressure, control))
    }
}

/// The other three bytes, if one of the first three is a clock.
#[inline(always)]
pub(super) fn without_clock([a, b, c, d]: [u8; 4]) -> Option<[u8; 3]> {
    let by_a = a == status::CLOCK;
    let by_b = by_a | (b == status::CLOCK);
    let by_c = by_b | (c == status::CLOCK);
    by_c.then_some([select(by_a, b, a), select(by_b, c, b), d])
}

/// How many bytes precede the first status byte.
#[inline]
pub(super) fn leading_data_len(bytes: &[u8]) -> usize {
    const WORD: usize = size_of::<usize>();
    const TOP_BITS: usize = usize::from_ne_bytes([0x80; WORD]);
    let words = bytes.as_chunks::<WORD>().0.iter();
    let whole =
        WORD * words.take_while(|&&word| usize::from_ne_bytes(word) & TOP_BITS == 0).count();
    whole + bytes[whole..].iter().take_while(|&&byte| status::is_data(byte)).count()
}
