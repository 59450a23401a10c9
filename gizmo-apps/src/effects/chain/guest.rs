//! Effects from outside this crate.

use gizmo_clock::Tick;

use crate::Engine;

/// Any one of a set of effects that an [`OpenChain`](super::OpenChain) holds beside its own. Each
/// has a number.
pub trait Guest: Engine + Sized {
    /// Whether the set has any. If not, the chain leaves out what only they need.
    const ANY: bool = true;

    /// Whether one has this number.
    fn exists(number: u8) -> bool;

    /// Gives `put` a new one, if it exists; returning it would take a small chip's stack. Its voices
    /// may belong to `owner` and the next seven; see [`Voice::own`](crate::Voice::own). `seed` is for
    /// its random numbers.
    fn make(number: u8, owner: u8, seed: u16, put: impl FnOnce(Self));

    /// This one's number.
    fn number(&self) -> u8;

    /// Whether this one does anything with `tick`. One that no stage wants is spared its journey.
    #[expect(unused_variables, reason = "the default shows the name")]
    fn wants(&self, tick: Tick) -> bool {
        true
    }
}

#[derive(Clone, Debug)]
pub(super) enum NoGuest {}

impl Engine for NoGuest {}

impl Guest for NoGuest {
    const ANY: bool = false;

    fn exists(_: u8) -> bool {
        false
    }

    fn make(_: u8, _: u8, _: u16, _: impl FnOnce(Self)) {}

    fn number(&self) -> u8 {
        match *self {}
    }
}
