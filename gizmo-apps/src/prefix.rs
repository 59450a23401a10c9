//! Keeps the low half of a velocity with its note, in an engine that chooses the note's channel.

use midi_wire::{Channel, Message, U7, controller};

use crate::Sink;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct VelocityPrefix(Option<U7>);

impl VelocityPrefix {
    /// Keeps the message if it is a prefix, and says so.
    pub fn keeps(&mut self, message: Message) -> bool {
        let Message::ControlChange { controller: controller::VELOCITY_PREFIX, value, .. } = message
        else {
            return false;
        };
        self.0 = Some(value);
        true
    }

    /// Takes it for the key that has just moved.
    #[inline(always)]
    pub fn take(&mut self) -> Self {
        core::mem::take(self)
    }

    /// Sends it, if there is one, ahead of a note on `channel`.
    #[inline(always)]
    pub fn send(self, channel: Channel, out: &mut impl Sink) {
        if let Some(value) = self.0 {
            send(channel, value, out);
        }
    }
}

#[inline(never)]
fn send(channel: Channel, value: U7, out: &mut impl Sink) {
    // The note does well enough without it.
    _ = out.send(Message::ControlChange {
        channel,
        controller: controller::VELOCITY_PREFIX,
        value,
    });
}
