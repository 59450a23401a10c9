#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod arp;
pub mod control;
pub mod drums;
pub mod effects;
pub mod gauge;
pub mod measure;
pub mod passes;
pub mod recorder;
pub mod sequencer;
pub mod split;
pub mod synth;
pub mod thru;

// Public only for `gizmo-device`, and free to change.
#[doc(hidden)]
pub mod bits;

mod apart;
mod beside;
mod dynamic;
mod engine;
mod fanout;
mod holders;
mod impossible;
mod prefix;
mod random;
mod runner;
mod sink;
#[cfg(feature = "serde")]
mod stored;
mod then;
mod voice;
mod voices;

pub use apart::Apart;
pub use beside::Beside;
pub use dynamic::DynEngine;
pub use engine::{Engine, Feeding};
pub use impossible::Impossible;
pub use random::Random;
pub use runner::{ClockSource, Runner};
pub use sink::{Sink, Wire};
pub use then::Then;
pub use voice::Voice;
pub use voices::Voices;
