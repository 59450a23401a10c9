//! Double and triple tracking: each note again on other channels.

use midi_wire::{Channel, Channels, Full, Note, U7, controller, status};

use crate::{Engine, Sink, Voice};

/// Where the copies go. Channels go round from 16 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
#[derive(Clone, Debug)]
pub struct Tracking {
    style: Style,
    /// The arriving channels whose pans have been sent.
    panned: Channels,
}

impl Tracking {
    /// An engine that has panned nothing yet.
    pub const fn new(style: Style) -> Self {
        Self { style, panned: Channels::NONE }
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
        let second = match self.style {
            Style::Drums => Channel::DRUMS,
            _ => channel.wrapping_add(1),
        };
        if second != channel {
            out.play(voice, second, note, velocity);
        }
        if self.style == Style::Triple
            && let Some(low) = note.transposed(-12)
        {
            let softer = U7::saturating((u16::from(velocity.get()) * 3 / 4).max(1));
            out.play(voice, channel.wrapping_add(2), low, softer);
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        if voice == Voice::ALL {
            // Whatever plays next may move the pans.
            self.panned = Channels::NONE;
        }
        out.release(voice);
    }
}
