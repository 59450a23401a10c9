//! What Gizmo's tests share: a [`Synth`] that knows what is sounding, a random player, and a flash
//! chip that can lose power.

#[cfg(feature = "flash")]
pub mod flash;
#[cfg(feature = "monkey")]
pub mod monkey;
mod synth;

pub use synth::Synth;
