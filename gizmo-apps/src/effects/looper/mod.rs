//! A looper pedal: records a phrase, plays it round and round, and takes more layers.

mod deck;
mod keys;
mod slot;
mod state;
mod transcribe;

use gizmo_clock::{Clock, Instant, Period, Tick};
use midi_wire::{Channel, Note, U7};

pub(super) use self::slot::Slot;
pub(super) use self::state::State;
use super::pool::{Lent, engine_with_own_pool};
use crate::recorder::{Recording, Refused};
use crate::{Engine, Sink, Voice};

/// How to loop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Whether the next loop is rounded to the nearest whole number of measures, and then follows
    /// the clock and its song position. Otherwise it lasts from one press to the next, to the microsecond.
    pub in_measures: bool,
    /// A controller whose every press is a [`Command::Press`]. It goes no further.
    pub pedal: Option<U7>,
}

/// What the player can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Command {
    /// Records, closes the loop, and then turns overdubbing on and off. A stopped loop plays from
    /// its beginning.
    Press,
    /// Stops, and keeps the loop. So does releasing [`Voice::ALL`].
    Stop,
    /// Erases the latest layer that has notes. With the last of them goes the loop.
    Undo,
    /// Erases the loop.
    Clear,
}

/// What a looper is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Mode {
    /// There is no loop.
    Empty,
    /// The first layer is being played in.
    Recording,
    /// The loop is going round.
    Playing,
    /// It is going round, and keys are added to it.
    Overdubbing,
    /// It is kept, and silent.
    Stopped,
}

/// A looper's state, for a display.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Status {
    /// What it is doing.
    pub mode: Mode,
    /// How many notes the loop has.
    pub notes: u8,
}

/// The engine. Keys always sound, whether or not they are recorded. One that is struck up to 100 ms
/// before a press, and is still down, is recorded too. A note that the sustain pedal holds is recorded
/// as lasting until that is lifted.
///
/// A loop has up to `N` notes, at most 255, timed to a millisecond, or in measures to 1/32 of a
/// pulse. A recording closes by itself after 10 minutes, or 195 measures.
#[derive(Clone, Debug)]
pub struct Looper<const N: usize> {
    state: State,
    slots: [Slot; N],
}

impl<const N: usize> Looper<N> {
    /// An empty looper, whose voices are `owner`'s; see [`Voice::own`].
    pub fn new(owner: u8) -> Self {
        const { assert!(N <= u8::MAX as usize) };
        Self { state: State::new(owner), slots: [Slot::FREE; N] }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.state.settings
    }

    /// Changes the settings.
    pub const fn configure(&mut self, settings: Settings) {
        self.state.configure(settings);
    }

    /// Acts at the time of the latest [`advance`](Engine::advance).
    pub fn command(&mut self, command: Command, out: &mut impl Sink) {
        self.lent().command(command, out);
    }

    /// Writes the loop into a recording, to the nearest pulse. A free one is stretched to the nearest
    /// whole number of measures at this `period`. A note that lasts across the loop's end is cut there,
    /// and a loop that has not been closed gives no notes.
    ///
    /// # Errors
    /// [`Refused::Full`] for too many notes, or [`Refused::TooLate`] for too many measures.
    pub fn transcribe(&self, period: Period, into: &mut Recording) -> Result<(), Refused> {
        self.state.transcribe(&self.slots, period, into)
    }

    /// What it is doing.
    pub const fn status(&self) -> Status {
        self.state.status()
    }
}

engine_with_own_pool!(Looper, State, Slot);
