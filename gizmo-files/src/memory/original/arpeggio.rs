//! An arpeggio: its length, its root, and a step in each four bits.

use gizmo_apps::arp::{Pattern, Step};

use super::{Conversion, Converted};

/// On the Uno it is one more note.
const TIE: u8 = 14;
const REST: u8 = 15;

pub(super) fn convert(bytes: &[u8], conversion: &Conversion) -> Converted {
    let (length, root) = (bytes[0], bytes[1]);
    let codes = bytes[2..].iter().flat_map(|pair| [pair & 0x0F, pair >> 4]).take(length.into());
    let steps = codes.enumerate().map(|(index, code)| match code {
        // There is no note before it to hold.
        TIE if conversion.is_from_mega() && index == 0 => Step::Rest,
        TIE if conversion.is_from_mega() => Step::Tie,
        REST => Step::Rest,
        rank => Step::Note(rank),
    });
    let pattern = Pattern::new(&steps.collect::<Vec<_>>(), root);
    Ok(pattern.ok_or(format!("its root is note {root}"))?.as_bytes().into())
}
