//! Which records there are. `docs/storage.md` describes them byte by byte.

use core::fmt;

use gizmo_storage::{Eeprom, Group, Layout, Outcome, Store};

use crate::sizes::{LARGE, by_ram};

const MAGIC: [u8; 2] = *b"Gz";
pub(crate) const FIRST_VERSION: u8 = 1;
/// A Mega's memory goes over to this when its options outgrow the first.
pub(crate) const LATEST_VERSION: u8 = 2;

const MEGA_OPTIONS: usize = 128;
const LATER_OPTIONS: usize = 260;
const UNO_OPTIONS: usize = 42;
const MEGA_SLOT: usize = 388;
const UNO_SLOT: usize = 374;

/// A record on the Uno is the beginning of the same record on the Mega.
pub(crate) const OPTIONS_BYTES: usize = by_ram(161, UNO_OPTIONS);
/// The longest document that a slot holds.
pub const SLOT_BYTES: usize = by_ram(MEGA_SLOT, UNO_SLOT);
/// The longest that an arpeggio's record holds.
pub const ARPEGGIO_BYTES: usize = gizmo_apps::arp::Pattern::BYTES;

pub(crate) const ARPEGGIO_COUNT: u8 = 10;

/// The numbers of the records.
pub(crate) const OPTIONS: u8 = 0;
pub(crate) const FIRST_ARPEGGIO: u8 = OPTIONS + 1;
pub(crate) const FIRST_SLOT: u8 = FIRST_ARPEGGIO + ARPEGGIO_COUNT;

const fn groups(options: usize, slots: u8, slot: usize) -> [Group; 3] {
    [
        Group::new(1, options as u16),
        Group::new(ARPEGGIO_COUNT, ARPEGGIO_BYTES as u16),
        Group::new(slots, slot as u16),
    ]
}

const MEGA_GROUPS: [Group; 3] = groups(MEGA_OPTIONS, EepromSize::Mega.slots(), MEGA_SLOT);
const UNO_GROUPS: [Group; 3] = groups(UNO_OPTIONS, EepromSize::Uno.slots(), UNO_SLOT);
const LATER_GROUPS: [Group; 3] = groups(LATER_OPTIONS, EepromSize::Mega.slots(), MEGA_SLOT);
const LATER: &Layout = &Layout::new(MAGIC, LATEST_VERSION, EepromSize::Mega.bytes(), &LATER_GROUPS);
const _: () = assert!(LATER.upgrades(EepromSize::Mega.layout()));

/// Opens a memory in whichever version it has.
#[inline(always)]
pub(crate) fn open(
    store: &mut Store<'static>,
    size: EepromSize,
    eeprom: &mut (impl Eeprom + ?Sized),
) {
    match LARGE && size == EepromSize::Mega {
        true => store.reopen_either(size.layout(), LATER, eeprom),
        false => store.reopen(size.layout(), eeprom),
    }
}

/// Polls the store, and changes the version if the job needs that.
#[inline(always)]
pub(crate) fn poll(
    store: &mut Store<'static>,
    eeprom: &mut (impl Eeprom + ?Sized),
    buffer: &mut [u8],
) -> Option<Outcome> {
    if LARGE { store.poll_upgrading(LATER, eeprom, buffer) } else { store.poll(eeprom, buffer) }
}

pub(crate) fn version(store: &Store) -> u8 {
    if LARGE && store.layout() == LATER { LATEST_VERSION } else { FIRST_VERSION }
}

/// One of the things that are saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Record {
    /// Every setting.
    Options,
    /// An arpeggio, from 0.
    Arpeggio(u8),
    /// A sequence, a recording or three scenes, from 0.
    Slot(u8),
}

impl Record {
    /// Its number in the store, which for one that no board has is no record's.
    #[inline(always)]
    pub(crate) const fn number(self) -> u8 {
        match self {
            Self::Options => OPTIONS,
            Self::Arpeggio(index @ ..ARPEGGIO_COUNT) => FIRST_ARPEGGIO + index,
            Self::Arpeggio(_) => u8::MAX,
            Self::Slot(index) => FIRST_SLOT.saturating_add(index),
        }
    }

    #[inline(always)]
    pub(crate) const fn from_number(number: u8) -> Self {
        match number {
            OPTIONS => Self::Options,
            FIRST_ARPEGGIO..FIRST_SLOT => Self::Arpeggio(number - FIRST_ARPEGGIO),
            _ => Self::Slot(number - FIRST_SLOT),
        }
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Options => f.write_str("the options"),
            Self::Arpeggio(index) => write!(f, "arpeggio {index}"),
            Self::Slot(index) => write!(f, "slot {index}"),
        }
    }
}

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

    /// The most that a record can come to hold.
    #[inline(always)]
    pub(crate) fn capacity(self, record: u8) -> Option<u16> {
        if LARGE && self == Self::Mega { LATER } else { self.layout() }.capacity(record)
    }

    /// The records as a new memory has them: the options, then ten arpeggios, then the slots.
    #[inline(always)]
    pub const fn layout(self) -> &'static Layout {
        match self {
            Self::Uno => {
                &const { Layout::new(MAGIC, FIRST_VERSION, Self::Uno.bytes(), &UNO_GROUPS) }
            }
            Self::Mega => {
                &const { Layout::new(MAGIC, FIRST_VERSION, Self::Mega.bytes(), &MEGA_GROUPS) }
            }
        }
    }
}
