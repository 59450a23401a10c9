#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(target_arch = "avr", feature(asm_experimental_arch))]

mod banks;
mod buttons;
mod encoder;
mod font;
mod frame;
mod glyph;
#[cfg(feature = "embedded-graphics")]
mod graphics;
pub mod ht16k33;
mod line;
pub mod mcp4725;
mod numbers;
mod pot;
#[expect(unsafe_code, reason = "this is the one place that reads flash")]
mod rom;
mod switch;
mod text;
mod widgets;

pub use banks::{Address, BankedKey, Banks};
pub use buttons::{Button, Buttons, Gesture};
pub use encoder::{Detents, Encoder};
pub use frame::Frame;
pub use glyph::{Glyph, NoGlyph};
pub use ht16k33::Ht16k33;
pub use line::Line;
pub use mcp4725::Mcp4725;
pub use numbers::Half;
pub use pot::Pot;
pub use rom::{Rom, Table};
pub use switch::Switch;
pub use text::Text;
pub use widgets::{Dial, Menu};

/// How often, in microseconds, [`Buttons`], [`Switch`] and [`Pot`] expect a reading.
pub const SAMPLE_INTERVAL: u32 = 1_280;
/// How often, in microseconds, the display should be redrawn.
pub const FRAME_INTERVAL: u32 = 10_240;
