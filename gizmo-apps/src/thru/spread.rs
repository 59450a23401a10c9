//! Sends each note and control to the channels that it belongs on.

use gizmo_clock::Instant;
use midi_wire::{Channel, Full, Message, Note, U7};

use super::{Allocation, Settings, Thru};
use crate::fanout::Fanout;
use crate::prefix::VelocityPrefix;
use crate::{Engine, Sink, Voice};

/// A note that was dealt to a channel.
#[derive(Clone, Copy, Debug)]
struct Dealt {
    voice: Voice,
    from: Channel,
    note: Note,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Spread {
    pub settings: Settings,
    /// How far past the first channel the next note goes.
    turn: u8,
    /// What each channel holds.
    dealt: [Option<Dealt>; Channel::COUNT as usize],
    /// The later a channel was taken or freed, the higher. 0 is never.
    recency: [u8; Channel::COUNT as usize],
    prefix: VelocityPrefix,
    controls: Fanout,
}

/// A dealt note has its channel's voice and not its key's, so it can end while its chord sounds on.
const fn voice_of(channel: Channel) -> Voice {
    Voice::own(Thru::OWNER, channel.index())
}

impl Spread {
    fn extra_channels(&self) -> u8 {
        self.settings.extra_channels.min(Settings::MAX_EXTRA_CHANNELS)
    }

    /// A free channel before a full one, then the one that has been so longest, then the first.
    fn longest_free(&self, first: Channel) -> u8 {
        let claim = |&turn: &u8| {
            let index = usize::from(first.wrapping_add(turn).index());
            (self.dealt[index].is_none(), u8::MAX - self.recency[index])
        };
        (0..=self.extra_channels()).rev().max_by_key(claim).unwrap_or(0)
    }

    /// Says that a channel has just been taken or freed.
    fn touch(&mut self, channel: Channel) {
        let old = self.recency[usize::from(channel.index())];
        self.recency.iter_mut().filter(|rank| **rank > old).for_each(|rank| *rank -= 1);
        self.recency[usize::from(channel.index())] = Channel::COUNT;
    }

    /// Gives a channel to `new`, ending the note that was there.
    fn deal(&mut self, first: Channel, new: Dealt, out: &mut impl Sink) -> Channel {
        let turn = match self.settings.allocation {
            Allocation::Free => self.longest_free(first),
            Allocation::Turn if self.turn > self.extra_channels() => 0,
            Allocation::Turn => self.turn,
        };
        let channel = first.wrapping_add(turn);
        self.turn = turn + 1;
        self.touch(channel);
        if self.dealt[usize::from(channel.index())].replace(new).is_some() {
            out.release(voice_of(channel));
        }
        channel
    }

    fn holders(&self, from: Channel, note: Note) -> impl Iterator<Item = Channel> {
        Channel::all().zip(&self.dealt).filter_map(move |(channel, dealt)| {
            dealt.is_some_and(|dealt| (dealt.from, dealt.note) == (from, note)).then_some(channel)
        })
    }
}

impl Engine for Spread {
    fn play(&mut self, voice: Voice, from: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        let Some(first) = self.settings.channel else { return };
        let (mut holder, mut channel) = (voice, first);
        if self.extra_channels() > 0 {
            channel = self.deal(first, Dealt { voice, from, note }, out);
            holder = voice_of(channel);
        }
        self.prefix.take().send(channel, out);
        out.play(holder, channel, note, velocity);
        for _ in 0..self.settings.extra_notes.min(Settings::MAX_EXTRA_NOTES) {
            out.layer(holder, channel, note, velocity);
        }
        for other in self.settings.chord.above(note) {
            out.play(voice, first, other, velocity);
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        self.prefix.take();
        for channel in Channel::all() {
            let dealt = &mut self.dealt[usize::from(channel.index())];
            if dealt.take_if(|dealt| voice.covers(dealt.voice)).is_some() {
                out.release(voice_of(channel));
                self.touch(channel);
            }
        }
        out.release(voice);
        if voice == Voice::ALL {
            (self.turn, self.recency) = Default::default();
            self.controls.clear();
        }
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        match (message, self.settings.channel) {
            _ if message.channel().is_none() => out.send(message),
            (_, None) => Ok(()),
            _ if self.prefix.keeps(message) => Ok(()),
            (Message::PolyPressure { channel: from, note, pressure }, Some(first)) => {
                let mut press =
                    |channel, note| out.send(Message::PolyPressure { channel, note, pressure });
                match self.extra_channels() {
                    0 => press(first, note)?,
                    _ => self.holders(from, note).try_for_each(|to| press(to, note))?,
                }
                self.settings.chord.above(note).try_for_each(|other| press(first, other))
            }
            (_, Some(first)) => {
                let channels = (0..=self.extra_channels()).map(|step| first.wrapping_add(step));
                self.controls.send(message.with_channel(first), channels.collect(), out)
            }
        }
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.controls.advance(now, out);
    }

    fn deadline(&self) -> Option<Instant> {
        self.controls.deadline()
    }
}
