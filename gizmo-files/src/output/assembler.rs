//! Puts the bytes on the wire back together as whole messages.

use std::io;

use midi_wire::{Event, Parser, status};

use crate::output::Sink;

/// How many real-time bytes wait for the message around them before they are let go ahead of it.
const MOST_HELD: usize = 4096;

/// Gives each message its status byte and the time of its first byte, in order of time.
///
/// A message that is cut off is skipped, as a synth would skip it. A SysEx that is ended by some
/// other status byte gets its `F7`.
#[derive(Debug, Default)]
pub struct Assembler {
    parser: Parser,
    /// When the message in progress began.
    start: u64,
    /// The SysEx in progress, from its `F0` on.
    sysex: Vec<u8>,
    /// Real-time bytes that came after `start`, inside the message.
    held: Vec<(u64, u8)>,
}

impl Assembler {
    /// Takes a byte, and gives `sink` whatever that completes.
    pub fn push(&mut self, time: u64, byte: u8, sink: &mut dyn Sink) -> io::Result<()> {
        if status::is_real_time(byte) {
            return self.push_real_time(time, byte, sink);
        }
        if !status::is_data(byte) || !self.parser.is_mid_message() {
            self.flush(sink)?;
            self.start = time;
        }
        match self.parser.push(byte) {
            Some(Event::Message(message)) => {
                sink.message(self.start, &message.to_bytes())?;
                self.release_held(sink)?;
            }
            Some(Event::SysExStart | Event::SysExData(_)) => self.sysex.push(byte),
            Some(Event::SysExEnd) | None => {}
        }
        Ok(())
    }

    /// The messages that these bytes complete, where time is of no account. A real-time byte does
    /// not wait for the message around it.
    pub fn messages(&mut self, bytes: &[u8]) -> Vec<Vec<u8>> {
        let mut messages: Vec<(u64, Vec<u8>)> = Vec::new();
        for &byte in bytes {
            // A list takes whatever it is given.
            let _ = self.push(0, byte, &mut messages);
        }
        messages.into_iter().map(|(_, bytes)| bytes).collect()
    }

    /// Ends whatever is in progress.
    pub fn flush(&mut self, sink: &mut dyn Sink) -> io::Result<()> {
        if !self.sysex.is_empty() {
            self.sysex.push(status::SYSEX_END);
            sink.message(self.start, &self.sysex)?;
            self.sysex.clear();
        }
        self.release_held(sink)
    }

    fn push_real_time(&mut self, time: u64, byte: u8, sink: &mut dyn Sink) -> io::Result<()> {
        if self.parser.push(byte).is_none() {
            return Ok(());
        }
        if !self.parser.is_mid_message() || time == self.start {
            return sink.message(time, &[byte]);
        }
        self.held.push((time, byte));
        if self.held.len() == MOST_HELD {
            self.start = time;
            self.release_held(sink)?;
        }
        Ok(())
    }

    fn release_held(&mut self, sink: &mut dyn Sink) -> io::Result<()> {
        self.held.drain(..).try_for_each(|(time, byte)| sink.message(time, &[byte]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The messages in `bytes`, which come one a microsecond.
    fn assemble(bytes: &[u8]) -> Vec<(u64, Vec<u8>)> {
        let (mut assembler, mut messages) = (Assembler::default(), Vec::new());
        for (time, &byte) in (0..).zip(bytes) {
            assembler.push(time, byte, &mut messages).unwrap();
        }
        assembler.flush(&mut messages).unwrap();
        messages
    }

    #[test]
    fn running_status_is_spelled_out() {
        let expected = [(0, vec![0x90, 60, 1]), (3, vec![0x90, 64, 2])];
        assert_eq!(assemble(&[0x90, 60, 1, 64, 2]), expected);
    }

    #[test]
    fn a_clock_inside_a_message_follows_it() {
        let expected = [(0, vec![0xF0, 1, 2, 0xF7]), (2, vec![0xF8]), (5, vec![0xF8])];
        assert_eq!(assemble(&[0xF0, 1, 0xF8, 2, 0xF7, 0xF8]), expected);
    }

    #[test]
    fn a_cut_message_is_skipped_and_a_cut_sysex_is_closed() {
        let expected = [(2, vec![0xF8]), (3, vec![0xF0, 1, 0xF7]), (5, vec![0xC0, 9])];
        assert_eq!(assemble(&[0x90, 60, 0xF8, 0xF0, 1, 0xC0, 9]), expected);
    }

    #[test]
    fn time_never_goes_back_under_a_flood_of_clocks() {
        let bytes = [&[0x90, 60][..], &[0xF8; MOST_HELD + 5], &[1]].concat();
        let messages = assemble(&bytes);
        assert_eq!(messages.len(), MOST_HELD + 6);
        assert!(messages.is_sorted_by_key(|&(time, _)| time));
    }
}
