//! The `gizmo` program and its readers, in one test binary so that it links once.

mod habits;
mod midi_files;
mod outputs;
mod playing;
mod program;
mod scripts;
mod smf_builder;
