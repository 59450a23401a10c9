//! The Gizmo instrument, independent of any board: routing, options, menus, saving and the
//! applications.
//!
//! It has two halves. The [`FastPath`] passes bytes on and sends the clock, from interrupts. The
//! [`Device`] does everything else, from the main loop. Neither waits or reads a clock: they are
//! told the time, so the same code runs on a board, on a laptop and in tests.
//!
//! - On a board, implement [`Board`] and [`Panel`], and run a [`MainLoop`].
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
// A smaller image uses only its own share of the services that applications have in common.
#![cfg_attr(not(feature = "mega"), allow(dead_code))]

#[cfg(feature = "sim")]
extern crate alloc;

mod apps;
#[cfg(feature = "backup")]
pub mod backup;
mod board;
#[cfg(feature = "sim")]
pub mod catalog;
mod context;
#[cfg(feature = "cv")]
mod cv;
mod device;
mod fast_path;
#[cfg(feature = "sim")]
pub mod image;
mod input_watch;
mod keep_alive;
mod main_loop;
mod memory;
mod menu;
mod options;
mod output;
mod pages;
mod remote;
mod route;
mod settings;
#[cfg(feature = "sim")]
pub mod sim;

pub use board::{Board, Dac, Leds, Panel, Readings, Side};
pub use device::Device;
pub use fast_path::FastPath;
pub use main_loop::MainLoop;
pub use memory::EepromSize;

/// Whether this build has what the manual marks "Mega only".
const EXTRAS: bool = cfg!(feature = "extras");
/// Whether to build the small things that only an Uno with all five applications has no flash for.
const NICETIES: bool = EXTRAS || cfg!(feature = "effects");

/// The first size with the feature `large-buffers`, and the second without.
const fn buffer_size(large: usize, small: usize) -> usize {
    if cfg!(feature = "large-buffers") { large } else { small }
}
