//! Where an engine's output goes.

use midi_wire::{Channel, Full, Merger, Message, Note, U7, controller};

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

    /// Like [`release`](Self::release), for a key that went up at `velocity`. Any other release
    /// ends its notes at 64, which MIDI gives to a release that has no speed.
    #[inline]
    fn release_at(&mut self, voice: Voice, velocity: U7) {
        self.set_release_velocity(velocity);
        self.release(voice);
        self.set_release_velocity(U7::CENTER);
    }

    /// Sets the velocity of the note-offs from now on, past any engines on the way.
    #[expect(unused_variables, reason = "the default shows the name")]
    fn set_release_velocity(&mut self, velocity: U7) {}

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

    /// Like [`play`](Self::play), past any engines on the way.
    fn play_past(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        self.play(voice, channel, note, velocity);
    }

    /// Releases `voice` both past any engines on the way and through them.
    fn release_past(&mut self, voice: Voice) {
        self.release(voice);
    }

    /// Sends `message` past any engines on the way, and `copy` through them. A chain lets no copy
    /// out that has come to be the same as the message.
    ///
    /// # Errors
    /// [`Full`], if either was dropped.
    fn send_past(&mut self, message: Message, copy: Option<Message>) -> Result<(), Full> {
        let sent = self.send(message);
        sent.and(copy.filter(|&copy| copy != message).map_or(Ok(()), |copy| self.send(copy)))
    }

    /// Says that an engine on the way had no room for a note, so that the player can be told.
    fn report_dropped(&mut self) {}

    /// Takes any message from a keyboard, giving each key its own voice. All Notes Off, All Sound
    /// Off and the mode changes let go of their channel's keys, and Reset of everything.
    #[inline]
    fn receive(&mut self, message: Message) {
        match message {
            Message::ControlChange { channel, controller, .. }
                if controller::ends_notes(controller) =>
            {
                self.release(Voice::keys_on(channel));
            }
            Message::Reset => self.release(Voice::ALL),
            _ => {}
        }
        self.relay(message);
    }

    /// Like [`receive`](Self::receive), for a caller that decides by itself when all keys are up.
    #[inline]
    fn relay(&mut self, message: Message) {
        let (channel, note, velocity) = match message {
            Message::NoteOn { channel, note, velocity: U7::MIN } => (channel, note, U7::CENTER),
            Message::NoteOn { channel, note, velocity } => {
                return self.play(Voice::key(channel, note), channel, note, velocity);
            }
            Message::NoteOff { channel, note, velocity } => (channel, note, velocity),
            // A keyboard can't be asked to try again.
            other => return self.send(other).unwrap_or_default(),
        };
        self.release_at(Voice::key(channel, note), velocity);
    }
}

/// Takes MIDI bytes: a [`Merger`], or any closure of the right shape.
pub trait Wire {
    /// Takes all of `bytes`, which are whole messages, or none of them.
    ///
    /// # Errors
    /// [`Full`].
    fn write(&mut self, bytes: &[u8]) -> Result<(), Full>;

    /// Whether something else has the wire for an unknown time, so that a note written now might
    /// be over before it leaves.
    fn is_taken(&mut self) -> bool {
        false
    }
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

    fn is_taken(&mut self) -> bool {
        self.is_passing_sysex()
    }
}
