//! Where a run's results go: a script, a MIDI file, raw bytes or a picture.

mod assembler;
mod script;
mod smf;
mod song;
mod svg;
mod track;
mod tracks;

use std::io::{self, Write};

use gizmo_ui::Frame;
use midi_wire::{Message, U7};

pub use self::assembler::Assembler;
pub use self::script::ScriptWriter;
pub use self::smf::MidiFileWriter;
pub use self::song::{OneCable, SongSink, SongWriter};
pub use self::svg::PianoRoll;
pub use self::svg::as_xml_text;
pub(crate) use self::tracks::Tracks;
use crate::problem::Problem;

/// Takes what the device sends. Times are microseconds from the start of the run.
pub trait Sink {
    /// One whole message, with its status byte. Times never go back.
    fn message(&mut self, time: u64, bytes: &[u8]) -> io::Result<()>;

    /// A message that reached the device from a port or the keyboard, rather than from the input.
    fn heard(&mut self, _time: u64, _bytes: &[u8]) {}

    /// The display, when a script asks for it.
    fn screen(&mut self, _time: u64, _frame: &Frame) -> io::Result<()> {
        Ok(())
    }

    /// The run is over: writes and flushes whatever is left.
    fn finish(&mut self, time: u64) -> io::Result<()>;

    /// Says what the format had no room for, if anything.
    fn warning(&self) -> Option<Problem> {
        None
    }
}

/// Writes the messages one after another, without their times.
#[derive(Debug)]
pub struct RawWriter<W>(pub W);

impl<W: Write> Sink for RawWriter<W> {
    fn message(&mut self, _time: u64, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn finish(&mut self, _time: u64) -> io::Result<()> {
        self.0.flush()
    }
}

/// Keeps every message in memory, with its time.
impl Sink for Vec<(u64, Vec<u8>)> {
    fn message(&mut self, time: u64, bytes: &[u8]) -> io::Result<()> {
        self.push((time, bytes.to_vec()));
        Ok(())
    }

    fn finish(&mut self, _time: u64) -> io::Result<()> {
        Ok(())
    }
}

/// The message in `bytes`, unless it is a SysEx.
pub fn short_message(bytes: &[u8]) -> Option<Message> {
    let data = |index: usize| U7::masked(bytes.get(index).copied().unwrap_or(0));
    Message::from_parts(*bytes.first()?, data(1), data(2))
}
