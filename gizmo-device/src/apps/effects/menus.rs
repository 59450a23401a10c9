//! The effects' menus.

use gizmo_ui::text;

use super::list::STAGE_LABELS;
use super::settings::*;
use crate::menu::{Item, Items, menu};
use crate::options;

/// Codes below this are stages, to be given an effect.
pub(super) const GO: u8 = 4;
pub(super) const EDIT_ECHO_SPEED: u8 = 5;
pub(super) const ECHO_SPEED_EDITED: u8 = 6;
pub(super) const STOP_LOOP: u8 = 7;
pub(super) const UNDO_LAYER: u8 = 8;
pub(super) const CLEAR_LOOP: u8 = 9;
/// Codes from this up are values for the stage that was chosen.
pub(super) const NO_EFFECT: u8 = 16;

const TRIAD: Items = menu![Item::dial(TRIAD_KIND), Item::dial(TRIAD_BASS), Item::dial(TRIAD_PEDAL)];

const ECHO: Items = menu![
    Item::app(ECHO_SPEED.label, EDIT_ECHO_SPEED),
    Item::dial(ECHO_MILLIS),
    Item::dial(ECHO_REPEATS),
    Item::dial(ECHO_DECAY),
    Item::dial(ECHO_TRANSPOSE),
];

const LOOPER: Items = menu![
    Item::dial(LOOPER_LENGTH),
    Item::dial(LOOPER_PEDAL),
    Item::app(text!("STOP"), STOP_LOOP),
    Item::app(text!("UNDO"), UNDO_LAYER),
    Item::app(text!("CLEAR"), CLEAR_LOOP),
];

const ROUNDER: Items =
    menu![Item::dial(ROUNDER_QUARTERTONE), Item::dial(ROUNDER_SPLIT), Item::dial(ROUNDER_BEND)];

const SCALE: Items = menu![Item::dial(SCALE_ROOT), Item::dial(SCALE_KIND)];

/// The same before GO and while playing.
pub(super) const MAIN: Items = menu![
    Item::app(text!("GO"), GO),
    Item::app(STAGE_LABELS[0], 0),
    Item::app(STAGE_LABELS[1], 1),
    #[cfg(feature = "large-buffers")]
    Item::app(STAGE_LABELS[2], 2),
    #[cfg(feature = "large-buffers")]
    Item::app(STAGE_LABELS[3], 3),
    Item::submenu(text!("TRIAD"), TRIAD),
    #[cfg(feature = "effects-echo")]
    Item::submenu(text!("ECHO"), ECHO),
    #[cfg(feature = "effects-looper")]
    Item::submenu(text!("LOOPER"), LOOPER),
    #[cfg(feature = "effects-rounder")]
    Item::submenu(text!("ROUNDER"), ROUNDER),
    Item::submenu(text!("SCALE"), SCALE),
    #[cfg(any(feature = "arp", feature = "sequencer", feature = "recorder"))]
    Item::dial(AFTER),
    options::ITEM,
];
