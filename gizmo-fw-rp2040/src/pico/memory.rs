//! The device's board. Its EEPROM is an image in RAM, which is kept in flash in the background.

use core::ops::Range;
use core::sync::atomic::Ordering::SeqCst;
use core::sync::atomic::{AtomicBool, AtomicU8, AtomicU32};

use gizmo_clock::Instant;
use gizmo_shell::{Board, EepromSize, FastPath};
use gizmo_storage::{Eeprom, FlashStore};

use super::flash::{self, Flash};
use super::{midi, timer};

const SIZE: EepromSize = EepromSize::Mega;
const BYTES: usize = SIZE.bytes() as usize;
/// No firmware reaches this far, so a new one leaves it alone.
const PLACE: Range<u32> = flash::BYTES - (128 << 10)..flash::BYTES;
const MAGIC: [u8; 4] = *b"Gzmo";
/// After this many microseconds without a write, a save is taken to be over.
const SETTLING_TIME: u32 = 20_000;

static IMAGE: [AtomicU8; BYTES] = [const { AtomicU8::new(0) }; BYTES];
/// Counts the writes to it.
static VERSION: AtomicU32 = AtomicU32::new(0);
static WRITTEN_AT: AtomicU32 = AtomicU32::new(0);
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

/// The chip, as a board.
pub struct Pico;

impl Board for Pico {
    fn eeprom_size(&self) -> EepromSize {
        SIZE
    }

    fn fast_path<R>(&mut self, work: impl FnOnce(&mut FastPath) -> R) -> R {
        midi::with_junction(|junction| work(junction.fast_path()))
    }

    fn wake_fast_path(&mut self) {
        midi::wake();
    }
}

impl Eeprom for Pico {
    fn is_ready(&mut self) -> bool {
        true
    }

    fn read(&mut self, address: u16) -> u8 {
        IMAGE[usize::from(address) % BYTES].load(SeqCst)
    }

    fn start_write(&mut self, address: u16, byte: u8) {
        IMAGE[usize::from(address) % BYTES].store(byte, SeqCst);
        VERSION.store(VERSION.load(SeqCst).wrapping_add(1), SeqCst);
        WRITTEN_AT.store(timer::now().micros(), SeqCst);
    }
}

/// Whether the flash has failed to keep a save. Only the device's interrupt may ask.
pub fn take_failure() -> bool {
    let has_failed = HAS_FAILED.load(SeqCst);
    HAS_FAILED.store(false, SeqCst);
    has_failed
}

pub struct Keeper {
    store: FlashStore<Flash>,
    kept: u32,
}

impl Keeper {
    pub fn load() -> Option<Self> {
        let (mut store, mut image) = (FlashStore::open(Flash, PLACE, MAGIC).ok()?, [0; BYTES]);
        // The device asks before it erases what this leaves.
        _ = store.load_image(&mut image);
        IMAGE.iter().zip(image).for_each(|(cell, byte)| cell.store(byte, SeqCst));
        Some(Self { store, kept: 0 })
    }

    pub fn keep_changes(&mut self) {
        let (version, written) =
            (VERSION.load(SeqCst), Instant::from_micros(WRITTEN_AT.load(SeqCst)));
        if version == self.kept || timer::now().since(written) < SETTLING_TIME {
            return;
        }
        let image: [u8; BYTES] = core::array::from_fn(|address| IMAGE[address].load(SeqCst));
        // The device may have interrupted the copying.
        if VERSION.load(SeqCst) == version {
            self.kept = version;
            if self.store.save_image(&image).is_err() {
                HAS_FAILED.store(true, SeqCst);
            }
        }
    }
}
