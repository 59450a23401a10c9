//! The monitor's account of MIDI, in plain words.

mod meta;
mod narrator;

pub(crate) use self::meta::meta_event;
pub(crate) use self::narrator::{Kind, Narrator, Remark};
