//! Time for effects that repeat things later, in microseconds or in step with the clock.

use gizmo_clock::{Clock, Instant, MILLISECOND, SECOND, Tempo, Tick};

/// A pulse, on a musical timeline.
pub(super) const PULSE: u32 = 1024;
/// After this many pulses' time without one, the clock has stopped.
const PATIENCE: u32 = 4;
/// An alarm further off than this is approached in stages, so that no time overflows.
const HORIZON: u32 = 256 * PULSE;
/// A pulse's time is taken in an interrupt, and so can be up to this much after `now`.
const LONGEST_LEAD: u32 = 20 * MILLISECOND;
/// A longer pulse would overflow when multiplied by [`PULSE`].
const LONGEST_PULSE: u32 = 4 * SECOND;

/// Whether `position` is `target` or later. Positions wrap.
pub(super) const fn has_reached(position: u32, target: u32) -> bool {
    position.wrapping_sub(target) as i32 >= 0
}

/// A position that moves with time, and an alarm on it.
///
/// A musical timeline counts the clock's pulses and fills in between them, so it follows every
/// change of tempo and never drifts. With no pulses it runs on at the last tempo, so that whatever
/// is sounding still ends. Any other timeline counts microseconds.
#[derive(Clone, Debug)]
pub(super) struct Timeline {
    is_musical: bool,
    /// Whether the anchor is the latest pulse.
    is_locked: bool,
    pub now: Instant,
    /// A moment, and the position then.
    anchor: Instant,
    anchored: u32,
    pulse_micros: u32,
    alarm: u32,
    deadline: Option<Instant>,
}

impl Timeline {
    pub const fn new(is_musical: bool) -> Self {
        Self {
            is_musical,
            is_locked: false,
            now: Instant::ZERO,
            anchor: Instant::ZERO,
            anchored: 0,
            pulse_micros: Tempo::DEFAULT.period().micros(),
            alarm: 0,
            deadline: None,
        }
    }

    pub const fn is_musical(&self) -> bool {
        self.is_musical
    }

    /// Changes how the position moves from here on.
    pub fn set_musical(&mut self, is_musical: bool) {
        if self.is_musical != is_musical {
            self.anchor_at(self.now);
            self.is_musical = is_musical;
            self.reschedule();
        }
    }

    pub fn position(&mut self) -> u32 {
        self.position_at(self.now)
    }

    /// How far the position moves in `micros`, up to four seconds.
    pub fn distance_in(&self, micros: u32) -> u32 {
        micros.wrapping_mul(PULSE) / self.period()
    }

    /// The position of the latest pulse, while pulses are coming.
    pub const fn latest_pulse(&self) -> Option<u32> {
        if self.is_locked { Some(self.anchored) } else { None }
    }

    pub fn tick(&mut self, tick: Tick, clock: &Clock) {
        if tick == Tick::Step {
            return;
        }
        if self.is_musical {
            let is_pulse = tick == Tick::Pulse;
            let at = if is_pulse { clock.pulse_time() } else { self.now };
            if is_pulse && self.is_locked && at.since(self.anchor) / PATIENCE < self.pulse_micros {
                (self.anchor, self.anchored) = (at, self.anchored.wrapping_add(PULSE));
            } else {
                self.anchor_at(at);
                self.is_locked = is_pulse;
            }
        }
        self.pulse_micros = clock.period().micros().min(LONGEST_PULSE);
        self.reschedule();
    }

    /// When the alarm may be due. The position then can still be short of it.
    pub const fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    pub fn is_due(&self) -> bool {
        self.deadline.is_some_and(|deadline| self.now.has_reached(deadline))
    }

    pub const fn clear_alarm(&mut self) {
        self.deadline = None;
    }

    /// Sets the alarm, unless it is set for earlier. Ask for the [`position`](Self::position) first.
    pub fn wake_by(&mut self, position: u32) {
        if self.deadline.is_none() || !has_reached(position, self.alarm) {
            self.alarm = position;
            self.schedule();
        }
    }

    /// Makes an alarm that is set due at once.
    pub fn hurry(&mut self) {
        self.alarm = self.anchored;
        self.reschedule();
    }

    /// The microseconds in which the position moves by [`PULSE`].
    fn period(&self) -> u32 {
        if self.is_musical { self.pulse_micros.max(1) } else { PULSE }
    }

    fn position_at(&mut self, at: Instant) -> u32 {
        let period = self.period();
        let elapsed = if self.anchor.since(at) < LONGEST_LEAD { 0 } else { at.since(self.anchor) };
        let (pulses, rest) = (elapsed / period, elapsed % period);
        let whole = self.anchored.wrapping_add(pulses.wrapping_mul(PULSE));
        if pulses >= PATIENCE {
            self.anchor = self.anchor.after(elapsed - rest);
            (self.anchored, self.is_locked) = (whole, false);
        }
        // Rounded up, so that no repeat is early, but not for the microsecond that a period omits.
        whole.wrapping_add((rest * PULSE + period - period / 8 - 1) / period)
    }

    fn anchor_at(&mut self, at: Instant) {
        self.anchored = self.position_at(at);
        (self.anchor, self.is_locked) = (at, false);
    }

    fn reschedule(&mut self) {
        if self.deadline.is_some() {
            self.schedule();
        }
    }

    fn schedule(&mut self) {
        let ahead = (self.alarm.wrapping_sub(self.anchored) as i32).clamp(0, HORIZON as i32) as u32;
        let period = self.period();
        let micros = ahead / PULSE * period + (ahead % PULSE * period).div_ceil(PULSE);
        // What falls on a pulse waits for it, though the period is rounded down.
        self.deadline = Some(self.anchor.after(micros + u32::from(self.is_locked && ahead > 0)));
    }
}
