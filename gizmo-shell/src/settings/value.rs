//! The types that settings and answers read as.

use core::ops::RangeInclusive;

use gizmo_clock::{Groove, NoteSpeed, Tempo};
use midi_wire::{Channel, Channels, Note, U7, U14};
use num_enum::TryFromPrimitive;

use crate::sizes::EXTRAS;

/// Something that is dialled and stored as a number.
///
/// An enum is one if it has a default, and derives `num_enum`'s `IntoPrimitive` and
/// `TryFromPrimitive`; a number that is no variant reads as the default. `Kind` only keeps that rule apart from the other implementations.
pub trait Value<Kind = Plain> {
    /// The numbers that it can stand for. A setting whose range goes beyond fails the build.
    const NUMBERS: RangeInclusive<i16> = i16::MIN..=i16::MAX;

    /// What a number within the range stands for.
    fn from_number(number: i16) -> Self;

    /// The way back.
    fn number(self) -> i16;
}

/// The kind of a [`Value`] that is implemented by hand.
#[derive(Debug)]
pub enum Plain {}

/// The kind of a [`Value`] that is an enum.
#[derive(Debug)]
pub enum Named {}

impl<T: TryFromPrimitive<Primitive = u8> + Into<u8> + Default> Value<Named> for T {
    fn from_number(number: i16) -> Self {
        Self::try_from_primitive(number as u8).unwrap_or_default()
    }

    #[inline(always)]
    fn number(self) -> i16 {
        self.into().into()
    }
}

macro_rules! values {
    ($($type:ty, $numbers:expr, $number:ident => $read:expr, $value:ident => $write:expr;)*) => {$(
        impl Value for $type {
            const NUMBERS: RangeInclusive<i16> = $numbers;

            #[inline(always)]
            fn from_number($number: i16) -> Self {
                $read
            }

            #[inline(always)]
            fn number(self) -> i16 {
                let $value = self;
                $write
            }
        }
    )*};
}

// None is the number just below the type's lowest.
values! {
    i16, i16::MIN..=i16::MAX, number => number, value => value;
    u16, i16::MIN..=i16::MAX, number => number as u16, value => value as i16;
    i8, -128..=127, number => number as i8, value => value.into();
    u8, 0..=255, number => number as u8, value => value.into();
    bool, 0..=1, number => number as u8 != 0, value => value.into();
    U7, 0..=127, number => U7::masked(number as u8), value => value.get().into();
    U14, 0..=16383, number => U14::masked(number as u16), value => value.get() as i16;
    Note, 0..=127, number => Note::masked(number as u8), note => note.get().into();
    Tempo, 1..=999, number => Tempo::saturating(number as u16), tempo => tempo.bpm() as i16;
    NoteSpeed, 0..=17, number => speed_of(number as u8),
        speed => NoteSpeed::all().position(|other| other == speed).unwrap_or(0) as i16;
    Groove, 0..=4, number => groove_of(number as u8), groove => groove as i16;
    Option<u8>, -1..=255, number => (number >= 0).then_some(number as u8), value => value.map_or(-1, i16::from);
    Option<U7>, -1..=128, number => U7::new(number as u8), value => value.map_or(-1, U7::number);
    Option<Note>, -1..=128, number => Note::new(number as u8), note => note.map_or(-1, Note::number);
    Option<Channel>, 0..=16, number => Channel::from_number(number as u8),
        channel => channel.map_or(0, Channel::number).into();
    Channels, 0..=17, number => channels_of(number as u8), channels => match channels {
        Channels::ALL => i16::from(Channel::COUNT) + 1,
        some => Value::number(some.iter().next()),
    };
}

#[inline(always)]
fn speed_of(number: u8) -> NoteSpeed {
    match number {
        16 if EXTRAS => NoteSpeed::DOTTED_EIGHTH,
        17 if EXTRAS => NoteSpeed::QUARTER_TRIPLET,
        _ => NoteSpeed::from_index(number).unwrap_or_default(),
    }
}

const fn groove_of(number: u8) -> Groove {
    match number {
        1 => Groove::Shuffle,
        2 => Groove::Push,
        3 => Groove::Lag,
        4 => Groove::Human,
        _ => Groove::Off,
    }
}

/// None, one channel by its number, or all.
fn channels_of(number: u8) -> Channels {
    match Channel::from_number(number) {
        Some(channel) => Channels::only(channel),
        None if number == 0 => Channels::NONE,
        None => Channels::ALL,
    }
}
