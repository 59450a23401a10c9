//! Runs the real firmware images on an emulated board, for tests and measurements.
//!
//! simavr executes the instructions. The peripherals, the interrupt logic and the shield are
//! modelled here from their data sheets, because simavr's timing of them is wrong by more than the
//! figures that we measure. simavr is GPL, so nothing that is shipped links this crate, and the
//! crate is empty without its `simavr` feature.
//!
//! ```
//! # #[cfg(feature = "simavr")] {
//! use gizmo_emu::{Board, Emulator, Image, Player, ms};
//!
//! let mut gizmo = Emulator::new(&Image::release(Board::Uno));
//! gizmo.boot();
//! gizmo.midi(&[0x91, 60, 100]);
//! gizmo.wait(ms(5));
//! assert_eq!(gizmo.log().output.bytes(ms(0)), [0x91, 60, 100]);
//! println!("{}", gizmo.screen());
//! # }
//! ```
//!
//! A [`Pico`] runs on rp2040js instead, in a Node.js process whose source is in `rp2040`.
//!
//! There is no opto-coupler delay or switch bounce, and the board's clock is exact. There is a
//! bootloader only after [`Emulator::after_reset`].
#![cfg(feature = "simavr")]

mod board;
mod chip;
mod cpu;
mod emulator;
mod flash;
mod image;
mod log;
pub mod measure;
mod pico;
mod player;
mod rig;
mod shield;
mod time;

pub use board::Board;
pub use emulator::{Emulator, Lockstep};
pub use flash::Flash;
pub use gizmo_ui::Button;
pub use image::Image;
pub use log::{EepromWrite, Log, Passage, Signal, Timed, Wire};
pub use pico::Pico;
pub use player::{Player, Pot};
pub use rig::{Machine, Rig};
pub use shield::{Part, Screen};
pub use time::{BYTE_TIME, ms, us};
