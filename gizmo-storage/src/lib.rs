#![doc = include_str!("../README.md")]
#![no_std]

mod crc;
mod eeprom;
mod flash;
mod header;
mod job;
mod journal;
mod layout;
mod load;
mod save;
mod store;
mod upgrade;

pub use crc::checksum;
pub use eeprom::Eeprom;
pub use flash::{FlashError, FlashStore};
pub use job::{Busy, Job, Outcome};
pub use layout::{Group, Layout};
pub use store::Store;
