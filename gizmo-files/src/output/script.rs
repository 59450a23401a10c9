//! Writes a script that another run can read: one message a line, with a comment in plain words.

use std::io::{self, Write};

use gizmo_ui::Frame;

use super::{Sink, short_message};
use crate::words::Brief;

/// Writes lines such as `125.000 midi 90 40 64  # note on E4`.
#[derive(Debug)]
pub struct ScriptWriter<W>(pub W);

impl<W: Write> ScriptWriter<W> {
    fn time(&mut self, micros: u64) -> io::Result<()> {
        write!(self.0, "{}.{:03}", micros / 1000, micros % 1000)
    }
}

impl<W: Write> Sink for ScriptWriter<W> {
    fn message(&mut self, time: u64, bytes: &[u8]) -> io::Result<()> {
        self.time(time)?;
        self.0.write_all(b" midi")?;
        for byte in bytes {
            let digit = |nibble: u8| b"0123456789ABCDEF"[usize::from(nibble)];
            self.0.write_all(&[b' ', digit(byte >> 4), digit(byte & 0xF)])?;
        }
        self.0.write_all(b"  # ")?;
        match short_message(bytes) {
            Some(message) => write!(self.0, "{}", Brief(message))?,
            None => write!(self.0, "sysex, {} bytes", bytes.len())?,
        }
        self.0.write_all(b"\n")
    }

    fn screen(&mut self, time: u64, frame: &Frame) -> io::Result<()> {
        self.0.write_all(b"# screen at ")?;
        self.time(time)?;
        writeln!(self.0)?;
        frame.to_string().lines().try_for_each(|row| writeln!(self.0, "# {row}"))
    }

    fn finish(&mut self, _time: u64) -> io::Result<()> {
        self.0.flush()
    }
}
