//! The settings that all sequences share.

use gizmo_shell::prelude::*;
use gizmo_shell::settings::Value;

use crate::apps::shared::STOPS;
use crate::areas;
use crate::sizes::EXTRAS;

const KEYBOARDS: Spec = match EXTRAS {
    true => Spec::channels(3, text!("----|TRAN|REC|TRNP")),
    false => Spec::range(0, 17),
};

settings! { KEYS:
    [areas::SEQUENCER]
    /// In performance mode, the channel that keys play on (out is the default one), or what else they do
    PLAY_ALONG("sequencer.play-along", "PLAY ALONG", "out|transpose|record|transpose-and-play"): PlayAlong = KEYBOARDS;
    /// Whether keys sound as they are entered
    ECHO("sequencer.echo", "ECHO|NO ECHO"): bool = Spec::switch().default(1);
    /// Whether starting and stopping the sequencer starts and stops a generated clock
    CLOCK_CONTROL("sequencer.clock-control", "CLOCK CONTROL|NO CLOCK CONTROL"): bool =
        Spec::switch();
    [areas::SEQUENCER_SWITCHES]
    /// Whether a performance's mutes, solos and stop wait for the next pass
    SCHEDULES("sequencer.schedule", "SCHEDULE"): bool = Spec::switch();
    /// Whether that stop is at the end of the pass, or after the first step of the next
    STOPS_LATE("sequencer.stop", "STOP"): bool = STOPS;
    /// What the right pot works in a performance
    POT_IS_FADER("sequencer.right-pot", "RIGHT POT"): bool = Spec::names(2, text!("TEMPO|FADER"));
    /// Whether a key that is held at the play position writes ties
    HELD_TIES("sequencer.held-ties", "HELD TIES"): bool = Spec::switch();
    /// Whether keys at the play position are entered on a muted track, or only heard
    MUTED_KEYS_PLAY("sequencer.muted-keys", "MUTED KEYS"): bool = Spec::names(2, text!("ENTER|PLAY"));
    [areas::SEQUENCER_KEYS]
    /// The key that enters a rest
    REST_KEY("sequencer.rest-note", "REST NOTE|NO REST NOTE"): Option<Note> = Spec::optional(0, 127);
    /// The key that enters a tie
    TIE_KEY("sequencer.tie-note", "TIE NOTE|NO TIE NOTE"): Option<Note> = Spec::optional(0, 127);
}

/// What the keys do in performance mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlayAlong {
    /// They play on this channel, or on Out.
    On(Option<Channel>),
    Transposing,
    Recording,
    TransposingAndPlaying,
}

impl Default for PlayAlong {
    fn default() -> Self {
        Self::On(None)
    }
}

impl Value for PlayAlong {
    fn from_number(number: i16) -> Self {
        match number {
            17 => Self::Transposing,
            18 => Self::Recording,
            19 => Self::TransposingAndPlaying,
            _ => Self::On(Value::from_number(number)),
        }
    }

    fn number(self) -> i16 {
        match self {
            Self::On(channel) => channel.number(),
            Self::Transposing => 17,
            Self::Recording => 18,
            Self::TransposingAndPlaying => 19,
        }
    }
}
