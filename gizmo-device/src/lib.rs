//! Gizmo's applications and effects, put into [`gizmo_shell`]'s box.
//!
//! - On a board, implement [`Board`] and [`Panel`], and run a [`MainLoop`].
//! - To add to them, make an edition of your own from the [`apps`].
//! - On a laptop, use the simulator in `sim`:
//!
//! ```
//! # #[cfg(all(feature = "sim", feature = "arp"))] {
//! use gizmo_device::sim::{Cable, Simulator};
//!
//! let mut gizmo = Simulator::new(Cable::Instant);
//! gizmo.set("arp.pattern", "down").unwrap();
//! gizmo.launch("arp", None).unwrap();
//! gizmo.midi_in(&[0x90, 60, 100, 64, 100]);
//! gizmo.run_until(1_000);
//! assert!(gizmo.drain_output().eq([(0, 0x90), (0, 64), (0, 100)]));
//! # }
//! ```
//!
//! `Cargo.toml` lists the features. The default is everything that a Mega has, and the simulator.

#![no_std]

pub mod apps;
mod areas;
pub mod backup;
mod edition;
#[cfg(feature = "sim")]
mod laptop;
mod sizes;

pub use edition::Gizmo;
pub use gizmo_shell::{Board, Dac, EepromSize, FastPath, Leds, MainLoop, Panel, Readings, Side};
#[cfg(feature = "sim")]
pub use laptop::{catalog, image, sim};

/// The instrument: routing, options, menus, saving and the running application.
///
/// ```
/// struct Port<B>(gizmo_device::Device<B>);
/// ```
pub type Device<B> = gizmo_shell::Device<B, Gizmo>;
