//! Effects from outside this crate.

use crate::Engine;

/// Any one of a set of effects that an [`OpenChain`](super::OpenChain) holds beside its own. Each
/// has a number.
pub trait Guest: Engine + Sized {
    /// Whether one has this number.
    fn exists(number: u8) -> bool;

    /// A new one, if it exists. Its voices may belong to `owner` and the next seven; see
    /// [`Voice::own`](crate::Voice::own).
    fn new(number: u8, owner: u8) -> Option<Self>;

    /// This one's number.
    fn number(&self) -> u8;
}

#[derive(Clone, Debug)]
pub(super) enum NoGuest {}

impl Engine for NoGuest {}

impl Guest for NoGuest {
    fn exists(_: u8) -> bool {
        false
    }

    fn new(_: u8, _: u8) -> Option<Self> {
        None
    }

    fn number(&self) -> u8 {
        match *self {}
    }
}
