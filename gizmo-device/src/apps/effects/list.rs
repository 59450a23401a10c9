//! The effects that the player is offered.

use gizmo_apps::effects::chain::Kind;
use gizmo_ui::{Text, text};

use super::menus::NO_EFFECT;
use crate::menu::{Item, Items, menu};

/// Each line has an effect's word on the command line, its label and its letter on the screen, in
/// the order of [`Kind::ALL`].
macro_rules! effects {
    ($($(#[$cfg:meta])? $kind:ident($word:literal, $label:literal, $letter:literal);)*) => {
        /// Those in this image.
        pub(super) const OFFERED: u32 = Kind::set(&[$($(#[$cfg])? Kind::$kind),*]);

        pub(super) const MENU: Items = menu![
            Item::app(text!("----"), NO_EFFECT),
            $($(#[$cfg])? Item::app(text!($label), NO_EFFECT + 1 + Kind::$kind as u8),)*
        ];

        // The rest have an item for each value of a stage.
        pub(super) const WORDS: &str = concat!("off", $("|", $word),*);
        pub(super) const LETTERS: Text = text!(concat!("-", $("|", $letter),*));
        pub(super) const STAGE_LABELS: [Text; 4] = [
            text!(concat!("1 ----", $("|1 ", $label),*)),
            text!(concat!("2 ----", $("|2 ", $label),*)),
            text!(concat!("3 ----", $("|3 ", $label),*)),
            text!(concat!("4 ----", $("|4 ", $label),*)),
        ];
    };
}

effects! {
    Double("double", "DOUBLE", "2");
    Adt("adt", "ADT", "A");
    Triple("triple", "TRIPLE", "3");
    Drums("drums", "DRUMS", "D");
    Triad("triad", "TRIAD", "T");
    #[cfg(feature = "effects-echo")]
    Echo("echo", "ECHO", "E");
    #[cfg(feature = "effects-looper")]
    Looper("looper", "LOOPER", "L");
    #[cfg(feature = "effects-rounder")]
    Rounder("rounder", "ROUNDER", "R");
    Scale("scale", "SCALE", "S");
}
