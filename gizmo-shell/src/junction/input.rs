//! One input: the bytes that wait for their turn, and the state of those that have had it.

use gizmo_clock::Instant;
use heapless::Deque;
use midi_wire::{Event, Message, Parser, status};

use super::debts::Debts;

/// Among the waiting bytes: some were lost here. MIDI leaves this status undefined.
pub(super) const LOSS: u8 = 0xFD;
/// Over a second of a full wire, for while the other input sends a SysEx.
const WAITING: usize = 4096;
/// After this many microseconds, a message that is half sent no longer keeps the other input waiting.
const PAUSE: u32 = 10_000;
/// After this many neither does a SysEx, and a sender of Active Sensing has gone.
const STALL: u32 = 300_000;

#[derive(Debug)]
pub(super) struct Input {
    waiting: Deque<u8, WAITING>,
    /// How many of those a clock may not overtake.
    fences: usize,
    /// Clocks that go ahead of them.
    clocks: usize,
    heard_at: Instant,
    senses: bool,
    parser: Parser,
    status: u8,
    first: Option<u8>,
    moved_at: Instant,
    debts: Debts,
}

impl Input {
    pub const NEW: Self = Self {
        waiting: Deque::new(),
        fences: 0,
        clocks: 0,
        heard_at: Instant::ZERO,
        senses: false,
        parser: Parser::new(),
        status: 0,
        first: None,
        moved_at: Instant::ZERO,
        debts: Debts::NONE,
    };

    pub fn len(&self) -> usize {
        self.waiting.len() + self.clocks
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn hear(&mut self, byte: u8, now: Instant) {
        self.senses |= byte == status::ACTIVE_SENSING;
        self.heard_at = now;
    }

    /// The device notices by itself that a sender has gone, while that `is_alone`. It is given time to.
    pub fn watch(&mut self, now: Instant, is_alone: bool) {
        let patience = if is_alone { 2 * STALL } else { STALL };
        if self.senses && now.since(self.heard_at) > patience && self.is_empty() {
            self.senses = false;
            if !is_alone {
                self.lose();
            }
        }
    }

    pub const fn can_overtake(&self, byte: u8) -> bool {
        byte == status::CLOCK && self.fences == 0
    }

    pub fn push(&mut self, byte: u8) {
        if self.can_overtake(byte) && !self.waiting.is_empty() {
            self.clocks += 1;
        } else if self.waiting.len() >= WAITING - 1 {
            self.lose();
        } else if byte != LOSS && self.waiting.push_back(byte).is_ok() {
            self.fences += usize::from(is_fence(byte));
        }
    }

    /// The last place is kept for this.
    pub fn lose(&mut self) {
        if self.waiting.back() != Some(&LOSS) {
            _ = self.waiting.push_back(LOSS);
        }
    }

    /// The next byte, unless it must wait for a clock that came before it.
    pub fn peek(&self) -> Option<u8> {
        self.waiting.front().copied().filter(|&byte| self.clocks == 0 || !is_fence(byte))
    }

    /// The same, unless it is a [`LOSS`].
    pub fn pop(&mut self) -> Option<u8> {
        let byte = self.peek().filter(|&byte| byte != LOSS)?;
        self.fences -= usize::from(is_fence(byte));
        self.waiting.pop_front()
    }

    pub fn take_clock(&mut self) -> bool {
        self.clocks.checked_sub(1).map(|left| self.clocks = left).is_some()
    }

    /// At a [`LOSS`], gives what ends one of its notes, pedals or bends. With none left, it goes past that.
    pub fn release_one(&mut self) -> Option<Message> {
        (self.parser, self.status, self.first) = (Parser::new(), 0, None);
        self.debts.pay_one().or_else(|| self.waiting.pop_front().and(None))
    }

    /// Takes note of a byte that is let in, which is not a real-time one.
    pub fn follow(&mut self, byte: u8, now: Instant) {
        if let Some(Event::Message(message)) = self.parser.push(byte) {
            self.debts.follow(message);
        }
        if !status::is_data(byte) {
            self.status = byte;
        }
        self.first = Some(byte).filter(|&byte| status::is_data(byte) && self.is_mid_message());
        self.moved_at = now;
    }

    /// What must be said again before its next data byte, after the other input has spoken. A SysEx
    /// can't be taken up again.
    pub fn beginning(&self) -> Option<(u8, Option<u8>)> {
        let is_open = self.is_mid_message() && !self.parser.is_in_sysex();
        (is_open || status::is_channel(self.status)).then_some((self.status, self.first))
    }

    pub const fn is_mid_message(&self) -> bool {
        self.parser.is_mid_message()
    }

    pub const fn rested_for(&self, now: Instant) -> u32 {
        now.since(self.moved_at)
    }

    pub fn can_be_interrupted(&self, now: Instant) -> bool {
        let patience = if self.parser.is_in_sysex() { STALL } else { PAUSE };
        !self.is_mid_message() || (self.waiting.is_empty() && self.rested_for(now) > patience)
    }
}

/// Whether a byte says where the music is, so that the clocks around it must keep their order.
pub(super) const fn is_fence(byte: u8) -> bool {
    matches!(
        byte,
        status::SONG_POSITION | status::SONG_SELECT | status::START..=status::STOP | status::RESET
    )
}
