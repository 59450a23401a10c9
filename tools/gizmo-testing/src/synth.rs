//! The note checker.

use std::collections::{BTreeMap, BTreeSet};

use midi_wire::{Event, Message, Parser, controller};

/// Listens to a wire as a synth does. Notes and pedals are given as a channel, from 1, and a number.
#[derive(Debug, Default)]
pub struct Synth {
    parser: Parser,
    /// How many note-offs each note is owed.
    unended: BTreeMap<(u8, u8), u32>,
    sounding: BTreeSet<(u8, u8)>,
    pedals: BTreeSet<(u8, u8)>,
}

impl Synth {
    /// One that has heard these bytes.
    pub fn after(bytes: &[u8]) -> Self {
        let mut synth = Self::default();
        synth.hear(bytes);
        synth
    }

    /// Takes more of the wire.
    pub fn hear(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if let Some(Event::Message(message)) = self.parser.push(byte) {
                self.obey(message.normalized());
            }
        }
    }

    /// The notes whose latest message was a note-on.
    pub fn sounding(&self) -> Vec<(u8, u8)> {
        self.sounding.iter().copied().collect()
    }

    /// The notes that a synth which stacks voices would still play: it needs a note-off for each
    /// note-on.
    pub fn unended(&self) -> Vec<(u8, u8)> {
        self.unended.keys().copied().collect()
    }

    /// The sustain, sostenuto and Hold 2 pedals that are down.
    pub fn pedals_down(&self) -> Vec<(u8, u8)> {
        self.pedals.iter().copied().collect()
    }

    /// Whether no note is [`sounding`](Self::sounding), and no pedal down.
    pub fn is_at_rest(&self) -> bool {
        self.sounding.is_empty() && self.pedals.is_empty()
    }

    fn obey(&mut self, message: Message) {
        let Some(channel) = message.channel() else { return };
        let place = (channel.number(), message.to_parts().1);
        match message {
            Message::NoteOn { .. } => {
                self.sounding.insert(place);
                *self.unended.entry(place).or_default() += 1;
            }
            Message::NoteOff { .. } => {
                self.sounding.remove(&place);
                if let Some(owed @ 2..) = self.unended.remove(&place) {
                    self.unended.insert(place, owed - 1);
                }
            }
            Message::ControlChange { controller, value, .. }
                if controller::holds_notes(controller) =>
            {
                let is_down = controller::is_on(value);
                _ = if is_down { self.pedals.insert(place) } else { self.pedals.remove(&place) };
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_note_struck_twice_and_ended_once_is_unended_but_not_sounding() {
        let synth = Synth::after(&[0x91, 60, 1, 60, 1, 60, 0, 62, 1, 0xB0, 66, 64]);
        assert_eq!(synth.sounding(), [(2, 62)]);
        assert_eq!(synth.unended(), [(2, 60), (2, 62)]);
        assert_eq!(synth.pedals_down(), [(1, 66)]);
    }
}
