//! A MIDI file as a song: its parts, and playing some of them while the rest stays as it is.
//!
//! [`Song`] finds the parts, a [`Plan`] gives them devices, and [`perform`] plays it.

mod choice;
mod filing;
mod parts;
mod perform;
mod plan;
mod player;

pub use self::choice::{choose, described, listed};
pub use self::parts::{Part, Song};
pub use self::perform::perform;
pub use self::plan::{Listening, Plan, Seat};
