//! A MIDI file's meta events in words.

use gizmo_files::input::{Content, meta, text};
use gizmo_files::problem::Printable;

use gizmo_files::words::time_code::TimeCode;

const TEXTS: [&str; 9] =
    ["text", "copyright", "track", "instrument", "lyric", "marker", "cue", "program", "device"];

/// From seven flats to seven sharps are the first 15 as major keys, and the last 15 as minor ones.
const FIFTHS: [&str; 18] = [
    "Cb", "Gb", "Db", "Ab", "Eb", "Bb", "F", "C", "G", "D", "A", "E", "B", "F#", "C#", "G#", "D#",
    "A#",
];

/// Describes a whole meta event, from its `FF` on, unless it says nothing to a musician.
pub(crate) fn meta_event(event: &[u8]) -> Option<String> {
    match Content::Meta(event).meta()? {
        (kind @ 1..=9, bytes) => {
            let text = text::decode_name(bytes);
            Some(format!("{} \"{}\"", TEXTS[usize::from(kind - 1)], Printable(&text)))
        }
        (meta::CHANNEL_PREFIX, &[index @ ..16]) => Some(format!("channel prefix {}", index + 1)),
        (meta::PORT, &[port]) => Some(format!("port {port}")),
        (meta::SMPTE_OFFSET, &[hours, minutes, seconds, frames, _]) => {
            Some(format!("time code offset {}", TimeCode([hours, minutes, seconds, frames])))
        }
        (meta::KEY_SIGNATURE, &[sharps, mode @ ..2]) => {
            let fifth = Some(sharps.wrapping_add(7)).filter(|&fifth| fifth < 15)?;
            let tonic = FIFTHS[usize::from(fifth + 3 * mode)];
            Some(format!("key signature {tonic} {}", ["major", "minor"][usize::from(mode)]))
        }
        (meta::TEMPO, &[high, middle, low]) => {
            let micros = u32::from_be_bytes([0, high, middle, low]).max(1);
            Some(format!("tempo {:.1} BPM", 60e6 / f64::from(micros)))
        }
        (meta::TIME_SIGNATURE, &[beats, power, ..]) => {
            Some(format!("time signature {beats}/{}", 1_u32.checked_shl(power.into())?))
        }
        _ => None,
    }
}
