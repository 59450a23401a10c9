//! A board's memory as a file: listing it, its text form, converting an original Gizmo's, and songs in and out.

mod chain;
pub mod document;
mod drums;
mod export;
mod fit;
mod hex;
mod listing;
mod original;
mod slot;
mod text;

use std::path::Path;

use gizmo_device::image::Image;

pub use self::export::export;
pub use self::fit::{Fitted, Shape, put};
pub use self::listing::{listing, summary};
pub use self::original::{Dumps, Import, Version, import, import_dumps, import_from, is_dump};
pub use self::text::{from_text, is_text, to_text};
use crate::problem::Problem;

/// How a file holds a memory.
#[derive(Clone, Copy)]
pub enum Form {
    /// Byte for byte.
    Raw,
    /// As avrdude writes it.
    IntelHex,
}

impl Form {
    /// That of a file which exists, whatever its name.
    pub fn of(file: &[u8]) -> Self {
        if hex::is_hex(file) { Self::IntelHex } else { Self::Raw }
    }

    /// That of a new file.
    pub fn named(path: &Path) -> Self {
        let is_hex = path.extension().is_some_and(|name| name.eq_ignore_ascii_case("hex"));
        if is_hex { Self::IntelHex } else { Self::Raw }
    }

    /// The memory in a file of this form.
    pub fn decode(self, file: &[u8]) -> Result<Vec<u8>, Problem> {
        if is_text(file) && from_text(file, None).is_ok() {
            let advice = "this is a memory as text; 'gizmo memory import' makes an image of it";
            return Err(Problem::new(advice));
        }
        match self {
            Self::Raw => Ok(file.into()),
            Self::IntelHex => hex::decode(file),
        }
    }

    /// A file of this form that holds the memory.
    pub fn encode(self, memory: &[u8]) -> Vec<u8> {
        match self {
            Self::Raw => memory.into(),
            Self::IntelHex => hex::encode(memory).into(),
        }
    }
}

/// Reads an image of this Gizmo's memory, as raw bytes or Intel HEX.
///
/// # Errors
/// If it has the wrong size, or is another program's or another version's.
pub fn parse(file: &[u8]) -> Result<Image, Problem> {
    let image = dump(file)?;
    if !image.is_foreign() {
        return Ok(image);
    }
    Err(Problem::new(
        match [Version::Five, Version::Eleven].map(|it| import_from(it, file, image.size()).is_ok())
        {
            [true, _] | [_, true] => {
                "this is an original Gizmo's memory; 'gizmo memory import' converts it"
            }
            _ => "this is not the memory of this version of Gizmo",
        },
    ))
}

/// The same, or the text form.
///
/// # Errors
/// Those of [`parse`] or [`from_text`].
pub fn parse_any(file: &[u8]) -> Result<Image, Problem> {
    if is_text(file) { from_text(file, None) } else { parse(file) }
}

/// Any EEPROM of either board's size.
fn dump(file: &[u8]) -> Result<Image, Problem> {
    Image::from_bytes(Form::of(file).decode(file)?).map_err(|error| Problem::new(error.to_string()))
}
