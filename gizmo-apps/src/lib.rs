#![doc = include_str!("../README.md")]
#![no_std]

pub mod arp;
pub mod control;
pub mod effects;
pub mod gauge;
pub mod measure;
pub mod recorder;
pub mod sequencer;
pub mod split;
pub mod synth;
pub mod thru;

// Public only for `gizmo-device`, and free to change.
#[doc(hidden)]
pub mod bits;

mod engine;
mod fanout;
mod prefix;
mod random;
mod sink;
mod then;
mod voice;
mod voices;

pub use engine::{Engine, Feeding};
pub use random::Random;
pub use sink::{Sink, Wire};
pub use then::Then;
pub use voice::Voice;
pub use voices::Voices;
