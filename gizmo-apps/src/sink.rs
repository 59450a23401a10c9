//! Where an engine's output goes.

use midi_wire::{Channel, Full, Merger, Message, Note, U7};

use crate::Voice;

/// Takes notes and messages: [`Voices`](crate::Voices), or an engine
/// [feeding](crate::Engine::feeding) another sink.
pub trait Sink {
    /// Starts a note, which sounds until `voice` is released. Velocity 0 plays nothing.
    fn play(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7);

    /// Like [`play`](Self::play), but a pitch that is sounding is not ended first. Synths that
    /// give each note-on a voice of its own then sound thicker.
    fn layer(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7);

    /// Ends every note of each voice that `voice` [covers](Voice::covers).
    fn release(&mut self, voice: Voice);

    /// Sends a message that is not a note-on or note-off.
    ///
    /// # Errors
    /// [`Full`], if it was dropped.
    fn send(&mut self, message: Message) -> Result<(), Full>;

    /// Sends a SysEx or a run of Control Changes in one piece, past any engines on the way.
    ///
    /// # Errors
    /// [`Full`], if it was dropped.
    fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full>;

    /// Says that an engine on the way had no room for a note, so that the player can be told.
    fn report_dropped(&mut self) {}

    /// Takes any message from a keyboard, giving each key its own voice.
    #[inline]
    fn receive(&mut self, message: Message) {
        match message {
            Message::NoteOff { channel, note, .. }
            | Message::NoteOn { channel, note, velocity: U7::MIN } => {
                self.release(Voice::key(channel, note));
            }
            Message::NoteOn { channel, note, velocity } => {
                self.play(Voice::key(channel, note), channel, note, velocity);
            }
            // A keyboard can't be asked to try again.
            other => _ = self.send(other),
        }
    }
}

/// Takes MIDI bytes: a [`Merger`], or any closure of the right shape.
pub trait Wire {
    /// Takes all of `bytes`, which are whole messages, or none of them.
    ///
    /// # Errors
    /// [`Full`].
    fn write(&mut self, bytes: &[u8]) -> Result<(), Full>;
}

impl<F: FnMut(&[u8]) -> Result<(), Full>> Wire for F {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self(bytes)
    }
}

impl<const PASSING: usize, const GENERATED: usize> Wire for Merger<PASSING, GENERATED> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.send_bytes(bytes)
    }
}
