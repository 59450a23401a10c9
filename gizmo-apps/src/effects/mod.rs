//! Effects: small engines that change or add to the notes that go through them.
//!
//! Use one alone, join a few with [`Engine::then`](crate::Engine::then), or let a player choose
//! them in a [`Chain`]. Those that are no [`Kind`](chain::Kind) join one as [`Guest`](chain::Guest)s.
//!
//! ```
//! use gizmo_apps::effects::{scale::Scale, triad::Triad};
//! use gizmo_apps::{Engine, Sink, Voices};
//! use midi_wire::{Channel, Message, Note, U7};
//!
//! let mut keys = Vec::new();
//! let mut out = Voices::<_, 16>::new(|bytes: &[u8]| Ok(keys.push(bytes[1])));
//! let mut effects = Triad::new().then(Scale::new());
//!
//! let d = Message::NoteOn { channel: Channel::FIRST, note: Note::masked(62), velocity: U7::MAX };
//! effects.feeding(&mut out).receive(d);
//! // D major, held to the key of C, is D minor.
//! assert_eq!(keys, [62, 65, 69, 50]);
//! ```
//!
//! The tracking effects, the triad, the echo and the looper follow Mike Cook's *Arduino Music and
//! Audio Projects*. The octave rounder is Rob Fielding's, and the Euclidean rhythms are
//! Godfried Toussaint's.

#[cfg(feature = "patching")]
pub mod arp;
pub mod chain;
pub mod chance;
pub mod chord;
pub mod echo;
#[cfg(feature = "patching")]
pub mod euclid;
pub mod hold;
pub mod humanize;
#[cfg(feature = "patching")]
pub mod lfo;
pub mod looper;
pub mod map;
pub mod rounder;
pub mod scale;
pub mod tracking;
pub mod triad;
pub mod velocity;
pub mod zone;

mod lift;
mod pool;
mod timeline;

pub use self::chain::Chain;
