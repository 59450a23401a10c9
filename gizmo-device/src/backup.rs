//! Backup and restore over SysEx. `docs/sysex.md` is the protocol.

#[cfg(feature = "sim")]
pub use gizmo_shell::backup::{Changes, Error, Link, Progress, RestoreOptions, STARTING_TIME};

/// Backs a board up, and restores it.
#[cfg(feature = "sim")]
pub type Host<'a, L> = gizmo_shell::backup::Host<'a, L, crate::edition::Gizmo>;
