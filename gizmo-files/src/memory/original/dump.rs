//! The SysEx dumps of one slot or one arpeggio that version 11 sends.

use gizmo_device::EepromSize;
use gizmo_device::image::{Contents, Image, Record};
use midi_wire::status::{SYSEX_END, SYSEX_START, is_real_time};

use super::{ARPEGGIO_BYTES, ARPEGGIOS, Conversion, SLOT_BYTES, Version, arpeggio, slot};
use crate::problem::{Place, Problem};

const HEADER: &[u8] = b"\xF0\x7DGIZMO";

/// Whether a file is SysEx, as dumps are. No memory is: its first byte is a slot's kind.
pub fn is_dump(file: &[u8]) -> bool {
    let is_a_memory = EepromSize::from_bytes(file.len()).is_some() && !file.starts_with(HEADER);
    !is_a_memory && file.iter().find(|&&byte| !is_real_time(byte)) == Some(&SYSEX_START)
}

/// What came of some dumps.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Dumps {
    /// Where they went.
    pub placed: Vec<Record>,
    /// What could not come across whole.
    pub warnings: Vec<Problem>,
    /// Those that make no sense, and are left out.
    pub damage: Vec<Problem>,
}

/// Adds each dump in a file to an image, in the first empty slot or arpeggio. With `first`, they go to that
/// number and those after it, which must be empty unless this `replaces` them.
///
/// # Errors
/// If a dump has no place. The image may then have some of the others.
pub fn import_dumps(
    file: &[u8],
    image: &mut Image,
    version: Version,
    first: Option<u8>,
    replaces: bool,
) -> Result<Dumps, Problem> {
    let mut conversion =
        Conversion { version, from: EepromSize::Mega, to: image.size(), warnings: Vec::new() };
    let (mut end, mut dumps, mut wanted) = (0, Dumps::default(), [first; 2]);
    for recorded in file.trim_ascii_end().split_inclusive(|&byte| byte == SYSEX_END) {
        let address = Place::Byte(end);
        let here = |why: &str| Problem::at(address, format!("this dump {why}"));
        let message = Vec::from_iter(recorded.iter().copied().filter(|&byte| !is_real_time(byte)));
        end += recorded.len();
        let bytes = match unpack(&message) {
            Ok(bytes) => bytes,
            Err(why) => {
                dumps.damage.extend((!message.is_empty()).then(|| here(&why)));
                continue;
            }
        };
        let is_slot = bytes.len() == SLOT_BYTES;
        let wanted = &mut wanted[usize::from(is_slot)];
        let (index, record) = place(image, is_slot, *wanted, replaces).map_err(Problem::new)?;
        let warnings = conversion.warnings.len();
        match if is_slot {
            slot(&bytes, index, &mut conversion)
        } else {
            arpeggio(&bytes, &conversion)
        } {
            Some(Ok(data)) => {
                image.write(record, &data).map_err(|error| Problem::new(error.to_string()))?;
                dumps.placed.push(record);
                *wanted = wanted.map(|index| index + 1);
            }
            Some(Err(why)) => dumps.damage.push(here(&format!("is damaged: {why}"))),
            None if conversion.warnings.len() == warnings => {
                conversion.warnings.push(here("is empty"))
            }
            None => {}
        }
    }
    Ok(Dumps { warnings: conversion.warnings, ..dumps })
}

/// The error follows "this dump".
fn unpack(message: &[u8]) -> Result<Vec<u8>, String> {
    let body = message.strip_prefix(HEADER).ok_or("is not an original Gizmo's")?;
    let &[version, kind, ref halves @ .., sum, SYSEX_END] = body else {
        return Err("is cut short".into());
    };
    let expected = match (version, kind) {
        (0, 0) => SLOT_BYTES,
        (0, 1) => ARPEGGIO_BYTES,
        _ => return Err(format!("has version {version} and type {kind}, which are unknown")),
    };
    if halves.len() != 2 * expected {
        return Err(format!(
            "has {} bytes of data, and should have {}",
            halves.len(),
            2 * expected
        ));
    } else if halves.iter().any(|&half| half > 0x0F)
        || halves.iter().fold(0_u8, |sum, &half| sum.wrapping_add(half)) % 128 != sum
    {
        return Err("fails its check".into());
    }
    Ok(halves.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect())
}

fn place(
    image: &Image,
    is_slot: bool,
    wanted: Option<u8>,
    replaces: bool,
) -> Result<(u8, Record), String> {
    let (count, name) =
        if is_slot { (image.size().slots(), "slot") } else { (ARPEGGIOS, "arpeggio") };
    let record = |index| if is_slot { Record::Slot(index) } else { Record::Arpeggio(index) };
    let is_empty = |&index: &u8| image.read(record(index)) == Contents::Empty;
    match wanted.or_else(|| (0..count).find(is_empty)) {
        None => Err(format!("no {name} is empty; choose one with --slot N --replace")),
        Some(index) if index >= count => {
            Err(format!("there is no {name} {index}; they are 0-{}", count - 1))
        }
        Some(index) if !replaces && !is_empty(&index) => {
            Err(format!("{name} {index} is full; --replace overwrites it"))
        }
        Some(index) => Ok((index, record(index))),
    }
}
