//! Plays a shape to a target, under the keys.

use gizmo_clock::{Clock, Instant, MILLISECOND, Tick};
use midi_wire::{Channel, Note, U7, U14};

use super::sender::PAUSE;
use super::shape::Ahead;
use super::timebase::Timebase;
use super::{Sender, Shape, Target};
use crate::{Engine, Sink, Voice};

/// A key that goes down while this many are held does not count.
const KEYS: usize = 16;

/// What the keys do. Only a key that goes down while all others are up starts the shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Trigger {
    /// It starts afresh, and stands still once every key is up.
    #[default]
    Gated,
    /// It starts afresh, and plays on.
    Triggered,
    /// It goes on from where it stood, and stands still once every key is up.
    Resumed,
    /// Nothing: it plays from the first [`advance`](Engine::advance). If it is synced, MIDI Start
    /// brings it back to the beginning.
    Free,
    /// As gated, but a further key has an envelope head for its second value from where it is.
    Faded,
}

/// How to play a shape, and where to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// What the keys do.
    pub trigger: Trigger,
    /// Whether lengths follow the clock. If not, they are as at 120 BPM.
    pub synced: bool,
    /// What the value is sent as.
    pub target: Target,
    /// Where it goes. `None` is silent.
    pub channel: Option<Channel>,
}

/// The engine. It sends up to 100 values a second, and one more with each start.
///
/// Notes only work it, and go no further. Other messages go on.
///
/// ```
/// use gizmo_apps::control::{Envelope, Modulator, Settings, Shape, Stage, Target};
/// use gizmo_apps::{Engine, Voice, Voices};
/// use midi_wire::{Channel, Note, U7};
///
/// let mut envelope = Envelope::default();
/// envelope.stages[0] = Stage::new(U7::masked(10), Some(1));
/// envelope.stages[1].value = U7::masked(12);
/// let mut settings = Settings::default();
/// (settings.target, settings.channel) = (Target::Pressure, Some(Channel::FIRST));
/// let mut wave = Modulator::new(Shape::Envelope(envelope));
/// wave.configure(settings);
///
/// let mut wire = Vec::new();
/// let mut out = Voices::<_, 1>::new(|bytes: &[u8]| Ok(wire.extend_from_slice(bytes)));
/// let (channel, note) = (Channel::FIRST, Note::MIDDLE_C);
/// wave.play(Voice::key(channel, note), channel, note, U7::MAX, &mut out);
/// while let Some(now) = wave.deadline() {
///     wave.advance(now, &mut out);
/// }
/// assert_eq!(wire, [0xD0, 10, 0xD0, 11, 0xD0, 12]);
/// ```
#[derive(Clone, Debug)]
pub struct Modulator {
    settings: Settings,
    /// `None` until it starts.
    value: Option<U14>,
    has_ended: bool,
    /// `None` while it stands still.
    next_update: Option<Instant>,
    now: Instant,
    started_at: Instant,
    time: Timebase,
    sender: Sender<1>,
    shape: Shape,
    keys: [Option<Voice>; KEYS],
}

impl Modulator {
    /// A modulator with the default settings, which send nothing.
    pub fn new(shape: Shape) -> Self {
        Self {
            settings: Settings::default(),
            value: None,
            has_ended: false,
            next_update: None,
            now: Instant::ZERO,
            started_at: Instant::ZERO,
            time: Timebase::new(false, Instant::ZERO),
            sender: Sender::new(None),
            shape,
            keys: [None; KEYS],
        }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings, even while it plays.
    pub fn configure(&mut self, settings: Settings) {
        if settings.synced != self.settings.synced {
            self.time = Timebase::new(settings.synced, self.now);
        }
        if (settings.target, settings.channel) != (self.settings.target, self.settings.channel) {
            self.sender.set_channel(settings.channel);
            self.sender.assign(0, &settings.target);
        }
        self.settings = settings;
    }

    /// What it plays.
    pub const fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The same, to change it.
    pub const fn shape_mut(&mut self) -> &mut Shape {
        &mut self.shape
    }

    /// The latest value, or `None` until it starts.
    pub const fn value(&self) -> Option<U14> {
        self.value
    }

    /// Whether it is playing, and not waiting for a key.
    pub const fn is_moving(&self) -> bool {
        self.next_update.is_some()
    }

    /// Whether the shape has played to its end.
    pub const fn has_ended(&self) -> bool {
        self.has_ended
    }

    fn start(&mut self, out: &mut impl Sink) {
        if self.settings.trigger == Trigger::Resumed && self.value.is_some() {
            self.shape.resume();
        } else {
            self.shape.restart();
        }
        self.time.skip(self.now);
        // The first value belongs with its note, so it does not wait, unless keys come in a flood.
        let at_once = self.value.is_none() || self.now.since(self.started_at) >= PAUSE;
        if at_once {
            self.started_at = self.now;
        }
        self.update(at_once, out);
    }

    fn update(&mut self, at_once: bool, out: &mut impl Sink) {
        let (now, point) = (self.now, self.shape.advance(self.time.take(self.now)));
        if at_once {
            self.sender.press(0, point.value);
        } else {
            self.sender.turn(0, point.value);
        }
        self.sender.advance(now, out);
        let wait = match point.ahead {
            Ahead::Corner(time) => {
                // One update falls on the corner, so that an edge is on time.
                let rest = self.sender.deadline().map_or(MILLISECOND, |end| now.until(end));
                let micros = self.time.micros_for(time);
                Some(if micros < 2 * PAUSE { micros.max(rest) } else { PAUSE })
            }
            Ahead::Open => Some(PAUSE),
            Ahead::End => None,
        };
        (self.value, self.has_ended) = (Some(point.value), wait.is_none());
        self.next_update = wait.map(|micros| now.after(micros));
    }

    fn is_held(&self) -> bool {
        self.keys.iter().any(Option::is_some)
    }
}

impl Engine for Modulator {
    fn play(&mut self, voice: Voice, _: Channel, _: Note, _: U7, out: &mut impl Sink) {
        if !self.is_held() && self.settings.trigger != Trigger::Free {
            self.start(out);
        } else if let (Trigger::Faded, Shape::Envelope(envelope), Some(value)) =
            (self.settings.trigger, &mut self.shape, self.value)
        {
            envelope.fade_from(value);
            self.time.skip(self.now);
            self.update(false, out);
        }
        if !self.keys.contains(&Some(voice))
            && let Some(free) = self.keys.iter_mut().find(|key| key.is_none())
        {
            *free = Some(voice);
        }
    }

    fn release(&mut self, voice: Voice, _: &mut impl Sink) {
        self.keys.iter_mut().for_each(|key| _ = key.take_if(|key| voice.covers(*key)));
        if !self.is_held()
            && matches!(self.settings.trigger, Trigger::Gated | Trigger::Resumed | Trigger::Faded)
        {
            self.next_update = None;
        }
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, _: &mut impl Sink) {
        match tick {
            Tick::Pulse => self.time.pulse(clock.pulse_time(), clock.period().micros()),
            Tick::Start if self.settings.synced && self.settings.trigger == Trigger::Free => {
                self.shape.restart();
                self.time = Timebase::new(true, self.now);
            }
            _ => {}
        }
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.now = now;
        match self.next_update {
            Some(due) if now.has_reached(due) => self.update(false, out),
            None if self.settings.trigger == Trigger::Free && !self.has_ended => self.start(out),
            _ => self.sender.advance(now, out),
        }
    }

    fn deadline(&self) -> Option<Instant> {
        crate::engine::earlier(self.next_update, self.sender.deadline())
    }
}
