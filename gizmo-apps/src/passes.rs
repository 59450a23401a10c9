//! What the step sequencer and the drum sequencer decide afresh for each pass.

use crate::Random;

/// In which passes a track plays. Passes are counted in fours, with a bit for each and the first lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Pattern {
    /// In these.
    Passes(u8),
    /// In each with a chance of so many eighths.
    Sometimes(u8),
    /// In all, but each note is left out with a chance of so many eighths.
    Hushed(u8),
    /// In these, one track of all that have such a pattern plays, and not the same twice running.
    OneOf(u8),
}

impl Pattern {
    /// In every pass.
    pub const ALWAYS: Self = Self::Passes(0b1111);
}

/// As the screen has it: `OO-O`, `R1/4`, `H1/8` or `---X`.
impl core::fmt::Display for Pattern {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let (letter, number) = match *self {
            Self::Passes(bits) => ("O", bits),
            Self::OneOf(bits) => ("X", bits),
            Self::Sometimes(eighths) => ("R", eighths),
            Self::Hushed(eighths) => ("H", eighths),
        };
        if let Self::Passes(_) | Self::OneOf(_) = self {
            return (0..4).try_for_each(|pass| {
                f.write_str(if number >> pass & 1 != 0 { letter } else { "-" })
            });
        }
        let common = number.trailing_zeros().min(3);
        write!(f, "{letter}{}/{}", number >> common, 8 >> common)
    }
}

/// The repeats that a step sequence or a recording can have, from index 0 for ever to index 15.
#[inline(never)]
pub const fn repeats_at(index: u8) -> u8 {
    match index {
        ..=6 => index,
        7 | 8 => index + 1,
        9 | 10 => 4 * index - 24,
        11 | 12 => 6 * index - 48,
        13 | 14 => 32 * (index - 12),
        _ => 128,
    }
}

/// How many passes a turn or a transition lasts, from index 1 to index 14.
#[inline(never)]
pub const fn passes_at(index: u8) -> u8 {
    match index {
        ..=9 => index,
        10 | 11 => 4 * index - 28,
        12 | 13 => 8 * index - 72,
        _ => 64,
    }
}

/// The last index up to `last` whose count is no more than this one.
pub(crate) fn index_of(count: u8, last: u8, count_at: impl Fn(u8) -> u8) -> u8 {
    (1..=last).take_while(|&index| count_at(index) <= count).count() as u8
}

/// Any of up to 24 tracks. An AVR shifts a byte much faster than a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tracks([u8; 3]);

impl Tracks {
    pub const NONE: Self = Self([0; 3]);

    #[inline]
    pub fn contains(self, track: u8) -> bool {
        self.0.get(usize::from(track / 8)).is_some_and(|bits| bits >> (track % 8) & 1 != 0)
    }

    /// Returns whether it was among them.
    #[inline(never)]
    pub fn set(&mut self, track: u8, is_among: bool) -> bool {
        let (Some(bits), mask) = (self.0.get_mut(usize::from(track / 8)), 1 << (track % 8)) else {
            return false;
        };
        core::mem::replace(bits, if is_among { *bits | mask } else { *bits & !mask }) & mask != 0
    }

    /// From the lowest.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = u8> {
        let ([low, middle, high], mut track) = (self.0, u8::MAX);
        let mut bits = u32::from_le_bytes([low, middle, high, 0]);
        core::iter::from_fn(move || {
            while bits != 0 {
                let is_among = bits & 1 != 0;
                (bits, track) = (bits >> 1, track.wrapping_add(1));
                if is_among {
                    return Some(track);
                }
            }
            None
        })
    }
}

/// What chance has decided for this pass.
#[derive(Clone, Debug)]
pub(crate) struct Dice {
    pub random: Random,
    lucky: Tracks,
    /// The latest track to be the one of [`Pattern::OneOf`], counted from 1.
    latest: u8,
}

impl Dice {
    pub const NEW: Self = Self { random: Random::new(0), lucky: Tracks::NONE, latest: 0 };

    /// Tosses a coin for each of 16 tracks.
    #[inline]
    pub fn toss(&mut self) {
        let [low, high] = self.random.next_u16().to_le_bytes();
        self.lucky = Tracks([low, high, 0]);
    }

    /// Decides the other chances.
    pub fn roll(&mut self, pass: u8, patterns: impl Iterator<Item = Pattern>) {
        let (mut rivals, mut count) = (Tracks::NONE, 0);
        for (track, pattern) in (0..).zip(patterns) {
            let is_lucky = match pattern {
                Pattern::Sometimes(eighths) if eighths != 4 => self.comes_up(eighths),
                Pattern::OneOf(bits) => {
                    let takes_part = bits >> (pass % 4) & 1 != 0;
                    rivals.set(track, takes_part);
                    count += u8::from(takes_part);
                    false
                }
                _ => continue,
            };
            self.lucky.set(track, is_lucky);
        }
        if count > 1 {
            count -= u8::from(rivals.set(self.latest.wrapping_sub(1), false));
        }
        if count > 0
            && let Some(track) = rivals.iter().nth(self.random.below(count).into())
        {
            self.lucky.set(track, true);
            self.latest = track + 1;
        }
    }

    pub fn comes_up(&mut self, eighths: u8) -> bool {
        ((self.random.next_u16() >> 8) as u8 % 8) < eighths
    }

    #[inline]
    pub fn lets_play(&self, track: u8, pattern: Pattern, pass: u8) -> bool {
        match pattern {
            Pattern::Passes(bits) => bits >> (pass % 4) & 1 != 0,
            Pattern::Hushed(_) => true,
            Pattern::Sometimes(_) | Pattern::OneOf(_) => self.lucky.contains(track),
        }
    }
}

/// When a sequencer is to stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Stop {
    /// At the end of this pass.
    #[default]
    AtEnd,
    /// After the first step of the next, so that the music ends on a downbeat.
    AfterDownbeat,
}

/// What is to happen when the next pass begins.
#[derive(Clone, Debug)]
pub struct Schedule {
    once: Tracks,
    for_good: Tracks,
    /// Those whose mute is the other way round in this pass.
    inverted: Tracks,
    /// Counted from 1.
    solo: u8,
    stop: [bool; 2],
    /// Whether this pass is to have only its first step.
    is_ending: bool,
}

impl Schedule {
    pub(crate) const NOTHING: Self = Self {
        once: Tracks::NONE,
        for_good: Tracks::NONE,
        inverted: Tracks::NONE,
        solo: 0,
        stop: [false; 2],
        is_ending: false,
    };

    /// Mutes or unmutes a track for one pass. A second call makes that for good, and a third takes it
    /// back.
    pub fn mute(&mut self, track: u8) {
        let was_once = self.once.contains(track);
        let was_for_good = self.for_good.set(track, was_once);
        self.once.set(track, !was_once && !was_for_good);
    }

    /// Whether that is to happen to a track.
    pub fn mutes(&self, track: u8) -> bool {
        self.once.contains(track) || self.for_good.contains(track)
    }

    /// Solos this track, or ends the solo if there is one by then. `None` takes that back.
    pub fn set_solo(&mut self, track: Option<u8>) {
        self.solo = track.map_or(0, |track| track.saturating_add(1));
    }

    /// Whether that is to happen.
    pub const fn solos(&self) -> bool {
        self.solo != 0
    }

    /// Stops.
    pub fn stop(&mut self, when: Stop) {
        self.stop = [when == Stop::AtEnd, when == Stop::AfterDownbeat];
    }

    /// Whether that is to happen.
    pub const fn stops(&self) -> bool {
        self.stop[0] || self.stop[1] || self.is_ending
    }

    /// Whether the music ends before this step of the pass. `None` is the next pass.
    pub(crate) const fn stops_before(&self, step: Option<u8>) -> bool {
        match step {
            Some(step) => self.is_ending && step > 0,
            None => self.is_ending || self.stop[0],
        }
    }

    #[inline]
    pub(crate) fn inverts(&self, track: u8) -> bool {
        self.inverted.contains(track)
    }

    /// Returns the tracks whose mute changes for good, and changes `solo`, which counts from 1.
    pub(crate) fn begin_pass(&mut self, solo: &mut u8) -> Tracks {
        let past = core::mem::replace(self, Self::NOTHING);
        (self.inverted, self.is_ending) = (past.once, past.stop[1]);
        if past.solo != 0 {
            *solo = if *solo == 0 { past.solo } else { 0 };
        }
        past.for_good
    }
}
