//! What a track is made of.

use midi_wire::{Note, U7, U14};
use num_enum::{IntoPrimitive, TryFromPrimitive};

/// What a track sends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum TrackType {
    /// Notes, rests and ties.
    #[default]
    Notes,
    /// One 7-bit controller, 0 to 127.
    Controller,
    /// One 14-bit controller, 0 to 31.
    WideController,
    /// One NRPN.
    Nrpn,
    /// One RPN.
    Rpn,
    /// Program changes.
    Program,
    /// Pitch bend.
    Bend,
    /// Channel aftertouch.
    Pressure,
}

impl TrackType {
    /// The type at this place in the list above. Only the low three bits count.
    pub const fn from_index(index: u8) -> Self {
        // `try_from` is not `const`.
        match index % 8 {
            0 => Self::Notes,
            1 => Self::Controller,
            2 => Self::WideController,
            3 => Self::Nrpn,
            4 => Self::Rpn,
            5 => Self::Program,
            6 => Self::Bend,
            _ => Self::Pressure,
        }
    }
}

/// One of a track's settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Field {
    /// The offset among the track's bits, times 8, plus how many bits it is narrower than 7.
    place: u8,
    default: u8,
}

impl Field {
    /// 1 if the track is muted.
    pub const MUTE: Self = Self::new(0, 1, 0);
    /// 0 for silence, 1 to 16, or [`DEFAULT_CHANNEL`](Self::DEFAULT_CHANNEL).
    pub const CHANNEL: Self = Self::new(1, 5, Self::DEFAULT_CHANNEL);
    /// 0 to 100 percent of a step, or [`DEFAULT_LENGTH`](Self::DEFAULT_LENGTH). For notes only.
    pub const LENGTH: Self = Self::new(6, 7, Self::DEFAULT_LENGTH);
    /// The velocity of every note, or 0 for each note's own. For notes only.
    pub const VELOCITY: Self = Self::new(13, 7, 0);
    /// 0 to 31: what velocities are multiplied by, in eighths.
    pub const FADER: Self = Self::new(20, 5, Self::UNITY_FADER);
    /// Bits 0 to 3 say in which of every four passes the track plays; 0 leaves each to chance.
    pub const PATTERN: Self = Self::new(25, 4, 0b1111);
    /// 1 if the track follows the transposition of a performance.
    pub const TRANSPOSABLE: Self = Self::new(29, 1, 1);
    pub(super) const TYPE: Self = Self::new(30, 3, 0);

    /// The channel that stands for [`Settings::channel`](super::Settings::channel).
    pub const DEFAULT_CHANNEL: u8 = 17;
    /// The length that stands for [`Settings::length`](super::Settings::length).
    pub const DEFAULT_LENGTH: u8 = 101;
    /// The fader's position for "times 1".
    pub const UNITY_FADER: u8 = 8;

    const fn new(offset: u8, width: u8, default: u8) -> Self {
        Self { place: offset << 3 | (7 - width), default }
    }

    /// Its value in a new track.
    pub const fn default_value(self) -> u8 {
        self.default
    }

    pub(super) const fn offset(self) -> u8 {
        self.place >> 3
    }

    pub(super) const fn mask(self) -> u8 {
        0x7F >> (self.place % 8)
    }
}

/// One step of a track. Whether it is a note or a value depends on the track's type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Step(pub(super) u16);

impl Step {
    pub(super) const MASK: u16 = 0x3FFF;

    /// Nothing is played or sent.
    pub const REST: Self = Self(0);
    /// The note before goes on. At the first step, that is the note of the last.
    pub const TIE: Self = Self(1 << 7);

    /// A note. With velocity 0 it is a rest.
    #[inline]
    pub const fn note(note: Note, velocity: U7) -> Self {
        match velocity {
            U7::MIN => Self::REST,
            _ => Self(U14::from_halves(U7::masked(note.get()), velocity).get()),
        }
    }

    /// A control value; a 7-bit one goes in the high half. 16383 has no room, and becomes 16382.
    pub const fn value(value: U14) -> Self {
        Self(if value.get() < Self::MASK { value.get() + 1 } else { Self::MASK })
    }

    /// The key and velocity, for a track of notes.
    #[inline]
    pub const fn as_note(self) -> Option<(Note, U7)> {
        let halves = U14::masked(self.0);
        match halves.low() {
            U7::MIN => None,
            velocity => Some((Note::masked(halves.high().get()), velocity)),
        }
    }

    /// The value, for any other track.
    pub const fn as_value(self) -> Option<U14> {
        if self.0 == 0 { None } else { Some(U14::masked(self.0 - 1)) }
    }
}
