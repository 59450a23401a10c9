#![doc = include_str!("../README.md")]
#![no_std]

mod bend_range;
mod channels;
mod control;
mod control_decoder;
pub mod controller;
mod framer;
#[cfg(feature = "embedded-io")]
pub mod io;
mod merger;
mod message;
#[cfg(feature = "midly")]
mod midly;
#[cfg(feature = "names")]
pub mod names;
mod parser;
mod queue;
mod relative;
mod serial;
pub mod status;
mod text;
pub mod usb;
mod value;
mod writer;

pub use bend_range::BendRange;
pub use channels::Channels;
pub use control::{Change, Control, Parameter, Value};
pub use control_decoder::{ControlDecoder, ParameterDecoder, ValueDecoder};
pub use merger::{HeldNotes, Merger, MultiMerger};
pub use message::{Bytes, Message, MessageError};
pub use parser::{Event, Parser};
pub use queue::{ByteQueue, Full};
pub use relative::Relative;
pub use serial::{SerialReader, SerialWriter};
pub use text::ParseError;
pub use value::{Channel, Note, OutOfRange, U7, U14};
pub use writer::Writer;
