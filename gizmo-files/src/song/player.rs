//! One device in its seat, kept to the song's time.

use std::io;

use gizmo_shell::Edition;
use gizmo_shell::sim::{Cable, Simulator};
use midi_wire::{Channels, Message};

use super::filing::Filing;
use super::plan::Seat;
use crate::input::{FileEvent, MidiFile};
use crate::output::{Sink, short_message};
use crate::play::{Conductor, Deck, Pace};

/// Something on its way into the song that comes out, with its time.
pub(super) type Entry<'a> = (u64, Item<'a>);

pub(super) enum Item<'a> {
    Kept(FileEvent<'a>),
    Message(usize, Message),
    SysEx(usize, Vec<u8>),
}

pub(super) struct Player<'a, E: Edition> {
    deck: Deck<'a, E>,
    filing: Filing,
    /// The song's times at which the device boots, and at which its input is over.
    start: u64,
    end: u64,
    pub is_done: bool,
}

impl<'a, E: Edition> Player<'a, E> {
    pub fn new(
        file: &'a MidiFile<'_>,
        seat: &Seat,
        device: &'a mut Simulator<E>,
        (pace, cable): (Pace, Cable),
        is_first: bool,
    ) -> Self {
        let [start, end] = [seat.span.start, seat.span.end].map(|tick| file.time_of(tick));
        let conductor =
            (pace == Pace::Input).then(|| Conductor::starting_at(file.tempo_map(), start));
        let filing = Filing::new(seat.home, is_first || file.is_sequential(), cable == Cable::Real);
        Self { deck: Deck::new(device, conductor), filing, start, end, is_done: false }
    }

    pub fn now(&self) -> u64 {
        self.start + self.deck.now
    }

    pub fn played(&self) -> Channels {
        self.filing.played
    }

    /// Gives the device a message, with tracks as for [`Filing::expect`].
    pub fn hear(
        &mut self,
        (time, message): (u64, Message),
        (unchanged, answers): (Option<usize>, Option<usize>),
        out: &mut Vec<Entry<'_>>,
    ) -> io::Result<()> {
        if !(self.start..=self.end).contains(&time) {
            return Ok(());
        }
        let mut out = Filed { filing: &mut self.filing, start: self.start, out };
        self.deck.advance(time - self.start, &mut out)?;
        out.filing.expect(time, message, unchanged, answers);
        self.deck.receive(None, &message.to_bytes(), &mut out)?;
        out.filing.given();
        Ok(())
    }

    /// Does everything that is due before `time`. Past the end, the device rings out and stops.
    pub fn advance(&mut self, time: u64, out: &mut Vec<Entry<'_>>) -> io::Result<()> {
        if self.is_done || time < self.start {
            return Ok(());
        }
        let mut out = Filed { filing: &mut self.filing, start: self.start, out };
        self.deck.advance(time.min(self.end) - self.start, &mut out)?;
        if time > self.end && self.deck.ring_out_by(time - self.start, &mut out)? {
            self.deck.finish(&mut out)?;
            self.is_done = true;
        }
        Ok(())
    }
}

struct Filed<'a, 'b> {
    filing: &'a mut Filing,
    start: u64,
    out: &'a mut Vec<Entry<'b>>,
}

impl Sink for Filed<'_, '_> {
    fn message(&mut self, time: u64, bytes: &[u8]) -> io::Result<()> {
        let (time, message) = (self.start + time, short_message(bytes));
        if let Some(track) = self.filing.file(time, message) {
            let item = match message {
                Some(message) => Item::Message(track, message),
                None => Item::SysEx(track, bytes.into()),
            };
            self.out.push((time, item));
        }
        Ok(())
    }

    fn finish(&mut self, _time: u64) -> io::Result<()> {
        Ok(())
    }
}
