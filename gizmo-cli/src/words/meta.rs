//! A MIDI file's meta events in words.

use crate::problem::Printable;

const TEXTS: [&str; 9] =
    ["text", "copyright", "track", "instrument", "lyric", "marker", "cue", "program", "device"];

/// Describes a whole meta event, from its `FF` on, unless it says nothing to a musician.
pub(crate) fn meta_event(event: &[u8]) -> Option<String> {
    let [_, kind, rest @ ..] = event else { return None };
    let length_bytes = rest.iter().position(u8::is_ascii)? + 1;
    match (kind, &rest[length_bytes..]) {
        (1..=9, text) => {
            // Older files are in Latin-1.
            let text = String::from_utf8(text.into())
                .unwrap_or_else(|_| text.iter().copied().map(char::from).collect());
            Some(format!("{} \"{}\"", TEXTS[usize::from(kind - 1)], Printable(&text)))
        }
        (0x51, &[high, middle, low]) => {
            let micros = u32::from_be_bytes([0, high, middle, low]).max(1);
            Some(format!("tempo {:.1} BPM", 60e6 / f64::from(micros)))
        }
        (0x58, &[beats, power, ..]) => {
            Some(format!("time signature {beats}/{}", 1_u32.checked_shl(power.into())?))
        }
        _ => None,
    }
}
