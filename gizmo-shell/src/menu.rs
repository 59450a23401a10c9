//! Menus are tables in flash, run by the device.

use gizmo_ui::{Rom, Table, Text};
use num_enum::TryFromPrimitive;

use crate::settings::{Setting, Spec};

/// A list of [`Item`]s in flash, made by [`menu!`](crate::menu!).
pub type Menu = Rom<Table<Item>>;

/// Makes a [`Menu`] of these [`Item`]s, or `from` a constant array of them.
#[macro_export]
macro_rules! menu {
    (from $items:expr) => {{
        const LISTED: &[$crate::Item] = &$items;
        const SHOWN: [$crate::Item; $crate::Item::count(LISTED)] = $crate::Item::shown(LISTED);
        $crate::__macros::rom!(
            $crate::__macros::Table<$crate::Item> = $crate::__macros::table!($crate::Item = SHOWN)
        )
    }};
    ($($items:tt)*) => {
        $crate::menu!(from [$($items)*])
    };
}

/// Makes an [`Item`] that goes to [`App::chosen`](crate::App::chosen), from its label and one of
/// the application's own choices: `choice!("SAVE" => Choice::Save)`.
#[macro_export]
macro_rules! choice {
    ($label:literal => $choice:expr) => {
        $crate::choice!($crate::__macros::text!($label) => $choice)
    };
    ($label:expr => $choice:expr) => {
        $crate::Item::choice($label, $choice as u8)
    };
}

/// One line of a [`Menu`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    /// An item that toggles has a label for each state, saying what selecting it will do.
    pub(crate) label: Text,
    pub(crate) action: Action,
}

/// What Select does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Nothing,
    LeftOut,
    Submenu(Menu),
    Dial(Rom<Spec>),
    Cycle(Rom<Spec>),
    /// Turns the click off, or asks for its note.
    Click,
    /// Opens the application at this place in the root menu.
    Launch(u8),
    Choice {
        code: u8,
        answer: u8,
    },
}

/// The shell's own choices. Their codes are beyond any application's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, TryFromPrimitive)]
#[repr(u8)]
pub(crate) enum Own {
    AskToRecall = 240,
    AskToSave,
    AskToFree,
    Recall,
    Save,
    Free,
}

impl Own {
    pub const fn item(self, label: Text) -> Item {
        Item::choice(label, self as u8)
    }
}

impl Item {
    /// No item: a menu leaves it out.
    pub const NONE: Self = Self { label: gizmo_ui::text!(""), action: Action::LeftOut };

    /// Opens another menu.
    pub const fn submenu(label: Text, menu: Menu) -> Self {
        Self { label, action: Action::Submenu(menu) }
    }

    /// Lets the player dial a setting.
    pub const fn dial<T>(setting: Setting<T>) -> Self {
        Self { label: setting.label(), action: Action::Dial(setting.spec()) }
    }

    /// Steps a setting to its next value and saves it. Its label has an item for each value.
    pub const fn cycle<T>(setting: Setting<T>) -> Self {
        Self { label: setting.label(), action: Action::Cycle(setting.spec()) }
    }

    /// This [`choice!`](crate::choice!), with an [`Answer`](crate::Answer) that tells it from others
    /// of its kind.
    pub const fn answering(mut self, number: u8) -> Self {
        if let Action::Choice { answer, .. } = &mut self.action {
            *answer = number;
        }
        self
    }

    /// This item in a build that has room for it, and otherwise [`NONE`](Self::NONE).
    pub const fn only_if(self, has_room: bool) -> Self {
        if has_room { self } else { Self::NONE }
    }

    pub(crate) const fn caption(label: Text) -> Self {
        Self { label, action: Action::Nothing }
    }
}

// For the macros.
#[doc(hidden)]
impl Item {
    pub const fn choice(label: Text, code: u8) -> Self {
        Self { label, action: Action::Choice { code, answer: 0 } }
    }

    pub const fn app(label: Text, place: u8) -> Self {
        Self { label, action: Action::Launch(place) }
    }

    pub const fn count(mut listed: &[Self]) -> usize {
        let mut count = 0;
        while let [item, rest @ ..] = listed {
            (count, listed) = (count + !matches!(item.action, Action::LeftOut) as usize, rest);
        }
        count
    }

    pub const fn shown<const N: usize>(mut listed: &[Self]) -> [Self; N] {
        let (mut shown, mut count) = ([Self::NONE; N], 0);
        while let [item, rest @ ..] = listed {
            if !matches!(item.action, Action::LeftOut) {
                (shown[count], count) = (*item, count + 1);
            }
            listed = rest;
        }
        shown
    }
}
