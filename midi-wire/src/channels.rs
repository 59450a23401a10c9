//! A set of channels.

use crate::Channel;

/// Any of the sixteen channels, in two bytes. The default is none of them.
///
/// ```
/// use midi_wire::{Channel, Channels};
///
/// let mut melodic = Channels::ALL;
/// melodic.remove(Channel::DRUMS);
/// assert!(melodic.contains(Channel::FIRST) && !melodic.contains(Channel::DRUMS));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Channels(u16);

impl Channels {
    /// No channel.
    pub const NONE: Self = Self(0);
    /// Every channel.
    pub const ALL: Self = Self(u16::MAX);

    /// One channel alone.
    #[inline]
    pub const fn only(channel: Channel) -> Self {
        Self(1 << channel.index())
    }

    /// Whether `channel` is in the set.
    #[inline]
    pub const fn contains(self, channel: Channel) -> bool {
        // An 8-bit processor shifts by one place at a time, so the byte is chosen first.
        let [low, high] = self.0.to_le_bytes();
        (if channel.index() < 8 { low } else { high }) >> (channel.index() % 8) & 1 != 0
    }

    /// Adds a channel.
    #[inline]
    pub const fn insert(&mut self, channel: Channel) {
        self.0 |= Self::only(channel).0;
    }

    /// Takes a channel out.
    #[inline]
    pub const fn remove(&mut self, channel: Channel) {
        self.0 &= !Self::only(channel).0;
    }

    /// The channels that are in either set.
    #[inline]
    #[must_use]
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The channels in the set, lowest first.
    pub fn iter(self) -> impl Iterator<Item = Channel> + Clone {
        Channel::all().filter(move |&channel| self.contains(channel))
    }
}

impl From<Channel> for Channels {
    fn from(channel: Channel) -> Self {
        Self::only(channel)
    }
}

impl Extend<Channel> for Channels {
    fn extend<I: IntoIterator<Item = Channel>>(&mut self, channels: I) {
        *self = self.union(Self::from_iter(channels));
    }
}

impl FromIterator<Channel> for Channels {
    fn from_iter<I: IntoIterator<Item = Channel>>(channels: I) -> Self {
        channels.into_iter().map(Self::only).fold(Self::NONE, Self::union)
    }
}
