//! A whole memory as TOML, for people to read, edit and keep. `docs/text-form.md` describes it.
//!
//! Whatever the words can't say of a record is given as the bits in which it differs from what they
//! make. So every record comes back exactly.

mod read;
mod table;
mod write;

pub use self::read::{from_text, is_text};
pub use self::write::to_text;
use super::document::{Document, Part};

const VERSION: &str = "1";
const OTHER_BITS: &str = "other-bits";
const SCENES: &str = "scenes";
/// The kind of a slot that is a guest's, or a later version's.
const OTHER: &str = "other";

/// The key of a part's steps.
fn steps_key(document: &dyn Document, part: Part) -> &'static str {
    if part == Part::Whole && document.kind() == "drums" { "chain" } else { "steps" }
}

/// The tables under a record's own that lead to a part, and its key there if it is one line.
fn path_of(part: Part) -> (Vec<String>, Option<String>) {
    let number = |index: u8| (index + 1).to_string();
    match part {
        Part::Whole => (vec![], None),
        Part::Track(track) => (vec!["tracks".into()], Some(number(track))),
        Part::Measure(measure) => (vec!["measures".into()], Some(number(measure))),
        Part::Group(group) => (vec!["group".into(), number(group)], None),
        Part::Row(group, track) => (vec!["group".into(), number(group)], Some(number(track))),
    }
}
