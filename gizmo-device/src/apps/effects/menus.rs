//! The effects' menus.

use gizmo_shell::prelude::*;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::list::{LABELS, STAGE_LABELS};
use super::settings::*;
use crate::sizes::{HAS_ECHO, HAS_LOOPER, HAS_PLAYERS, HAS_ROUNDER, STAGES};

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    Go,
    /// With the stage that is to be given an effect.
    Stage,
    /// With the value for that stage.
    Effect,
    /// With a guest's value, for its screen.
    Show,
    EchoSpeed,
    EchoSpeedEdited,
    StopLoop,
    UndoLayer,
    ClearLoop,
}

const TRIAD: Menu = menu![Item::dial(TRIAD_KIND), Item::dial(TRIAD_BASS), Item::dial(TRIAD_PEDAL)];

const ECHO: Menu = menu![
    choice!(ECHO_SPEED.label() => Choice::EchoSpeed),
    Item::dial(ECHO_MILLIS),
    Item::dial(ECHO_REPEATS),
    Item::dial(ECHO_DECAY),
    Item::dial(ECHO_TRANSPOSE),
];

const LOOPER: Menu = menu![
    Item::dial(LOOPER_IN_MEASURES),
    Item::dial(LOOPER_PEDAL),
    choice!("STOP" => Choice::StopLoop),
    choice!("UNDO" => Choice::UndoLayer),
    choice!("CLEAR" => Choice::ClearLoop),
];

const ROUNDER: Menu =
    menu![Item::dial(ROUNDER_QUARTERTONE), Item::dial(ROUNDER_SPLIT), Item::dial(ROUNDER_BEND)];

const SCALE: Menu = menu![Item::dial(SCALE_ROOT), Item::dial(SCALE_KIND)];

/// An item for each of the four guests, or [`Item::NONE`].
pub type GuestItems = [Item; 4];

/// The main menu, which is the same before GO and while playing.
pub const fn main([first, second, third, fourth]: GuestItems) -> [Item; 16] {
    const fn stage(index: usize) -> Item {
        choice!(STAGE_LABELS[index] => Choice::Stage).answering(index as u8).only_if(index < STAGES)
    }
    [
        choice!("GO" => Choice::Go),
        stage(0),
        stage(1),
        stage(2),
        stage(3),
        Item::submenu(text!("TRIAD"), TRIAD),
        Item::submenu(text!("ECHO"), ECHO).only_if(HAS_ECHO),
        Item::submenu(text!("LOOPER"), LOOPER).only_if(HAS_LOOPER),
        Item::submenu(text!("ROUNDER"), ROUNDER).only_if(HAS_ROUNDER),
        Item::submenu(text!("SCALE"), SCALE),
        first,
        second,
        third,
        fourth,
        Item::dial(AFTER).only_if(HAS_PLAYERS),
        options::ITEM,
    ]
}

/// What a stage can hold: nothing, our effects, then the guests.
pub const fn effects(guests: GuestItems) -> [Item; 1 + LABELS.len() + 4] {
    let (mut items, mut index) = ([effect(text!("----"), 0); 1 + LABELS.len() + 4], 1);
    while index < items.len() {
        items[index] = match index.checked_sub(1 + LABELS.len()) {
            None => effect(LABELS[index - 1].0, index as u8).only_if(LABELS[index - 1].1),
            Some(guest) => guests[guest],
        };
        index += 1;
    }
    items
}

/// The item that gives a stage this value.
pub const fn effect(label: Text, value: u8) -> Item {
    choice!(label => Choice::Effect).answering(value)
}
