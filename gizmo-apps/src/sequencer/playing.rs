//! Plays a step, and ends its notes.

use gizmo_clock::Clock;
use midi_wire::{Change, Channel, Control, Message, Parameter, U7, U14, Value, controller};

use super::{Field, Layout, Sequencer, Step, TrackType};
use crate::{Sink, Voice};

/// The life of a note that lasts until the next step, however late that is.
const HELD: u8 = 101;

impl<const BYTES: usize, const SEQUENCES: usize> Sequencer<BYTES, SEQUENCES> {
    pub(super) fn step(&mut self, clock: &Clock, out: &mut impl Sink) {
        if !self.turn_pass(out) {
            return self.stop(out);
        }
        self.catch_up(out);
        let (steps, position) = (self.sequence().steps(), self.next_step);
        self.next_step += 1;
        for place in 0..Layout::MAX_TRACKS {
            let track = self.track_at(place);
            let step = self.sequence().cell(track.saturating_mul(steps).saturating_add(position));
            if step != Step::REST && self.is_heard(track) {
                self.play_step(track, step, out);
            } else if self.life(track) != 0 {
                self.end_note(track, out);
            }
        }
        self.skipped = 0;
        self.next_end = clock.step_time();
        self.one_percent = clock.step_fraction(1).since(self.next_end);
        self.shortest_life = 1;
        self.end_shortest(out);
    }

    /// Begins the next pass if this one is over, and returns whether the music goes on.
    pub(super) fn turn_pass(&mut self, out: &mut impl Sink) -> bool {
        if self.next_step < self.sequence().length() {
            return !(Self::IS_FULL && self.schedule().stops_before(Some(self.next_step)));
        }
        if Self::IS_FULL && (self.is_stopping() || self.schedule().stops_before(None)) {
            return false;
        }
        (self.next_step, self.pass) = (0, self.pass.wrapping_add(1));
        if Self::IS_FULL {
            self.end_pass(out);
        }
        true
    }

    /// Ends the notes that have the shortest life, and finds out which are next.
    pub(super) fn end_shortest(&mut self, out: &mut impl Sink) {
        let mut next = HELD;
        for track in 0..Layout::MAX_TRACKS {
            match self.life(track) {
                life if life <= self.shortest_life => self.end_note(track, out),
                life => next = next.min(life),
            }
        }
        let wait = self.one_percent.wrapping_mul((next - self.shortest_life).into());
        self.next_end = self.next_end.after(wait);
        self.shortest_life = if next < HELD { next } else { 0 };
    }

    /// Ends whatever a track holds: its note, or the pedal if it sends one.
    #[inline]
    pub(super) fn silence(&mut self, track: u8, out: &mut impl Sink) {
        self.end_note(track, out);
        if self.sequence().track_type(track) == TrackType::Controller {
            let number = self.sequence().number(track).low();
            if controller::holds_notes(number) {
                out.release(Voice::pedal(number));
            }
        }
    }

    pub(super) fn silence_all(&mut self, out: &mut impl Sink) {
        self.ahead.cancel();
        self.silence_all_but(Layout::MAX_TRACKS, out);
    }

    #[inline(never)]
    pub(super) fn silence_all_but(&mut self, spared: u8, out: &mut impl Sink) {
        for track in 0..Layout::MAX_TRACKS {
            if track != spared {
                self.silence(track, out);
            }
        }
    }

    pub(super) fn is_heard(&self, track: u8) -> bool {
        track + 1 != self.skipped
            && !self.is_muted(track)
            && (!Self::IS_FULL || self.is_in_pattern(track))
    }

    #[inline(always)]
    pub(super) fn life(&self, track: u8) -> u8 {
        self.lives.get(usize::from(track)).copied().unwrap_or(0)
    }

    #[inline(never)]
    pub(super) fn end_note(&mut self, track: u8, out: &mut impl Sink) {
        if self.lives.get_mut(usize::from(track)).is_some_and(|life| core::mem::take(life) != 0) {
            out.release(Voice::own(0, track));
        }
    }

    #[inline(never)]
    fn play_step(&mut self, track: u8, step: Step, out: &mut impl Sink) {
        let is_control = self.sequence().track_type(track) != TrackType::Notes;
        if step != Step::TIE || is_control {
            self.end_note(track, out);
            let Some(channel) = self.channel(track).filter(|_| !is_control) else { return };
            self.strike(track, channel, step, out);
        }
        let length = match self.sequence().get(track, Field::LENGTH) {
            _ if self.sequence().step(track, self.coming_step()) == Step::TIE => 100,
            Field::DEFAULT_LENGTH.. => self.length.min(100),
            own => own,
        };
        if let Some(life) = self.lives.get_mut(usize::from(track)) {
            *life = length + 1;
        }
    }

    fn strike(&self, track: u8, channel: Channel, step: Step, out: &mut impl Sink) {
        let Some((note, own)) = step.as_note() else { return };
        let velocity = match self.sequence().get(track, Field::VELOCITY) {
            0 => own.get(),
            fixed => fixed,
        };
        let faded = u16::from(velocity) * u16::from(self.sequence().get(track, Field::FADER));
        let velocity = U7::saturating(faded / u16::from(Field::UNITY_FADER));
        if let Some(note) = note.transposed(if Self::IS_FULL { self.shift(track) } else { 0 }) {
            out.play(Voice::own(0, track), channel, note, velocity);
            if let Some(chord) = self.sequence().chord(track) {
                let others = chord.intervals().filter_map(|semitones| note.transposed(semitones));
                others.for_each(|note| out.play(Voice::own(0, track), channel, note, velocity));
            }
        }
    }

    pub(super) fn send_value(&self, track: u8, channel: Channel, step: Step, out: &mut impl Sink) {
        let (value, number) = (step.as_value().unwrap_or(U14::MIN), self.sequence().number(track));
        let (controller, high, fine) = (number.low(), value.high(), Value::Fine(value));
        let set = |parameter| Control::Parameter(parameter, Change::Set(fine)).to_bytes(channel);
        // A value that the wire has no room for is dropped: the next step must not wait for it.
        let _ = match self.sequence().track_type(track) {
            TrackType::Notes => Ok(()),
            TrackType::Controller => {
                out.send(Message::ControlChange { channel, controller, value: high })
            }
            TrackType::WideController => {
                out.send_bytes(&Control::Wide { controller, value: fine }.to_bytes(channel))
            }
            TrackType::Nrpn => out.send_bytes(&set(Parameter::NonRegistered(number))),
            TrackType::Rpn => out.send_bytes(&set(Parameter::Registered(number))),
            TrackType::Program => out.send(Message::ProgramChange { channel, program: high }),
            TrackType::Bend => out.send(Message::PitchBend { channel, value }),
            TrackType::Pressure => out.send(Message::ChannelPressure { channel, pressure: high }),
        };
    }
}
