//! The `gizmo` program and its readers, in one test binary so that it links once.

mod habits;
#[cfg(all(unix, feature = "jack"))]
mod jack;
#[cfg(unix)]
mod live;
mod midi_files;
mod monitor;
mod outputs;
mod playing;
mod program;
#[cfg(unix)]
mod running;
mod scripts;
mod smf_builder;
