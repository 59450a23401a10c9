//! What can go wrong in setting a simulation up.

use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;

use crate::catalog;
use crate::edition::Edition;

/// An application could not be started.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LaunchError<E> {
    /// No application has this name.
    UnknownApp(String),
    /// The memory has only this many slots.
    NoSuchSlot(u8),
    /// What it was to play is empty, damaged or another application's, as this notice says.
    Refused(String),
    /// Only says whose applications the message lists.
    #[doc(hidden)]
    Never(Infallible, PhantomData<E>),
}

impl<E: Edition> fmt::Display for LaunchError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownApp(name) => {
                let apps = catalog::apps::<E>().collect::<Vec<_>>().join(", ");
                write!(f, "there is no application {name:?}; the choices are {apps}")
            }
            Self::Never(never, _) => match *never {},
            Self::NoSuchSlot(count) => write!(f, "the slots are 0-{}", count - 1),
            Self::Refused(notice) => {
                write!(f, "what it should play is {} in the memory", notice.to_lowercase())
            }
        }
    }
}

impl<E: Edition> core::error::Error for LaunchError<E> {}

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
