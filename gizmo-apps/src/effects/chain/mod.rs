//! Up to four effects, chosen and ordered while the music plays.

mod closed;
mod guest;
mod open;
mod pools;
mod registry;
mod stages;

pub use self::closed::Chain;
pub use self::guest::Guest;
pub use self::open::OpenChain;
pub use self::registry::Kind;
use super::{echo, looper, rounder, scale, triad};

/// The most effects that a chain holds.
pub const MAX_STAGES: usize = 4;

/// An echo of 255 notes takes eight owners.
const OWNERS_PER_STAGE: u8 = 8;
pub(crate) const FIRST_OWNER: u8 = 128 - OWNERS_PER_STAGE * MAX_STAGES as u8;

/// Which effects, and how each is set. One that comes twice has the same settings both times.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// In the order in which notes go through them.
    pub stages: [Option<Kind>; MAX_STAGES],
    /// For [`Kind::Triad`].
    pub triad: triad::Settings,
    /// For [`Kind::Echo`].
    pub echo: echo::Settings,
    /// For [`Kind::Looper`].
    pub looper: looper::Settings,
    /// For [`Kind::Rounder`].
    pub rounder: rounder::Settings,
    /// For [`Kind::Scale`].
    pub scale: scale::Settings,
}

/// What a stage is doing, for a display.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Status {
    /// Its effect.
    pub kind: Kind,
    /// Flips with each note that comes to it.
    pub activity: bool,
}
