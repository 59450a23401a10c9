//! What can go wrong in setting a simulation up.

use alloc::string::String;
use core::fmt;

/// An application could not be started.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LaunchError {
    /// No application has this name.
    UnknownApp(String),
    /// The memory has only this many slots.
    NoSuchSlot(u8),
    /// What it was to play is empty, damaged or another application's, as this notice says.
    Refused(String),
}

impl fmt::Display for LaunchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownApp(name) => write!(f, "there is no application {name:?}"),
            Self::NoSuchSlot(count) => write!(f, "the slots are 0-{}", count - 1),
            Self::Refused(notice) => {
                write!(f, "what it should play is {} in the memory", notice.to_lowercase())
            }
        }
    }
}

impl core::error::Error for LaunchError {}

/// Something wrong with the memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// It is another program's or a newer version's. The device runs on defaults.
    Foreign,
    /// The options fail their check. The device runs on defaults.
    DamagedOptions,
    /// This arpeggio fails its check.
    DamagedArpeggio(u8),
    /// This slot fails its check.
    DamagedSlot(u8),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Foreign => {
                f.write_str("the memory is not this version of Gizmo's; using defaults")
            }
            Self::DamagedOptions => f.write_str("the options are damaged; using defaults"),
            Self::DamagedArpeggio(index) => write!(f, "arpeggio {index} is damaged"),
            Self::DamagedSlot(index) => write!(f, "slot {index} is damaged"),
        }
    }
}
