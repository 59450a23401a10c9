//! The device in real time.
//!
//! A [`Session`] is told the time and does no I/O. A [`Stage`] keeps one to the wall clock, between
//! real ports.

mod punctual;
mod session;
mod stage;
mod stream;

pub(crate) use self::session::{Origin, Session, Traffic};
pub(crate) use self::stage::{Stage, Wake};
pub(crate) use self::stream::Stream;
