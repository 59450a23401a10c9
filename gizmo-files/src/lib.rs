//! Gizmo's files: scripts, MIDI files, pictures, sound, memory images and importing. It takes bytes and
//! writers, and opens nothing itself, so it also runs in a browser.
//!
//! A run reads an [`input::Input`], [`play::play`]s it through the simulated device, and hands what
//! comes out to an [`output::Sink`].

pub mod input;
pub mod limits;
pub mod memory;
pub mod output;
pub mod picture;
pub mod play;
pub mod problem;
pub mod song;
pub mod sound;
pub mod suggest;
pub mod tempo_map;
pub mod words;
