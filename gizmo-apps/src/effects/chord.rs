//! The scale's own chord on each key.

use midi_wire::{Channel, Full, Message, Note, U7};

use super::scale::{self, Scale};
use crate::{Engine, Sink, Voice};

const MOST_NOTES: u8 = 4;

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

    /// Gives `each` the notes of a key, as far as the keyboard goes. The first is found quickly.
    #[inline(always)]
    fn for_notes(&self, key: Note, mut each: impl FnMut(Note)) {
        let (mut scale, mut raised) = (Scale::new(), [None; MOST_NOTES as usize]);
        scale.configure(self.settings.scale);
        let (mut next, size) = (scale.nearest(key), self.settings.size.min(MOST_NOTES));
        for place in 0..size {
            let Some(stacked) = next else { return };
            // A note that went up an octave may have met a later one.
            if place < self.settings.inversion {
                raised[usize::from(place)] = stacked.transposed(12);
                raised[usize::from(place)].into_iter().for_each(&mut each);
            } else if place == 0 || !raised.contains(&next) {
                each(stacked);
            }
            next = scale.above(stacked).and_then(|second| scale.above(second));
        }
    }
}

impl Engine for Chord {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        self.for_notes(note, |note| out.play(voice, on, note, velocity));
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        let Message::PolyPressure { channel, note, pressure } = message else {
            return out.send(message);
        };
        let mut sent = Ok(());
        self.for_notes(note, |note| {
            sent = sent.and_then(|()| out.send(Message::PolyPressure { channel, note, pressure }));
        });
        sent
    }
}
