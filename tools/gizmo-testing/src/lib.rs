//! What Gizmo's tests share: a [`Synth`] that knows what is sounding, and a random player.

#[cfg(feature = "monkey")]
pub mod monkey;
mod synth;

pub use synth::Synth;
