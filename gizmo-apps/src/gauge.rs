//! The gauge: says what the latest message meant, and how fast a clock is going.

use gizmo_clock::{Follower, Instant, MILLISECOND, PULSES_PER_BEAT, SECOND, Tempo};
use midi_wire::{Channel, Control, Message, ParameterDecoder, U7, U14, Value, controller};

/// A tempo is averaged over at least this long, which hides a sender's jitter.
const SHORTEST_WINDOW: u32 = SECOND;
/// After a change of tempo, a first reading is taken from only this many clocks.
const HURRIED_CLOCKS: u16 = 12;
/// Even at 1 BPM a clock comes to end the window within this.
const LONGEST_WINDOW: u32 = SHORTEST_WINDOW + 2_600 * MILLISECOND;

/// How to read messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Whether each Control Change is read as it is, and none is assembled.
    pub raw: bool,
}

/// The latest thing worth showing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[repr(u8)]
pub enum Reading {
    /// Nothing has come yet.
    #[default]
    Nothing,
    /// A System Exclusive message began.
    SysEx,
    /// A message that stands alone.
    Message(Message),
    /// A 14-bit controller, an RPN or an NRPN, assembled from its Control Changes.
    Control(Channel, Control),
}

/// For each message that comes too often to read, a light that toggles with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Lights {
    /// Timing Clock.
    pub clock: bool,
    /// MIDI Time Code.
    pub time_code: bool,
    /// Active Sensing.
    pub active_sensing: bool,
}

/// Watches all sixteen channels, and sends nothing.
///
/// ```
/// use gizmo_apps::gauge::{Gauge, Reading};
/// use midi_wire::{Channel, Control, U7, U14, Value};
///
/// let value = Value::Fine(U14::masked(8197));
/// let wheel = Control::Wide { controller: U7::masked(1), value };
/// let mut gauge = Gauge::new();
/// for message in wheel.messages(Channel::FIRST) {
///     gauge.observe(&message);
/// }
/// assert_eq!(*gauge.reading(), Reading::Control(Channel::FIRST, wheel));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Gauge {
    settings: Settings,
    lights: Lights,
    reading: Reading,
    /// The latest high half of each 14-bit controller, and the number of its channel or 0.
    high_halves: [(U7, u8); controller::PAIRS as usize],
    parameters: [ParameterDecoder; Channel::COUNT as usize],
}

impl Gauge {
    /// A gauge that has seen nothing.
    #[inline(always)]
    pub fn new() -> Self {
        Self::default()
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings.
    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// The latest thing worth showing.
    pub const fn reading(&self) -> &Reading {
        &self.reading
    }

    /// The lights of the frequent messages.
    pub const fn lights(&self) -> &Lights {
        &self.lights
    }

    /// Takes a message, and says whether it is a new reading. Neither choosing a parameter nor the
    /// null RPN is one, so the value that they surround stays on show.
    #[inline(never)]
    pub fn observe(&mut self, message: &Message) -> bool {
        let light = match *message {
            Message::Clock => &mut self.lights.clock,
            Message::TimeCode(_) => &mut self.lights.time_code,
            Message::ActiveSensing => &mut self.lights.active_sensing,
            Message::ControlChange { channel, controller, value } if !self.settings.raw => {
                return self.assemble(channel, controller, value);
            }
            _ => {
                self.reading = Reading::Message(*message);
                return true;
            }
        };
        *light ^= true;
        false
    }

    /// Takes the start of a System Exclusive message.
    pub const fn observe_sysex(&mut self) {
        self.reading = Reading::SysEx;
    }

    #[inline(never)]
    fn assemble(&mut self, channel: Channel, controller: U7, value: U7) -> bool {
        let decoder = &mut self.parameters[usize::from(channel.index() % Channel::COUNT)];
        let pair = U7::masked(controller.get() % controller::PAIRS);
        let high_half = &mut self.high_halves[usize::from(pair.get())];
        let control = match decoder.push(controller, value) {
            None | Some(Control::Null) => return false,
            Some(parameter @ Control::Parameter(..)) => parameter,
            _ if controller == pair => {
                *high_half = (value, channel.number());
                Control::Wide { controller, value: Value::Coarse(value) }
            }
            _ if controller.get() < 2 * controller::PAIRS && high_half.1 == channel.number() => {
                let value = Value::Fine(U14::from_halves(high_half.0, value));
                Control::Wide { controller: pair, value }
            }
            // Many instruments use 32 to 63 as controllers of their own.
            _ => {
                self.reading =
                    Reading::Message(Message::ControlChange { channel, controller, value });
                return true;
            }
        };
        self.reading = Reading::Control(channel, control);
        true
    }
}

/// Measures the tempo of a MIDI clock, about once a second.
#[derive(Clone, Debug, Default)]
pub struct TempoMeter {
    /// How many clocks the window holds, counting the one that began it.
    clocks: u16,
    /// 0 until a window has ended.
    bpm: u16,
    is_hurried: bool,
    began: Instant,
    follower: Follower,
}

impl TempoMeter {
    /// A meter that has seen no clock.
    #[inline(always)]
    pub fn new() -> Self {
        Self::default()
    }

    /// The tempo, while there is a clock.
    pub const fn tempo(&self) -> Option<Tempo> {
        Tempo::new(self.bpm)
    }

    /// Takes a message that came at `now`.
    pub fn observe(&mut self, message: &Message, now: Instant) {
        match message {
            Message::Clock => self.clock(now),
            // Many senders pause their clock here.
            Message::Start | Message::Continue => {
                self.follower.interrupt();
                self.clocks = 0;
            }
            _ => {}
        }
    }

    /// When the clock will count as gone.
    pub fn deadline(&self) -> Option<Instant> {
        (self.clocks | self.bpm != 0).then(|| self.began.after(LONGEST_WINDOW))
    }

    /// Time has moved on to `now`. Call this at the [`deadline`](Self::deadline).
    pub const fn advance(&mut self, now: Instant) {
        if now.has_reached(self.began.after(LONGEST_WINDOW)) {
            (self.clocks, self.bpm) = (0, 0);
        }
    }

    fn clock(&mut self, now: Instant) {
        let was_settled = self.follower.is_settled();
        self.follower.pulse(now);
        let now = self.follower.pulse_time();
        let window = now.since(self.began);
        if !was_settled && self.follower.is_settled() {
            self.is_hurried = true;
        } else if self.clocks != 0 {
            if window < SHORTEST_WINDOW && !(self.is_hurried && self.clocks == HURRIED_CLOCKS) {
                self.clocks = self.clocks.saturating_add(1);
                return;
            }
            let beat = window.wrapping_mul(PULSES_PER_BEAT.into()) / u32::from(self.clocks);
            (self.bpm, self.is_hurried) = (Tempo::from_beat(beat).bpm(), false);
        }
        (self.clocks, self.began) = (1, now);
    }
}
