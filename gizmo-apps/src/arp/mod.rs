//! The arpeggiator: plays the notes of a held chord one at a time, in a preset order or a
//! [`Pattern`] of your own.

mod chord;
mod editor;
mod order;
mod pattern;
mod playing;
mod struck;
mod variations;

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7, controller};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use self::chord::{Chord, Place, Touch};
pub use self::editor::{Editor, Entry, Refused};
pub use self::pattern::{Pattern, Step};
use self::playing::{Catch, OVERLAP};
use self::struck::Struck;
pub use self::variations::{Rhythm, Variations};
use self::variations::{VARIES, Varying};
use crate::engine::{EARLIEST_END, sustain_after};
use crate::{Engine, Random, Sink, Voice};

/// The order in which the notes are played. Without the `patching` feature, those after
/// [`Pattern`](Self::Pattern) go up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Order {
    /// Lowest first.
    #[default]
    Up,
    /// Highest first.
    Down,
    /// Up and then down, without repeating either end.
    UpDown,
    /// By chance. Of three or more notes, none comes twice running.
    Random,
    /// As the keys were pressed.
    Assign,
    /// All at once.
    Chord,
    /// As the [`Arpeggiator::pattern`] says.
    Pattern,
    /// Down and then up, without repeating either end.
    DownUp,
    /// The lowest, the highest, and so on inwards.
    Converge,
    /// Upwards, with the lowest between all the others.
    Thumb,
    /// From the lowest, each time to a neighbour by chance.
    Walk,
    /// Up and down, turning on the lowest key, an octave above the top copy.
    UpDownPlus,
    /// All at once, and only once. The notes last as long as the chord, and no octaves are added.
    ChordHold,
}

impl Order {
    #[inline(always)]
    const fn strikes_all(self) -> bool {
        matches!(self, Self::Chord) || (VARIES && matches!(self, Self::ChordHold))
    }
}

/// How to arpeggiate. Any of it may change while notes are sounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// The order of the notes.
    pub order: Order,
    /// How many octaves are added above the chord, up to [`MAX_OCTAVES`](Self::MAX_OCTAVES).
    /// A pattern ignores this.
    pub octaves: u8,
    /// `None` takes the velocity of the chord's first key.
    pub velocity: Option<U7>,
    /// Whether the chord stays after its keys are up, until a new one is played.
    pub latch: bool,
    /// A note's length in percent of a step. At 100 it lasts until the next step, however late.
    pub length: u8,
    /// Where everything goes. `None` is silent.
    pub channel: Option<Channel>,
    /// A chord that begins up to this many milliseconds after a step, and within its first quarter,
    /// still gets that step. Hands need about 30, and a sequencer sends its notes just after its
    /// clock. [`advance`](Engine::advance) must then be called before each key.
    pub catch_millis: Option<u8>,
}

impl Settings {
    /// The most extra octaves.
    pub const MAX_OCTAVES: u8 = 6;
}

impl Default for Settings {
    fn default() -> Self {
        let channel = Some(Channel::FIRST);
        Self {
            order: Order::Up,
            octaves: 0,
            velocity: None,
            latch: false,
            length: 100,
            channel,
            catch_millis: None,
        }
    }
}

/// The engine. A chord has up to 16 notes.
///
/// When keys are added or let go, the order goes on from the note last played. The sustain pedal
/// holds the chord and goes no further. Other channel messages go on, readdressed, and key pressure
/// follows its key into other octaves.
#[derive(Clone, Debug)]
// AVR reaches the first 64 bytes of a struct cheaply, so the chord goes last.
#[repr(C)]
pub struct Arpeggiator {
    settings: Settings,
    /// The next step, counted through the cycle.
    position: u8,
    latest_position: u8,
    latest_note: Option<Note>,
    /// What the latest step played, unless the order has begun anew.
    latest_place: Option<Place>,
    /// Whether that was on the way up.
    is_rising: bool,
    now: Instant,
    /// When its note ends, or a late step begins.
    due: Option<Instant>,
    /// When the notes of a step that was taken back end, unless they have been claimed.
    doubt_ends: Option<Instant>,
    /// How many microseconds that note lasts, if it ends before the next step.
    gate: u32,
    catch: Catch,
    varying: [Varying; VARIES as usize],
    random: Random,
    pattern: Pattern,
    chord: Chord,
    struck: Struck,
}

impl Arpeggiator {
    /// An arpeggiator with the default settings. `seed` decides [`Order::Random`].
    #[inline]
    pub fn new(seed: u16) -> Self {
        Self {
            settings: Settings::default(),
            position: 0,
            latest_position: 0,
            latest_note: None,
            latest_place: None,
            is_rising: false,
            now: Instant::ZERO,
            due: None,
            doubt_ends: None,
            gate: 0,
            catch: Catch::default(),
            varying: Default::default(),
            random: Random::new(seed),
            pattern: Pattern::EMPTY,
            chord: Chord::default(),
            struck: Struck::default(),
        }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings, from the next step on.
    #[inline]
    pub fn configure(&mut self, settings: Settings) {
        // One by one: as a whole they would become a 64-bit integer, which is dear on an AVR.
        let own = &mut self.settings;
        (own.order, own.octaves, own.velocity) =
            (settings.order, settings.octaves, settings.velocity);
        (own.latch, own.length, own.channel) = (settings.latch, settings.length, settings.channel);
        own.catch_millis = settings.catch_millis;
        self.chord.set_latch(settings.latch);
    }

    /// Call this just before the pedal lifts, for a pedal change to clear a latched chord too: if any
    /// key is down, the notes of those that are up leave the chord.
    pub fn change_under_pedal(&mut self) {
        self.chord.change_under_pedal();
    }

    /// What [`Order::Pattern`] plays.
    pub const fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// The same, for replacing.
    pub const fn pattern_mut(&mut self) -> &mut Pattern {
        &mut self.pattern
    }

    /// The place in the cycle of the latest step, from 0.
    pub const fn latest_position(&self) -> u8 {
        self.latest_position
    }

    /// The latest note that was played.
    pub const fn latest_note(&self) -> Option<Note> {
        self.latest_note
    }
}

impl Engine for Arpeggiator {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        let before = self.chord.len();
        let is_new = self.chord.press(voice, note, Touch { channel, velocity });
        if is_new {
            self.restart(0);
        }
        if is_new || self.chord.len() > before {
            self.catch.new_keys = self.catch.new_keys.wrapping_add(1);
            self.catch.is_changing |= self.can_catch();
            self.follow_late_hand(0);
            self.join_chord(note, out);
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        self.chord.release(voice);
        if voice == Voice::ALL {
            self.silence(out);
        }
        self.follow_late_hand(OVERLAP);
    }

    fn message(&mut self, mut message: Message, out: &mut impl Sink) -> Result<(), Full> {
        if let Some(is_down) = sustain_after(&message) {
            self.chord.set_pedal(is_down);
            self.follow_late_hand(OVERLAP);
        }
        match &mut message {
            Message::ControlChange {
                controller: controller::SUSTAIN | controller::VELOCITY_PREFIX,
                ..
            } => return Ok(()),
            Message::PolyPressure { note, .. } => *note = self.sounding_for(*note),
            _ => {}
        }
        if self.variations().keeps_channels {
            return out.send(message);
        }
        self.settings.channel.map_or(Ok(()), |channel| out.send(message.with_channel(channel)))
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        match tick {
            Tick::Step => return self.step(clock, out),
            Tick::Start | Tick::Seek => {
                self.restart(
                    clock.steps_sought().checked_rem(self.cycle().into()).unwrap_or(0) as u8
                );
            }
            Tick::Stop | Tick::Lost => {}
            _ => return,
        }
        self.silence(out);
    }

    fn look_ahead(&mut self, clock: &Clock) {
        let notes = if self.settings.order.strikes_all() { self.chord.len() } else { 1 };
        let notes = notes << u8::from(self.variations().doubles);
        if !self.is_tie(self.position)
            && let Some(at) = clock.ahead_of_step(1 + 2 * notes, EARLIEST_END)
            && self.due.is_none_or(|due| due.has_reached(at))
        {
            self.due = Some(at);
        }
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.now = now;
        if now.take_due(&mut self.doubt_ends) && !self.catch.is_gathering {
            self.struck.end_doubted(out);
        }
        if !now.take_due(&mut self.due) {
            return;
        }
        if core::mem::take(&mut self.catch.is_gathering) {
            self.sound_late_step(out);
        } else {
            self.struck.end(out);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        match self.doubt_ends {
            Some(doubt) if self.due.is_none_or(|due| due.has_reached(doubt)) => self.doubt_ends,
            _ => self.due,
        }
    }
}
