//! The arpeggiator: plays the notes of a held chord one at a time, in a preset order or a
//! [`Pattern`] of your own.

mod chord;
mod editor;
mod pattern;

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7, controller};

use self::chord::Chord;
pub use self::editor::{Editor, Entry, Refused};
pub use self::pattern::{Pattern, Step};
use crate::{Engine, Random, Sink, Voice};

const VOICE: Voice = Voice::own(0, 0);

/// The order in which the notes are played.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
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
}

/// How to arpeggiate. Any of it may change while notes are sounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
}

impl Settings {
    /// The most extra octaves.
    pub const MAX_OCTAVES: u8 = 6;
}

impl Default for Settings {
    fn default() -> Self {
        let channel = Some(Channel::FIRST);
        Self { order: Order::Up, octaves: 0, velocity: None, latch: false, length: 100, channel }
    }
}

/// The engine. A chord has up to 16 notes.
///
/// The sustain pedal holds the chord and goes no further. Other channel messages go on, readdressed.
#[derive(Clone, Debug)]
pub struct Arpeggiator {
    settings: Settings,
    /// The next step, counted through the cycle.
    position: u8,
    latest_position: u8,
    latest_note: Option<Note>,
    note_ends: Option<Instant>,
    random: Random,
    pattern: Pattern,
    chord: Chord,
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
            note_ends: None,
            random: Random::new(seed),
            pattern: Pattern::EMPTY,
            chord: Chord::default(),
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
        self.chord.set_latch(settings.latch);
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

    fn octave_count(&self) -> u8 {
        self.settings.octaves.min(Settings::MAX_OCTAVES) + 1
    }

    /// How many notes the chord has with its extra octaves.
    fn span(&self) -> u8 {
        self.chord.len() * self.octave_count()
    }

    /// How many steps go by before the order repeats; at least 1.
    fn cycle(&self) -> u8 {
        let steps = match self.settings.order {
            Order::UpDown => 2 * self.span().saturating_sub(1),
            Order::Chord => self.octave_count(),
            Order::Pattern => self.pattern.len(),
            _ => self.span(),
        };
        steps.max(1)
    }

    fn step(&mut self, clock: &Clock, out: &mut impl Sink) {
        let cycle = self.cycle();
        let position = if self.position < cycle { self.position } else { 0 };
        let next = if position + 1 < cycle { position + 1 } else { 0 };
        let is_tie = |position| {
            self.settings.order == Order::Pattern
                && self.chord.len() > 0
                && self.pattern.step(position) == Some(Step::Tie)
        };
        let (tied, tied_to_next) = (is_tie(position), is_tie(next));
        if !tied {
            out.release(VOICE);
        }
        self.note_ends = None;
        if self.chord.len() == 0 {
            return;
        }
        (self.latest_position, self.position) = (position, next);
        let (first, count) = self.notes_at(position);
        for index in first..first + count {
            self.sound(self.note(index), out);
        }
        if self.settings.length < 100 && !tied_to_next {
            self.note_ends = Some(clock.step_fraction(self.settings.length));
        }
    }

    /// The first index for [`note`](Self::note), and how many to play from there.
    fn notes_at(&mut self, position: u8) -> (u8, u8) {
        let span = self.span();
        let index = match self.settings.order {
            Order::Chord => return (position * self.chord.len(), self.chord.len()),
            Order::Down => span - 1 - position,
            Order::UpDown if position >= span => 2 * (span - 1) - position,
            Order::Random => loop {
                let index = self.random.below(span);
                if span <= 2 || self.latest_note.is_none() || self.note(index) != self.latest_note {
                    break index;
                }
            },
            _ => position,
        };
        (index, 1)
    }

    /// `None` for a rest or a tie, or off the keyboard.
    fn note(&self, index: u8) -> Option<Note> {
        if self.settings.order != Order::Pattern {
            return self.chord.note(index as i8, self.settings.order == Order::Assign, 1);
        }
        let Step::Note(rank) = self.pattern.step(index)? else { return None };
        self.chord.note(rank as i8 - self.pattern.root() as i8, false, self.chord.octaves())
    }

    fn sound(&mut self, note: Option<Note>, out: &mut impl Sink) {
        let Some(note) = note else { return };
        self.latest_note = Some(note);
        if let Some(channel) = self.settings.channel {
            out.play(VOICE, channel, note, self.settings.velocity.unwrap_or(self.chord.velocity()));
        }
    }
}

impl Engine for Arpeggiator {
    fn play(&mut self, voice: Voice, _: Channel, note: Note, velocity: U7, _: &mut impl Sink) {
        if self.chord.press(voice, note, velocity) {
            self.position = 0;
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        self.chord.release(voice);
        if voice == Voice::ALL {
            out.release(VOICE);
        }
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        match message {
            Message::ControlChange { controller: controller::SUSTAIN, value, .. } => {
                self.chord.set_pedal(controller::is_on(value));
                return Ok(());
            }
            Message::ControlChange { controller: controller::RESET_ALL_CONTROLLERS, .. } => {
                self.chord.set_pedal(false);
            }
            _ => {}
        }
        self.settings.channel.map_or(Ok(()), |channel| out.send(message.with_channel(channel)))
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        match tick {
            Tick::Step => return self.step(clock, out),
            Tick::Start | Tick::Seek => {
                self.position =
                    clock.steps_sought().checked_rem(self.cycle().into()).unwrap_or(0) as u8;
            }
            Tick::Stop | Tick::Lost => {}
            _ => return,
        }
        out.release(VOICE);
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        if self.note_ends.take_if(|&mut end| now.has_reached(end)).is_some() {
            out.release(VOICE);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.note_ends
    }
}
