//! The events of one track, decoded by `midly`.
//!
//! Left alone, `midly` drops the rest of a track without a word at the first thing it dislikes.
//! This reader carries on where real files bend the standard, and otherwise says what is wrong.

use std::ops::Range;

use midi_wire::{Message, U7};
use midly::{EventBytemapIter, EventIter, MetaMessage, TrackEventKind};

use crate::problem::{Place, Problem};

const SYSEX: u8 = 0xF0;
const ESCAPE: u8 = 0xF7;
const META: u8 = 0xFF;

/// An event as a file stores it.
#[derive(Clone, Copy, Debug)]
pub enum Content<'a> {
    /// A channel message's status byte and data.
    Channel(u8, &'a [u8]),
    /// The bytes after the `F0`.
    SysEx(&'a [u8]),
    /// Any bytes, to be sent as they are.
    Escape(&'a [u8]),
    /// A whole meta event, from its `FF` on.
    Meta(&'a [u8]),
}

impl<'a> Content<'a> {
    /// The channel message, if it is one.
    pub fn message(self) -> Option<Message> {
        let Self::Channel(status, data) = self else { return None };
        Message::from_parts(status, U7::masked(*data.first()?), U7::masked(*data.last()?))
    }

    /// The kind and data of a meta event.
    pub fn meta(self) -> Option<(u8, &'a [u8])> {
        let Self::Meta([_, kind, rest @ ..]) = self else { return None };
        Some((*kind, variable_length(rest)?.1))
    }

    /// What it puts on a cable: a first byte, if that is stored apart, and the others.
    pub fn sent(self) -> (Option<u8>, &'a [u8]) {
        match self {
            Self::Channel(status, data) => (Some(status), data),
            Self::SysEx(data) => (Some(SYSEX), data),
            Self::Escape(bytes) => (None, bytes),
            Self::Meta(_) => (None, &[]),
        }
    }
}

/// An event at its place in a file. The ticks of a type 2 file count on from track to track.
#[derive(Clone, Copy, Debug)]
pub struct FileEvent<'a> {
    /// Its time, in the file's ticks.
    pub tick: u64,
    /// Its track, from 0.
    pub track: usize,
    /// What happens.
    pub content: Content<'a>,
}

/// An event, and the ticks since the one before it.
#[derive(Clone, Copy, Debug)]
pub(super) struct TrackEvent<'a> {
    pub delta: u32,
    pub content: Content<'a>,
}

/// Why a track can't be read to its end.
#[derive(Debug)]
pub(super) enum Fault {
    /// It stops inside an event; everything before that is sound.
    CutShort,
    Damaged(Problem),
}

pub(super) struct Track<'a> {
    events: EventBytemapIter<'a>,
    /// Where in the file the track ends.
    end: usize,
    /// Outlives meta and SysEx events: against the standard, but many files rely on it.
    running_status: Option<u8>,
}

impl<'a> Track<'a> {
    pub fn new(file: &'a [u8], range: Range<usize>) -> Self {
        Self { end: range.end, events: decoder(&file[range]), running_status: None }
    }

    pub fn next_event(&mut self) -> Result<Option<TrackEvent<'a>>, Fault> {
        let unread = self.events.unread();
        if unread.is_empty() {
            return Ok(None);
        }
        *self.events.running_status_mut() = self.running_status;
        let Some(Ok((bytes, event))) = self.events.next() else {
            return self.recover(unread).map(Some);
        };
        self.running_status = self.events.running_status().or(self.running_status);
        let content = match event.kind {
            TrackEventKind::Midi { .. } => match (bytes, self.running_status) {
                ([..0x80, ..], Some(status)) => Content::Channel(status, bytes),
                _ => Content::Channel(bytes[0], &bytes[1..]),
            },
            _ if sized_length(bytes) != Some(bytes.len()) => return Err(Fault::CutShort),
            TrackEventKind::SysEx(data) | TrackEventKind::Escape([SYSEX, data @ ..]) => {
                Content::SysEx(data)
            }
            TrackEventKind::Escape(bytes) => Content::Escape(bytes),
            TrackEventKind::Meta(meta) => {
                match meta {
                    MetaMessage::EndOfTrack => self.events = decoder(&[]),
                    MetaMessage::Tempo(micros) if micros == 0 => {
                        let rest = bytes.len() + self.events.unread().len();
                        return Err(
                            self.damage(rest, "a tempo must be at least 1 µs a beat, not 0")
                        );
                    }
                    _ => {}
                }
                Content::Meta(bytes)
            }
        };
        Ok(Some(TrackEvent { delta: event.delta.as_int(), content }))
    }

    /// Looks into the event at the start of `unread`, which `midly` has refused.
    fn recover(&mut self, unread: &'a [u8]) -> Result<TrackEvent<'a>, Fault> {
        let (delta, event) = variable_length(unread).ok_or(Fault::CutShort)?;
        match *event.first().ok_or(Fault::CutShort)? {
            // Sound in form though odd in content, such as an SMPTE offset of hour 24.
            META => {
                let parts = sized_length(event).and_then(|length| event.split_at_checked(length));
                let (bytes, rest) = parts.ok_or(Fault::CutShort)?;
                self.events = decoder(rest);
                Ok(TrackEvent { delta, content: Content::Meta(bytes) })
            }
            byte @ ..0x80 if self.running_status.is_none() => Err(self.damage(
                event.len(),
                format!("found {byte:02X} where the first event needs a status byte, 80-FF"),
            )),
            ..SYSEX => {
                let mut data = event.iter().enumerate().skip(1).take(2);
                let (index, byte) =
                    data.find(|(_, byte)| !byte.is_ascii()).ok_or(Fault::CutShort)?;
                let message = format!("found {byte:02X} where a message needs a data byte, 00-7F");
                Err(self.damage(event.len() - index, message))
            }
            SYSEX | ESCAPE => Err(Fault::CutShort),
            byte => Err(self.damage(
                event.len(),
                format!("{byte:02X} can't begin an event in a MIDI file; expected 80-F0, F7 or FF"),
            )),
        }
    }

    fn damage(&self, bytes_from_end: usize, message: impl Into<String>) -> Fault {
        Fault::Damaged(Problem::at(Place::Byte(self.end - bytes_from_end), message))
    }
}

fn decoder(track: &[u8]) -> EventBytemapIter<'_> {
    EventIter::new(track).bytemapped()
}

/// The whole length that a meta, SysEx or escape event claims to have.
fn sized_length(event: &[u8]) -> Option<usize> {
    let head = if event.first() == Some(&META) { 2 } else { 1 };
    let (length, data) = variable_length(event.get(head..)?)?;
    Some(event.len() - data.len() + length as usize)
}

/// Splits off a number of up to four bytes, seven bits in each.
fn variable_length(bytes: &[u8]) -> Option<(u32, &[u8])> {
    let count = bytes.iter().take(3).take_while(|byte| !byte.is_ascii()).count() + 1;
    let (digits, rest) = bytes.split_at_checked(count)?;
    Some((digits.iter().fold(0, |sum, digit| sum << 7 | u32::from(digit & 0x7F)), rest))
}
