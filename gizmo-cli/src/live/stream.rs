//! One direction of one cable: its whole messages, and the notes that it has left sounding.

use std::collections::BTreeSet;

use gizmo_files::output::Assembler;
use gizmo_files::output::short_message;
use midi_wire::{Channel, Message, Note, U7, controller};

const RELEASE_VELOCITY: U7 = U7::masked(64);

#[derive(Debug, Default)]
pub(crate) struct Stream {
    assembler: Assembler,
    notes: BTreeSet<(Channel, Note)>,
    pedals: BTreeSet<(Channel, U7)>,
}

impl Stream {
    /// The messages that these bytes complete.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Vec<u8>> {
        let messages = self.assembler.messages(bytes);
        messages.iter().filter_map(|bytes| short_message(bytes)).for_each(|m| self.hear(m));
        messages
    }

    /// The notes that are on.
    pub fn notes(&self) -> impl Iterator<Item = Note> {
        self.notes.iter().map(|&(_, note)| note)
    }

    /// The bytes that would end every note and lift every pedal.
    pub fn endings(&self) -> Vec<u8> {
        let velocity = RELEASE_VELOCITY;
        let notes =
            self.notes.iter().map(|&(channel, note)| Message::NoteOff { channel, note, velocity });
        let pedals = self.pedals.iter().map(|&(channel, controller)| Message::ControlChange {
            channel,
            controller,
            value: U7::MIN,
        });
        notes.chain(pedals).flat_map(|message| message.to_bytes().to_vec()).collect()
    }

    fn hear(&mut self, message: Message) {
        match message.normalized() {
            Message::NoteOn { channel, note, .. } => self.notes.insert((channel, note)),
            Message::NoteOff { channel, note, .. } => self.notes.remove(&(channel, note)),
            Message::ControlChange { channel, controller, value }
                if controller::holds_notes(controller) =>
            {
                match controller::is_on(value) {
                    true => self.pedals.insert((channel, controller)),
                    false => self.pedals.remove(&(channel, controller)),
                }
            }
            _ => false,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_still_sounds_is_ended() {
        let mut stream = Stream::default();
        stream.push(&[0x91, 60, 100, 62, 100, 60, 0, 0xB2, 64, 127, 66, 127, 66, 0, 0x90, 70]);
        assert_eq!(stream.endings(), [0x81, 62, 64, 0xB2, 64, 0]);
        stream.push(&stream.endings());
        assert!(stream.endings().is_empty());
    }

    #[test]
    fn a_clock_overtakes_a_sysex() {
        let mut stream = Stream::default();
        assert_eq!(stream.push(&[0xF0, 1, 0xF8]), [[0xF8]]);
        assert_eq!(stream.push(&[2, 0xF7]), [[0xF0, 1, 2, 0xF7]]);
    }
}
