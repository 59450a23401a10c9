//! A controller that rises and falls with the clock.

use gizmo_clock::{Clock, Instant, PULSES_PER_MEASURE, Tick};
use midi_wire::{Channel, Message, Note, U7, controller};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::lift::Abandoned;
use crate::{Engine, Random, Sink, Voice};

/// The height of a wave, and a quarter of its length.
const UNIT: i16 = 256;

/// The wave.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Shape {
    /// It begins in the centre, on its way up.
    #[default]
    Sine,
    /// So does this.
    Triangle,
    /// From the bottom to the top.
    Ramp,
    /// At the top, then at the bottom.
    Square,
    /// A new level in each period.
    Random,
}

/// What to send. Any of it may change at any time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Where it goes. `None` is silent.
    pub channel: Option<Channel>,
    /// The controller.
    pub controller: U7,
    /// The wave.
    pub shape: Shape,
    /// The pulses in a period.
    pub pulses: u16,
    /// How far it goes from the centre, either way. What lies beyond 0 and 127 is cut off.
    pub depth: U7,
    /// The centre.
    pub center: U7,
    /// Whether each key begins a period. Otherwise they are counted from the start of the song.
    pub restarts: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            channel: Some(Channel::FIRST),
            controller: controller::MODULATION,
            shape: Shape::Sine,
            pulses: PULSES_PER_MEASURE.into(),
            depth: U7::masked(63),
            center: U7::CENTER,
            restarts: false,
        }
    }
}

/// The engine. Everything passes. It has a value for each pulse, and sends those that differ.
///
/// Where [bytes take time](Clock::set_wire), a value leaves half a pulse early, and so never holds up
/// a step's notes.
#[derive(Clone, Debug)]
pub struct Lfo {
    settings: Settings,
    random: Random,
    /// The level of [`Shape::Random`].
    level: i16,
    /// The number of the latest pulse, and of the one at which a key began a period.
    pulse: u32,
    origin: u32,
    sent: Option<U7>,
    now: Instant,
    /// When the next pulse's value leaves.
    due: Option<Instant>,
    abandoned: Abandoned,
}

impl Lfo {
    /// A sine on the modulation wheel, once a measure. `seed` decides [`Shape::Random`].
    pub fn new(seed: u16) -> Self {
        let mut lfo = Self {
            settings: Settings::default(),
            random: Random::new(seed),
            level: 0,
            pulse: 0,
            origin: 0,
            sent: None,
            now: Instant::ZERO,
            due: None,
            abandoned: Abandoned::default(),
        };
        lfo.pick_level();
        lfo
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings. If it has been working a pedal and now won't, that is lifted at the next
    /// [`advance`](Engine::advance).
    pub fn configure(&mut self, settings: Settings) {
        let old = core::mem::replace(&mut self.settings, settings);
        if (old.channel, old.controller) != (settings.channel, settings.controller) {
            self.sent = None;
            self.abandoned.add(old.controller);
        }
    }

    /// The latest value that was sent.
    pub const fn value(&self) -> Option<U7> {
        self.sent
    }

    fn pick_level(&mut self) {
        self.level = (self.random.next_u16() % (2 * UNIT as u16 + 1)) as i16 - UNIT;
    }

    /// From `-UNIT` to `UNIT`.
    fn height(&self, position: u16, period: u16) -> i16 {
        let along =
            |length: i16, of: u16| (u32::from(position) * length as u32 / u32::from(of)) as i16;
        let triangle =
            || ((along(4 * UNIT, period) + 3 * UNIT) % (4 * UNIT) - 2 * UNIT).abs() - UNIT;
        match self.settings.shape {
            Shape::Sine => {
                // A polynomial that is within a thousandth of a quarter of a sine.
                let x = i32::from(triangle());
                let square = x * x / 64;
                (x * (1608 - (658 - 74 * square / 1024) * square / 1024) / 1024) as i16
            }
            Shape::Triangle => triangle(),
            Shape::Ramp => along(2 * UNIT, (period - 1).max(1)) - UNIT,
            Shape::Square if position < period.div_ceil(2) => UNIT,
            Shape::Square => -UNIT,
            Shape::Random => self.level,
        }
    }

    fn send_for(&mut self, pulse: u32, out: &mut impl Sink) {
        let Settings { channel, controller, pulses, depth, center, restarts, .. } = self.settings;
        let (origin, period) = (if restarts { self.origin } else { 0 }, pulses.max(1));
        let position = (pulse.wrapping_sub(origin) % u32::from(period)) as u16;
        if position == 0 {
            self.pick_level();
        }
        let swing = self.height(position, period) * i16::from(depth.get());
        let value = i16::from(center.get()) + (swing + swing.signum() * UNIT / 2) / UNIT;
        let value = U7::saturating(value.max(0) as u16);
        if let Some(channel) = channel.filter(|_| self.sent != Some(value)) {
            let sent = out.send(Message::ControlChange { channel, controller, value });
            self.sent = sent.ok().map(|()| value);
        }
    }
}

impl Engine for Lfo {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        // The notes of a chord share one beginning.
        if self.settings.restarts && (self.origin != self.pulse || self.sent.is_none()) {
            self.origin = self.pulse;
            self.send_for(self.pulse, out);
        }
        out.play(voice, on, note, velocity);
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        if tick == Tick::Step {
            return;
        }
        (self.pulse, self.due) = (clock.pulse_count(), None);
        match tick {
            Tick::Pulse if !clock.has_wire() => self.send_for(self.pulse, out),
            Tick::Pulse => self.due = Some(clock.pulse_time().after(clock.period().micros() / 2)),
            Tick::Start | Tick::Seek => {
                self.origin = self.pulse.wrapping_add(1);
                if clock.has_wire() {
                    self.send_for(self.origin, out);
                }
            }
            _ => {}
        }
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.now = now;
        self.abandoned.lift(out);
        if now.take_due(&mut self.due) {
            self.send_for(self.pulse.wrapping_add(1), out);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        if self.abandoned.is_empty() { self.due } else { Some(self.now) }
    }
}
