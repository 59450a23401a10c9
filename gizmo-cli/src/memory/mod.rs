//! A board's memory as a file: listing it, converting an original Gizmo's, and exporting a slot.

mod export;
mod hex;
mod listing;
mod original;
mod slot;

use gizmo_device::image::Image;

pub(crate) use self::export::export;
pub(crate) use self::listing::listing;
pub use self::original::{Import, import};
use crate::problem::Problem;

/// Reads an image of this Gizmo's memory, as raw bytes or Intel HEX.
///
/// # Errors
/// If it has the wrong size, or is another program's or another version's.
pub fn parse(file: &[u8]) -> Result<Image, Problem> {
    let image = dump(file)?;
    if !image.is_foreign() {
        return Ok(image);
    }
    Err(Problem::new(match import(file, image.size()) {
        Ok(_) => "this is an original Gizmo's memory; 'gizmo memory import' converts it",
        Err(_) => "this is not the memory of this version of Gizmo",
    }))
}

/// Any EEPROM of either board's size.
fn dump(file: &[u8]) -> Result<Image, Problem> {
    let bytes = if hex::is_hex(file) { hex::decode(file)? } else { file.into() };
    Image::from_bytes(bytes).map_err(|error| Problem::new(error.to_string()))
}
