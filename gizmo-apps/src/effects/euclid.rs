//! Strikes the held keys in a Euclidean rhythm.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use super::arp::Arp;
use crate::arp::{self, Order, Rhythm, Variations};
use crate::holders::hand_on_to_the_engine;
use crate::{Engine, Sink, Voice};

/// When to strike, and for how long. Any of it may change while notes are sounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Which steps are hits.
    pub rhythm: Rhythm,
    /// A note's length in percent of a step.
    pub length: u8,
    /// For a key that is a little late; see [`arp::Settings::catch_millis`].
    pub catch_millis: Option<u8>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { rhythm: Rhythm::default(), length: 100, catch_millis: None }
    }
}

/// The engine. Up to 16 keys, or the sustain pedal, hold notes. Each keeps its own channel and
/// velocity.
#[derive(Clone, Debug)]
pub struct Euclid(Arp);

impl Euclid {
    /// Three hits in eight steps. Its voices belong to `owner`; see [`Voice::own`].
    #[inline]
    pub fn new(owner: u8) -> Self {
        let mut euclid = Self(Arp::new(0, owner));
        euclid.configure(Settings::default());
        euclid
    }

    /// The settings in force.
    pub fn settings(&self) -> Settings {
        let arp::Settings { length, catch_millis, .. } = self.0.arpeggiator().settings();
        let rhythm = self.0.arpeggiator().variations().rhythm.unwrap_or_default();
        Settings { rhythm, length, catch_millis }
    }

    /// Changes the settings, from the next step on.
    pub fn configure(&mut self, Settings { rhythm, length, catch_millis }: Settings) {
        self.0.configure(
            arp::Settings { order: Order::Chord, length, catch_millis, ..Default::default() },
            Variations { rhythm: Some(rhythm), keeps_velocities: true, ..Default::default() },
        );
    }

    /// Where in the rhythm the latest step fell, from 0.
    pub fn position(&self) -> u8 {
        self.0.arpeggiator().rhythm_position()
    }
}

impl Engine for Euclid {
    hand_on_to_the_engine!(self => self.0);
}
