//! The settings that all drum sequences share.

use gizmo_apps::drums::Curve;
use gizmo_shell::prelude::*;
use gizmo_shell::settings::Value;

use crate::apps::shared::STOPS;
use crate::areas;

settings! { KEYS:
    [areas::DRUMS]
    /// The velocities of the eight levels
    CURVE("drums.curve", "CURVE"): Curve = Spec::names(2, text!("LINEAR|EXPONENTIAL"));
    /// The level of a new sequence's tracks
    DEFAULT_LEVEL("drums.velocity", "DEFAULT VELOCITY"): u8 = Spec::range(1, 8).default(6);
    /// The C from which keys enter hits
    CENTER("drums.center", "CENTER"): u8 =
        Spec::names(11, text!("0|12|24|36|48|60|72|84|96|108|120")).default(5);
    /// Each step's chance in percent of a hit, when an empty row is cleared
    RANDOMIZE("drums.randomize", "RANDOMIZE"): u8 = Spec::optional(1, 100);
    /// In performance mode, the channel that keys play on, or that they enter hits or pick transitions
    KEYBOARD("drums.keyboard", "KEYBOARD", "out|enter|pick"): Keyboard = Spec::channels(2, text!("OUT|----|PICK"));
    /// What Middle schedules in a performance
    MIDDLE_FILLS("drums.middle", "DO FILL|DO MUTE", "mute|fill"): bool = Spec::switch();
    /// What holding Middle and Select schedules there
    BOTH_CHAIN("drums.both", "DO SEQUENCE|DO TRANSITION", "transition|sequence"): bool = Spec::switch();
    /// Whether a scheduled stop is at the end of the pass, or after the first step of the next
    STOPS_LATE("drums.stop", "STOP"): bool = STOPS;
}

/// What the keys do in performance mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyboard {
    /// They play on this channel, or on Out.
    On(Option<Channel>),
    Entering,
    Picking,
}

impl Value for Keyboard {
    fn from_number(number: i16) -> Self {
        match number {
            17 => Self::Entering,
            18 => Self::Picking,
            _ => Self::On(Value::from_number(number)),
        }
    }

    fn number(self) -> i16 {
        match self {
            Self::On(channel) => channel.number(),
            Self::Entering => 17,
            Self::Picking => 18,
        }
    }
}
