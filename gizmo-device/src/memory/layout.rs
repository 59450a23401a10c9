//! Which records there are. `docs/storage.md` describes them byte by byte.

use gizmo_apps::arp::Pattern;
use gizmo_storage::{Group, Layout};

use crate::buffer_size;

const MAGIC: [u8; 2] = *b"Gz";
pub(crate) const VERSION: u8 = 1;

const MEGA_OPTIONS: usize = 128;
const UNO_OPTIONS: usize = 42;
const MEGA_SLOT: usize = 388;
const UNO_SLOT: usize = 374;

/// A record on the Uno is the beginning of the same record on the Mega.
pub(crate) const OPTIONS_BYTES: usize = buffer_size(MEGA_OPTIONS, UNO_OPTIONS);
pub(crate) const SLOT_BYTES: usize = buffer_size(MEGA_SLOT, UNO_SLOT);

pub(crate) const ARPEGGIO_COUNT: u8 = 10;

/// The numbers of the records.
pub(crate) const OPTIONS: u8 = 0;
pub(crate) const FIRST_ARPEGGIO: u8 = OPTIONS + 1;
pub(crate) const FIRST_SLOT: u8 = FIRST_ARPEGGIO + ARPEGGIO_COUNT;

const fn groups(options: usize, slots: u8, slot: usize) -> [Group; 3] {
    [
        Group::new(1, options as u16),
        Group::new(ARPEGGIO_COUNT, Pattern::BYTES as u16),
        Group::new(slots, slot as u16),
    ]
}

const MEGA_GROUPS: [Group; 3] = groups(MEGA_OPTIONS, EepromSize::Mega.slots(), MEGA_SLOT);
const UNO_GROUPS: [Group; 3] = groups(UNO_OPTIONS, EepromSize::Uno.slots(), UNO_SLOT);

/// The two sizes of EEPROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EepromSize {
    /// 1,024 bytes.
    Uno,
    /// 4,096 bytes.
    Mega,
}

impl EepromSize {
    /// The size that has this many bytes.
    pub fn from_bytes(bytes: usize) -> Option<Self> {
        [Self::Uno, Self::Mega].into_iter().find(|size| usize::from(size.bytes()) == bytes)
    }

    /// How many bytes there are.
    pub const fn bytes(self) -> u16 {
        match self {
            Self::Uno => 1024,
            Self::Mega => 4096,
        }
    }

    /// How many sequences and recordings fit.
    pub const fn slots(self) -> u8 {
        match self {
            Self::Uno => 2,
            Self::Mega => 9,
        }
    }

    /// The records: the options, then ten arpeggios, then the slots.
    #[inline(always)]
    pub const fn layout(self) -> &'static Layout {
        match self {
            Self::Uno => &const { Layout::new(MAGIC, VERSION, Self::Uno.bytes(), &UNO_GROUPS) },
            Self::Mega => &const { Layout::new(MAGIC, VERSION, Self::Mega.bytes(), &MEGA_GROUPS) },
        }
    }
}
