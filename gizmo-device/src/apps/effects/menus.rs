//! The effects' menus.

use gizmo_apps::effects::chain::Kind;
use gizmo_shell::prelude::*;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::guests::{Card, Number};
use super::list::{LABELS, STAGE_LABELS};
use super::settings::*;
use crate::sizes::{EXTRAS, HAS_ECHO, HAS_LOOPER, HAS_PLAYERS, HAS_ROUNDER, STAGES};

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoPrimitive, TryFromPrimitive)]
#[repr(u8)]
pub enum Choice {
    Go,
    /// With the stage that is to be given an effect.
    Stage,
    /// With the value for that stage.
    Effect,
    /// With a stage, for the settings of its effect.
    StageSettings,
    /// With the value of an effect that may be in no stage, for its settings.
    SpareSettings,
    More,
    /// With a guest's value, for its screen.
    Show,
    EchoSpeed,
    EchoSpeedEdited,
    StopLoop,
    UndoLayer,
    ClearLoop,
    AskToSaveLoop,
    SaveLoop,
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
    choice!("SAVE" => Choice::AskToSaveLoop).only_if(EXTRAS),
];

const ROUNDER: Menu =
    menu![Item::dial(ROUNDER_QUARTERTONE), Item::dial(ROUNDER_SPLIT), Item::dial(ROUNDER_BEND)];

const SCALE: Menu = menu![
    Item::dial(SCALE_ROOT),
    Item::dial(SCALE_KIND),
    Item::dial(SCALE_FOLLOW).only_if(EXTRAS),
    Item::dial(SCALE_USER).only_if(EXTRAS),
];

const fn stage(index: usize) -> Item {
    choice!(STAGE_LABELS[index] => Choice::Stage).answering(index as u8).only_if(index < STAGES)
}

const fn settings_of_stage(index: u8) -> Item {
    choice!("" => Choice::StageSettings).answering(index).only_if(EXTRAS)
}

const fn spare(kind: Kind) -> Item {
    let (label, is_offered) = LABELS[kind as usize];
    choice!(label => Choice::SpareSettings).answering(kind as u8 + 1).only_if(is_offered)
}

/// It is the same before GO and while playing. On a Mega the effects that are in the chain come first.
pub(super) const MAIN: Menu = menu![
    choice!("GO" => Choice::Go),
    stage(0),
    stage(1),
    stage(2),
    stage(3),
    settings_of_stage(0),
    settings_of_stage(1),
    settings_of_stage(2),
    settings_of_stage(3),
    spare(Kind::Triad),
    spare(Kind::Echo),
    spare(Kind::Looper),
    spare(Kind::Rounder),
    spare(Kind::Scale),
    Item::dial(AFTER).only_if(HAS_PLAYERS),
    Item::dial(PLAY_ALONG).only_if(HAS_PLAYERS && EXTRAS),
    choice!("MORE EFFECTS" => Choice::More).only_if(EXTRAS),
    options::ITEM,
];

/// The label and the menu of one of the chain's own effects, if it has settings.
pub(super) fn of_kind(number: u8) -> Option<(Text, Menu)> {
    const fn label(kind: Kind) -> Text {
        LABELS[kind as usize].0
    }
    Some(match Kind::from_index(number.wrapping_sub(1))? {
        Kind::Triad => (const { label(Kind::Triad) }, TRIAD),
        Kind::Echo if HAS_ECHO => (const { label(Kind::Echo) }, ECHO),
        Kind::Looper if HAS_LOOPER => (const { label(Kind::Looper) }, LOOPER),
        Kind::Rounder if HAS_ROUNDER => (const { label(Kind::Rounder) }, ROUNDER),
        Kind::Scale => (const { label(Kind::Scale) }, SCALE),
        _ => return None,
    })
}

/// An item for each value of a stage.
type Items = [Item; Number::LAST as usize + 1];

/// What a stage can hold: nothing, the chain's own effects, then its guests.
pub const fn effects(mut guests: &[Card]) -> Items {
    const fn effect(label: Text, number: u8) -> Item {
        choice!(label => Choice::Effect).answering(number)
    }
    let (mut items, mut number) = ([Item::NONE; Number::LAST as usize + 1], 0);
    items[0] = effect(text!("----"), 0);
    while number < LABELS.len() {
        let (label, is_offered) = LABELS[number];
        number += 1;
        items[number] = effect(label, number as u8).only_if(is_offered);
    }
    let mut taken = 0_u32;
    while let [card, rest @ ..] = guests {
        assert!(taken >> card.number & 1 == 0, "two effects are the same guest");
        items[card.number as usize] = effect(card.label, card.number);
        (taken, guests) = (taken | 1 << card.number, rest);
    }
    items
}

/// The menus of the guests.
pub const fn settings(mut guests: &[Card]) -> Items {
    let mut items = [Item::NONE; Number::LAST as usize + 1];
    while let [card, rest @ ..] = guests {
        (items[card.number as usize], guests) = (Item::submenu(card.label, card.menu), rest);
    }
    items
}
