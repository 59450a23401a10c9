//! Gizmo on a laptop: the `gizmo` program, and its parts for fuzz targets and benchmarks.
//!
//! A run reads an [`input::Input`], [`play`]s it through the simulated device, and hands what comes
//! out to an [`output::Sink`].

mod assembler;
mod commands;
pub mod input;
pub mod limits;
mod live;
pub mod memory;
pub mod output;
mod play;
pub mod ports;
mod problem;
mod simulator;
mod song;
mod staged;
mod suggest;
mod tempo_map;
mod words;

pub use commands::main;
pub use play::{Pace, PlayError, play};
pub use problem::{Place, Problem};
pub use tempo_map::TempoMap;
