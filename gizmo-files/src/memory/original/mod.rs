//! Converts the EEPROM of Sean Luke's Gizmo, version 5.
//!
//! It has no signature or checksum, so it is known by its size and by every field being in range.

mod arpeggio;
mod options;
mod recording;
mod sequence;

use gizmo_device::EepromSize;
use gizmo_device::image::{Image, Record};

use crate::problem::{Place, Problem};

const SLOT_BYTES: usize = 388;
const ARPEGGIO_BYTES: usize = 18;
const ARPEGGIOS: u8 = 10;

/// A slot's first byte.
const RECORDING: u8 = 35;
const SEQUENCE: u8 = 36;
const EMPTY: u8 = 45;
const ERASED: u8 = 0xFF;

/// The instruction with which an AVR program begins.
const JUMP: [u8; 2] = [0x0C, 0x94];

/// A converted memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The memory, for this Gizmo.
    pub image: Image,
    /// What could not come across whole.
    pub warnings: Vec<Problem>,
    /// The slots and arpeggios that make no sense, and are empty in the image.
    pub damage: Vec<Problem>,
}

/// The two boards, and the warnings so far.
struct Conversion {
    from: EepromSize,
    to: EepromSize,
    warnings: Vec<Problem>,
}

impl Conversion {
    fn is_from_mega(&self) -> bool {
        self.from == EepromSize::Mega
    }

    fn warn(&mut self, message: String) {
        self.warnings.push(Problem::new(message));
    }
}

/// A record's bytes for this Gizmo, or what is wrong with it.
type Converted = Result<Vec<u8>, String>;

/// Converts an original Gizmo's EEPROM, a Mega's or an Uno's, for `board`. The file is raw bytes or
/// Intel HEX.
///
/// # Errors
/// If it has the wrong size, is blank, or is something else.
pub fn import(file: &[u8], board: EepromSize) -> Result<Import, Problem> {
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

    let mut conversion = Conversion { from: old.size(), to: board, warnings: Vec::new() };
    let first_arpeggio = usize::from(old.size().slots()) * SLOT_BYTES;
    let first_option = first_arpeggio + usize::from(ARPEGGIOS) * ARPEGGIO_BYTES;
    let (mut image, mut damage) = (Image::blank(board), Vec::new());
    options::convert(bytes, first_option, &mut conversion, &mut image)?;
    for record in old.records() {
        let (address, converted) = match record {
            Record::Slot(index) => {
                let address = usize::from(index) * SLOT_BYTES;
                (address, slot(bytes, address, index, &mut conversion)?)
            }
            Record::Arpeggio(index) => {
                let address = first_arpeggio + usize::from(index) * ARPEGGIO_BYTES;
                let converted = match bytes[address] {
                    0 | ERASED => None,
                    1..=32 => {
                        Some(arpeggio::convert(&bytes[address..][..ARPEGGIO_BYTES], &conversion))
                    }
                    steps => {
                        return Err(unrecognised(address, &format!("{record} has {steps} steps")));
                    }
                };
                (address, converted)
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
    Ok(Import { image, warnings: conversion.warnings, damage })
}

/// `None` if nothing comes across. An empty slot may still hold old data.
fn slot(
    bytes: &[u8],
    address: usize,
    index: u8,
    conversion: &mut Conversion,
) -> Result<Option<Converted>, Problem> {
    let slot = &bytes[address..][..SLOT_BYTES];
    Ok(match slot[0] {
        EMPTY | ERASED => None,
        RECORDING | SEQUENCE if index >= conversion.to.slots() => {
            conversion.warn(format!("slot {index} is left out, as an Uno has only slots 0 and 1"));
            None
        }
        RECORDING => Some(recording::convert(slot)),
        SEQUENCE => Some(sequence::convert(slot, index, conversion)),
        kind => return Err(unrecognised(address, &format!("slot {index} is of kind {kind}"))),
    })
}

fn unrecognised(address: usize, why: &str) -> Problem {
    let message = format!("this is damaged, or not from version 5 of the original Gizmo: {why}");
    Problem::at(Place::Byte(address), message)
}
