//! The step sequencer: loops up to twelve tracks of notes or control values.
//!
//! ```
//! use gizmo_apps::sequencer::{Layout, Sequence, Sequencer, Settings, Step};
//! use gizmo_apps::{Engine, Voices};
//! use gizmo_clock::{Clock, Instant, Tempo};
//! use midi_wire::{Note, U7};
//!
//! let mut wire = Vec::new();
//! let mut out = Voices::<_, 16>::new(|bytes: &[u8]| Ok(wire.extend_from_slice(bytes)));
//! let mut sequencer: Sequencer = Sequencer::new();
//! sequencer.configure(Settings::default(), &mut out);
//! *sequencer.sequence_mut() = Sequence::new(Layout::Steps16);
//! sequencer.sequence_mut().set_step(0, 0, Step::note(Note::MIDDLE_C, U7::masked(100)));
//! sequencer.start();
//!
//! let mut clock = Clock::new();
//! clock.pulse(Instant::ZERO, Tempo::DEFAULT.period());
//! while let Some(tick) = clock.poll(Instant::ZERO) {
//!     sequencer.tick(tick, &clock, &mut out);
//! }
//! sequencer.stop(&mut out);
//! assert_eq!(wire, [0x90, 60, 100, 0x80, 60, 64]);
//! ```

mod ahead;
mod chord;
mod edit;
mod extension;
mod listener;
mod performance;
mod playing;
mod sequence;
mod track;
mod turns;

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, U14};

use self::ahead::Ahead;
pub use self::chord::Chord;
pub use self::edit::{Edit, Place};
pub use self::extension::{Turn, Voicing};
pub use self::listener::Listener;
pub use self::performance::Cue;
use self::performance::Performance;
pub use self::sequence::{BASIC_BYTES, FULL_BYTES, Layout, Sequence};
pub use self::track::{Field, Step, TrackType};
use crate::{Engine, Sink};

/// What all tracks share. Any of it may change while notes are sounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// The channel of tracks that have none of their own. `None` is silent.
    pub channel: Option<Channel>,
    /// The note length of such tracks, in percent of a step. At 100 it lasts until the next step.
    pub length: u8,
    /// Whether Start, Stop and Continue start and stop the sequencer, as well as its clock.
    pub follows_transport: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { channel: Some(Channel::FIRST), length: 100, follows_transport: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Stopped,
    /// Stopped, at a place from which Continue goes on.
    Paused,
    /// For the next measure.
    Waiting,
    /// The measure has begun, but a swung step of the one before is still to come.
    AfterLateStep,
    Playing,
}

/// The engine. Keys and messages pass through it.
///
/// With less RAM, `Sequencer<BASIC_BYTES, 1>` holds one basic sequence, and leaves out control
/// tracks, patterns and performances. The default holds two full ones, so that the next is at hand.
#[derive(Clone, Debug)]
// AVR reaches the first 64 bytes of a struct cheaply, so the sequences go last but for what an Uno never uses.
#[repr(C)]
pub struct Sequencer<const BYTES: usize = FULL_BYTES, const SEQUENCES: usize = 2> {
    state: State,
    /// The step to come. After the last, it stays past the end until the next pass begins.
    next_step: u8,
    pass: u8,
    /// These two are tracks counted from 1, or 0 for none.
    solo: u8,
    skipped: u8,
    /// The numbers in [`Settings`], so that a new sequencer is all zeros.
    channel: u8,
    length: u8,
    follows_transport: bool,
    /// The shortest of the lives that end before the next step, or 0, and when it is over.
    shortest_life: u8,
    next_end: Instant,
    one_percent: u32,
    ahead: Ahead,
    /// For each track, 1 more than the percent of this step at which its note ends; 0 if silent.
    lives: [u8; Layout::MAX_TRACKS as usize],
    sequences: [Sequence<BYTES>; SEQUENCES],
    performance: Performance,
}

impl<const BYTES: usize, const SEQUENCES: usize> Sequencer<BYTES, SEQUENCES> {
    const IS_FULL: bool = Sequence::<BYTES>::IS_FULL;

    /// A stopped sequencer with empty tracks. [`configure`](Self::configure) it before playing.
    #[inline(always)]
    pub const fn new() -> Self {
        const { assert!(SEQUENCES == 1 || SEQUENCES == 2) };
        Self {
            state: State::Stopped,
            next_step: 0,
            pass: 0,
            solo: 0,
            skipped: 0,
            channel: 0,
            length: 0,
            follows_transport: false,
            shortest_life: 0,
            next_end: Instant::ZERO,
            one_percent: 0,
            ahead: Ahead::NOTHING,
            lives: [0; Layout::MAX_TRACKS as usize],
            performance: Performance::NONE,
            sequences: const { [Sequence::BLANK; SEQUENCES] },
        }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        let channel = Channel::from_number(self.channel);
        Settings { channel, length: self.length, follows_transport: self.follows_transport }
    }

    /// Changes the settings. A note whose channel changes ends.
    #[inline]
    pub fn configure(&mut self, settings: Settings, out: &mut impl Sink) {
        let channel = settings.channel.map_or(0, Channel::number);
        (self.length, self.follows_transport) = (settings.length, settings.follows_transport);
        if core::mem::replace(&mut self.channel, channel) != channel {
            for track in 0..Layout::MAX_TRACKS {
                if self.sequence().get(self.channel_owner(track), Field::CHANNEL)
                    == Field::DEFAULT_CHANNEL
                {
                    self.silence(track, out);
                }
            }
        }
    }

    /// The sequence that plays.
    #[inline]
    pub fn sequence(&self) -> &Sequence<BYTES> {
        &self.sequences[usize::from(self.performance.swapped) % SEQUENCES]
    }

    /// The same, for editing or replacing. A note that is sounding lasts until the next step at
    /// most; the methods below end it at once.
    #[inline]
    pub fn sequence_mut(&mut self) -> &mut Sequence<BYTES> {
        &mut self.sequences[usize::from(self.performance.swapped) % SEQUENCES]
    }

    /// Changes a track's setting. Muting it, or changing its channel, ends its note.
    #[inline(never)]
    pub fn set(&mut self, track: u8, field: Field, value: u8, out: &mut impl Sink) {
        let is_shared = field == Field::CHANNEL && self.sequence().has_one_channel();
        let track = if is_shared { 0 } else { track };
        if matches!(field, Field::MUTE | Field::CHANNEL)
            && self.sequence().get(track, field) != value
        {
            if is_shared { self.silence_all(out) } else { self.silence(track, out) }
        }
        self.sequence_mut().set(track, field, value);
    }

    /// Ends a track's note, and [clears](Sequence::clear_track) it.
    pub fn clear_track(&mut self, track: u8, out: &mut impl Sink) {
        self.silence(track, out);
        self.sequence_mut().clear_track(track);
    }

    /// Ends a track's note, and [resets](Sequence::reset_track) it.
    pub fn reset_track(&mut self, track: u8, out: &mut impl Sink) {
        self.silence(track, out);
        self.sequence_mut().reset_track(track);
    }

    /// Ends a track's note, and [sets its type](Sequence::set_type).
    pub fn set_type(&mut self, track: u8, new: TrackType, number: U14, out: &mut impl Sink) {
        self.silence(track, out);
        self.sequence_mut().set_type(track, new, number);
    }

    /// Ends every note and lifts the tracks' pedals, as before an [edit](Sequence::edit). It plays on.
    pub fn end_notes(&mut self, out: &mut impl Sink) {
        self.silence_all_but(Layout::MAX_TRACKS, out);
    }

    /// The track that alone is heard.
    pub const fn solo(&self) -> Option<u8> {
        self.solo.checked_sub(1)
    }

    /// Plays only this track, and ends the others' notes.
    #[inline]
    pub fn set_solo(&mut self, track: Option<u8>, out: &mut impl Sink) {
        self.solo = track.map_or(0, |track| track.saturating_add(1));
        if self.solo != 0 {
            self.silence_all_but(self.solo - 1, out);
        }
    }

    /// Whether a track is muted, or another is soloed.
    pub fn is_muted(&self, track: u8) -> bool {
        let is_inverted = Self::IS_FULL && self.performance.schedule.inverts(track);
        (self.solo != 0 && self.solo - 1 != track)
            || (self.sequence().get(track, Field::MUTE) != 0) != is_inverted
    }

    /// Where a track plays.
    pub fn channel(&self, track: u8) -> Option<Channel> {
        Channel::from_number(match self.sequence().get(self.channel_owner(track), Field::CHANNEL) {
            Field::DEFAULT_CHANNEL => self.channel,
            own => own,
        })
    }

    /// Plays from the first step, beginning with the next measure.
    pub fn start(&mut self) {
        self.rewind();
        self.state = State::Waiting;
    }

    /// Stops, and ends every note.
    pub fn stop(&mut self, out: &mut impl Sink) {
        self.rewind();
        self.state = State::Stopped;
        self.silence_all(out);
    }

    /// Whether it is playing, or waiting for its measure.
    pub fn is_started(&self) -> bool {
        self.state >= State::Waiting
    }

    /// Whether it is playing.
    pub fn is_playing(&self) -> bool {
        self.state == State::Playing
    }

    /// The latest step. Before the first, that is the last.
    pub fn position(&self) -> u8 {
        if self.next_step == 0 { self.sequence().length() - 1 } else { self.next_step - 1 }
    }

    /// Which of every four passes this is, from 0.
    pub const fn pass(&self) -> u8 {
        self.pass % 4
    }

    /// Replaces the latest step of a track.
    pub fn record(&mut self, track: u8, step: Step) {
        let position = self.position();
        self.sequence_mut().set_step(track, position, step);
    }

    /// Replaces the step that is about to come. If the player has `heard` it already, it is left out
    /// this once.
    pub fn record_early(&mut self, track: u8, step: Step, heard: bool) {
        let coming = self.coming_step();
        self.sequence_mut().set_step(track, coming, step);
        self.skipped = if heard { track.saturating_add(1) } else { 0 };
    }

    #[inline(always)]
    fn channel_owner(&self, track: u8) -> u8 {
        if self.sequence().has_one_channel() { 0 } else { track }
    }

    #[inline(never)]
    fn coming_step(&self) -> u8 {
        if self.next_step < self.sequence().length() { self.next_step } else { 0 }
    }

    fn rewind(&mut self) {
        (self.next_step, self.pass, self.skipped) = (0, 0, 0);
        if Self::IS_FULL {
            self.rewind_performance();
        }
    }

    fn seek(&mut self, clock: &Clock) {
        let (sought, steps) = (clock.steps_sought(), u32::from(self.sequence().length()));
        self.rewind();
        self.next_step = sought.checked_rem(steps).unwrap_or(0) as u8;
        if Self::IS_FULL {
            let passes = sought.checked_div(steps).unwrap_or(0);
            self.pass = passes as u8;
            self.skip_passes(passes);
        }
    }
}

impl<const BYTES: usize, const SEQUENCES: usize> Default for Sequencer<BYTES, SEQUENCES> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const BYTES: usize, const SEQUENCES: usize> Engine for Sequencer<BYTES, SEQUENCES> {
    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        let (follows, started) = (self.follows_transport, self.is_started());
        self.state = match (tick, self.state) {
            (Tick::Step, State::Playing) => return self.step(clock, out),
            (Tick::Step, State::Waiting) if clock.is_triggered() => {
                self.state = State::Playing;
                return self.step(clock, out);
            }
            (Tick::Step, State::AfterLateStep) => State::Playing,
            (Tick::Pulse, State::Waiting) if clock.pulse_in_measure() == 0 => {
                if clock.deadline().is_some() { State::AfterLateStep } else { State::Playing }
            }
            (Tick::Pulse | Tick::Step, _) => return,
            (Tick::Start | Tick::Seek, _) if follows || started => {
                self.seek(clock);
                if started || tick == Tick::Start { State::Playing } else { State::Paused }
            }
            (Tick::Stop, State::Playing) if follows => State::Paused,
            (Tick::Continue, State::Paused) => State::Playing,
            (Tick::Continue, State::Stopped) if follows => State::Waiting,
            (_, state) => state,
        };
        if !matches!(tick, Tick::Pulse | Tick::Step | Tick::Continue) {
            self.silence_all(out);
        }
    }

    fn look_ahead(&mut self, clock: &Clock) {
        self.plan(clock);
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.make_way(now, out);
        while self.shortest_life != 0 && now.has_reached(self.next_end) {
            self.end_shortest(out);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        match self.way_deadline() {
            due if self.shortest_life == 0 => due,
            Some(due) if self.next_end.has_reached(due) => Some(due),
            _ => Some(self.next_end),
        }
    }
}
