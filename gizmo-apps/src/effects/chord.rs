//! The scale's own chord on each key.

use heapless::Vec;
use midi_wire::{Channel, Full, Message, Note, U7};

use super::scale::{self, Scale};
use crate::{Engine, Sink, Voice};

const MOST_NOTES: usize = 4;

/// Which chords. A change applies from the next key on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// The scale that they are built from.
    pub scale: scale::Settings,
    /// How many notes each has, up to 4.
    pub size: u8,
    /// How many of its lowest notes go up an octave.
    pub inversion: u8,
}

impl Default for Settings {
    fn default() -> Self {
        Self { scale: scale::Settings::default(), size: 3, inversion: 0 }
    }
}

/// The engine. It moves a key into the scale as [`Scale`] does, and stacks every second note of the
/// scale on it: in C major, D gives D F A. Key pressure goes to every note of its key's chord.
#[derive(Clone, Debug, Default)]
pub struct Chord {
    settings: Settings,
}

impl Chord {
    /// The triads of C major.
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

    /// The notes that a key gives, lowest first, as far as the keyboard goes.
    fn notes(&self, key: Note) -> Vec<Note, MOST_NOTES, u8> {
        let (mut scale, mut notes) = (Scale::new(), Vec::new());
        scale.configure(self.settings.scale);
        let mut next = scale.nearest(key);
        for place in 0..self.settings.size.min(MOST_NOTES as u8) {
            if place > 0 {
                next = next.and_then(|note| scale.above(scale.above(note)?));
            }
            let octave = if place < self.settings.inversion { 12 } else { 0 };
            if let Some(note) = next.and_then(|note| note.transposed(octave))
                && !notes.contains(&note)
            {
                // There is room for one in each place.
                _ = notes.insert(notes.iter().filter(|&&lower| lower < note).count(), note);
            }
        }
        notes
    }
}

impl Engine for Chord {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        self.notes(note).iter().for_each(|&note| out.play(voice, on, note, velocity));
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        let Message::PolyPressure { channel, note, pressure } = message else {
            return out.send(message);
        };
        let press = |&note| out.send(Message::PolyPressure { channel, note, pressure });
        self.notes(note).iter().try_for_each(press)
    }
}
