//! Pulses to beats and swung steps, under a transport.

mod count;

use self::count::{COUNTS, Count};
use crate::{Instant, NoteSpeed, PULSES_PER_BEAT, PULSES_PER_MEASURE, Period, Tempo};

/// Every speed's pair of steps, and the measure, come round together after this many pulses.
const CYCLE: u16 = 1152;
const PULSES_PER_SIXTEENTH: u8 = PULSES_PER_BEAT / 4;

/// Something that happened in musical time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Tick {
    /// A pulse. It comes before any step that falls on it.
    Pulse,
    /// A step at the note speed, swing included.
    Step,
    /// The next pulse is the first of the song.
    Start,
    /// Pulses go on from where they stopped, or from the song position.
    Continue,
    /// No pulse comes until Start or Continue.
    Stop,
    /// The song position moved; see [`Clock::steps_sought`].
    Seek,
    /// Pulses have ceased without a Stop, so notes that wait for the next step should end.
    Lost,
}

/// Counts pulses from any source into beats and steps.
///
/// Give it each pulse with [`pulse`](Self::pulse), then call [`poll`](Self::poll) until that has
/// nothing more; poll again at the [`deadline`](Self::deadline). The transport methods return the
/// [`Tick`] to pass on to whatever is playing.
#[derive(Clone, Debug)]
pub struct Clock {
    running: bool,
    speed: NoteSpeed,
    swing: u8,
    /// The places in the cycle of the latest pulse and of the next.
    phase: u16,
    next_phase: u16,
    /// Where the latest pulse fell in its measure.
    in_measure: u8,
    pulse_at: Instant,
    period: Period,
    sought: u16,
    stage: Stage,
    late_step: LateStep,
    step_at: Instant,
    step_number: u8,
    byte_time: u16,
    spare_time: u16,
    count: [Count; COUNTS as usize],
}

/// What the latest pulse has still to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Done,
    Pulse,
    Step,
}

/// A swung step that is waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum LateStep {
    None,
    At(Instant),
    /// The clock stopped before its time.
    NextPulse,
}

impl Clock {
    /// A running clock at the start of a measure, in straight sixteenths.
    pub const fn new() -> Self {
        Self {
            running: true,
            speed: NoteSpeed::SIXTEENTH,
            swing: 0,
            phase: 0,
            next_phase: 0,
            in_measure: 0,
            pulse_at: Instant::ZERO,
            period: Tempo::DEFAULT.period(),
            sought: 0,
            stage: Stage::Done,
            late_step: LateStep::None,
            step_at: Instant::ZERO,
            step_number: 0,
            byte_time: 0,
            spare_time: 0,
            count: [Count::ZERO; COUNTS as usize],
        }
    }

    /// Changes the step length. Steps stay on the grid that began at Start.
    #[inline(never)]
    pub const fn set_speed(&mut self, speed: NoteSpeed) {
        if core::mem::replace(&mut self.speed, speed).pulses() != speed.pulses() {
            self.recount_steps();
        }
    }

    /// Delays every second step by `percent` of a step. At 100 it goes just before the next.
    pub const fn set_swing(&mut self, percent: u8) {
        self.swing = percent;
    }

    /// Says how many microseconds a byte takes to send, and by how many more a step may come
    /// early, for [`ahead_of_step`](Self::ahead_of_step). At first bytes take no time.
    pub const fn set_wire(&mut self, byte_time: u16, spare_time: u16) {
        (self.byte_time, self.spare_time) = (byte_time, spare_time);
    }

    /// Whether bytes take time, by [`set_wire`](Self::set_wire).
    pub const fn has_wire(&self) -> bool {
        self.byte_time != 0
    }

    /// The two times of [`set_wire`](Self::set_wire).
    pub const fn wire(&self) -> (u16, u16) {
        (self.byte_time, self.spare_time)
    }

    /// Corrects the length of the latest pulse, when the next is known to be early or late.
    pub const fn set_period(&mut self, period: Period) {
        self.period = period;
    }

    /// Goes to the beginning and runs.
    pub const fn start(&mut self) -> Tick {
        self.seek(0);
        self.running = true;
        Tick::Start
    }

    /// Runs from where it is.
    pub const fn resume(&mut self) -> Tick {
        self.running = true;
        Tick::Continue
    }

    /// Ignores pulses from now on. A swung step that was waiting comes with the first pulse after
    /// [`resume`](Self::resume), so that none is skipped.
    pub const fn stop(&mut self) -> Tick {
        self.running = false;
        self.lose();
        Tick::Stop
    }

    /// Says that pulses have ceased without a Stop. A swung step that was waiting comes with the
    /// next pulse, since nothing would end its notes before that.
    pub const fn lose(&mut self) -> Tick {
        if let LateStep::At(_) = self.late_step {
            self.late_step = LateStep::NextPulse;
        }
        Tick::Lost
    }

    /// Moves to a MIDI Song Position, counted in sixteenth notes.
    pub const fn seek(&mut self, sixteenths: u16) -> Tick {
        let pulses = PULSES_PER_SIXTEENTH as u16;
        self.next_phase = sixteenths % (CYCLE / pulses) * pulses;
        (self.sought, self.late_step, self.stage) = (sixteenths, LateStep::None, Stage::Done);
        self.count_from_sought();
        Tick::Seek
    }

    /// Takes a pulse that came at `at` and lasts `period`.
    pub const fn pulse(&mut self, at: Instant, period: Period) {
        if !self.running {
            return;
        }
        self.phase = self.next_phase;
        self.next_phase = if self.phase + 1 == CYCLE { 0 } else { self.phase + 1 };
        self.in_measure = (self.phase % PULSES_PER_MEASURE as u16) as u8;
        (self.pulse_at, self.period, self.stage) = (at, period, Stage::Pulse);
        if let Some(count) = self.count.first_mut() {
            count.pulses = count.pulses.wrapping_add(1);
        }
        if let LateStep::NextPulse = self.late_step {
            self.late_step = LateStep::At(at);
        }
    }

    /// The next thing that is due by `now`.
    pub fn poll(&mut self, now: Instant) -> Option<Tick> {
        match self.stage {
            Stage::Pulse => {
                self.stage = if self.is_triggered() { Stage::Done } else { Stage::Step };
                return Some(Tick::Pulse);
            }
            Stage::Step => {
                if let Some(at) = self.step_on_pulse() {
                    return Some(self.step(at));
                }
            }
            Stage::Done => {}
        }
        let due = self.deadline().filter(|&due| now.has_reached(due))?;
        self.late_step = LateStep::None;
        Some(self.step(due))
    }

    /// When a swung step is due, if one is waiting.
    pub const fn deadline(&self) -> Option<Instant> {
        if let LateStep::At(due) = self.late_step { Some(due) } else { None }
    }

    /// Whether pulses count.
    pub const fn is_running(&self) -> bool {
        self.running
    }

    /// The step length in force.
    pub const fn speed(&self) -> NoteSpeed {
        self.speed
    }

    /// The length of the latest pulse.
    pub const fn period(&self) -> Period {
        self.period
    }

    /// When the latest pulse came.
    pub const fn pulse_time(&self) -> Instant {
        self.pulse_at
    }

    /// Where the latest pulse fell in its measure, 0 to 95.
    pub const fn pulse_in_measure(&self) -> u8 {
        self.in_measure
    }

    /// Whether the latest pulse began a beat.
    pub const fn is_on_beat(&self) -> bool {
        self.in_measure.is_multiple_of(PULSES_PER_BEAT)
    }

    /// When the latest step came.
    pub const fn step_time(&self) -> Instant {
        self.step_at
    }

    /// Whether an odd number of steps has come, for a light that toggles with them.
    pub const fn is_odd_step(&self) -> bool {
        self.step_number & 1 != 0
    }

    /// When a note that began with the latest step has lasted `percent` of a step.
    pub fn step_fraction(&self, percent: u8) -> Instant {
        self.step_at.after(self.percent_of_step(percent))
    }

    /// When the next step is expected, swing included.
    pub fn next_step_time(&self) -> Instant {
        if self.is_triggered() {
            self.step_fraction(100)
        } else {
            self.pulse_at.after(self.time_to_step())
        }
    }

    /// When to send `bytes` so that they have left by the next step, but at most `limit`
    /// microseconds before it.
    ///
    /// Ask when [`poll`](Self::poll) has nothing more. It is `None` if bytes take no time, or if
    /// there is time to ask again after the next pulse.
    #[inline(never)]
    pub fn ahead_of_step(&self, bytes: u8, limit: u16) -> Option<Instant> {
        if self.byte_time == 0 || self.is_triggered() {
            return None;
        }
        // A loop, because a multiplication that saturates is long on AVR.
        let needed = (0..bytes).fold(self.spare_time, |sum, _| sum.saturating_add(self.byte_time));
        // The step before may have been late by as much as this one may be early.
        let limit = limit.saturating_sub(self.spare_time / 2);
        let start = self.time_to_step().wrapping_sub(needed.min(limit).into());
        let is_near =
            start as i32 <= self.period.micros().wrapping_add(self.spare_time.into()) as i32;
        is_near.then_some(self.pulse_at.after(start))
    }

    /// The song position of the latest Start or seek, in pulses.
    #[inline(never)]
    pub const fn pulses_sought(&self) -> u32 {
        self.sought as u32 * PULSES_PER_SIXTEENTH as u32
    }

    /// How many steps lie before that position, which is also the number of the next one from 0.
    pub fn steps_sought(&self) -> u32 {
        let pulses = u32::from(self.speed.pulses());
        (self.pulses_sought() + pulses - 1).checked_div(pulses).unwrap_or(0)
    }

    /// The time of a step that the latest pulse sets off at once. A swung one is put by instead.
    fn step_on_pulse(&mut self) -> Option<Instant> {
        let (pulses, in_pair) = (u16::from(self.speed.pulses()), self.in_pair());
        let on_grid = in_pair == 0 || in_pair == pulses;
        if on_grid && self.late_step != LateStep::None {
            // The clock has caught up with a swung step, which must still go first.
            self.late_step = LateStep::None;
            return Some(self.pulse_at);
        }
        self.stage = Stage::Done;
        if in_pair == pulses
            && let delay @ 1.. = self.swing_delay()
        {
            self.late_step = LateStep::At(self.pulse_at.after(delay));
            return None;
        }
        on_grid.then_some(self.pulse_at)
    }

    /// From the latest pulse.
    fn time_to_step(&self) -> u32 {
        if let LateStep::At(due) = self.late_step {
            return due.since(self.pulse_at);
        }
        let (pulses, in_pair) = (self.speed.pulses(), self.in_pair());
        let (left, delay) = match in_pair < pulses.into() {
            true => (pulses, self.swing_delay()),
            false => (pulses.wrapping_mul(2), 0),
        };
        let left = left.wrapping_sub(in_pair as u8);
        self.period.micros().wrapping_mul(left.into()).wrapping_add(delay)
    }

    /// Where the latest pulse fell in its pair of steps.
    #[inline(never)]
    fn in_pair(&self) -> u16 {
        self.phase.checked_rem(2 * u16::from(self.speed.pulses())).unwrap_or(0)
    }

    #[inline(never)]
    fn swing_delay(&self) -> u32 {
        if self.swing == 0 || !self.speed.swings() {
            return 0;
        }
        let delay = self.percent_of_step(self.swing.min(100));
        delay - if self.swing >= 100 { delay >> 8 } else { 0 }
    }

    fn step(&mut self, at: Instant) -> Tick {
        (self.step_at, self.step_number) = (at, self.step_number.wrapping_add(1));
        if let Some(count) = self.count.first_mut() {
            count.steps = count.steps.wrapping_add(1);
        }
        Tick::Step
    }

    fn percent_of_step(&self, percent: u8) -> u32 {
        // In two parts, since a step can last eight minutes.
        let step = self.period.times(self.speed.pulses());
        let part = (step % 100) as u16 * u16::from(percent) / 100;
        (step / 100).wrapping_mul(percent.into()).wrapping_add(part.into())
    }
}

impl Default for Clock {
    fn default() -> Self {
        Self::new()
    }
}
