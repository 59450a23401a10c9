//! The measure counter: counts beats, bars and phrases, and is a stopwatch too.
//!
//! ```
//! use gizmo_apps::measure::Counter;
//! use gizmo_clock::{Clock, Instant, Tempo};
//!
//! let (mut counter, mut clock) = (Counter::new(), Clock::new());
//! counter.restart(Instant::ZERO);
//! let mut now = Instant::ZERO;
//! for pulse in 0..=5 * 24 {
//!     now = Instant::from_micros(pulse * 20_834);
//!     clock.pulse(now, Tempo::DEFAULT.period());
//!     while let Some(tick) = clock.poll(now) {
//!         counter.tick(tick, &clock, now);
//!     }
//! }
//! let position = counter.position(4, 4);
//! assert_eq!((position.phrase, position.bar, position.beat), (1, 2, Some(2)));
//! assert_eq!(counter.elapsed(now).as_millis(), 2500);
//! ```

use core::time::Duration;

use gizmo_clock::{Clock, Instant, PULSES_PER_BEAT, SECOND, Tick};

/// A place in a song. Everything counts from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Position {
    /// The phrase.
    pub phrase: u32,
    /// The bar in the phrase.
    pub bar: u8,
    /// The beat in the bar, or `None` until it comes.
    pub beat: Option<u8>,
}

/// Counts a [`Clock`]'s beats and the time, and pauses both together. It makes no sound, so unlike
/// an [`Engine`](crate::Engine) it needs no sink.
#[derive(Clone, Debug, Default)]
pub struct Counter {
    /// When the stopwatch was last brought up to date, unless it is paused.
    counted_to: Option<Instant>,
    seconds: u32,
    micros: u32,
    /// How many beats lie before the present one.
    beats: u32,
    beat_has_come: bool,
}

impl Counter {
    /// A counter that is paused at the beginning.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs from the beginning. The clock's next beat is the first.
    pub fn restart(&mut self, now: Instant) {
        *self = Self { counted_to: Some(now), ..Self::new() };
    }

    /// Stops counting.
    pub fn pause(&mut self, now: Instant) {
        self.advance(now);
        self.counted_to = None;
    }

    /// Counts on from where it paused.
    pub fn resume(&mut self, now: Instant) {
        self.counted_to.get_or_insert(now);
    }

    /// Whether it is counting.
    pub const fn is_running(&self) -> bool {
        self.counted_to.is_some()
    }

    /// Moves the count of beats to this many pulses into the song. The stopwatch is unchanged.
    pub fn seek(&mut self, pulses: u32) {
        let per_beat = u32::from(PULSES_PER_BEAT);
        (self.beats, self.beat_has_come) = (pulses / per_beat, !pulses.is_multiple_of(per_beat));
    }

    /// Counts a beat of `clock`, or obeys its transport.
    pub fn tick(&mut self, tick: Tick, clock: &Clock, now: Instant) {
        match tick {
            Tick::Pulse if self.is_running() && clock.is_on_beat() => {
                self.beats = self.beats.saturating_add(self.beat_has_come.into());
                self.beat_has_come = true;
            }
            Tick::Start => self.restart(now),
            Tick::Continue => self.resume(now),
            Tick::Stop => self.pause(now),
            Tick::Seek => self.seek(clock.pulses_sought()),
            _ => {}
        }
    }

    /// Brings the stopwatch up to date. Call it at the [`deadline`](Self::deadline), so that it
    /// outlasts the wrapping of an [`Instant`].
    pub fn advance(&mut self, now: Instant) {
        (self.seconds, self.micros) = self.time(now);
        self.counted_to = self.counted_to.map(|_| now);
    }

    /// When [`advance`](Self::advance) is next needed.
    pub fn deadline(&self) -> Option<Instant> {
        self.counted_to.map(|counted_to| counted_to.after(60 * SECOND))
    }

    /// How long it has run for, without the pauses.
    pub fn elapsed(&self, now: Instant) -> Duration {
        let (seconds, micros) = self.time(now);
        Duration::new(seconds.into(), micros * 1000)
    }

    /// Where it has counted to, in bars and phrases of these lengths. A length of 0 counts as 1.
    pub fn position(&self, beats_per_bar: u8, bars_per_phrase: u8) -> Position {
        let (per_bar, per_phrase) =
            (u32::from(beats_per_bar.max(1)), u32::from(bars_per_phrase.max(1)));
        let bars = self.beats / per_bar;
        Position {
            phrase: (bars / per_phrase).saturating_add(1),
            bar: (bars % per_phrase) as u8 + 1,
            beat: self.beat_has_come.then_some((self.beats % per_bar) as u8 + 1),
        }
    }

    fn time(&self, now: Instant) -> (u32, u32) {
        let micros = self.micros + self.counted_to.map_or(0, |counted_to| counted_to.until(now));
        (self.seconds.saturating_add(micros / SECOND), micros % SECOND)
    }
}
