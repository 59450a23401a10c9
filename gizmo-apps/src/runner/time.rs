//! A runner's pulses, from its own metronome or from the input.

use gizmo_clock::{Clock, Follower, Instant, MILLISECOND, Metronome, Tempo, Tick};
use midi_wire::Message;

use crate::engine::earlier;

/// Where a [`Runner`](crate::Runner)'s pulses come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum ClockSource {
    /// Its own tempo. A clock at the input passes, and is not followed.
    #[default]
    Internal,
    /// Its own tempo, which also goes out as MIDI clock in place of the input's.
    Generate,
    /// The input's clock, transport and song position, which pass too.
    Follow,
}

#[derive(Clone, Debug)]
pub(super) struct Time {
    pub source: ClockSource,
    pub clock: Clock,
    pub follower: Follower,
    pub metronome: Metronome,
}

impl Time {
    pub const fn new() -> Self {
        let period = Tempo::DEFAULT.period();
        Self {
            source: ClockSource::Internal,
            clock: Clock::new(),
            follower: Follower::new(period),
            metronome: Metronome::new(period, Instant::ZERO),
        }
    }

    pub fn follows(&self) -> bool {
        self.source == ClockSource::Follow
    }

    pub fn deadline(&self) -> Option<Instant> {
        let pulse = match self.follows() {
            true => self.follower.deadline(),
            false => self.clock.is_running().then(|| self.metronome.deadline()),
        };
        earlier(pulse, self.clock.deadline())
    }

    /// Takes the metronome's pulse if it is due.
    pub fn take_own_pulse(&mut self, now: Instant) -> bool {
        let is_ticking = !self.follows() && self.clock.is_running();
        let Some(at) = is_ticking.then(|| self.metronome.poll(now)).flatten() else { return false };
        self.clock.pulse(at, self.metronome.period());
        true
    }

    pub fn take_loss(&mut self, now: Instant) -> Option<Tick> {
        self.follower.poll_lost(now).then(|| self.clock.lose())
    }

    pub fn follow_pulse(&mut self, now: Instant) {
        let period = self.follower.pulse(now);
        self.clock.pulse(self.follower.pulse_time(), period);
    }

    /// Obeys Start, Continue, Stop or Song Position.
    pub fn transport(&mut self, message: Message, now: Instant) -> Option<Tick> {
        let tick = match message {
            Message::SongPosition(sixteenths) => return Some(self.clock.seek(sixteenths.get())),
            // It ends no notes, so the watch for a lost clock must go on.
            Message::Continue if self.clock.is_running() => return Some(Tick::Continue),
            Message::Continue => self.clock.resume(),
            Message::Start => self.clock.start(),
            Message::Stop => self.clock.stop(),
            _ => return None,
        };
        self.follower.interrupt();
        // Receivers are owed a millisecond between Start and the first clock.
        let lead = if self.source == ClockSource::Generate { MILLISECOND } else { 0 };
        self.metronome.restart(now.after(lead));
        Some(tick)
    }
}
