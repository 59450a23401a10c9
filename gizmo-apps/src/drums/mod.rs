//! The drum sequencer: groups of hits on up to 22 tracks, and a chain that makes a song of them. It
//! follows the design of version 11 of Sean Luke's Gizmo.
//!
//! ```
//! use gizmo_apps::drums::{Drummer, Entry, Layout, Sequence};
//! use gizmo_apps::{Engine, Voices};
//! use gizmo_clock::{Clock, Instant, Tempo};
//!
//! let mut wire = Vec::new();
//! let mut out = Voices::<_, 16>::new(|bytes: &[u8]| Ok(wire.extend_from_slice(bytes)));
//! let mut drummer = Drummer::new();
//! *drummer.sequence_mut() = Sequence::new(Layout::new(16, 12));
//! drummer.sequence_mut().set_row(0, 0, 0x1111);
//! drummer.start(Entry::Beat);
//!
//! let mut clock = Clock::new();
//! clock.pulse(Instant::ZERO, Tempo::DEFAULT.period());
//! while let Some(tick) = clock.poll(Instant::ZERO) {
//!     drummer.tick(tick, &clock, &mut out);
//! }
//! drummer.stop(&mut out);
//! assert_eq!(wire, [0x90, 36, 96, 0x80, 36, 64]);
//! ```

mod chain;
mod edit;
mod parts;
mod playing;
mod sequence;

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::Channel;

pub use self::chain::Coming;
use self::chain::Progress;
pub use self::edit::{Edit, Row};
pub use self::parts::{Curve, Layout, Route, Speed, Track, Transition};
use self::playing::Timing;
pub use self::sequence::Sequence;
use crate::passes::{Dice, Schedule, Tracks};
use crate::{Engine, Random, Sink};

/// What all sequences share. Any of it may change while notes are sounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// The channel of [`Route::Default`]. `None` is silent.
    pub channel: Option<Channel>,
    /// A hit's length, in percent of a step. At 100 it lasts until the next step.
    pub length: u8,
    /// The velocities.
    pub curve: Curve,
    /// Whether Start, Stop and Continue start and stop the sequencer, as well as its clock.
    pub follows_transport: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            channel: Some(Channel::FIRST),
            length: 100,
            curve: Curve::Linear,
            follows_transport: true,
        }
    }
}

/// What a drummer that has been started waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Entry {
    /// The next beat.
    Beat,
    /// The next measure.
    Measure,
    /// [`Tick::Start`], which this once leaves the chain where it is.
    Start,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Stopped,
    /// Stopped, at a place from which Continue goes on.
    Paused,
    Waiting(Entry),
    /// The time has come, but a swung step from before it has not.
    AfterLateStep,
    Playing,
}

/// The engine. Keys and messages pass through it. It holds two sequences, so that the next is at hand.
///
/// Outside a [performance](Self::set_performing) it loops one group.
#[derive(Clone, Debug)]
// AVR reaches the first 64 bytes of a struct cheaply, so the sequences go last.
#[repr(C)]
pub struct Drummer {
    state: State,
    settings: Settings,
    group: u8,
    /// After the last, it stays past the end until the next pass begins.
    next_step: u8,
    /// Counted from 1, or 0 for none.
    solo: u8,
    /// The tracks whose notes end with their step, those whose notes wait to be choked, and those whose
    /// next hit the player has heard already.
    sounding: Tracks,
    ringing: Tracks,
    skipped: Tracks,
    progress: Progress,
    schedule: Schedule,
    dice: Dice,
    timing: Timing,
    sequences: [Sequence; 2],
}

impl Drummer {
    /// A stopped one with no hits, and the default settings.
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            state: State::Stopped,
            settings: Settings::default(),
            group: 0,
            next_step: 0,
            solo: 0,
            sounding: Tracks::NONE,
            ringing: Tracks::NONE,
            skipped: Tracks::NONE,
            progress: Progress::default(),
            schedule: Schedule::NOTHING,
            dice: Dice::NEW,
            timing: Timing::default(),
            sequences: const { [Sequence::BLANK; 2] },
        }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings, from the next step on.
    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// Decides what is left to chance.
    pub const fn set_seed(&mut self, seed: u16) {
        self.dice.random = Random::new(seed);
    }

    /// The sequence that plays.
    #[inline]
    pub fn sequence(&self) -> &Sequence {
        &self.sequences[usize::from(self.progress.is_swapped)]
    }

    /// The same, for editing or replacing.
    #[inline]
    pub fn sequence_mut(&mut self) -> &mut Sequence {
        &mut self.sequences[usize::from(self.progress.is_swapped)]
    }

    /// The group that plays.
    pub const fn group(&self) -> u8 {
        self.group
    }

    /// Goes over to another group at once, at the same step or at its first.
    #[inline(never)]
    pub fn set_group(&mut self, group: u8, from_start: bool) {
        self.group = group.min(self.sequence().layout().groups() - 1);
        if from_start {
            (self.next_step, self.progress.pass) = (0, 0);
        }
        self.roll();
    }

    /// The track that alone is heard.
    pub const fn solo(&self) -> Option<u8> {
        self.solo.checked_sub(1)
    }

    /// Changes that.
    pub fn set_solo(&mut self, track: Option<u8>) {
        self.solo = track.map_or(0, |track| track.saturating_add(1));
    }

    /// Whether a track is muted in this pass, or another is soloed. Accents go on through a solo.
    #[inline(never)]
    pub fn is_muted(&self, track: u8) -> bool {
        self.is_silenced(track, self.sequence().track(track))
    }

    /// Whether a track's pattern has it play in this pass.
    #[inline(never)]
    pub fn is_in_pattern(&self, track: u8) -> bool {
        self.dice.lets_play(track, self.sequence().pattern(self.group, track), self.progress.pass)
    }

    /// Plays from the beginning of a pass, when the time comes.
    #[inline(never)]
    pub fn start(&mut self, entry: Entry) {
        self.state = State::Waiting(entry);
        self.begin_afresh();
    }

    /// Stops, ends every note, and goes back to the beginning of the chain.
    #[inline(never)]
    pub fn stop(&mut self, out: &mut impl Sink) {
        self.rewind();
        self.pause(out);
    }

    /// Stops and ends every note, but stays at its transition.
    #[inline(never)]
    pub fn pause(&mut self, out: &mut impl Sink) {
        (self.state, self.schedule) = (State::Stopped, Schedule::NOTHING);
        self.begin_afresh();
        self.silence(out);
    }

    /// Whether it is playing, or waiting to.
    pub const fn is_started(&self) -> bool {
        !matches!(self.state, State::Stopped | State::Paused)
    }

    /// Whether it is playing.
    pub const fn is_playing(&self) -> bool {
        matches!(self.state, State::Playing)
    }

    /// The latest step. Before the first, that is the last.
    #[inline(never)]
    pub fn position(&self) -> u8 {
        self.next_step.checked_sub(1).unwrap_or_else(|| self.sequence().length(self.group) - 1)
    }

    /// Which of every four passes this is, from 0.
    pub const fn pass(&self) -> u8 {
        self.progress.pass % 4
    }

    /// What is to happen with the next pass.
    pub const fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The same, to change it.
    pub const fn schedule_mut(&mut self) -> &mut Schedule {
        &mut self.schedule
    }

    #[inline(never)]
    fn begin_afresh(&mut self) {
        (self.next_step, self.skipped, self.progress.is_filling) = (0, Tracks::NONE, false);
        self.timing = Timing::default();
        self.roll();
    }

    #[inline]
    fn is_silenced(&self, track: u8, settings: Track) -> bool {
        let is_left_out =
            self.solo != 0 && self.solo - 1 != track && !matches!(settings.route, Route::Accent(_));
        is_left_out || settings.is_muted != self.schedule.inverts(track)
    }
}

impl Default for Drummer {
    fn default() -> Self {
        Self::new()
    }
}

impl Engine for Drummer {
    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        let (follows, started) = (self.settings.follows_transport, self.is_started());
        let has_come = |entry| match entry {
            // Not a division, which an AVR would do ahead of every application's tick.
            Entry::Beat => matches!(clock.pulse_in_measure(), 0 | 24 | 48 | 72),
            Entry::Measure => clock.pulse_in_measure() == 0,
            Entry::Start => false,
        };
        self.state = match (tick, self.state) {
            (Tick::Step, State::Playing) => return self.take_clock_step(clock, out),
            (Tick::Step, State::Waiting(_)) if clock.is_triggered() => {
                self.state = State::Playing;
                return self.take_clock_step(clock, out);
            }
            (Tick::Step, State::AfterLateStep) | (Tick::Continue, State::Paused) => State::Playing,
            (Tick::Pulse, State::Waiting(entry)) if has_come(entry) => {
                if clock.deadline().is_some() { State::AfterLateStep } else { State::Playing }
            }
            (Tick::Pulse | Tick::Step, _) => return,
            (Tick::Start, State::Waiting(Entry::Start)) => State::Playing,
            (Tick::Start | Tick::Seek, _) if follows || started => {
                self.seek(clock.steps_sought());
                if started || tick == Tick::Start { State::Playing } else { State::Paused }
            }
            (Tick::Stop, State::Playing) if follows => State::Paused,
            (Tick::Continue, State::Stopped) if follows => State::Waiting(Entry::Beat),
            (_, state) => state,
        };
        if !matches!(tick, Tick::Pulse | Tick::Step | Tick::Continue) {
            self.silence(out);
        }
    }

    fn look_ahead(&mut self, clock: &Clock) {
        self.plan(clock);
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.do_what_is_due(now, out);
    }

    fn deadline(&self) -> Option<Instant> {
        self.timing.deadline()
    }
}
