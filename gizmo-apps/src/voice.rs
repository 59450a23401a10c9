//! Names the reason that a note is sounding.

use midi_wire::{Channel, Note, U7, controller};

/// The high byte of a pedal's voice. That of a key is its channel, and so is lower.
const PEDAL: u8 = 0x10;
/// The high byte of the first voice that is neither.
const FIRST_OWNED: u8 = 0x20;
/// These come after every owner's, so that no other engine has them.
const ARPEGGIATOR: u8 = FIRST_OWNED + 128;
const RECORDER: u8 = ARPEGGIATOR + 1;

/// On whose behalf notes sound: a key, or something of an engine's own such as a sequencer track.
/// Releasing the voice ends all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Voice(u16);

impl Voice {
    /// For releasing only: every voice.
    pub const ALL: Self = Self(0xFFFF);
    /// For releasing only: every key and pedal.
    pub const ALL_KEYS: Self = Self(0xFFFE);
    /// For releasing only: every pedal.
    pub const ALL_PEDALS: Self = Self(u16::from_le_bytes([u8::MAX, PEDAL]));
    /// The sustain pedal's.
    pub(crate) const SUSTAIN: Self = Self::pedal(controller::SUSTAIN);
    /// Nobody's: what a voice becomes when it is released.
    pub(crate) const NONE: Self = Self(0xFFFD);

    /// A key on an input channel.
    #[inline]
    pub const fn key(channel: Channel, note: Note) -> Self {
        Self(u16::from_le_bytes([note.get(), channel.index()]))
    }

    /// For releasing only: every key on an input channel.
    #[inline]
    pub const fn keys_on(channel: Channel) -> Self {
        Self(u16::from_le_bytes([u8::MAX, channel.index()]))
    }

    /// A [pedal that holds notes](midi_wire::controller::holds_notes), on any channel.
    #[inline]
    pub const fn pedal(controller: U7) -> Self {
        Self(u16::from_le_bytes([controller.get(), PEDAL]))
    }

    /// One of an engine's own voices. Engines that share a sink need different `owner`s, 0 to 127,
    /// or else to be kept [`Apart`](crate::Apart). The sequencer here uses 0.
    #[inline]
    pub const fn own(owner: u8, index: u8) -> Self {
        Self(u16::from_le_bytes([index, FIRST_OWNED + (owner & 0x7F)]))
    }

    /// An arpeggiator's voice for a pitch.
    pub(crate) const fn arpeggiated(note: u8) -> Self {
        Self(u16::from_le_bytes([note, ARPEGGIATOR]))
    }

    /// A recorder's.
    pub(crate) const fn recorded(note: Note) -> Self {
        Self(u16::from_le_bytes([note.get(), RECORDER]))
    }

    pub(crate) const fn to_bits(self) -> u16 {
        self.0
    }

    pub(crate) const fn from_bits(bits: u16) -> Self {
        Self(bits)
    }

    /// Whether releasing this voice releases `other`.
    #[inline]
    pub const fn covers(self, other: Self) -> bool {
        let is_key_or_pedal = other.0 < (FIRST_OWNED as u16) << 8;
        self.0 == other.0
            || self.0 == Self::ALL.0
            || (is_key_or_pedal && (self.0 == other.0 | 0xFF || self.0 == Self::ALL_KEYS.0))
    }
}

/// The lowest index for [`Voice::own`] that is not among those `taken`, which are below 32.
pub(crate) fn free_index(taken: impl Iterator<Item = u8>) -> u8 {
    let mut bits = [0_u8; 4];
    taken.for_each(|index| bits[usize::from(index / 8 % 4)] |= 1 << (index % 8));
    u32::from_le_bytes(bits).trailing_ones() as u8
}
