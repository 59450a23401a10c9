#![doc = include_str!("../README.md")]
#![no_std]

mod clock;
mod divider;
mod fine_tempo;
mod follower;
mod groove;
mod instant;
mod metronome;
mod speed;
mod tap;
mod tempo;
mod text;

pub use clock::{Clock, Tick};
pub use divider::Divider;
pub use fine_tempo::FineTempo;
pub use follower::Follower;
pub use groove::{Groove, Groover};
pub use instant::{Instant, MILLISECOND, SECOND};
pub use metronome::Metronome;
pub use speed::NoteSpeed;
pub use tap::TapTempo;
pub use tempo::{Period, Tempo};
pub use text::OutOfRange;

/// Pulses in a quarter note, as MIDI clock has them.
pub const PULSES_PER_BEAT: u8 = 24;
/// Pulses in a measure of four beats.
pub const PULSES_PER_MEASURE: u8 = 4 * PULSES_PER_BEAT;
