//! Gizmo on a laptop: the `gizmo` program. [`gizmo_files`] reads and writes its files.

mod commands;
mod live;
pub mod ports;
mod simulator;
mod staged;
mod words;

pub use commands::{main, main_with};
pub use gizmo_files::play::{Pace, PlayError, play};
pub use gizmo_files::problem::{Place, Problem};
pub use gizmo_files::tempo_map::TempoMap;
pub use gizmo_files::{input, limits, memory, output};
