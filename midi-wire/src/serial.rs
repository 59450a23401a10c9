//! MIDI over `embedded-hal-nb` serial ports, set to 31,250 baud, 8N1.

use embedded_hal_nb::serial::{Read, Write};

use crate::{ByteQueue, Event, Message, Parser, Writer};

/// Reads [`Event`]s from a serial port without blocking.
#[derive(Debug)]
pub struct SerialReader<R> {
    port: R,
    parser: Parser,
}

impl<R: Read> SerialReader<R> {
    /// Takes over `port`.
    pub const fn new(port: R) -> Self {
        Self { port, parser: Parser::new() }
    }

    /// Reads until there is an event or the port is empty.
    ///
    /// # Errors
    /// `WouldBlock`, or the port's error. A lost or garbled byte might have been a status byte,
    /// so after an error data is skipped until the next status.
    pub fn read(&mut self) -> nb::Result<Event, R::Error> {
        loop {
            let byte = self.port.read().inspect_err(|error| {
                if let nb::Error::Other(_) = error {
                    self.parser = Parser::new();
                }
            })?;
            if let Some(event) = self.parser.push(byte) {
                return Ok(event);
            }
        }
    }

    /// Gives the port back.
    pub fn release(self) -> R {
        self.port
    }
}

/// Writes messages to a serial port with running status, without blocking.
///
/// A message is accepted whole or not at all. What the port can't take at once leaves during the
/// next write or [`flush`](Self::flush).
#[derive(Debug)]
pub struct SerialWriter<W> {
    port: W,
    writer: Writer,
    unsent: ByteQueue<4>,
}

impl<W: Write> SerialWriter<W> {
    /// Takes over `port`.
    pub const fn new(port: W) -> Self {
        Self { port, writer: Writer::new(), unsent: ByteQueue::new() }
    }

    /// Accepts `message`.
    ///
    /// # Errors
    /// `WouldBlock` if the message before has not left yet, or the port's error.
    pub fn write(&mut self, message: Message) -> nb::Result<(), W::Error> {
        self.drain()?;
        for &byte in message.to_bytes().iter() {
            // The queue was just emptied, and holds any message.
            let _ = self.unsent.push(byte);
        }
        match self.drain() {
            Err(nb::Error::WouldBlock) => Ok(()),
            done => done,
        }
    }

    /// Writes one byte of a SysEx, or of any other stream.
    ///
    /// # Errors
    /// `WouldBlock` if the port is busy, or the port's error.
    pub fn write_byte(&mut self, byte: u8) -> nb::Result<(), W::Error> {
        self.drain()?;
        self.put(byte)
    }

    /// Sends what has been accepted.
    ///
    /// # Errors
    /// `WouldBlock` until all of it has left, or the port's error.
    pub fn flush(&mut self) -> nb::Result<(), W::Error> {
        self.drain()?;
        self.port.flush()
    }

    /// Gives the port back. Call [`flush`](Self::flush) first.
    pub fn release(self) -> W {
        self.port
    }

    fn drain(&mut self) -> nb::Result<(), W::Error> {
        while let Some(byte) = self.unsent.peek(0) {
            self.put(byte)?;
            self.unsent.pop();
        }
        Ok(())
    }

    fn put(&mut self, byte: u8) -> nb::Result<(), W::Error> {
        let result = self.writer.write_byte(byte, |byte| self.port.write(byte));
        if let Err(nb::Error::Other(_)) = result {
            // Nobody knows what the receiver got, so give this message up and start afresh.
            (self.writer, self.unsent) = (Writer::new(), ByteQueue::new());
        }
        result
    }
}
