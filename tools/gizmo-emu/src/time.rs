//! Processor cycles, and the durations that tests speak in.

use std::time::Duration;

/// Cycles of the 16 MHz clock since power-on.
pub type Cycle = u64;

/// The time of an alarm that is not set.
pub const NEVER: Cycle = Cycle::MAX;

/// The speed of a MIDI cable.
pub const MIDI_BAUD: f64 = 31_250.0;

/// One bit at 31,250 baud.
pub const MIDI_BIT: Cycle = 512;

/// How long a byte takes on a MIDI cable.
pub const BYTE_TIME: Duration = us(320);

/// So many milliseconds.
pub const fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

/// So many microseconds.
pub const fn us(microseconds: u64) -> Duration {
    Duration::from_micros(microseconds)
}

pub const fn duration(cycles: Cycle) -> Duration {
    Duration::from_nanos(cycles * 125 / 2)
}

/// Rounds up, so that it undoes [`duration`].
pub const fn cycles(duration: Duration) -> Cycle {
    (duration.as_nanos() as u64 * 2).div_ceil(125)
}
