//! One request and its answer, over a cable that may lose either.

use alloc::vec::Vec;
use core::future::poll_fn;
use core::task::Poll;
use core::time::Duration;

use midi_wire::{Event, Parser};

use super::Error;
use crate::backup::packet::{Packet, Reply, SysEx};

/// How long each try waits for its answer.
const TRIES_MILLIS: [u64; 6] = [250, 250, 500, 1000, 2000, 3000];
/// How many of them a board gets that has never answered. Each prolongs a bootloader's wait.
const FIRST_TRIES: usize = 4;
const BUSY_PAUSE: Duration = Duration::from_millis(40);
/// Longer than a reset and the boot screen after it.
const BUSY_LIMIT: Duration = Duration::from_secs(15);

/// Both MIDI cables to a board, and a clock.
pub trait Link {
    /// Why a cable stopped working.
    type Error;

    /// Sends one whole message to the board's MIDI In.
    ///
    /// # Errors
    /// If the cable has gone.
    fn send(&mut self, message: &[u8]) -> Result<(), Self::Error>;

    /// Waits a few milliseconds at most, and gives whatever came from the board's MIDI Out.
    ///
    /// # Errors
    /// If the cable has gone.
    fn receive(&mut self) -> Result<Vec<u8>, Self::Error>;

    /// The time since any fixed moment.
    fn now(&self) -> Duration;

    /// When the link was opened, if that may have reset the board, as opening a serial port does.
    fn reset_at(&self) -> Option<Duration> {
        None
    }
}

#[derive(Debug)]
pub(super) struct Exchange<'a, L> {
    pub link: &'a mut L,
    parser: Parser,
    incoming: SysEx,
    /// That of the latest try. Each has its own, so a late answer is never taken for a fresh one.
    tag: u8,
    /// The latest answer that was taken.
    answered: Option<u8>,
}

impl<'a, L: Link> Exchange<'a, L> {
    pub const fn new(link: &'a mut L) -> Self {
        Self { link, parser: Parser::new(), incoming: SysEx::new(), tag: 0, answered: None }
    }

    /// Repeats a request until its answer is something other than "busy".
    pub async fn request(&mut self, request: &Packet) -> Result<Packet, Error<L::Error>> {
        let limit = self.link.now() + BUSY_LIMIT;
        while self.link.now() < limit {
            let reply = self.try_repeatedly(request).await?;
            match reply.kind.try_into() {
                Ok(Reply::Busy) => self.pause(BUSY_PAUSE).await?,
                Ok(Reply::OtherVersion) => return Err(Error::OtherVersion),
                Ok(Reply::NotAgreed) => return Err(Error::NotAgreed),
                _ => return Ok(reply),
            }
        }
        Err(Error::Busy)
    }

    /// The same, for a request that has to succeed.
    pub async fn demand(&mut self, request: &Packet) -> Result<Packet, Error<L::Error>> {
        let reply = self.request(request).await?;
        if reply.kind == u8::from(Reply::Ok) {
            Ok(reply)
        } else {
            Err(Error::Unexpected(reply.kind))
        }
    }

    pub async fn pause(&mut self, time: Duration) -> Result<(), Error<L::Error>> {
        let end = self.link.now() + time;
        while self.link.now() < end {
            self.listen().await?;
        }
        Ok(())
    }

    async fn try_repeatedly(&mut self, request: &Packet) -> Result<Packet, Error<L::Error>> {
        let (mut request, mut outgoing) = (request.clone(), SysEx::new());
        let tries = if self.answered.is_some() { TRIES_MILLIS.len() } else { FIRST_TRIES };
        for millis in TRIES_MILLIS.into_iter().take(tries) {
            self.tag = (self.tag + 1) % 128;
            request.tag = self.tag;
            request.encode(&mut outgoing);
            self.link.send(outgoing.as_slice()).map_err(Error::Link)?;
            let end = self.link.now() + Duration::from_millis(millis);
            while self.link.now() < end {
                let is_ours =
                    |reply: &Packet| (reply.record, reply.part) == (request.record, request.part);
                if let Some(reply) = self.listen().await?.filter(is_ours) {
                    return Ok(reply);
                }
            }
        }
        Err(Error::NoAnswer)
    }

    /// The answer to the latest try, if it comes now. The requests come back too, as any SysEx does.
    async fn listen(&mut self) -> Result<Option<Packet>, Error<L::Error>> {
        give_way().await;
        let mut found = None;
        for byte in self.link.receive().map_err(Error::Link)? {
            match self.parser.push(byte) {
                Some(Event::SysExStart) => self.incoming.clear(),
                Some(Event::SysExData(byte)) => _ = self.incoming.push(byte.get()),
                Some(Event::SysExEnd) => match Packet::default().decode(&self.incoming).cloned() {
                    Some(packet) if packet.is_request() => {}
                    Some(reply) if Some(reply.tag) == self.answered => {
                        return Err(Error::SeveralBoards);
                    }
                    Some(reply) if reply.tag == self.tag => {
                        (self.answered, found) = (Some(reply.tag), Some(reply));
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        Ok(found)
    }
}

/// Lets whoever polls this do something else, such as take in the answer.
async fn give_way() {
    let mut has_waited = false;
    poll_fn(|context| {
        if core::mem::replace(&mut has_waited, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
