//! The header and the events of a MIDI file, as bytes.

use std::io::{self, Write};

use midi_wire::status::{SYSEX_END, SYSEX_START};

use crate::input::Content;
use crate::problem::Problem;

pub(super) const END_OF_TRACK: &[u8] = &[0xFF, 0x2F, 0];
const EMPTY_TEXT: &[u8] = &[0xFF, 0x01, 0];
const LONGEST_DELTA: u32 = 0x0FFF_FFFF;

pub(super) fn write_header(out: &mut impl Write, fields: [u16; 3]) -> io::Result<()> {
    out.write_all(b"MThd\0\0\0\x06")?;
    fields.iter().try_for_each(|field| out.write_all(&field.to_be_bytes()))
}

/// Writes a track's events. One whose tick has gone by is put at the latest.
#[derive(Clone, Debug, Default)]
pub(super) struct TrackWriter<W> {
    pub out: W,
    pub tick: u64,
}

impl<W: Write> TrackWriter<W> {
    pub fn event(&mut self, tick: u64, content: Content<'_>) -> io::Result<()> {
        let mut delta = tick.saturating_sub(self.tick);
        self.tick += delta;
        while delta > LONGEST_DELTA.into() {
            self.variable_length(LONGEST_DELTA)?;
            self.out.write_all(EMPTY_TEXT)?;
            delta -= u64::from(LONGEST_DELTA);
        }
        self.variable_length(delta as u32)?;
        match content {
            Content::Channel(status, data) => {
                self.out.write_all(&[status])?;
                self.out.write_all(data)
            }
            Content::SysEx(data) => self.sized(SYSEX_START, data),
            Content::Escape(data) => self.sized(SYSEX_END, data),
            Content::Meta(bytes) => self.out.write_all(bytes),
        }
    }

    fn sized(&mut self, first: u8, data: &[u8]) -> io::Result<()> {
        let length = u32::try_from(data.len()).ok().filter(|&length| length <= LONGEST_DELTA);
        let length = length.ok_or_else(|| io::Error::other("a SysEx is over 256 MiB"))?;
        self.out.write_all(&[first])?;
        self.variable_length(length)?;
        self.out.write_all(data)
    }

    fn variable_length(&mut self, number: u32) -> io::Result<()> {
        let digits = [number >> 21 | 0x80, number >> 14 | 0x80, number >> 7 | 0x80, number & 0x7F];
        let count = (number | 1).ilog2() as usize / 7 + 1;
        self.out.write_all(&digits.map(|digit| digit as u8)[digits.len() - count..])
    }
}

/// Counts the device's messages that a file has no place for. They could be stored as escapes, but
/// many programs refuse a file that has any.
#[derive(Debug, Default)]
pub(super) struct LeftOut(u64);

impl LeftOut {
    /// A whole message as a file stores it, unless it is left out.
    pub fn sift<'a>(&mut self, bytes: &'a [u8]) -> Option<Content<'a>> {
        match *bytes {
            [status @ ..SYSEX_START, ref data @ ..] => Some(Content::Channel(status, data)),
            [SYSEX_START, ref data @ ..] => Some(Content::SysEx(data)),
            _ => {
                self.0 += 1;
                None
            }
        }
    }

    pub fn warning(&self) -> Option<Problem> {
        (self.0 > 0).then(|| {
            Problem::new(format!(
                "a MIDI file has no place for clock, transport and other system messages \
                 ({} left out); a .txt or .syx output keeps them",
                self.0
            ))
        })
    }
}
