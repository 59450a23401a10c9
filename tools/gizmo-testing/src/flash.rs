//! A NOR flash that panics when it is misused, and can lose power in any write or erase.

use std::collections::BTreeMap;

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use gizmo_storage::{FlashError, FlashStore};

/// The magic of the stores here.
pub const MAGIC: [u8; 4] = *b"Tst1";

/// Each record's data.
pub type Records = BTreeMap<u8, Vec<u8>>;

/// It reads and writes `WORD` bytes at a time, and erases `SECTOR`.
#[derive(Clone, Debug)]
pub struct Flash<const WORD: usize, const SECTOR: usize> {
    /// What it holds.
    pub bytes: Vec<u8>,
    /// How often each sector has been erased.
    pub erases: Vec<u32>,
    /// How many more words can be written, or sectors erased, before the power goes.
    pub power: u64,
    /// Bits that no write clears, and their address.
    pub stuck: Option<(usize, u8)>,
    is_written: Vec<bool>,
    chance: fastrand::Rng,
}

impl<const WORD: usize, const SECTOR: usize> Flash<WORD, SECTOR> {
    /// A blank one. `seed` decides what a cut leaves.
    pub fn new(sectors: usize, seed: u64) -> Self {
        Self {
            bytes: vec![0xFF; sectors * SECTOR],
            erases: vec![0; sectors],
            power: u64::MAX,
            stuck: None,
            is_written: vec![false; sectors * SECTOR / WORD],
            chance: fastrand::Rng::with_seed(seed),
        }
    }

    /// A store in all of it.
    pub fn store(&mut self) -> FlashStore<&mut Self> {
        let end = self.bytes.len() as u32;
        FlashStore::open(self, 0..end, MAGIC).expect("the range is good")
    }

    /// What a store that is opened now finds.
    pub fn records(&mut self) -> Records {
        records_of(&mut self.store())
    }

    /// Whether this is the step in which the power goes.
    fn is_cut(&mut self) -> bool {
        let is_cut = self.power == 0;
        self.power = self.power.saturating_sub(1);
        is_cut
    }
}

/// The first eight records and the last, none of which may be damaged.
pub fn records_of(store: &mut FlashStore<impl NorFlash>) -> Records {
    let mut buffer = [0; 1024];
    let mut load = |record| Some((record, store.load(record, &mut buffer).unwrap()?.to_vec()));
    (0..8).chain([u8::MAX]).filter_map(&mut load).collect()
}

/// Something to ask of a store.
#[derive(Clone, Debug)]
pub enum Change {
    /// Saves a record.
    Save(u8, Vec<u8>),
    /// Erases one.
    Erase(u8),
    /// Erases them all.
    EraseAll,
}

impl Change {
    /// Makes it with power for only so many steps, and checks that the records are then all as they
    /// were or all as they should be: to this store, and to a new one. Returns whether it was cut.
    pub fn make<const WORD: usize, const SECTOR: usize>(
        &self,
        store: &mut FlashStore<&mut Flash<WORD, SECTOR>>,
        power: u64,
    ) -> bool {
        let old = records_of(store);
        let mut new = old.clone();
        store.flash_mut().power = power;
        let outcome = match self {
            Self::Save(record, data) => {
                new.insert(*record, data.clone());
                store.save(*record, data)
            }
            Self::Erase(record) => {
                new.remove(record);
                store.erase(*record)
            }
            Self::EraseAll => {
                new.clear();
                store.erase_all()
            }
        };
        store.flash_mut().power = u64::MAX;
        let found = store.flash_mut().records();
        assert_eq!(found, records_of(store), "{self:?} with power for {power}");
        match outcome {
            Ok(()) => assert_eq!(found, new),
            Err(FlashError::NoRoom) => assert_eq!(found, old),
            Err(FlashError::Flash(_)) => assert!(found == old || found == new, "{self:?}, {power}"),
            Err(other) => panic!("{self:?} with power for {power}: {other}"),
        }
        matches!(outcome, Err(FlashError::Flash(_)))
    }
}

impl<const WORD: usize, const SECTOR: usize> ErrorType for Flash<WORD, SECTOR> {
    type Error = NorFlashErrorKind;
}

impl<const WORD: usize, const SECTOR: usize> ReadNorFlash for Flash<WORD, SECTOR> {
    const READ_SIZE: usize = WORD;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), NorFlashErrorKind> {
        nor_flash::check_read(self, offset, bytes.len()).unwrap();
        bytes.copy_from_slice(&self.bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.len()
    }
}

impl<const WORD: usize, const SECTOR: usize> NorFlash for Flash<WORD, SECTOR> {
    const WRITE_SIZE: usize = WORD;
    const ERASE_SIZE: usize = SECTOR;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), NorFlashErrorKind> {
        nor_flash::check_erase(self, from, to).unwrap();
        for start in (from as usize..to as usize).step_by(SECTOR) {
            self.erases[start / SECTOR] += 1;
            if self.is_cut() {
                // A few bits have risen, or many, or the chip first drove them all anywhere.
                let (odds, is_anything) = (1 << self.chance.u8(..10), self.chance.u8(..4) == 0);
                for byte in &mut self.bytes[start..][..SECTOR] {
                    let noise = if self.chance.u32(..odds) == 0 { self.chance.u8(..) } else { 0 };
                    *byte = if is_anything { self.chance.u8(..) } else { *byte | noise };
                }
                self.is_written[start / WORD..][..SECTOR / WORD].fill(true);
                return Err(NorFlashErrorKind::Other);
            }
            self.bytes[start..][..SECTOR].fill(0xFF);
            self.is_written[start / WORD..][..SECTOR / WORD].fill(false);
        }
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), NorFlashErrorKind> {
        nor_flash::check_write(self, offset, bytes.len()).unwrap();
        for (start, word) in (offset as usize..).step_by(WORD).zip(bytes.chunks(WORD)) {
            assert!(!self.is_written[start / WORD], "{start} is written twice");
            let is_cut = self.is_cut();
            let is_half_done = is_cut && self.chance.bool();
            for (address, byte) in (start..).zip(word) {
                let stuck =
                    self.stuck.filter(|stuck| stuck.0 == address).map_or(0, |stuck| stuck.1);
                self.bytes[address] &=
                    byte | stuck | if is_half_done { self.chance.u8(..) } else { 0 };
            }
            self.is_written[start / WORD] = self.bytes[start..][..WORD] != [0xFF; WORD];
            if is_cut {
                return Err(NorFlashErrorKind::Other);
            }
        }
        Ok(())
    }
}
