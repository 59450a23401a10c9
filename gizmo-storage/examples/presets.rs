//! Keeps a synth's presets in NOR flash, and finds them again after a restart.

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use gizmo_storage::{FlashError, FlashStore};

const SIZE: usize = 2 * Chip::ERASE_SIZE;
type Error = FlashError<NorFlashErrorKind>;

/// Cutoff, resonance, attack and release.
type Preset = [u8; 4];
const INITIAL: Preset = [127, 0, 0, 20];

/// A pretend chip. On a board, your HAL has the real one.
struct Chip([u8; SIZE]);

impl ErrorType for Chip {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Chip {
    const READ_SIZE: usize = 1;
    fn read(&mut self, at: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        nor_flash::check_read(self, at, bytes.len())?;
        bytes.copy_from_slice(&self.0[at as usize..][..bytes.len()]);
        Ok(())
    }
    fn capacity(&self) -> usize {
        SIZE
    }
}

impl NorFlash for Chip {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 1024;
    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        nor_flash::check_erase(self, from, to)?;
        self.0[from as usize..to as usize].fill(0xFF);
        Ok(())
    }
    fn write(&mut self, at: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        nor_flash::check_write(self, at, bytes.len())?;
        // A write can only clear bits. It takes an erase to set them again.
        self.0[at as usize..].iter_mut().zip(bytes).for_each(|(cell, byte)| *cell &= byte);
        Ok(())
    }
}

fn open(chip: &mut Chip) -> Result<FlashStore<&mut Chip>, Error> {
    // Change the magic when `Preset` changes, so that old bytes are never misread.
    FlashStore::open(chip, 0..SIZE as u32, *b"Syn1")
}

fn recall(store: &mut FlashStore<&mut Chip>, program: u8) -> Result<Preset, Error> {
    match store.load(program, &mut Preset::default()) {
        Ok(Some(bytes)) => Ok(bytes.try_into().unwrap_or(INITIAL)),
        // A synth must still make a sound when its preset is missing or damaged.
        Ok(None) | Err(FlashError::Damaged) => Ok(INITIAL),
        Err(error) => Err(error),
    }
}

/// Saves two presets, restarts, and recalls the first three.
fn edit_and_restart() -> Result<[Preset; 3], Error> {
    let mut chip = Chip([0xFF; SIZE]);
    let mut store = open(&mut chip)?;
    store.save(0, &[40, 90, 0, 10])?;
    // These saves take more than the chip's size, so the store has to reclaim the old ones.
    for cutoff in 0..=127 {
        store.save(1, &[cutoff, 30, 80, 100])?;
    }
    let store = &mut open(&mut chip)?;
    Ok([recall(store, 0)?, recall(store, 1)?, recall(store, 2)?])
}

fn main() -> Result<(), Error> {
    for (program, [cutoff, resonance, attack, release]) in (0..).zip(edit_and_restart()?) {
        println!("{program}: cutoff {cutoff}, resonance {resonance}, envelope {attack}/{release}");
    }
    Ok(())
}

#[test]
fn the_latest_of_each_preset_survives_a_restart() {
    assert_eq!(edit_and_restart(), Ok([[40, 90, 0, 10], [127, 30, 80, 100], INITIAL]));
}
