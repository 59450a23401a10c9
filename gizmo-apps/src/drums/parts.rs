//! What a drum sequence is made of.

use midi_wire::{Channel, Note, U7};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::passes::{index_of, passes_at};

/// The bytes that the tracks and the groups share.
pub(super) const ROOM: u16 = 365;

/// How many steps and tracks there are. As many groups fit as there is room for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Layout {
    /// Eight steps to a byte.
    pub(super) row_bytes: u8,
    tracks: u8,
}

impl Layout {
    /// 16 steps, 11 groups and 12 tracks.
    pub const DEFAULT: Self = Self::new(16, 12);
    /// The most that there can be.
    pub const MAX_TRACKS: u8 = 22;

    /// Steps are rounded up to 8, 16, 32 or 64, and tracks to an even number.
    pub const fn new(steps: u8, tracks: u8) -> Self {
        Self::from_code(
            (steps > 8) as u8 + (steps > 16) as u8 + (steps > 32) as u8,
            tracks.div_ceil(2),
        )
    }

    #[inline]
    pub(super) const fn from_code(doublings: u8, pairs: u8) -> Self {
        let tracks = if pairs.wrapping_sub(1) < Self::MAX_TRACKS / 2 {
            2 * pairs
        } else if pairs == 0 {
            2
        } else {
            Self::MAX_TRACKS
        };
        Self { row_bytes: 1 << doublings, tracks }
    }

    /// Steps in a group, at most.
    pub const fn steps(self) -> u8 {
        8 * self.row_bytes
    }

    /// How many tracks there are.
    pub const fn tracks(self) -> u8 {
        self.tracks
    }

    /// How many groups there are, up to 15.
    #[inline(never)]
    pub const fn groups(self) -> u8 {
        let fitting = (ROOM - 2 * self.tracks as u16) / self.group_bytes() as u16;
        if fitting < 15 { fitting as u8 } else { 15 }
    }

    pub(super) const fn group_bytes(self) -> u8 {
        1 + self.tracks / 2 + self.tracks * self.row_bytes
    }
}

impl Default for Layout {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Where a track's hits go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Route {
    /// Nowhere.
    Off,
    /// To this channel.
    Channel(Channel),
    /// To [`Settings::channel`](super::Settings::channel).
    #[default]
    Default,
    /// Where those of the nearest ordinary track above go. Each ends that track's note, which rings
    /// until then. Not for the first track.
    Choke,
    /// Likewise, but it is its own note that rings until the next.
    SelfChoke,
    /// Nowhere. They add 1, 2, 3, -1 or -2 to the level of the others. Only for the last track.
    Accent(i8),
}

impl Route {
    /// From its place among the routes above, 0 to 24.
    pub const fn from_number(number: u8) -> Self {
        match (number, Channel::from_number(number)) {
            (_, Some(channel)) => Self::Channel(channel),
            (0, _) => Self::Off,
            (18, _) => Self::Choke,
            (19, _) => Self::SelfChoke,
            (20..=22, _) => Self::Accent(number as i8 - 19),
            (23 | 24, _) => Self::Accent(22 - number as i8),
            _ => Self::Default,
        }
    }

    /// The way back.
    pub const fn number(self) -> u8 {
        match self {
            Self::Off | Self::Accent(0) => 0,
            Self::Channel(channel) => channel.number(),
            Self::Default => 17,
            Self::Choke => 18,
            Self::SelfChoke => 19,
            Self::Accent(levels @ 1..=2) => 19 + levels as u8,
            Self::Accent(3..) => 22,
            Self::Accent(-1) => 23,
            Self::Accent(_) => 24,
        }
    }

    /// Whether it names a channel itself, or none.
    pub const fn is_ordinary(self) -> bool {
        matches!(self, Self::Off | Self::Channel(_) | Self::Default)
    }
}

/// A track's settings, which are the same in every group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Track {
    /// The drum.
    pub key: Note,
    /// Whether it is silent.
    pub is_muted: bool,
    /// 1 to 8, on the [`Curve`].
    pub level: u8,
    /// Where it plays.
    pub route: Route,
}

/// The velocity of each level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Curve {
    /// 16, 32, 48, 64, 80, 96, 112, 127.
    #[default]
    Linear,
    /// 25, 32, 40, 50, 64, 80, 100, 127.
    Exponential,
}

impl Curve {
    /// Of a level from 1 to 8.
    pub fn velocity(self, level: u8) -> U7 {
        let level = level.clamp(1, 8);
        U7::saturating(u16::from(match self {
            Self::Linear => 16 * level,
            Self::Exponential => {
                let (doublings, rest) = ((level - 1) / 3, (level - 1) % 3);
                (if rest == 0 { 25 } else { 24 + 8 * rest }) << doublings
            }
        }))
    }
}

/// A group's steps against the clock's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Speed {
    /// One for one.
    #[default]
    Single,
    /// Two for one.
    Double,
    /// Four for one.
    Quadruple,
    /// One for two.
    Half,
}

impl Speed {
    /// The length of a step, in quarters of the clock's.
    pub const fn quarters(self) -> u8 {
        if matches!(self, Self::Half) { 8 } else { 4 >> self as u8 }
    }
}

/// One link of the chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Transition {
    /// A group, for one of the [counts](passes_at) of passes or with 0 until a jump.
    Group(u8, u8),
    /// A group once, and then back to just after the latest endless transition before it.
    BigLoop(u8),
    /// For each pass one of the first 2, 3 or 4 groups; for 1 to 4 passes, or with 0 until a jump.
    Random(u8, u8),
    /// The chain is over. Not for the first.
    End,
}

impl Transition {
    /// From a byte that has the group in its low half and the index of the passes in its high half,
    /// where 15 is a big loop. Group 15 stands for the end and then each random transition.
    pub const fn from_byte(byte: u8) -> Self {
        match (byte & 0x0F, byte >> 4) {
            (15, 0) => Self::End,
            (15, index) => Self::Random(2 + (index - 1) / 5, (index - 1) % 5),
            (group, 15) => Self::BigLoop(group),
            (group, index) => Self::Group(group, passes_at(index)),
        }
    }

    /// The way back.
    #[inline(never)]
    pub fn to_byte(self) -> u8 {
        let (group, index) = match self {
            Self::End => (15, 0),
            Self::Random(groups, passes) => (15, 1 + 5 * (groups.clamp(2, 4) - 2) + passes.min(4)),
            Self::BigLoop(group) => (group.min(14), 15),
            Self::Group(group, passes) => (group.min(14), index_of(passes, 14, passes_at)),
        };
        index << 4 | group
    }

    /// Whether only a jump leaves it behind.
    pub const fn is_endless(self) -> bool {
        matches!(self, Self::Group(_, 0) | Self::Random(_, 0) | Self::BigLoop(_))
    }
}

/// As `group 2 x4`, `group 1 LOOP`, `group 3 BIG LOOP`, `R3 x2` or `END`. Groups count from 1 here.
impl core::fmt::Display for Transition {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let number = |group: u8| u16::from(group) + 1;
        match *self {
            Self::Group(group, 0) => write!(f, "group {} LOOP", number(group)),
            Self::Group(group, passes) => write!(f, "group {} x{passes}", number(group)),
            Self::BigLoop(group) => write!(f, "group {} BIG LOOP", number(group)),
            Self::Random(groups, 0) => write!(f, "R{groups} LOOP"),
            Self::Random(groups, passes) => write!(f, "R{groups} x{passes}"),
            Self::End => f.write_str("END"),
        }
    }
}
