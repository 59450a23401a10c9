//! The keyboard splitter: shares one keyboard between two channels, by key or by velocity.
//!
//! ```
//! use gizmo_apps::split::{Settings, Splitter};
//! use gizmo_apps::{Engine, Sink, Voices};
//! use midi_wire::{Channel, Message, Note, U7};
//!
//! let mut wire = Vec::new();
//! let mut out = Voices::<_, 16>::new(|bytes: &[u8]| Ok(wire.extend_from_slice(bytes)));
//! let mut settings = Settings::default();
//! settings.left = Channel::from_number(2);
//! let mut splitter = Splitter::new();
//! splitter.configure(settings);
//!
//! for note in [59, 60].map(Note::masked) {
//!     let key = Message::NoteOn { channel: Channel::FIRST, note, velocity: U7::masked(100) };
//!     splitter.feeding(&mut out).receive(key);
//! }
//! assert_eq!(wire, [0x91, 59, 100, 0x90, 60, 100]);
//! ```

use gizmo_clock::Instant;
use midi_wire::{Channel, Full, Message, Note, U7, controller};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::fanout::Fanout;
use crate::prefix::VelocityPrefix;
use crate::{Engine, Sink, Voice};

/// How notes are shared out, and which side gets the controls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Mode {
    /// By key, with the controls going to the right.
    #[default]
    ControlsRight,
    /// By key, with the controls going to the left.
    ControlsLeft,
    /// Every key plays both sides, and the harder it is struck, the more of its velocity goes to
    /// the left. So do the controls.
    Fade,
}

/// How to split. Any of it may change while notes are sounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// How notes and controls are shared out.
    pub mode: Mode,
    /// The channel of the low keys. `None` is silent.
    pub left: Option<Channel>,
    /// The channel of the high keys. `None` is silent.
    pub right: Option<Channel>,
    /// The lowest key of the right side.
    pub right_from: Note,
    /// The highest key of the left side, which may overlap the right or leave a gap. With `None`
    /// the sides meet.
    pub left_to: Option<Note>,
}

impl Default for Settings {
    fn default() -> Self {
        let channel = Some(Channel::FIRST);
        let (mode, right_from) = (Mode::default(), Note::MIDDLE_C);
        Self { mode, left: channel, right: channel, right_from, left_to: None }
    }
}

/// The engine.
///
/// Controls go to the side that the [`Mode`] names, but for these:
///
/// - Key pressure, and the low half of a velocity, follow their key.
/// - Pitch bend goes to both sides when they fade or [`left_to`](Settings::left_to) is set.
/// - Pedals go to both when they fade or overlap.
/// - Channel mode messages, such as All Sound Off, always go to both.
///
/// Two sides on one channel get each note and message once.
#[derive(Clone, Debug, Default)]
pub struct Splitter {
    settings: Settings,
    prefix: VelocityPrefix,
    controls: Fanout,
}

impl Splitter {
    /// A splitter with the default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings. Notes that are sounding stay where they are.
    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// The right channel and the left, each if it plays this key.
    #[inline(always)]
    fn sides(&self, note: Note) -> (Option<Channel>, Option<Channel>) {
        let Settings { mode, left, right, right_from, left_to } = self.settings;
        let is_right = note >= right_from;
        let is_left = left_to.map_or(!is_right, |top| note <= top);
        let right = right.filter(|_| is_right || mode == Mode::Fade);
        (right, left.filter(|&left| (is_left || mode == Mode::Fade) && Some(left) != right))
    }
}

impl Engine for Splitter {
    #[inline]
    fn play(&mut self, voice: Voice, _: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        let Settings { mode, left, right, .. } = self.settings;
        let (mut right_velocity, mut left_velocity) = (velocity, velocity);
        let mut prefix = self.prefix.take();
        if mode == Mode::Fade && left != right {
            // It belongs to neither share.
            prefix.take();
            let whole = u16::from(velocity.get());
            left_velocity = U7::saturating(whole * (whole + 1) / 128);
            right_velocity = U7::masked(velocity.get() - left_velocity.get());
        }
        let (right, left) = self.sides(note);
        if let Some(channel) = right {
            prefix.send(channel, out);
            out.play(voice, channel, note, right_velocity);
        }
        if let Some(channel) = left {
            prefix.send(channel, out);
            out.play(voice, channel, note, left_velocity);
        }
    }

    #[inline]
    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        self.prefix.take();
        out.release(voice);
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        let Settings { mode, left, right, left_to, right_from } = self.settings;
        let keys_play_both = mode == Mode::Fade || left_to >= Some(right_from);
        let sides = match message {
            _ if self.prefix.keeps(message) => return Ok(()),
            Message::ControlChange { controller, .. }
                if controller::is_channel_mode(controller)
                    || (controller::is_pedal(controller) && keys_play_both) =>
            {
                [right, left]
            }
            Message::PolyPressure { note, .. } => {
                let mut channels = <[_; 2]>::from(self.sides(note)).into_iter().flatten();
                return channels.try_for_each(|channel| out.send(message.with_channel(channel)));
            }
            Message::PitchBend { .. } if mode == Mode::Fade || left_to.is_some() => [right, left],
            _ if message.channel().is_none() => return out.send(message),
            _ if mode == Mode::ControlsRight => [right, None],
            _ => [None, left],
        };
        self.controls.send(
            message.with_channel(Channel::FIRST),
            sides.into_iter().flatten().collect(),
            out,
        )
    }

    #[inline]
    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.controls.advance(now, out);
    }

    fn deadline(&self) -> Option<Instant> {
        self.controls.deadline()
    }
}
