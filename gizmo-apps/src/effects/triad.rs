//! The One Finger Wonder: a whole chord from each key.

use midi_wire::{Channel, Full, Message, Note, U7, controller};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::{Engine, Sink, Voice};

/// Which third and fifth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Quality {
    /// 4 and 7 semitones up.
    #[default]
    Major,
    /// 3 and 7.
    Minor,
    /// 3 and 6.
    Diminished,
    /// 4 and 8.
    Augmented,
}

/// What to add. A change applies from the next key on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// The kind of chord.
    pub quality: Quality,
    /// Whether the key is also played an octave down.
    pub bass: bool,
    /// A controller that turns the chords on from 64 up, and off below. It goes no further.
    pub pedal: Option<U7>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { quality: Quality::Major, bass: true, pedal: None }
    }
}

/// The engine. Key pressure goes to every note of its key's chord.
#[derive(Clone, Debug, Default)]
pub struct Triad {
    settings: Settings,
    is_off: bool,
}

impl Triad {
    /// Major chords with a bass note.
    pub fn new() -> Self {
        Self::default()
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings.
    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// Whether keys give chords.
    pub const fn is_on(&self) -> bool {
        !self.is_off
    }

    /// Turns the chords on or off. Those that are sounding last until their keys go up.
    pub const fn set_on(&mut self, on: bool) {
        self.is_off = !on;
    }

    /// The notes that a key gives.
    fn chord(&self, key: Note) -> impl Iterator<Item = Note> + use<> {
        let (third, fifth) = match self.settings.quality {
            Quality::Major => (4, 7),
            Quality::Minor => (3, 7),
            Quality::Diminished => (3, 6),
            Quality::Augmented => (4, 8),
        };
        let count = if self.is_off { 1 } else { 3 + usize::from(self.settings.bass) };
        let intervals = [0, third, fifth, -12].into_iter().take(count);
        intervals.filter_map(move |interval| key.transposed(interval))
    }
}

impl Engine for Triad {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        self.chord(note).for_each(|note| out.play(voice, channel, note, velocity));
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        match message {
            Message::ControlChange { controller, value, .. }
                if Some(controller) == self.settings.pedal =>
            {
                self.set_on(controller::is_on(value));
                Ok(())
            }
            Message::PolyPressure { channel, note, pressure } => self
                .chord(note)
                .try_for_each(|note| out.send(Message::PolyPressure { channel, note, pressure })),
            _ => out.send(message),
        }
    }
}
