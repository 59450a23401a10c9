//! Words that several applications use.

use gizmo_ui::{Text, text};

pub(super) const DAMAGED: Text = text!("DAMAGED");

/// The ending of a noun that is counted.
pub(super) const fn plural(count: u8) -> &'static str {
    if count == 1 { "" } else { "s" }
}
