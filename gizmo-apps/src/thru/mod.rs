//! The thru facility: merges whatever it is given onto one channel, and on the way can debounce
//! notes, deal them out over several channels, repeat them, and turn each into a chord.
//!
//! ```
//! use gizmo_apps::thru::{Settings, Thru};
//! use gizmo_apps::{Engine, Sink, Voices};
//! use midi_wire::{Channel, Message, Note, U7};
//!
//! let mut wire = Vec::new();
//! let mut out = Voices::<_, 16>::new(|bytes: &[u8]| Ok(wire.extend_from_slice(bytes)));
//! let mut settings = Settings::default();
//! settings.extra_channels = 1;
//! let mut thru = Thru::new();
//! thru.configure(settings);
//!
//! for note in [60, 64].map(Note::masked) {
//!     let key = Message::NoteOn { channel: Channel::FIRST, note, velocity: U7::masked(100) };
//!     thru.feeding(&mut out).receive(key);
//! }
//! assert_eq!(wire, [0x90, 60, 100, 0x91, 64, 100]);
//! ```

mod chord;
mod debounce;
mod spread;

use gizmo_clock::Instant;
use midi_wire::{Channel, Full, Message, Note, U7};
use num_enum::{IntoPrimitive, TryFromPrimitive};

pub use self::chord::{Chord, ChordLearner};
use self::debounce::Debounce;
use self::spread::Spread;
use crate::{Engine, Sink, Then, Voice};

/// How notes are dealt out over several channels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Allocation {
    /// Each takes the next channel, and ends any note that is there.
    #[default]
    Turn,
    /// Each takes the channel that has been free longest. Only if none is, the oldest note ends.
    Free,
}

/// What to do on the way. Any of it may change while notes are sounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Where everything goes, or the first of the channels. `None` is silent.
    pub channel: Option<Channel>,
    /// A note lasts at least this many milliseconds, in which its key cannot strike it again.
    pub debounce_millis: u8,
    /// How many channels after the first take notes in turn, up to
    /// [`MAX_EXTRA_CHANNELS`](Self::MAX_EXTRA_CHANNELS). With any, each channel holds one played
    /// note, and all of them get the controls.
    pub extra_channels: u8,
    /// Which of those a note takes.
    pub allocation: Allocation,
    /// How many more times each played note is sent, up to
    /// [`MAX_EXTRA_NOTES`](Self::MAX_EXTRA_NOTES).
    pub extra_notes: u8,
    /// The chord that is built on each played note. Its other notes go once each to the first
    /// channel.
    pub chord: Chord,
}

impl Settings {
    /// With this many, all sixteen channels are in use.
    pub const MAX_EXTRA_CHANNELS: u8 = Channel::COUNT - 1;
    /// The most repeats.
    pub const MAX_EXTRA_NOTES: u8 = 31;
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            channel: Some(Channel::FIRST),
            debounce_millis: 0,
            extra_channels: 0,
            allocation: Allocation::Turn,
            extra_notes: 0,
            chord: Chord::default(),
        }
    }
}

/// The engine. Notes that it deals out belong to voices of [`Thru::OWNER`]. Releasing
/// [`Voice::ALL`] makes it start afresh, from the first channel.
#[derive(Clone, Debug)]
pub struct Thru(Then<Debounce, Spread>);

impl Thru {
    /// Its owner number, for [`Voice::own`]: the highest that an effect chain does not use.
    pub const OWNER: u8 = crate::effects::chain::FIRST_OWNER - 1;

    /// A thru that only merges onto channel 1.
    pub fn new() -> Self {
        Self(Debounce::default().then(Spread::default()))
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        let Self(Then(_, spread)) = self;
        spread.settings
    }

    /// Changes the settings. Notes that are sounding stay where they are.
    pub const fn configure(&mut self, settings: Settings) {
        let Self(Then(debounce, spread)) = self;
        (debounce.millis, spread.settings) = (settings.debounce_millis, settings);
    }
}

impl Default for Thru {
    fn default() -> Self {
        Self::new()
    }
}

impl Engine for Thru {
    fn play(&mut self, voice: Voice, from: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        self.0.play(voice, from, note, velocity, out);
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        self.0.release(voice, out);
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        self.0.message(message, out)
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.0.advance(now, out);
    }

    fn deadline(&self) -> Option<Instant> {
        self.0.deadline()
    }
}
