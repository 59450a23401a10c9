//! The `gizmo` program and its readers, in one test binary so that it links once.

mod docs;
mod exporting;
mod habits;
mod importing;
mod importing_later;
#[cfg(all(unix, feature = "jack"))]
mod jack;
#[cfg(unix)]
mod live;
mod memory;
mod midi_files;
mod monitor;
mod original_builder;
mod outputs;
mod parts;
mod playing;
mod program;
mod putting;
#[cfg(unix)]
mod running;
mod scenes;
mod scripts;
mod smf_builder;
mod smf_reader;
mod song_notes;
mod song_parts;
mod song_tracks;
mod sound;
mod text_form;
#[cfg(unix)]
mod transfer;
