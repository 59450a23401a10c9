//! Turns one control into another.
//!
//! ```
//! use gizmo_apps::effects::map::{Destination, Map, Settings, Source};
//! use gizmo_apps::{Engine, Sink, Voices};
//! use midi_wire::{Channel, Message, U7, U14};
//!
//! let mut wire = Vec::new();
//! let mut out = Voices::<_, 16>::new(|bytes: &[u8]| Ok(wire.extend_from_slice(bytes)));
//! let (mut map, mut settings) = (Map::new(), Settings::default());
//! let rule = &mut settings.rules[0];
//! (rule.from, rule.to, rule.to_number) = (Source::Pressure, Destination::Controller, U14::masked(74));
//! map.configure(settings);
//!
//! let pressure = Message::ChannelPressure { channel: Channel::FIRST, pressure: U7::masked(100) };
//! map.feeding(&mut out).receive(pressure);
//! assert_eq!(wire, [0xB0, 74, 100]);
//! ```

use gizmo_clock::{Instant, MILLISECOND};
use midi_wire::{Channel, Full, Message, Note, Parameter, U7, U14, controller};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::lift::Abandoned;
use crate::control::Target;
use crate::{Engine, Sink, Voice};

/// How many rules there are.
pub const RULES: usize = 2;
/// How long a full wire is left alone.
const BACK_OFF: u32 = 10 * MILLISECOND;

/// What a rule takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Source {
    /// Nothing.
    #[default]
    Off,
    /// A Control Change.
    Controller,
    /// Pitch bend.
    Bend,
    /// Channel aftertouch.
    Pressure,
    /// Each note's velocity. The note goes on, after the value.
    Velocity,
}

/// What it gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Destination {
    /// Nothing, so the control is dropped.
    #[default]
    Off,
    /// A Control Change of seven bits.
    Controller,
    /// A pair of them, for controllers 0 to 31. The others have no low half.
    WideController,
    /// An NRPN.
    Nrpn,
    /// Pitch bend.
    Bend,
    /// Channel aftertouch.
    Pressure,
}

/// One control, and what becomes of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Rule {
    /// What is taken. It goes no further as it is.
    pub from: Source,
    /// Its controller.
    pub from_number: U7,
    /// What is given, on the same channel.
    pub to: Destination,
    /// Its controller or parameter. A controller above 119 gets nothing.
    pub to_number: U14,
    /// What the lowest value becomes, or the high half of that.
    pub low: U7,
    /// What the highest becomes. It may be the lower of the two.
    pub high: U7,
}

impl Default for Rule {
    fn default() -> Self {
        let (from, to) = (Source::Off, Destination::Off);
        Self { from, from_number: U7::MIN, to, to_number: U14::MIN, low: U7::MIN, high: U7::MAX }
    }
}

impl Rule {
    fn value_of(&self, message: Message) -> Option<U14> {
        match (self.from, message) {
            (Source::Controller, Message::ControlChange { controller, value, .. }) => {
                (controller == self.from_number).then(|| widened(value))
            }
            (Source::Bend, Message::PitchBend { value, .. }) => Some(value),
            (Source::Pressure, Message::ChannelPressure { pressure, .. }) => {
                Some(widened(pressure))
            }
            (Source::Velocity, Message::NoteOn { velocity, .. }) => Some(widened(velocity)),
            _ => None,
        }
    }

    fn source(&self) -> Option<U7> {
        (self.from == Source::Controller).then_some(self.from_number)
    }

    fn controller(&self) -> Option<U7> {
        let is_controller =
            matches!(self.to, Destination::Controller | Destination::WideController);
        let number = U7::saturating(self.to_number.get());
        (is_controller && !controller::is_channel_mode(number)).then_some(number)
    }

    fn scaled(&self, value: U14) -> U14 {
        let (low, high) = (widened(self.low).get(), widened(self.high).get());
        // The distance is one less than the number of values, so both ends are met.
        let moved = (((u32::from(low.abs_diff(high)) + 1) * u32::from(value.get())) >> 14) as u16;
        U14::masked(if high > low { low + moved } else { low - moved })
    }

    fn send(&self, channel: Channel, value: U14, out: &mut impl Sink) -> Result<(), Full> {
        let target = match (self.to, self.controller()) {
            (Destination::Controller, Some(controller)) => {
                return out.send(Message::ControlChange {
                    channel,
                    controller,
                    value: value.high(),
                });
            }
            (_, Some(controller)) => Target::Controller(controller),
            (Destination::Nrpn, _) => Target::Parameter(Parameter::NonRegistered(self.to_number)),
            (Destination::Bend, _) => Target::Bend,
            (Destination::Pressure, _) => Target::Pressure,
            _ => Target::Off,
        };
        target.set(value, channel, out)
    }
}

/// Keeps the lowest value, the centre and the highest what they are.
fn widened(value: U7) -> U14 {
    let above_centre = value.get().saturating_sub(U7::CENTER.get());
    U14::from_halves(value, U7::masked(above_centre << 1 | above_centre >> 5))
}

/// The rules. Both may take the same control.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// In the order in which their values leave.
    pub rules: [Rule; RULES],
}

/// The engine. A value that finds the wire full is tried again, unless a newer one comes, so a
/// control always comes to rest in the right place.
#[derive(Clone, Debug, Default)]
pub struct Map {
    settings: Settings,
    now: Instant,
    due: Option<Instant>,
    unsent: [Option<(Channel, U14)>; RULES],
    abandoned: Abandoned,
}

impl Map {
    /// One that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings. A pedal that an old rule worked or a new one takes is lifted at the next
    /// [`advance`](Engine::advance).
    pub fn configure(&mut self, settings: Settings) {
        for (index, new) in settings.rules.into_iter().enumerate() {
            let old = core::mem::replace(&mut self.settings.rules[index], new);
            if old != new {
                self.unsent[index] = None;
                old.controller().into_iter().for_each(|number| self.abandoned.add(number));
                new.source().into_iter().for_each(|number| self.abandoned.add(number));
            }
        }
        if !self.abandoned.is_empty() {
            self.due = Some(self.now);
        }
    }

    /// Returns whether a rule took the message.
    fn follow_rules(&mut self, message: Message, out: &mut impl Sink) -> bool {
        let mut is_taken = false;
        for index in 0..RULES {
            let rule = &self.settings.rules[index];
            if let Some((value, channel)) = rule.value_of(message).zip(message.channel()) {
                is_taken = true;
                self.send(index, channel, rule.scaled(value), out);
            }
        }
        is_taken
    }

    fn send(&mut self, rule: usize, channel: Channel, value: U14, out: &mut impl Sink) {
        let is_sent = self.settings.rules[rule].send(channel, value, out).is_ok();
        self.unsent[rule] = (!is_sent).then_some((channel, value));
        if !is_sent {
            self.due.get_or_insert(self.now.after(BACK_OFF));
        }
    }
}

impl Engine for Map {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        if self.settings.rules.iter().any(|rule| rule.from == Source::Velocity) {
            self.follow_rules(Message::NoteOn { channel: on, note, velocity }, out);
        }
        out.play(voice, on, note, velocity);
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        if voice == Voice::ALL {
            self.unsent = [None; RULES];
        }
        // A pedal that a rule takes may be turned upside down, so its going up lifts nothing.
        if self.settings.rules.iter().all(|rule| rule.source().map(Voice::pedal) != Some(voice)) {
            out.release(voice);
        }
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        if self.follow_rules(message, out) { Ok(()) } else { out.send(message) }
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.now = now;
        if now.take_due(&mut self.due) {
            self.abandoned.lift(out);
            for rule in 0..RULES {
                if let Some((channel, value)) = self.unsent[rule] {
                    self.send(rule, channel, value, out);
                }
            }
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.due
    }
}
