//! Bytes to messages.

mod bulk;

use self::bulk::{Pair, leading_data_len, without_clock};
use crate::framer::{Framer, Step};
use crate::message::decode;
use crate::{Bytes, Channel, Message, Note, U7, status};

/// What the [`Parser`] found.
///
/// SysEx is streamed, so it needs no buffer and has no length limit. One that another status byte
/// cuts off gets no [`SysExEnd`](Event::SysExEnd): act on a SysEx only when that arrives.
///
/// `Data` is one value from [`Parser::push`], and a slice from [`Parser::feed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Event<Data = U7> {
    /// A whole message.
    Message(Message),
    /// A SysEx begins.
    SysExStart,
    /// More of its body.
    SysExData(Data),
    /// It ended properly, with F7.
    SysExEnd,
}

impl Event {
    /// Its one to three bytes. A message always has its status.
    pub fn to_bytes(self) -> Bytes {
        let mut bytes = Bytes::EMPTY;
        bytes.push(match self {
            Self::Message(message) => return message.to_bytes(),
            Self::SysExStart => status::SYSEX_START,
            Self::SysExData(byte) => byte.get(),
            Self::SysExEnd => status::SYSEX_END,
        });
        bytes
    }
}

impl<Data> From<Message> for Event<Data> {
    fn from(message: Message) -> Self {
        Self::Message(message)
    }
}

/// Turns a MIDI byte stream into [`Event`]s, in four bytes of state.
///
/// It follows running status and takes real-time bytes anywhere. Stray data, a stray F7,
/// undefined status bytes and cut-off messages are skipped, and the next good message is understood.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parser {
    framer: Framer,
}

impl Parser {
    /// A parser that waits for a status byte.
    pub const fn new() -> Self {
        Self { framer: Framer::new() }
    }

    /// Whether a message or a SysEx has begun and not yet ended.
    #[inline]
    pub const fn is_mid_message(&self) -> bool {
        self.framer.open
    }

    /// Whether that is a SysEx.
    #[inline]
    pub const fn is_in_sysex(&self) -> bool {
        self.framer.in_sysex()
    }

    /// Takes the next byte.
    #[inline(always)]
    pub fn push(&mut self, byte: u8) -> Option<Event> {
        // Notes are most of what comes, and on an 8-bit chip this way saves a third of their time.
        if status::is_data(byte) {
            if self.framer.take_first_of_two(byte) {
                return None;
            } else if self.framer.take_last_of_note() {
                let (status, velocity) = (self.framer.status, U7::masked(byte));
                let (channel, note) = (Channel::masked(status), Note::masked(self.framer.first));
                return Some(Event::Message(match status {
                    ..status::NOTE_ON => Message::NoteOff { channel, note, velocity },
                    _ => Message::NoteOn { channel, note, velocity },
                }));
            }
        } else if byte < status::PROGRAM_CHANGE {
            self.framer.begin_pair(byte);
            return None;
        }
        self.advance(byte, U7::masked(byte))
    }

    /// Takes many bytes. The events are those of [`push`](Self::push) however the stream is split,
    /// except that neighbouring SysEx data comes as one slice.
    ///
    /// ```
    /// use midi_wire::{Event, Parser};
    ///
    /// let mut events = Vec::new();
    /// Parser::new().feed(&[0xF0, 1, 2, 3, 0xF7], |event| events.push(event));
    /// assert_eq!(events, [Event::SysExStart, Event::SysExData(&[1, 2, 3][..]), Event::SysExEnd]);
    /// ```
    #[inline]
    pub fn feed<'a>(&mut self, mut bytes: &'a [u8], mut found: impl FnMut(Event<&'a [u8]>)) {
        // A local copy can stay in registers across the calls to `found`.
        let mut parser = self.clone();
        loop {
            bytes = parser.take_pairs(bytes, &mut found);
            let Some((&byte, rest)) = bytes.split_first() else { break };
            if parser.framer.in_sysex() && status::is_data(byte) {
                let (data, rest) = bytes.split_at(leading_data_len(bytes));
                found(Event::SysExData(data));
                bytes = rest;
                continue;
            }
            if let Some(event) = parser.advance(byte, &bytes[..1]) {
                found(event);
            }
            bytes = rest;
        }
        *self = parser;
    }

    /// The common case in bulk: notes and controllers, each with at most one clock before or inside
    /// it. Returns what is left.
    #[inline(always)]
    fn take_pairs<'a, Data>(
        &mut self,
        mut bytes: &'a [u8],
        found: &mut impl FnMut(Event<Data>),
    ) -> &'a [u8] {
        if !self.framer.awaits_pair() {
            return bytes;
        }
        while let [a, b, c, d, ..] = *bytes {
            let pair_at = |start| Pair::at(start, self.framer.status);
            let pair = if let Some(pair) = pair_at([a, b, c]) {
                pair
            } else if let Some(pair) = without_clock([a, b, c, d]).and_then(pair_at) {
                found(Event::Message(Message::Clock));
                bytes = &bytes[1..];
                pair
            } else {
                break;
            };
            (self.framer.status, self.framer.first) = (pair.status, pair.first);
            self.framer.open = false;
            found(Event::Message(pair.message()));
            bytes = &bytes[2 + usize::from(pair.has_status)..];
        }
        bytes
    }

    #[inline(always)]
    fn advance<Data>(&mut self, byte: u8, as_data: Data) -> Option<Event<Data>> {
        let status = if status::is_real_time(byte) {
            byte
        } else {
            match self.framer.push(byte) {
                Step::Ignored | Step::Partial => return None,
                Step::Complete => self.framer.status,
                Step::SysExStart => return Some(Event::SysExStart),
                Step::SysExData => return Some(Event::SysExData(as_data)),
                Step::SysExEnd => return Some(Event::SysExEnd),
            }
        };
        message(status, self.framer.first, byte)
    }
}

#[inline(always)]
fn message<Data>(status: u8, first: u8, second: u8) -> Option<Event<Data>> {
    Some(Event::Message(decode!(status, U7::masked(first), U7::masked(second))))
}
