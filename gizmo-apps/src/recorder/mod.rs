//! The note recorder: counts in, records keys to the nearest pulse, and plays them back.
//!
//! ```
//! use gizmo_apps::recorder::Recorder;
//! use gizmo_apps::{Engine, Sink, Voices};
//! use gizmo_clock::{Clock, Instant, Tempo};
//! use midi_wire::{Channel, Message, Note, U7};
//!
//! let mut out = Voices::<_, 16>::new(|_: &[u8]| Ok(()));
//! let (mut recorder, mut clock) = (Recorder::new(), Clock::new());
//! recorder.record(&mut out);
//! // Four beats of counting in, and then one more.
//! for pulse in 0..=5 * 24 {
//!     let now = Instant::from_micros(pulse * 20_833);
//!     clock.pulse(now, Tempo::DEFAULT.period());
//!     while let Some(tick) = clock.poll(now) {
//!         recorder.tick(tick, &clock, &mut out);
//!     }
//! }
//! let key = Message::NoteOn { channel: Channel::FIRST, note: Note::MIDDLE_C, velocity: U7::MAX };
//! recorder.feeding(&mut out).receive(key);
//! recorder.stop(&mut out);
//! assert!(recorder.recording().events().map(|event| event.pulse).eq([24, 24]));
//! ```

mod recording;

use gizmo_clock::{Clock, Instant, PULSES_PER_BEAT, PULSES_PER_MEASURE, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

pub(crate) use self::recording::Cursor;
pub use self::recording::{Event, Recording, Refused};
use crate::engine::sustain_after;
use crate::{Engine, Sink, Voice};

const SUSTAINS: bool = cfg!(feature = "recorder-pedal");
/// Whether a recording's own repeats count, and it can be restarted at a bar line.
const COUNTS: bool = cfg!(feature = "patching");
/// How many notes can sound at once.
const POLYPHONY: usize = 16;
/// Marks a place in the list of sounding notes as taken.
const SOUNDING: u8 = 0x80;
/// From this pulse of the count-in, keys are recorded as if on the first beat.
const LAST_COUNT: u8 = PULSES_PER_MEASURE - PULSES_PER_BEAT;

/// A key that is already up on the first beat lasts this many pulses from there: a 32nd note.
const STAB: u16 = 3;

/// How to play back. Any of it may change while notes are sounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Where notes go. `None` is silent.
    pub channel: Option<Channel>,
    /// Whether playing goes round again after the last measure, unless the recording has its own
    /// [repeats](Recording::repeats).
    pub repeats: bool,
}

impl Default for Settings {
    #[inline]
    fn default() -> Self {
        Self { channel: Some(Channel::FIRST), repeats: false }
    }
}

/// What the recorder is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum State {
    /// Nothing.
    Stopped,
    /// Playing, or waiting for the beat on which it begins.
    Playing,
    /// Counting four beats before it records, or waiting for the first of them.
    CountingIn,
    /// Recording.
    Recording,
}

/// The engine. It echoes the keys that it records, up to 16 at once, and drops other keys.
///
/// Other channel messages go on, readdressed, and are not recorded. But a note that the sustain
/// pedal holds is recorded as lasting until that is lifted. Without the feature `recorder-pedal` it
/// drops all messages.
#[derive(Clone, Debug)]
// AVR reaches the first 64 bytes of a struct cheaply, so the arrays go last.
#[repr(C)]
pub struct Recorder {
    state: State,
    repeats: bool,
    /// The channel's number, or 0.
    channel: u8,
    /// Whether the first beat has come, and so `pulse` counts.
    under_way: bool,
    /// Whether keys go into the recording.
    listening: bool,
    /// Whether the cursor's event is still to be played.
    has_event: bool,
    /// Whether the next pulse is nearer than the latest, as it is from `midpoint` on.
    rounds_up: bool,
    is_sustained: bool,
    notes_played: u8,
    measure: u8,
    pulse: u16,
    midpoint: Instant,
    /// How many passes are over, and whether it goes to the top at the next bar line.
    passes: [(u8, bool); COUNTS as usize],
    cursor: Cursor,
    keys: [u8; POLYPHONY],
    voices: [Voice; POLYPHONY],
    recording: Recording,
}

impl Recorder {
    /// A stopped recorder with nothing to play. It is silent until it is [configured](Self::configure).
    #[inline(always)]
    pub const fn new() -> Self {
        Self {
            state: State::Stopped,
            repeats: false,
            channel: 0,
            under_way: false,
            listening: false,
            has_event: false,
            rounds_up: false,
            is_sustained: false,
            notes_played: 0,
            measure: 0,
            pulse: 0,
            midpoint: Instant::ZERO,
            passes: [(0, false); COUNTS as usize],
            cursor: Cursor::START,
            keys: [0; POLYPHONY],
            voices: const { [Voice::key(Channel::FIRST, Note::MIN); POLYPHONY] },
            recording: Recording::BLANK,
        }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        Settings { channel: Channel::from_number(self.channel), repeats: self.repeats }
    }

    /// Changes the settings. Notes that are being played back elsewhere end.
    #[inline]
    pub fn configure(&mut self, settings: Settings, out: &mut impl Sink) {
        self.repeats = settings.repeats;
        let number = settings.channel.map_or(0, Channel::number);
        if core::mem::replace(&mut self.channel, number) != number && !self.listening {
            self.let_go(Voice::ALL, out);
        }
    }

    /// What has been recorded.
    pub const fn recording(&self) -> &Recording {
        &self.recording
    }

    /// The same, for replacing while the recorder is stopped.
    pub const fn recording_mut(&mut self) -> &mut Recording {
        &mut self.recording
    }

    /// What it is doing.
    pub const fn state(&self) -> State {
        self.state
    }

    /// Whether the beat on which it begins has come.
    pub const fn is_under_way(&self) -> bool {
        self.under_way
    }

    /// Pulses since the pass, the count-in or the recording began.
    pub const fn pulse(&self) -> u16 {
        self.pulse
    }

    /// The measure that is being played or recorded, from 0.
    pub const fn measure(&self) -> u8 {
        self.measure
    }

    /// How many notes have been played or recorded in this pass.
    pub const fn notes_played(&self) -> u8 {
        self.notes_played
    }

    /// Plays from the beginning, on the next beat.
    pub fn start(&mut self, out: &mut impl Sink) {
        self.enter(State::Playing, out);
    }

    /// Counts in from the next beat, and records. The old recording is kept until the last count.
    pub fn record(&mut self, out: &mut impl Sink) {
        self.enter(State::CountingIn, out);
    }

    /// Stops, and ends every note. Keys that are down are recorded as going up now.
    pub fn stop(&mut self, out: &mut impl Sink) {
        self.enter(State::Stopped, out);
    }

    /// Whether it is to play from the top at the next bar line, which ends a recording there.
    pub fn is_restarting(&self) -> bool {
        self.passes.first().is_some_and(|&(_, restarts)| restarts)
    }

    /// Changes that, while it plays or records. It needs the `patching` feature.
    pub fn set_restarting(&mut self, restarts: bool) {
        let can = matches!(self.state, State::Playing | State::Recording);
        self.passes.iter_mut().for_each(|passes| passes.1 = restarts && can);
    }

    fn end_pass(&mut self, out: &mut impl Sink) {
        let passes = self.passes.first().map(|(passes, _)| passes.saturating_add(1));
        let own = passes.zip(self.recording.repeats()).map(|(passes, repeats)| passes < repeats);
        self.go_round(own.unwrap_or(self.repeats), out);
        self.passes.iter_mut().zip(passes).for_each(|(own, passes)| own.0 = passes);
    }

    #[inline(always)]
    fn go_round(&mut self, goes_on: bool, out: &mut impl Sink) {
        self.enter(if goes_on { State::Playing } else { State::Stopped }, out);
        self.under_way = goes_on;
        self.play_due(out);
    }

    #[inline(never)]
    fn enter(&mut self, state: State, out: &mut impl Sink) {
        self.let_go(Voice::ALL, out);
        (self.state, self.under_way, self.listening) = (state, false, false);
        (self.pulse, self.measure, self.notes_played) = (0, 0, 0);
        self.passes.fill((0, false));
        self.cursor = Cursor::START;
        self.has_event = state == State::Playing && self.cursor.read(&self.recording);
    }

    fn take_pulse(&mut self, clock: &Clock, out: &mut impl Sink) {
        (self.midpoint, self.rounds_up) =
            (clock.pulse_time().after(clock.period().micros() / 2), false);
        if self.under_way {
            self.pulse += 1;
        } else if self.state == State::Stopped || !clock.is_on_beat() {
            return;
        }
        self.under_way = true;
        if self.pulse == u16::from(self.measure + 1) * u16::from(PULSES_PER_MEASURE) {
            self.measure += 1;
            if self.is_restarting() {
                if self.state == State::Recording {
                    self.recording.extend_to(self.measure);
                }
                return self.go_round(true, out);
            }
        }
        match self.state {
            State::Playing => {
                self.play_due(out);
                if self.measure >= self.recording.measures() {
                    self.end_pass(out);
                }
            }
            State::CountingIn if self.pulse == u16::from(LAST_COUNT) => {
                if COUNTS {
                    self.recording.clear_notes()
                } else {
                    self.recording.clear()
                }
                self.listening = true;
            }
            State::CountingIn if self.measure > 0 => {
                (self.state, self.pulse, self.measure) = (State::Recording, 0, 0);
            }
            _ if SUSTAINS
                && self.state == State::Recording
                && self.pulse == STAB
                && !self.is_sustained =>
            {
                self.let_go(Voice::SUSTAIN, out);
            }
            _ if self.measure >= Recording::MAX_MEASURES => self.stop(out),
            _ => {}
        }
    }

    #[inline(never)]
    fn play_due(&mut self, out: &mut impl Sink) {
        while self.has_event && self.cursor.event.pulse <= self.pulse {
            let (note, velocity) = (self.cursor.event.note, self.cursor.event.velocity);
            let voice = Voice::recorded(note);
            if velocity == U7::MIN {
                self.let_go(voice, out);
            } else {
                self.hold(voice, note, velocity, out);
            }
            self.has_event = self.cursor.read(&self.recording);
        }
    }

    /// Starts a note, and records it if this is the time for that.
    #[inline(never)]
    fn hold(&mut self, voice: Voice, note: Note, velocity: U7, out: &mut impl Sink) {
        let Some(free) = self.place_for(note) else { return };
        if SUSTAINS {
            self.end(free);
        }
        (self.keys[free], self.voices[free]) = (SOUNDING | note.get(), voice);
        self.notes_played = self.notes_played.wrapping_add(1);
        if let Some(channel) = Channel::from_number(self.channel) {
            out.play(voice, channel, note, velocity);
        }
        self.write(note, velocity);
    }

    /// The place of the same note under the pedal, or a free one, or any other under the pedal.
    fn place_for(&self, note: Note) -> Option<usize> {
        if !SUSTAINS {
            return self.keys.iter().position(|&key| key == 0);
        }
        let mut best = None;
        for place in 0..POLYPHONY {
            let (key, is_sustained) = (self.keys[place], self.voices[place] == Voice::SUSTAIN);
            if is_sustained && key == SOUNDING | note.get() {
                return Some(place);
            } else if key == 0 || (is_sustained && best.is_none()) {
                best = Some(place);
            }
        }
        best
    }

    /// Ends the notes that `voice` covers, and records that likewise, unless the pedal holds them or
    /// they would have no length.
    #[inline(never)]
    fn let_go(&mut self, voice: Voice, out: &mut impl Sink) {
        let is_kept = SUSTAINS && (self.is_sustained || self.nearest_pulse() == 0);
        let is_sustained = is_kept && self.listening && !voice.covers(Voice::SUSTAIN);
        for place in 0..POLYPHONY {
            if self.keys[place] != 0 && voice.covers(self.voices[place]) {
                if !SUSTAINS || self.voices[place] != Voice::SUSTAIN {
                    out.release(self.voices[place]);
                }
                if SUSTAINS {
                    self.voices[place] = Voice::SUSTAIN;
                }
                if !is_sustained {
                    self.end(place);
                }
            }
        }
    }

    #[inline(never)]
    fn end(&mut self, place: usize) {
        let key = core::mem::take(&mut self.keys[place % POLYPHONY]);
        if key != 0 {
            self.write(Note::masked(key), U7::MIN);
        }
    }

    fn write(&mut self, note: Note, velocity: U7) {
        if self.listening {
            let pulse = self.nearest_pulse();
            self.cursor.write(&mut self.recording, pulse, note, velocity);
        }
    }

    fn nearest_pulse(&self) -> u16 {
        if self.state == State::Recording { self.pulse + u16::from(self.rounds_up) } else { 0 }
    }
}

impl Default for Recorder {
    fn default() -> Self {
        Self::new()
    }
}

impl Engine for Recorder {
    fn play(&mut self, voice: Voice, _: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        if !self.listening {
            return;
        }
        if self.recording.notes() < Recording::MAX_NOTES
            && self.nearest_pulse() < Recording::MAX_PULSES
        {
            self.hold(voice, note, velocity, out);
        } else {
            self.stop(out);
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        self.let_go(voice, out);
        if SUSTAINS && voice.covers(Voice::SUSTAIN) {
            self.is_sustained = false;
            out.release(Voice::ALL_PEDALS);
        }
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        if SUSTAINS && let Some(is_down) = sustain_after(&message) {
            self.is_sustained = is_down;
            if !is_down {
                self.let_go(Voice::SUSTAIN, out);
            }
        }
        match (Channel::from_number(self.channel), message.channel()) {
            (Some(channel), Some(_)) if SUSTAINS => out.send(message.with_channel(channel)),
            _ => Ok(()),
        }
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        match tick {
            Tick::Pulse => self.take_pulse(clock, out),
            Tick::Start | Tick::Stop if self.state == State::Recording => self.stop(out),
            Tick::Start => self.enter(self.state, out),
            Tick::Stop | Tick::Seek | Tick::Lost if !self.listening => self.let_go(Voice::ALL, out),
            _ => {}
        }
    }

    fn advance(&mut self, now: Instant, _: &mut impl Sink) {
        self.rounds_up |= now.has_reached(self.midpoint);
    }
}
