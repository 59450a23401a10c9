//! Any number of inputs onto one wire.

use super::lane::continues;
use super::passing::Passing;
use super::selection::Selection;
use crate::{ByteQueue, Channel, Full, U7, Writer, controller, status};

type Selections = [Selection; Channel::COUNT as usize];
const UNSELECTED: Selections = [Selection::NONE; Channel::COUNT as usize];

#[derive(Clone, Debug)]
struct Input<const QUEUE: usize> {
    passing: Passing<QUEUE, false>,
    selections: Selections,
}

/// Merges `INPUTS` streams by whole messages, each with its own running status and SysEx.
///
/// - The inputs take turns, a message each, so a flood on one delays the others by one message.
/// - A SysEx of any length is streamed, and keeps the wire until it ends. Only real-time bytes go
///   inside it. They overtake what is waiting, as in a [`Merger`](crate::Merger).
/// - If two inputs edit RPNs or NRPNs on one channel, each value goes to the parameter that its own
///   input selected.
/// - With [`try_receive`](Self::try_receive) a sender is made to wait, and loses nothing. With
///   [`receive`](Self::receive) an input that overflows loses whole messages, new notes first, and
///   every note of its that started still ends.
///
/// Inputs count from 0, and a number that is none of them is ignored. Each takes about `QUEUE` + 330
/// bytes, where `QUEUE` is a power of two from 32 to 256. The merger keeps no time: tell it when an
/// input has [stalled](Self::input_stalled), or a SysEx that never ends keeps the wire for ever.
///
/// ```
/// let mut merger = midi_wire::MultiMerger::<2>::new();
/// for (input, byte) in [(0, 0x90), (1, 0xC1), (0, 60), (1, 5), (0, 100), (0, 64), (0, 100)] {
///     merger.receive(input, byte, |_status| true);
/// }
/// let wire = Vec::from_iter(std::iter::from_fn(|| merger.next_byte()));
/// assert_eq!(wire, [0x90, 60, 100, 0xC1, 5, 0x90, 64, 100]);
/// ```
#[derive(Clone, Debug)]
pub struct MultiMerger<const INPUTS: usize, const QUEUE: usize = 64> {
    writer: Writer,
    /// The input whose message is leaving, or left last.
    turn: usize,
    real_time: ByteQueue<8>,
    /// A parameter that is being selected again, ahead of that input's message.
    reselection: ByteQueue<8>,
    /// As the receiver has them.
    selections: Selections,
    inputs: [Input<QUEUE>; INPUTS],
}

impl<const INPUTS: usize, const QUEUE: usize> MultiMerger<INPUTS, QUEUE> {
    /// An empty merger.
    pub const fn new() -> Self {
        Self {
            writer: Writer::new(),
            turn: INPUTS.saturating_sub(1),
            real_time: ByteQueue::new(),
            reselection: ByteQueue::new(),
            selections: UNSELECTED,
            inputs: [const { Input { passing: Passing::new(), selections: UNSELECTED } }; INPUTS],
        }
    }

    /// Takes a byte from an input that can't wait, such as a serial port. `passes` is asked once for
    /// each message, with its status byte; use it to let only one input's clock through.
    pub fn receive(&mut self, input: usize, byte: u8, passes: impl FnOnce(u8) -> bool) {
        // Repeat the senders' status bytes while that is free; drop them to work off a backlog.
        if status::is_channel(byte) && self.is_empty() {
            self.writer.refresh();
        }
        match self.inputs.get_mut(input).map(|input| &mut input.passing) {
            Some(passing) if status::is_real_time(byte) => {
                passing.receive_real_time(byte, passes, &mut self.real_time);
            }
            Some(passing) => passing.receive(byte, passes),
            None => {}
        }
    }

    /// Takes a byte from an input that can wait, such as USB or a file.
    ///
    /// # Errors
    /// [`Full`], if the byte was not taken. Offer it again after [`next_byte`](Self::next_byte).
    pub fn try_receive(
        &mut self,
        input: usize,
        byte: u8,
        passes: impl FnOnce(u8) -> bool,
    ) -> Result<(), Full> {
        let can = |input: &Input<QUEUE>| input.passing.can_receive(byte, &self.real_time);
        if !self.inputs.get(input).is_none_or(can) {
            return Err(Full);
        }
        self.receive(input, byte, passes);
        Ok(())
    }

    /// Says that an input's port lost a byte. Its message in progress and its running status are
    /// forgotten, and a SysEx is left without its end.
    pub fn input_garbled(&mut self, input: usize) {
        self.inputs.get_mut(input).into_iter().for_each(|input| input.passing.forget());
    }

    /// Says that an input has been silent for a long time, such as 300 ms. An unfinished SysEx is
    /// closed.
    pub fn input_stalled(&mut self, input: usize) {
        self.inputs.get_mut(input).into_iter().for_each(|input| input.passing.close());
    }

    /// Says that an input has gone. It is [garbled](Self::input_garbled), and every note and pedal
    /// that it left down is released, even if another input holds the same one.
    pub fn input_unplugged(&mut self, input: usize) {
        self.input_garbled(input);
        self.inputs.get_mut(input).into_iter().for_each(|input| input.passing.release_all());
    }

    /// Whether nothing is waiting.
    pub fn is_empty(&self) -> bool {
        let is_idle =
            |input: &Input<QUEUE>| input.passing.is_empty() && !input.passing.is_releasing();
        self.real_time.is_empty() && self.inputs.iter().all(is_idle)
    }

    /// The next byte for the wire. Call it only when the port can take one.
    pub fn next_byte(&mut self) -> Option<u8> {
        loop {
            let byte = self.real_time.pop().or_else(|| self.pop())?;
            let omitted = self.writer.can_omit(byte);
            self.writer.sent(byte);
            if !omitted {
                return Some(byte);
            }
        }
    }

    fn pop(&mut self) -> Option<u8> {
        let passing = &mut self.inputs.get_mut(self.turn)?.passing;
        let has_wire =
            self.writer.wire.open && passing.peek(0).map_or(passing.is_in_sysex(), continues);
        if self.reselection.is_empty() && !has_wire {
            self.take_turn()?;
        }
        let passing = &mut self.inputs.get_mut(self.turn)?.passing;
        match self.reselection.pop() {
            // Its last byte only keeps the input's turn, for the message that it goes ahead of.
            Some(_) if self.reselection.is_empty() => passing.pop(),
            reselecting => reselecting.or_else(|| passing.pop()),
        }
    }

    /// Gives the wire to the next input that has a message.
    fn take_turn(&mut self) -> Option<()> {
        self.turn = (self.turn + 1..INPUTS).chain(0..=self.turn).find(|&input| {
            let passing = &mut self.inputs[input].passing;
            while passing.is_empty() && passing.release_next() {}
            !passing.is_empty()
        })?;
        let Input { passing, selections } = &mut self.inputs[self.turn];
        let [status, number, value] = [0, 1, 2].map(|skip| passing.peek(skip).unwrap_or(0));
        if status::kind(status) == status::CONTROL_CHANGE {
            let (channel, number) =
                (usize::from(Channel::masked(status).index()), U7::masked(number));
            let (meant, heard) = (&mut selections[channel], &mut self.selections[channel]);
            meant.follow(number, value);
            heard.follow(number, value);
            let is_value = controller::is_parameter(number) && number < controller::NRPN_LOW;
            if let Some(bytes) = meant.bytes().filter(|_| is_value && meant != heard) {
                *heard = *meant;
                for byte in [status].into_iter().chain(bytes).chain([0]) {
                    // It is empty, and holds seven.
                    _ = self.reselection.push(byte);
                }
            }
        }
        Some(())
    }
}

impl<const INPUTS: usize, const QUEUE: usize> Default for MultiMerger<INPUTS, QUEUE> {
    fn default() -> Self {
        Self::new()
    }
}
