//! Finds the track for each message that comes out of a device.

use std::collections::{BTreeMap, VecDeque};

use midi_wire::{Channel, Channels, Message, Note};

/// How long a byte takes on a real cable.
const BYTE_MICROS: u64 = 320;
/// How long a full wire may hold up a message that is passing through.
const LONGEST_PASSAGE: u64 = 250_000;
/// A wire that is this many messages behind is a quarter of an hour late.
const MOST_AWAITED: usize = 1 << 20;

/// A message that has gone in, and may come out unchanged.
struct Awaited {
    arrival: u64,
    message: Message,
    /// Its track, or `None` if the song has it already.
    track: Option<u32>,
}

pub(super) struct Filing {
    home: usize,
    /// Only one device's clock is wanted, however many there are.
    keeps_system_messages: bool,
    is_on_wire: bool,
    /// When the cable in will have carried all that it has been given.
    wire_free: u64,
    awaited: VecDeque<Awaited>,
    /// The track for the device's answers to the message that it is being given.
    answering: Option<usize>,
    /// How many notes each track has sounding, so that their note-offs can follow them.
    sounding: BTreeMap<(Channel, Note, usize), u32>,
    /// The channels on which notes have come out.
    pub played: Channels,
}

impl Filing {
    pub fn new(home: usize, keeps_system_messages: bool, is_on_wire: bool) -> Self {
        Self {
            home,
            keeps_system_messages,
            is_on_wire,
            wire_free: 0,
            awaited: VecDeque::new(),
            answering: None,
            sounding: BTreeMap::new(),
            played: Channels::NONE,
        }
    }

    /// A message is going in. It belongs in track `unchanged` if it comes out as it is, and
    /// whatever else it causes at once belongs in `answers`, or else at home.
    pub fn expect(
        &mut self,
        time: u64,
        message: Message,
        unchanged: Option<usize>,
        answers: Option<usize>,
    ) {
        self.forget_before(time);
        let length = if self.is_on_wire { message.to_bytes().len() as u64 } else { 0 };
        let arrival = self.wire_free.max(time);
        self.wire_free = arrival + length * BYTE_MICROS;
        if self.awaited.len() < MOST_AWAITED {
            let track = unchanged.map(|track| track as u32);
            self.awaited.push_back(Awaited { arrival, message, track });
        }
        self.answering = answers;
    }

    /// The device has been given the message. With no wire, it has answered by now.
    pub fn given(&mut self) {
        self.answering = None;
        if !self.is_on_wire {
            self.awaited.clear();
        }
    }

    /// The track of what has come out, or `None` to leave it out. A SysEx is no `message`.
    pub fn file(&mut self, time: u64, message: Option<Message>) -> Option<usize> {
        let usual = Some(self.answering.unwrap_or(self.home));
        let Some(message) = message else { return usual };
        self.forget_before(time);
        let mut arrived = self.awaited.iter().take_while(|awaited| awaited.arrival <= time);
        let track = match arrived.position(|awaited| awaited.message == message) {
            Some(index) => self.awaited.remove(index)?.track.map(|track| track as usize),
            None => usual.filter(|_| self.keeps_system_messages || message.channel().is_some()),
        };
        match message.normalized() {
            Message::NoteOn { channel, note, .. } => {
                *self.sounding.entry((channel, note, track?)).or_default() += 1;
                self.played.insert(channel);
                track
            }
            Message::NoteOff { channel, note, .. } => self.end_note(channel, note, track).or(track),
            _ => track,
        }
    }

    /// The track of a note that is sounding: `likely`, if that has one.
    fn end_note(&mut self, channel: Channel, note: Note, likely: Option<usize>) -> Option<usize> {
        let key = |track| (channel, note, track);
        let any = || self.sounding.range(key(0)..=key(usize::MAX)).next().map(|(key, _)| key.2);
        let track = likely.filter(|&track| self.sounding.contains_key(&key(track))).or_else(any)?;
        let count = self.sounding.remove(&key(track))? - 1;
        self.sounding.extend((count > 0).then_some((key(track), count)));
        Some(track)
    }

    /// What has not come out by now was used up.
    fn forget_before(&mut self, time: u64) {
        while self.awaited.front().is_some_and(|first| first.arrival + LONGEST_PASSAGE < time) {
            self.awaited.pop_front();
        }
    }
}
