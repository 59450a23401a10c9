//! What a runner's owner can set and work.

use gizmo_clock::{Clock, Instant, MILLISECOND, NoteSpeed, Period, SECOND};
use midi_wire::{Channels, Message};

use super::{ClockSource, Runner};
use crate::{Engine, Voice};

impl<E: Engine, const VOICES: usize, const QUEUE: usize> Runner<E, VOICES, QUEUE> {
    /// Chooses the channels that the engine hears. A change lets go of its keys.
    pub fn set_input(&mut self, channels: impl Into<Channels>) {
        let channels = channels.into();
        if core::mem::replace(&mut self.input, channels) != channels {
            self.engine.release(Voice::ALL_KEYS, &mut self.out);
        }
    }

    /// Says how many microseconds a byte takes to send: 320 on a MIDI cable, and at first 0. Notes
    /// that end on a step then leave just ahead of it, so that the new ones are on time.
    pub const fn set_byte_time(&mut self, micros: u16) {
        self.byte_time = micros;
    }

    /// Where the music is: its pulses and steps, and their length.
    pub const fn clock(&self) -> &Clock {
        &self.time.clock
    }

    /// Sets its own tempo, from a [`Tempo`](gizmo_clock::Tempo) or a
    /// [`FineTempo`](gizmo_clock::FineTempo). A pulse lasts from 1 ms to 1 minute.
    pub fn set_tempo(&mut self, tempo: impl Into<Period>) {
        let mut period = tempo.into();
        let bounded = period.micros().clamp(MILLISECOND, 60 * SECOND);
        if bounded != period.micros() {
            period = Period::from_micros(bounded);
        }
        self.time.metronome.set_period(period, self.now.unwrap_or_default());
    }

    /// Sets the length of a step.
    pub const fn set_speed(&mut self, speed: NoteSpeed) {
        self.time.clock.set_speed(speed);
    }

    /// Delays every second step by `percent` of a step.
    pub const fn set_swing(&mut self, percent: u8) {
        self.time.clock.set_swing(percent);
    }

    /// Chooses where the pulses come from. A change starts a clock that was stopped.
    pub fn set_clock_source(&mut self, source: ClockSource) {
        let followed = self.time.follows();
        self.time.source = source;
        if followed != self.time.follows() {
            self.time.metronome.restart(self.now.unwrap_or_default());
            self.time.follower.interrupt();
            self.time.clock.resume();
            let tick = self.time.clock.lose();
            self.tick(Some(tick));
        }
    }

    /// Works its own clock with [`Message::Start`], [`Stop`](Message::Stop),
    /// [`Continue`](Message::Continue) or a [`SongPosition`](Message::SongPosition), which goes out
    /// too if the clock does. Any other message does nothing, and so does any while it follows.
    pub fn transport(&mut self, message: Message, now: Instant) {
        self.catch_up(now);
        let tick = (!self.time.follows()).then(|| self.time.transport(message, now)).flatten();
        if tick.is_some() {
            self.generate(message);
        }
        self.tick(tick);
    }
}
