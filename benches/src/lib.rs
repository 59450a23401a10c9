//! What the benchmarks share: their inputs, and the table that they report in.
//!
//! `cargo xtask bench` runs them all, and `docs/performance.md` has the results.

#[cfg(feature = "simavr")]
pub mod avr;
pub mod punctuality;
pub mod streams;
mod table;

pub use table::{Table, Target, grouped};
