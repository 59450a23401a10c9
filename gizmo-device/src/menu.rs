//! Menus are tables in flash, run by the device.

use gizmo_ui::{Rom, Table, Text};

use crate::apps::AppId;
use crate::settings::{Setting, Spec};

/// A menu, made by [`menu!`].
pub(crate) type Items = Rom<Table<Item>>;

/// Puts menu items in flash.
macro_rules! menu {
    ($($items:tt)*) => {
        gizmo_ui::rom!(
            gizmo_ui::Table<$crate::menu::Item> = gizmo_ui::table!($crate::menu::Item = [$($items)*])
        )
    };
}
pub(crate) use menu;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Item {
    /// An item that toggles has a label for each state, saying what selecting it will do.
    pub label: Text,
    pub action: Action,
}

/// What Select does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Nothing,
    Submenu(Items),
    Dial(Rom<Spec>),
    /// Steps a setting to its next value and saves it.
    Cycle(Rom<Spec>),
    /// Turns the click off, or asks for its note.
    Click,
    Launch(AppId),
    /// Goes to [`App::chosen`](crate::apps::App::chosen).
    App(u8),
}

impl Item {
    pub const fn caption(label: Text) -> Self {
        Self { label, action: Action::Nothing }
    }

    pub const fn submenu(label: Text, items: Items) -> Self {
        Self { label, action: Action::Submenu(items) }
    }

    pub const fn dial(setting: Setting) -> Self {
        Self { label: setting.label, action: Action::Dial(setting.spec) }
    }

    pub const fn cycle(setting: Setting) -> Self {
        Self { label: setting.label, action: Action::Cycle(setting.spec) }
    }

    pub const fn app(label: Text, code: u8) -> Self {
        Self { label, action: Action::App(code) }
    }
}
