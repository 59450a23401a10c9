//! Double and triple tracking: each note again on other channels.

use gizmo_clock::Instant;
use midi_wire::{Channel, Channels, Full, Message, Note, U7, controller, status};

use crate::engine::is_expressive;
use crate::fanout::Fanout;
use crate::{Engine, Sink, Voice};

/// Where the copies go. Channels go round from 16 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Style {
    /// On the next channel up.
    Double,
    /// The same, with the note's own channel panned hard left and the next hard right.
    Adt,
    /// The same, and an octave down at three quarters of the velocity two channels up, panned to
    /// the centre.
    Triple,
    /// On channel 10.
    Drums,
}

/// The engine.
///
/// A copy is played as its original is: its channel gets the pedals, wheels and pressure too, unless
/// that is channel 10. Volume, pan, program and the like stay each channel's own.
#[derive(Clone, Debug)]
pub struct Tracking {
    style: Style,
    /// The arriving channels whose pans have been sent.
    panned: Channels,
    expression: Fanout<4>,
}

impl Tracking {
    /// An engine that has panned nothing yet.
    pub const fn new(style: Style) -> Self {
        Self { style, panned: Channels::NONE, expression: Fanout::new() }
    }

    /// Sends the pans for notes that will arrive on `channel`, if that has not been done. Otherwise
    /// they go before the first of those notes, and delay it.
    pub fn prepare(&mut self, channel: Channel, out: &mut impl Sink) {
        if !self.panned.contains(channel) && self.send_pans(channel, out).is_ok() {
            self.panned.insert(channel);
        }
    }

    fn send_pans(&self, channel: Channel, out: &mut impl Sink) -> Result<(), Full> {
        if matches!(self.style, Style::Adt | Style::Triple) {
            pan(channel, 0, 0, out)?;
            pan(channel.wrapping_add(1), 127, 127, out)?;
        }
        if self.style == Style::Triple {
            pan(channel.wrapping_add(2), 64, 0, out)?;
        }
        Ok(())
    }

    /// The channels of the copy at pitch and of the one an octave down, if there are such.
    fn copies(&self, channel: Channel) -> (Option<Channel>, Option<Channel>) {
        let second = match self.style {
            Style::Drums => Channel::DRUMS,
            _ => channel.wrapping_add(1),
        };
        let third = (self.style == Style::Triple).then(|| channel.wrapping_add(2));
        (Some(second).filter(|&second| second != channel), third)
    }
}

#[inline(never)]
fn pan(channel: Channel, high: u8, low: u8, out: &mut impl Sink) -> Result<(), Full> {
    let (status, pan) = (status::CONTROL_CHANGE | channel.index(), controller::PAN.get());
    out.send_bytes(&[status, pan, high, pan + controller::PAIRS, low])
}

impl Engine for Tracking {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        self.prepare(channel, out);
        out.play(voice, channel, note, velocity);
        let (second, third) = self.copies(channel);
        if let Some(second) = second {
            out.play(voice, second, note, velocity);
        }
        if let Some((third, low)) = third.zip(note.transposed(-12)) {
            let softer = U7::saturating((u16::from(velocity.get()) * 3 / 4).max(1));
            out.play(voice, third, low, softer);
        }
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        let Some(channel) = message.channel() else { return out.send(message) };
        let (second, third) = self.copies(channel);
        let reaches_drums = match message {
            Message::PolyPressure { note, pressure, .. } => {
                out.send(message)?;
                let copies = [second.map(|to| (to, note)), third.zip(note.transposed(-12))];
                return copies.into_iter().flatten().try_for_each(|(channel, note)| {
                    out.send(Message::PolyPressure { channel, note, pressure })
                });
            }
            Message::ControlChange { controller, .. }
                if controller::is_channel_mode(controller) =>
            {
                true
            }
            Message::ControlChange { controller, .. } if is_expressive(controller) => false,
            Message::PitchBend { .. } | Message::ChannelPressure { .. } => false,
            _ => return out.send(message),
        };
        let mut targets = Channels::only(channel);
        for copy in [second, third].into_iter().flatten() {
            if reaches_drums || copy != Channel::DRUMS {
                targets.insert(copy);
            }
        }
        self.expression.send(message, targets, out)
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.expression.advance(now, out);
    }

    fn deadline(&self) -> Option<Instant> {
        self.expression.deadline()
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        if voice == Voice::ALL {
            // Whatever plays next may move the pans.
            self.panned = Channels::NONE;
        }
        out.release(voice);
    }
}
