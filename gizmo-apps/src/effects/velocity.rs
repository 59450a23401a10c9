//! Reshapes velocities.

use midi_wire::{Channel, Note, U7};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::{Engine, Sink, Voice};

/// How many steps lie between the softest note and the hardest.
const STEPS: u16 = 126;

/// The way from the lowest velocity to the highest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Curve {
    /// A straight line.
    #[default]
    Linear,
    /// For a soft touch: a key struck half way gives three quarters.
    Soft,
    /// For a hard one: it gives a quarter.
    Hard,
}

/// What velocities 1 to 127 become.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// What 1 becomes.
    pub low: U7,
    /// What 127 becomes. It may be the same, or lower.
    pub high: U7,
    /// What lies between.
    pub curve: Curve,
}

impl Default for Settings {
    fn default() -> Self {
        Self { low: U7::masked(1), high: U7::MAX, curve: Curve::Linear }
    }
}

/// The engine.
#[derive(Clone, Debug, Default)]
pub struct Velocity {
    settings: Settings,
}

impl Velocity {
    /// One that changes nothing.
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

    /// What a velocity becomes: never 0, which would end the note.
    pub fn shaped(&self, velocity: U7) -> U7 {
        let Settings { low, high, curve } = self.settings;
        let struck = u16::from(velocity.get().saturating_sub(1));
        let part = |of: u16, steps: u16| (of * steps + STEPS / 2) / STEPS;
        let curved = match curve {
            Curve::Linear => struck,
            Curve::Soft => part(2 * STEPS - struck, struck),
            Curve::Hard => part(struck, struck),
        };
        let (low, moved) =
            (u16::from(low.get()), part(low.get().abs_diff(high.get()).into(), curved));
        U7::saturating(if u16::from(high.get()) > low { low + moved } else { low - moved }.max(1))
    }
}

impl Engine for Velocity {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        out.play(voice, on, note, self.shaped(velocity));
    }
}
