//! Our own effects, as the player is offered them.

use gizmo_apps::effects::chain::Kind;
use gizmo_shell::prelude::*;

use crate::sizes::{HAS_ECHO, HAS_LOOPER, HAS_ROUNDER};

/// Each line has an effect's word on the command line, its label, its letter on the screen and
/// whether this image has it, in the order of [`Kind::ALL`].
macro_rules! list {
    ($($kind:ident($word:literal, $label:literal, $letter:literal, $is_offered:expr);)*) => {
        /// Those in this image.
        pub(super) const OFFERED: u32 = 0 $(| if $is_offered { Kind::set(&[Kind::$kind]) } else { 0 })*;
        pub(super) const LABELS: [(Text, bool); Kind::ALL.len()] = [$((text!($label), $is_offered)),*];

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

list! {
    Double("double", "DOUBLE", "2", true);
    Adt("adt", "ADT", "A", true);
    Triple("triple", "TRIPLE", "3", true);
    Drums("drums", "DRUMS", "D", true);
    Triad("triad", "TRIAD", "T", true);
    Echo("echo", "ECHO", "E", HAS_ECHO);
    Looper("looper", "LOOPER", "L", HAS_LOOPER);
    Rounder("rounder", "ROUNDER", "R", HAS_ROUNDER);
    Scale("scale", "SCALE", "S", true);
}
