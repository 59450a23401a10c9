//! Backup and restore over SysEx. `docs/sysex.md` is the protocol.
//!
//! The board answers by itself. The computer's side is a `Host`, on any `Link` to the board.

#[cfg(feature = "sim")]
mod host;
mod packet;
mod responder;

#[cfg(feature = "sim")]
pub use self::host::{Changes, Error, Host, Link, Progress, RestoreOptions, STARTING_TIME};
pub(crate) use self::responder::{DeviceState, Responder};
