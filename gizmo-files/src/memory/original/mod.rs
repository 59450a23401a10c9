//! Converts the EEPROM of Sean Luke's Gizmo, version 5 or 11.
//!
//! It has no signature, version or checksum, so it is known by its size and by every option being in range.

mod arpeggio;
mod drums;
mod dump;
mod options;
mod recording;
mod sequence;

use gizmo_device::EepromSize;
use gizmo_device::image::{Image, Record};

pub use self::dump::{Dumps, import_dumps, is_dump};
use crate::problem::{Place, Problem};

const SLOT_BYTES: usize = 388;
const ARPEGGIO_BYTES: usize = 18;
const ARPEGGIOS: u8 = 10;

/// A slot's first byte.
const RECORDING: u8 = 35;
const SEQUENCE: u8 = 36;
const DRUMS: u8 = 21;
const EMPTY: u8 = 45;
const LATER_EMPTY: u8 = 46;
const ERASED: u8 = 0xFF;

/// The instruction with which an AVR program begins.
const JUMP: [u8; 2] = [0x0C, 0x94];

/// A version of the original.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Version {
    /// The one that its manual describes.
    Five = 5,
    /// The one with the drum sequencer.
    Eleven = 11,
}

/// A converted memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The memory, for this Gizmo.
    pub image: Image,
    /// Whose it was.
    pub version: Version,
    /// What could not come across whole.
    pub warnings: Vec<Problem>,
    /// The slots and arpeggios that make no sense, and are empty in the image.
    pub damage: Vec<Problem>,
}

/// The two boards, and the warnings so far.
struct Conversion {
    version: Version,
    from: EepromSize,
    to: EepromSize,
    warnings: Vec<Problem>,
}

impl Conversion {
    fn is_from_mega(&self) -> bool {
        self.from == EepromSize::Mega
    }

    fn is_later(&self) -> bool {
        self.version == Version::Eleven
    }

    /// The slot that the high half of this byte names.
    fn next_slot(&self, byte: u8) -> Result<Option<u8>, String> {
        match (byte >> 4).checked_sub(1) {
            Some(next) if next >= self.from.slots() => Err(format!("it goes on to slot {next}")),
            next => Ok(next),
        }
    }

    fn unrecognised(&self, address: usize, why: &str) -> Problem {
        let version = self.version as u8;
        let message =
            format!("this is damaged, or not from version {version} of the original Gizmo: {why}");
        Problem::at(Place::Byte(address), message)
    }

    fn warn(&mut self, message: String) {
        self.warnings.push(Problem::new(message));
    }
}

/// A record's bytes for this Gizmo, or what is wrong with it.
type Converted = Result<Vec<u8>, String>;

/// Converts an original Gizmo's EEPROM, a Mega's or an Uno's, for `board`. The file is raw bytes or
/// Intel HEX. The memory must make sense as that of only one version.
///
/// # Errors
/// If it has the wrong size, is blank, is something else, or could be either version's.
pub fn import(file: &[u8], board: EepromSize) -> Result<Import, Problem> {
    let old = originals(file)?;
    let kinds = old.as_bytes().iter().step_by(SLOT_BYTES).take(old.size().slots().into());
    let has = |telling: &[u8]| kinds.clone().any(|kind| telling.contains(kind));
    let (is_earlier, is_later) = (has(&[EMPTY]), has(&[DRUMS, LATER_EMPTY]));
    match [Version::Five, Version::Eleven].map(|version| convert(&old, board, version)) {
        [earlier, _] if is_earlier && !is_later => earlier,
        [_, later] if is_later && !is_earlier => later,
        [Ok(_), Ok(_)] => Err(Problem::new(
            "this could be from version 5 or from version 11 of the original Gizmo; \
             say which with --original 5 or --original 11",
        )),
        [Ok(import), _] | [_, Ok(import)] => Ok(import),
        [earlier, _] => earlier,
    }
}

/// Like [`import`], for a memory whose version is known.
///
/// # Errors
/// If it has the wrong size, is blank, or is something else.
pub fn import_from(version: Version, file: &[u8], board: EepromSize) -> Result<Import, Problem> {
    convert(&originals(file)?, board, version)
}

/// The memory in a file, unless it is plainly no original's.
fn originals(file: &[u8]) -> Result<Image, Problem> {
    let old = super::dump(file)?;
    let bytes = old.as_bytes();
    if bytes.iter().all(|&byte| byte == ERASED) {
        return Err(Problem::new("the memory is blank; there is nothing to import"));
    } else if bytes.starts_with(&JUMP) {
        return Err(Problem::new(
            "this is a copy of the flash, which is what an Uno's bootloader gives avrdude; \
             'gizmo memory backup' copies the EEPROM",
        ));
    } else if !old.is_foreign() {
        return Err(Problem::new("this is already this Gizmo's memory, and needs no import"));
    }
    Ok(old)
}

fn convert(old: &Image, board: EepromSize, version: Version) -> Result<Import, Problem> {
    if version == Version::Eleven && old.size() == EepromSize::Uno {
        return Err(Problem::new(
            "an Uno's memory from version 11 of the original Gizmo can't be imported, since its options \
             depend on which application it was built with; import SysEx dumps of its slots instead",
        ));
    }
    let bytes = old.as_bytes();
    let mut conversion = Conversion { version, from: old.size(), to: board, warnings: Vec::new() };
    let first_arpeggio = usize::from(old.size().slots()) * SLOT_BYTES;
    let first_option = first_arpeggio + usize::from(ARPEGGIOS) * ARPEGGIO_BYTES;
    let (mut image, mut damage) = (Image::blank(board), Vec::new());
    options::convert(bytes, first_option, &mut conversion, &mut image)?;
    for record in old.records() {
        let (address, converted) = match record {
            Record::Slot(index) => {
                let address = usize::from(index) * SLOT_BYTES;
                (address, slot(&bytes[address..][..SLOT_BYTES], index, &mut conversion))
            }
            Record::Arpeggio(index) => {
                let address = first_arpeggio + usize::from(index) * ARPEGGIO_BYTES;
                (address, arpeggio(&bytes[address..][..ARPEGGIO_BYTES], &conversion))
            }
            _ => continue,
        };
        match converted {
            Some(Ok(data)) => {
                image.write(record, &data).map_err(|error| Problem::new(error.to_string()))?;
            }
            Some(Err(why)) => {
                damage
                    .push(Problem::at(Place::Byte(address), format!("{record} is damaged: {why}")));
            }
            None => {}
        }
    }
    Ok(Import { image, version, warnings: conversion.warnings, damage })
}

/// `None` if it is empty.
fn arpeggio(bytes: &[u8], conversion: &Conversion) -> Option<Converted> {
    match bytes[0] {
        0 | ERASED => None,
        1..=32 => Some(arpeggio::convert(bytes, conversion)),
        steps => Some(Err(format!("it has {steps} steps"))),
    }
}

/// `None` if nothing comes across. An empty slot may still hold old data.
fn slot(slot: &[u8], index: u8, conversion: &mut Conversion) -> Option<Converted> {
    match slot[0] {
        ERASED => None,
        kind if kind == if conversion.is_later() { LATER_EMPTY } else { EMPTY } => None,
        kind if !(matches!(kind, RECORDING | SEQUENCE)
            || (kind == DRUMS && conversion.is_later())) =>
        {
            Some(Err(format!("it is of kind {kind}")))
        }
        _ if index >= conversion.to.slots() => {
            conversion.warn(format!("slot {index} is left out, as an Uno has only slots 0 and 1"));
            None
        }
        RECORDING => Some(recording::convert(slot, conversion)),
        SEQUENCE => sequence::convert(slot, index, conversion).transpose(),
        _ if conversion.to == EepromSize::Uno => {
            conversion.warn(format!("slot {index} is left out, as an Uno has no drum sequencer"));
            None
        }
        _ => Some(drums::convert(slot, index, conversion)),
    }
}
