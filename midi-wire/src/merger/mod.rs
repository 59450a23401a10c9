//! Passing traffic and messages of one's own, onto one wire.

mod held;
mod lane;
mod multi;
mod parameter_run;
mod passing;
mod selection;

pub use self::held::HeldNotes;
use self::lane::{Lane, continues};
pub use self::multi::MultiMerger;
use self::parameter_run::ParameterRun;
use self::passing::Passing;
use crate::{ByteQueue, Full, Message, Writer, status};

/// How many passing messages may go ahead of a generated one that is waiting.
const OVERTAKING_LIMIT: u8 = 8;

/// Mixes traffic that is passing through with messages of your own.
///
/// - A passing message is known by its status byte, and each byte can leave as soon as it arrives.
/// - Only real-time bytes go inside another message, and a generated RPN or NRPN never goes inside
///   a passing one on the same channel.
/// - Real-time bytes overtake whatever is waiting, except Song Position, Song Select and each other.
///   Reset overtakes nothing from its own side.
/// - When the wire can't keep up, whole passing messages are dropped: new notes first, and never a
///   note-off that is owed. A SysEx that overflows is cut off with no F7, so that a [`Parser`](crate::Parser)
///   won't take it for whole. MIDI 1.0 lets other receivers do so at the next status byte, as
///   [`usb::Packer`](crate::usb::Packer) does. [`try_receive`](Self::try_receive) makes a sender wait instead.
/// - A note that passed, or a [pedal that holds notes](crate::controller::holds_notes), is always
///   released, even if its channel has stopped passing by the time the key goes up.
///
/// The queues hold `PASSING - 1` and `GENERATED - 1` bytes; both are powers of two from 32 to 256.
/// Every method does a small, bounded amount of work, and suits an interrupt handler. The merger
/// keeps no time: tell it of silence with [`input_paused`](Self::input_paused) and
/// [`input_stalled`](Self::input_stalled), and call [`tidy`](Self::tidy) from your main loop.
///
/// ```
/// use midi_wire::{Channel, Merger, Message, U7};
///
/// let mut merger: Merger = Merger::new();
/// merger.receive(0x91, |_status| true);
/// assert_eq!(merger.next_byte(), Some(0x91));
///
/// merger.send(Message::ProgramChange { channel: Channel::FIRST, program: U7::masked(5) })?;
/// assert_eq!(merger.next_byte(), None); // The note has the wire.
///
/// merger.receive(60, |_| true);
/// merger.receive(100, |_| true);
/// assert!(std::iter::from_fn(|| merger.next_byte()).eq([60, 100, 0xC0, 5]));
/// # Ok::<(), midi_wire::Full>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Merger<const PASSING: usize = 64, const GENERATED: usize = 64> {
    writer: Writer,
    generated_has_wire: bool,
    overtaken: u8,
    parameter_run: ParameterRun,
    real_time: ByteQueue<8>,
    generated: Lane<GENERATED>,
    passing: Passing<PASSING>,
}

impl<const PASSING: usize, const GENERATED: usize> Merger<PASSING, GENERATED> {
    /// An empty merger.
    pub const fn new() -> Self {
        Self {
            writer: Writer::new(),
            generated_has_wire: false,
            overtaken: 0,
            parameter_run: ParameterRun::NONE,
            real_time: ByteQueue::new(),
            generated: Lane::new(),
            passing: Passing::new(),
        }
    }

    /// Takes a byte from the input. `passes` is asked once for each message, with its status byte.
    #[inline]
    pub fn receive(&mut self, byte: u8, passes: impl FnOnce(u8) -> bool) {
        if status::is_real_time(byte) {
            return self.passing.receive_real_time(byte, passes, &mut self.real_time);
        }
        let was_keeping_up = self.passing.is_empty();
        self.passing.receive(byte, passes);
        // Repeat the sender's status bytes while that is free; drop them to work off a backlog.
        if was_keeping_up && !status::is_data(byte) && !self.passing.is_empty() {
            self.writer.refresh();
        }
    }

    /// Like [`receive`](Self::receive), for an input that can wait. Nothing is then dropped.
    ///
    /// # Errors
    /// [`Full`], if the byte was not taken. Offer it again after [`next_byte`](Self::next_byte).
    pub fn try_receive(&mut self, byte: u8, passes: impl FnOnce(u8) -> bool) -> Result<(), Full> {
        if !self.passing.can_receive(byte, &self.real_time) {
            return Err(Full);
        }
        self.receive(byte, passes);
        Ok(())
    }

    /// Like [`receive`](Self::receive), for a byte that is meant for another output. Unlike a message
    /// that does not pass, its message releases no note that did.
    ///
    /// ```
    /// let mut merger: midi_wire::Merger = midi_wire::Merger::new();
    /// [0x90, 60, 100].into_iter().for_each(|byte| merger.receive(byte, |_| true));
    /// [0x90, 60, 0].into_iter().for_each(|byte| merger.skip(byte));
    /// assert!(std::iter::from_fn(|| merger.next_byte()).eq([0x90, 60, 100]));
    /// ```
    pub fn skip(&mut self, byte: u8) {
        if !status::is_real_time(byte) {
            self.passing.skip(byte);
        }
    }

    /// Forgets the message in progress and running status, and leaves a SysEx without its end. Call
    /// it when the port lost a byte.
    pub fn input_garbled(&mut self) {
        self.passing.forget();
    }

    /// Says that the input has been silent for a few milliseconds. A half-sent message no longer
    /// holds up yours, and is sent again whole if the rest of it ever comes.
    pub fn input_paused(&mut self) {
        self.passing.pause();
        self.parameter_run.pause();
    }

    /// Says that the input has been silent for a long time, such as 300 ms. An unfinished SysEx is
    /// closed.
    pub fn input_stalled(&mut self) {
        self.passing.close();
        self.parameter_run = ParameterRun::NONE;
    }

    /// Queues a message of your own.
    ///
    /// # Errors
    /// [`Full`].
    pub fn send(&mut self, message: Message) -> Result<(), Full> {
        self.send_bytes(&message.to_bytes())
    }

    /// Queues bytes of your own: a message, a SysEx, or several messages under one status byte,
    /// which then stay together. They must be whole and start with their status.
    ///
    /// # Errors
    /// [`Full`], if they don't all fit.
    #[inline]
    pub fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.send_in_burst(bytes, true)
    }

    /// Like [`send_bytes`](Self::send_bytes), for messages that should sound together, such as a
    /// chord. Only the first repeats a status byte for a receiver that was plugged in late, even
    /// if the wire has caught up before the next is ready.
    ///
    /// # Errors
    /// [`Full`], if they don't all fit.
    pub fn send_in_burst(&mut self, bytes: &[u8], is_first: bool) -> Result<(), Full> {
        let Some(&status) = bytes.first() else { return Ok(()) };
        let overtakes =
            bytes.len() == 1 && status::is_real_time(status) && !self.generated.holds_up(status);
        if overtakes && self.real_time.room() > 0 {
            return self.real_time.push(status);
        }
        if bytes.len() > usize::from(self.room()) {
            return Err(Full);
        }
        if is_first && self.generated.queue.is_empty() {
            self.writer.refresh();
        }
        // There is room.
        bytes.iter().for_each(|&byte| _ = self.generated.queue.push(byte));
        self.generated.queued(status);
        Ok(())
    }

    /// How many more bytes of your own fit.
    #[inline]
    pub const fn room(&self) -> u8 {
        self.generated.queue.room()
    }

    /// How many passing bytes are waiting.
    #[inline]
    pub const fn backlog(&self) -> u8 {
        self.passing.len()
    }

    /// Whether passing messages are being dropped for want of wire.
    #[inline]
    pub const fn is_congested(&self) -> bool {
        self.passing.is_congested()
    }

    /// Whether a SysEx is passing. It keeps your own messages waiting for as long as it takes.
    #[inline]
    pub const fn is_passing_sysex(&self) -> bool {
        self.passing.is_in_sysex()
    }

    /// Whether the input is in the middle of a message, so that a data byte would not begin one.
    #[inline]
    pub const fn is_receiving(&self) -> bool {
        self.passing.is_receiving()
    }

    /// Whether no byte is waiting.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.real_time.is_empty() && self.passing.is_empty() && self.generated.queue.is_empty()
    }

    /// Whether the bytes handed out so far end inside a message.
    #[inline]
    pub const fn is_mid_message(&self) -> bool {
        self.writer.wire.open
    }

    /// Ends every note and lifts every pedal that passed, over the next calls of
    /// [`tidy`](Self::tidy).
    pub fn release_passed(&mut self) {
        self.passing.release_all();
    }

    /// Whether [`tidy`](Self::tidy) has work left.
    #[inline]
    pub const fn is_releasing(&self) -> bool {
        self.passing.is_releasing()
    }

    /// Does one short piece of releasing passed notes, if any is due and the wire allows. Returns
    /// whether it did.
    pub fn tidy(&mut self) -> bool {
        self.passing.release_next()
    }

    /// The next byte for the wire. Call it only when the port can take one.
    pub fn next_byte(&mut self) -> Option<u8> {
        if let Some(byte) = self.real_time.pop() {
            self.writer.sent(byte);
            return Some(byte);
        }
        loop {
            let byte = self.pop()?;
            let omitted = self.writer.can_omit(byte);
            if self.writer.sent(byte) && !self.generated_has_wire {
                self.parameter_run.passed(self.writer.wire.status, self.writer.wire.first, byte);
                if !self.generated.queue.is_empty() {
                    self.overtaken = self.overtaken.saturating_add(1);
                }
            }
            if !omitted {
                return Some(byte);
            }
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<u8> {
        if let Some(next) = self.generated.queue.peek(0) {
            let passing_may_wait = match self.passing.peek(0) {
                Some(byte) => !continues(byte) && self.overtaken >= OVERTAKING_LIMIT,
                None => self.passing.give_way(),
            };
            if continues(next) || (passing_may_wait && !self.would_split_parameter(next)) {
                (self.generated_has_wire, self.overtaken) = (true, 0);
                return self.generated.pop();
            }
        }
        self.generated_has_wire = false;
        self.passing.pop()
    }

    #[inline(always)]
    fn would_split_parameter(&self, status: u8) -> bool {
        let controller = self.generated.queue.peek(1).unwrap_or(0);
        self.parameter_run.excludes(status, controller, self.overtaken >= OVERTAKING_LIMIT)
    }
}
