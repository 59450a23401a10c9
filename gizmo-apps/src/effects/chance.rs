//! Lets only some notes through.

use midi_wire::{Channel, Note, U7};

use crate::{Engine, Random, Sink, Voice};

/// How many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Each note's chance, from 0 to 100.
    pub percent: u8,
}

impl Default for Settings {
    fn default() -> Self {
        Self { percent: 75 }
    }
}

/// The engine. Everything but notes passes.
#[derive(Clone, Debug)]
pub struct Chance {
    settings: Settings,
    random: Random,
}

impl Chance {
    /// Three notes in four. `seed` decides which.
    pub fn new(seed: u16) -> Self {
        Self { settings: Settings::default(), random: Random::new(seed) }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings.
    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }
}

impl Engine for Chance {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        if self.random.below(100) < self.settings.percent {
            out.play(voice, on, note, velocity);
        }
    }
}
