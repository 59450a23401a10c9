//! The traffic that passes through: what is let in, and what is dropped when the wire is full.

use super::held::{Held, Switch};
use super::lane::Lane;
use crate::framer::{Framer, Step};
use crate::{ByteQueue, status};

/// Every queued message starts with its status byte, whether or not the sender gave it. Unless
/// it `STREAMS`, only a SysEx is queued before it is whole.
#[derive(Clone, Debug, Default)]
pub(super) struct Passing<const N: usize, const STREAMS: bool = true> {
    input: Framer,
    /// Whether the message now arriving was let through.
    passes: bool,
    /// Whether it is being queued byte by byte. If not, it is judged when it is whole.
    streaming: bool,
    /// Whether its sender has paused, so that others need not wait for the rest.
    paused: bool,
    /// How many rows of `held` are still to be released.
    rows_to_release: u8,
    lane: Lane<N>,
    held: Held,
}

impl<const N: usize, const STREAMS: bool> Passing<N, STREAMS> {
    /// From this backlog on, new notes are dropped.
    const CONGESTED: u8 = {
        assert!(N >= 32);
        (N / 2) as u8
    };
    /// From this one on, so is everything but the releases that are owed.
    const CROWDED: u8 = Self::CONGESTED + Self::CONGESTED / 2;

    pub const fn new() -> Self {
        Self {
            input: Framer::new(),
            passes: false,
            streaming: false,
            paused: false,
            rows_to_release: 0,
            lane: Lane::new(),
            held: Held::new(),
        }
    }

    pub const fn is_empty(&self) -> bool {
        self.lane.queue.is_empty()
    }

    pub const fn len(&self) -> u8 {
        self.lane.queue.len()
    }

    pub const fn is_congested(&self) -> bool {
        self.lane.queue.len() >= Self::CONGESTED
    }

    pub const fn is_releasing(&self) -> bool {
        self.rows_to_release != 0
    }

    pub const fn is_receiving(&self) -> bool {
        self.input.open
    }

    pub const fn is_in_sysex(&self) -> bool {
        self.streaming && self.input.in_sysex()
    }

    /// Whether `byte` would be taken with nothing dropped.
    pub const fn can_receive(&self, byte: u8, real_time: &ByteQueue<8>) -> bool {
        !self.is_congested()
            || (status::is_real_time(byte) && !self.lane.holds_up(byte) && real_time.room() > 0)
    }

    pub const fn peek(&self, skip: u8) -> Option<u8> {
        self.lane.queue.peek(skip)
    }

    #[inline]
    pub const fn pop(&mut self) -> Option<u8> {
        self.lane.pop()
    }

    /// Sends a real-time byte ahead by way of `real_time`, unless it must keep its place or that is
    /// full.
    #[inline]
    pub fn receive_real_time(
        &mut self,
        byte: u8,
        passes: impl FnOnce(u8) -> bool,
        real_time: &mut ByteQueue<8>,
    ) {
        if matches!(byte, 0xF9 | 0xFD) || !passes(byte) {
            return;
        }
        // Clocks that nobody takes must leave room for the Stop after them.
        let limit = if byte == status::CLOCK { Self::CONGESTED } else { Self::CROWDED };
        if (self.lane.holds_up(byte) || real_time.room() == 0) && self.lane.queue.len() < limit {
            self.push(byte);
            self.lane.queued(byte);
        } else {
            // It overflows only if real-time bytes alone outrun the wire.
            let _ = real_time.push(byte);
        }
    }

    #[inline]
    pub fn receive(&mut self, byte: u8, passes: impl FnOnce(u8) -> bool) {
        self.paused = false;
        let is_data = status::is_data(byte);
        let begins = !is_data || !self.input.open;
        if !is_data {
            self.close();
        }
        let step = self.input.push(byte);
        if matches!(step, Step::Ignored | Step::SysExEnd) {
            return;
        }
        if begins {
            self.passes = passes(self.input.status);
            self.streaming =
                self.passes && !self.is_congested() && (STREAMS || self.input.in_sysex());
            if self.streaming {
                self.push(self.input.status);
            }
        }
        if self.streaming && is_data {
            // Only a SysEx can fill the queue. Cut short, it gets no end, or it would look whole.
            // The last place is kept for the end of one that does fit.
            if self.lane.queue.room() > 1 { self.push(byte) } else { self.streaming = false }
        }
        if step == Step::Complete {
            self.complete(self.input.status, self.input.first, byte);
        }
    }

    pub fn skip(&mut self, byte: u8) {
        if !status::is_data(byte) {
            self.close();
        }
        (self.passes, self.streaming) = (false, false);
        self.input.push(byte);
    }

    /// Forgets the message in progress and running status. A SysEx gets no end.
    pub fn forget(&mut self) {
        (self.streaming, self.input) = (false, Framer::new());
    }

    pub fn pause(&mut self) {
        self.paused = !self.input.in_sysex();
    }

    /// Asks that another message go next. A paused one gives way, to be sent whole if it ever ends.
    #[inline]
    pub fn give_way(&mut self) -> bool {
        self.streaming &= !self.paused;
        !self.streaming
    }

    /// Stops streaming anything.
    pub fn close(&mut self) {
        if core::mem::take(&mut self.streaming) && self.input.in_sysex() {
            self.push(status::SYSEX_END);
        }
    }

    pub fn release_all(&mut self) {
        self.rows_to_release = Held::ROWS;
    }

    /// The releases join this queue, so none can overtake the note that it ends.
    pub fn release_next(&mut self) -> bool {
        let Some(row) = self.rows_to_release.checked_sub(1) else { return false };
        match self.held.first_in(row) {
            None => self.rows_to_release = row,
            Some(_) if self.lane.queue.len() >= Self::CROWDED || !self.give_way() => return false,
            Some(switch) => {
                let (status, first, second) = switch.release();
                self.push_message(status, first, second);
                self.held.replace(switch, false);
            }
        }
        true
    }

    #[inline]
    fn complete(&mut self, status: u8, first: u8, mut second: u8) {
        let streamed = core::mem::take(&mut self.streaming);
        let has_room = |limit| self.passes && self.lane.queue.len() < limit;
        let send = match Switch::worked_by(status, first, second) {
            None => has_room(Self::CROWDED),
            Some((switch, true)) => {
                let send = has_room(Self::CONGESTED);
                if streamed || send {
                    self.held.replace(switch, true);
                }
                send
            }
            Some((switch, false)) if streamed || self.lane.queue.room() >= 3 => {
                if !self.passes && status::kind(status) == status::CONTROL_CHANGE {
                    // The rest of the pedal's way up won't pass, and half way it still sustains.
                    second = 0;
                }
                has_room(Self::CROWDED) | self.held.replace(switch, false)
            }
            Some(_) => {
                // Not even a release fits. It stays owed, and is paid with all the others.
                self.release_all();
                false
            }
        };
        if send && !streamed {
            self.push_message(status, first, second);
        }
        if streamed || send {
            self.lane.queued(status);
        }
    }

    fn push_message(&mut self, status: u8, first: u8, second: u8) {
        let len = status::data_len(status);
        self.push(status);
        if len > 0 {
            self.push(first);
        }
        if len > 1 {
            self.push(second);
        }
    }

    fn push(&mut self, byte: u8) {
        // Every caller has checked the backlog.
        let _ = self.lane.queue.push(byte);
    }
}
