//! Bends the pulses themselves, so that whatever follows them grooves too.

use crate::{PULSES_PER_BEAT, PULSES_PER_MEASURE, Period};

const PULSES_PER_SIXTEENTH: u8 = PULSES_PER_BEAT / 4;

/// Which sixteenths of a measure come early or late. The first never moves, so a measure keeps its
/// length. The figures are for an amount of 100.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Groove {
    /// None.
    #[default]
    Off,
    /// Every second one is late by half a sixteenth. At 67 they are triplets.
    Shuffle,
    /// The second and fourth beats are early by a third of a sixteenth, and the others lean to them.
    Push,
    /// The same beats are as much late.
    Lag,
    /// Each is off by its own amount, up to a sixth of a sixteenth.
    Human,
}

impl Groove {
    /// How late a sixteenth is, in eighths of a pulse.
    const fn lateness(self, sixteenth: u8) -> i8 {
        let from_backbeat = (sixteenth % 8).abs_diff(4) as i8;
        match self {
            Self::Off => 0,
            Self::Shuffle => 24 * (sixteenth % 2) as i8,
            Self::Push => 4 * from_backbeat - 16,
            Self::Lag => 16 - 4 * from_backbeat,
            Self::Human => {
                [0, 5, -3, 7, 2, -4, 6, -2, -5, 3, 8, -1, 4, -6, 1, -7][sixteenth as usize % 16]
            }
        }
    }

    /// By how many microseconds a pulse of the measure is late, at an `amount` from 0 to 100. Those
    /// between two sixteenths are spread evenly.
    pub fn shift(self, amount: u8, pulse_in_measure: u8, period: Period) -> i32 {
        let (sixteenth, past) =
            (pulse_in_measure / PULSES_PER_SIXTEENTH, pulse_in_measure % PULSES_PER_SIXTEENTH);
        let share = |sixteenth, pulses| i16::from(self.lateness(sixteenth)) * i16::from(pulses);
        let in_48ths = share(sixteenth, PULSES_PER_SIXTEENTH - past) + share(sixteenth + 1, past);
        // The limit, over eight seconds, keeps the products within 32 bits.
        let pulse = period.micros().min(1 << 23) * u32::from(amount.min(100)) / 100;
        pulse as i32 * i32::from(in_48ths) / 48
    }
}

/// Keeps a [`Metronome`](crate::Metronome) in a [`Groove`]. Whatever changes, it comes back to the
/// straight grid exactly.
///
/// ```
/// use gizmo_clock::{Groove, Groover, Instant, Metronome, Period};
///
/// let period = Period::from_micros(24_000);
/// let (mut metronome, mut groover) = (Metronome::new(period, Instant::ZERO), Groover::new());
/// groover.set(Groove::Shuffle, 50);
/// for pulse in 0..6 {
///     metronome.poll(metronome.deadline());
///     metronome.shift(groover.after_pulse(pulse, period));
/// }
/// // The second sixteenth is late by a quarter of its length.
/// assert_eq!(metronome.deadline().micros(), 144_000 + 36_000);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Groover {
    groove: Groove,
    amount: u8,
    /// How late the metronome has been made.
    shifted: i32,
}

impl Groover {
    /// With no groove.
    pub const fn new() -> Self {
        Self { groove: Groove::Off, amount: 0, shifted: 0 }
    }

    /// Chooses the groove, and its amount from 0 to 100.
    pub const fn set(&mut self, groove: Groove, amount: u8) {
        (self.groove, self.amount) = (groove, amount);
    }

    /// Says that the metronome has started afresh.
    pub const fn restart(&mut self) {
        self.shifted = 0;
    }

    /// Whether it leaves the metronome alone.
    #[inline]
    pub const fn is_idle(&self) -> bool {
        matches!(self.groove, Groove::Off) && self.shifted == 0
    }

    /// How far to [shift](crate::Metronome::shift) the metronome after a pulse. A change of groove is
    /// spread out, so that no pulse has less than three eighths of its length.
    pub fn after_pulse(&mut self, pulse_in_measure: u8, period: Period) -> i32 {
        let next = pulse_in_measure.wrapping_add(1) % PULSES_PER_MEASURE;
        let limit = (period.micros() / 8 * 5).min(i32::MAX as u32) as i32;
        let wanted = self.groove.shift(self.amount, next, period);
        let shift = (wanted - self.shifted).clamp(-limit, limit);
        self.shifted += shift;
        shift
    }
}
