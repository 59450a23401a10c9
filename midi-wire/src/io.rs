//! MIDI over `embedded-io` streams, and with its own feature over `embedded-io-async` ones.
//!
//! ```
//! use midi_wire::{Event, io};
//!
//! let mut sent = [0; 8];
//! let mut input = io::Reader::new(&[0x90, 60, 100, 0x90, 64, 100][..]);
//! let mut output = io::Writer::new(&mut sent[..]);
//! while let Some(event) = input.read()? {
//!     output.write(event)?;
//! }
//! assert_eq!(sent[..6], [0x90, 60, 100, 64, 100, 0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use core::convert::Infallible;
use core::ops::Range;

use crate::{Bytes, Event, Parser};

/// Reads [`Event`]s from a stream.
#[derive(Debug)]
pub struct Reader<R> {
    stream: R,
    parser: Parser,
    buffer: [u8; 16],
    unread: Range<usize>,
}

impl<R> Reader<R> {
    /// Takes over `stream`.
    pub const fn new(stream: R) -> Self {
        Self { stream, parser: Parser::new(), buffer: [0; 16], unread: 0..0 }
    }

    /// Gives the stream back. Bytes that were read ahead are lost.
    pub fn release(self) -> R {
        self.stream
    }

    fn buffered(&mut self) -> Option<Event> {
        self.unread.find_map(|index| self.parser.push(*self.buffer.get(index)?))
    }

    /// Takes the outcome of a read, and says whether the stream goes on.
    fn refilled<E>(&mut self, len: Result<usize, E>) -> Result<bool, E> {
        self.unread = 0..len.inspect_err(|_| self.parser = Parser::new())?;
        Ok(!self.unread.is_empty())
    }
}

impl<R: embedded_io::Read> Reader<R> {
    /// Waits for the next event. It is `None` at the end of the stream.
    ///
    /// # Errors
    /// The stream's. A lost byte might have been a status byte, so data is then skipped until the
    /// next one.
    pub fn read(&mut self) -> Result<Option<Event>, R::Error> {
        loop {
            if let Some(event) = self.buffered() {
                return Ok(Some(event));
            }
            let len = self.stream.read(&mut self.buffer);
            if !self.refilled(len)? {
                return Ok(None);
            }
        }
    }
}

#[cfg(feature = "embedded-io-async")]
impl<R: embedded_io_async::Read> Reader<R> {
    /// Like [`read`](Self::read). Dropping the future loses nothing, if that is so of the stream's.
    ///
    /// # Errors
    /// The stream's.
    pub async fn read_async(&mut self) -> Result<Option<Event>, R::Error> {
        loop {
            if let Some(event) = self.buffered() {
                return Ok(Some(event));
            }
            let len = self.stream.read(&mut self.buffer).await;
            if !self.refilled(len)? {
                return Ok(None);
            }
        }
    }
}

/// Writes messages and SysEx to a stream, with running status.
#[derive(Debug)]
pub struct Writer<W> {
    stream: W,
    writer: crate::Writer,
}

impl<W> Writer<W> {
    /// Takes over `stream`.
    pub const fn new(stream: W) -> Self {
        Self { stream, writer: crate::Writer::new() }
    }

    /// Sends the next status byte even if it is a repeat, for a receiver plugged in late.
    pub const fn refresh(&mut self) {
        self.writer.refresh();
    }

    /// The stream, to flush it.
    pub const fn stream_mut(&mut self) -> &mut W {
        &mut self.stream
    }

    /// Gives the stream back.
    pub fn release(self) -> W {
        self.stream
    }

    /// The bytes to send, and the running status once they have gone. Until then there is none.
    fn encode(&mut self, event: Event) -> (Bytes, crate::Writer) {
        let (mut writer, mut bytes) = (core::mem::take(&mut self.writer), Bytes::EMPTY);
        for &byte in event.to_bytes().iter() {
            let Ok(()) = writer.write_byte::<Infallible>(byte, |byte| {
                bytes.push(byte);
                Ok(())
            });
        }
        (bytes, writer)
    }
}

impl<W: embedded_io::Write> Writer<W> {
    /// Writes a [`Message`](crate::Message), or any other [`Event`].
    ///
    /// # Errors
    /// The stream's. The next status is then sent in full.
    pub fn write(&mut self, event: impl Into<Event>) -> Result<(), W::Error> {
        let (bytes, writer) = self.encode(event.into());
        self.stream.write_all(&bytes)?;
        self.writer = writer;
        Ok(())
    }
}

#[cfg(feature = "embedded-io-async")]
impl<W: embedded_io_async::Write> Writer<W> {
    /// Like [`write`](Self::write). If the future is dropped, the next status is sent in full.
    ///
    /// # Errors
    /// The stream's.
    pub async fn write_async(&mut self, event: impl Into<Event>) -> Result<(), W::Error> {
        let (bytes, writer) = self.encode(event.into());
        self.stream.write_all(&bytes).await?;
        self.writer = writer;
        Ok(())
    }
}
