//! What this build has room for, beside [the shell's](gizmo_shell::sizes).

use gizmo_apps::effects::chain::MAX_STAGES;
use gizmo_shell::sizes::by_ram;
pub(crate) use gizmo_shell::sizes::{EXTRAS, LAPTOP};

pub(crate) const HAS_ECHO: bool = cfg!(feature = "effects-echo");
pub(crate) const HAS_LOOPER: bool = cfg!(feature = "effects-looper");
pub(crate) const HAS_ROUNDER: bool = cfg!(feature = "effects-rounder");
/// Whether any application can play through the effects.
pub(crate) const HAS_PLAYERS: bool =
    cfg!(any(feature = "arp", feature = "sequencer", feature = "recorder"));

/// Each takes about 150 bytes of RAM, most of it stack.
pub(crate) const STAGES: usize = by_ram(MAX_STAGES, 2);
/// Notes that can be echoing, in a loop, and held in the rounder.
pub(crate) const ECHOES: usize = if HAS_ECHO { by_ram(48, 10) } else { 0 };
pub(crate) const LOOPED: usize = if HAS_LOOPER { by_ram(200, 24) } else { 0 };
pub(crate) const ROUNDED: usize = if HAS_ROUNDER { by_ram(16, 8) } else { 0 };
/// The sequence that plays, and the next one of a chain.
pub(crate) const SEQUENCES: usize = by_ram(2, 1);

const _: () = assert!(!EXTRAS || gizmo_shell::sizes::LARGE, "the extras need full slots");
