//! The place for effects, between whichever application is running and the wire.

use core::any::Any;
use core::fmt::Debug;

use gizmo_apps::{Engine, Sink};
use gizmo_clock::Clock;
use midi_wire::{Channel, Note};

use crate::board::Board;
use crate::layout::Record;
use crate::settings::{Key, Part, Settings};

/// The board and the effects that an application finds itself among. It need know neither.
pub trait Home: Parts<Board: Board> {}

impl<P: Parts<Board: Board>> Home for P {}

/// A [`Home`]'s types, without the bound. So `Device<B>` can be named for any `B`.
pub trait Parts {
    /// The board.
    type Board;
    /// The effects.
    type Rack: Rack;
}

impl<B, R: Rack> Parts for (B, R) {
    type Board = B;
    type Rack = R;
}

/// When an application's notes go through the effects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Routing {
    /// They go past.
    Never,
    /// While the rack [follows applications](Rack::follows_apps).
    IfAsked,
    /// They always do.
    Always,
}

/// An edition's effects.
#[expect(unused_variables, reason = "the defaults show the names")]
pub trait Rack: Debug {
    /// The engine. It outlives applications, so a loop does too.
    type Chain: Engine + Debug + Send + Any;

    /// That engine at power-up.
    const EMPTY: Self::Chain;
    /// Without this, all that serves effects is left out of an image.
    const IS_FITTED: bool = true;
    /// The effects' settings.
    const KEYS: &[&[Key]] = &[];

    /// Whether the player has asked for applications to play through it.
    fn follows_apps(settings: &Settings) -> bool {
        false
    }

    /// Whether the player has asked for the keys that are played along with them to do so.
    fn takes_keys(settings: &Settings) -> bool {
        false
    }

    /// The channel whose keys are not heard, but work a setting.
    fn conducting_channel(settings: &Settings) -> Option<Channel> {
        None
    }

    /// That setting, and the value that a key gives it.
    fn conduct(key: Note) -> Option<(Part, i16)> {
        None
    }

    /// Follows the settings, and returns whether the chain has begun afresh. `seed` is for the random
    /// numbers of new effects.
    fn configure(
        chain: &mut Self::Chain,
        settings: &Settings,
        seed: u16,
        out: &mut impl Sink,
    ) -> bool {
        false
    }

    /// Has `read` fill a buffer with each record that the chain plays from. It follows soon after a
    /// change of settings or of the memory.
    fn read_records(
        chain: &mut Self::Chain,
        settings: &Settings,
        read: impl FnMut(Record, &mut [u8]),
    ) {
    }

    /// Sends what must go ahead of the first note on `channel`.
    fn prepare(chain: &mut Self::Chain, channel: Channel, out: &mut impl Sink) {}

    /// Whether note-offs are to go as note-ons of velocity 0.
    fn ends_with_note_on(chain: &Self::Chain) -> bool {
        false
    }

    /// About how many times as many bytes leave as are played.
    fn fan_out(chain: &Self::Chain) -> u16 {
        1
    }

    /// For how many microseconds it would ring after a note that ended now, if it is ringing at all.
    fn ringing_time(chain: &Self::Chain, settings: &Settings, clock: &Clock) -> Option<u64> {
        None
    }
}

/// The [`Rack`] of an edition without effects.
#[derive(Debug)]
pub struct NoRack;

impl Engine for NoRack {}

impl Rack for NoRack {
    type Chain = Self;

    const EMPTY: Self = Self;
    const IS_FITTED: bool = false;
}
