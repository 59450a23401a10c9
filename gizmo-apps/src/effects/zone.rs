//! Keeps the effects that follow to one part of the keyboard.
//!
//! ```
//! use gizmo_apps::effects::{triad::Triad, zone::Zone};
//! use gizmo_apps::{Engine, Sink, Voices};
//! use midi_wire::{Channel, Message, Note, U7};
//!
//! let mut keys = Vec::new();
//! let mut out = Voices::<_, 16>::new(|bytes: &[u8]| Ok(keys.push(bytes[1])));
//! let mut chords_on_the_left = Zone::new().then(Triad::new());
//!
//! for note in [48, 72].map(Note::masked) {
//!     let key = Message::NoteOn { channel: Channel::FIRST, note, velocity: U7::MAX };
//!     chords_on_the_left.feeding(&mut out).receive(key);
//! }
//! assert_eq!(keys, [48, 52, 55, 36, 72]);
//! ```

use midi_wire::{Channel, Full, Message, Note, U7, controller};

use crate::engine::is_expressive;
use crate::{Engine, Sink, Voice};

/// Which keys are inside. A change applies from the next key on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// The lowest. If it is above the highest, none is inside.
    pub low: Note,
    /// The highest.
    pub high: Note,
    /// The channel that they go on with, if not their own.
    pub channel: Option<Channel>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { low: Note::MIN, high: Note::masked(59), channel: None }
    }
}

/// The engine. Keys inside the zone go on to the next engine, and the others
/// [go past](Sink::play_past) all that follow.
///
/// Pedals, wheels, pressure and the channel modes go both ways. Key pressure follows its key. Other
/// messages go on to the next engine as they are.
#[derive(Clone, Debug, Default)]
pub struct Zone {
    settings: Settings,
}

impl Zone {
    /// The keys below middle C.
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

    fn has(&self, note: Note) -> bool {
        (self.settings.low..=self.settings.high).contains(&note)
    }
}

impl Engine for Zone {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        match self.has(note) {
            true => out.play(voice, self.settings.channel.unwrap_or(on), note, velocity),
            false => out.play_past(voice, on, note, velocity),
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        out.release_past(voice);
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        let inside = self.settings.channel.map_or(message, |to| message.with_channel(to));
        let is_for_both = match message {
            Message::PolyPressure { note, .. } if self.has(note) => return out.send(inside),
            Message::PolyPressure { .. } => return out.send_past(message, None),
            Message::ControlChange { controller, .. } => {
                is_expressive(controller)
                    || controller == controller::BRIGHTNESS
                    || controller::is_channel_mode(controller)
            }
            Message::PitchBend { .. } | Message::ChannelPressure { .. } => true,
            _ => false,
        };
        if is_for_both { out.send_past(message, Some(inside)) } else { out.send(message) }
    }
}
