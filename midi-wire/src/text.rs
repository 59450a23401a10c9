//! Values and messages as people write them.

use core::fmt;
use core::str::FromStr;

use crate::usb::Cable;
use crate::{Channel, Message, Note, U7, U14};

/// Text that does not name a value of the type asked for. It displays what would.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ParseError(&'static str);

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}", self.0)
    }
}

impl core::error::Error for ParseError {}

macro_rules! as_numbers {
    ($($type:ident: $raw:ty, $expected:literal;)*) => {$(
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                <$raw>::from(*self).fmt(f)
            }
        }

        impl FromStr for $type {
            type Err = ParseError;

            fn from_str(text: &str) -> Result<Self, ParseError> {
                let number = text.parse::<$raw>().ok();
                number.and_then(|number| number.try_into().ok()).ok_or(ParseError($expected))
            }
        }
    )*};
}

as_numbers! {
    U7: u8, "a number from 0 to 127";
    U14: u16, "a number from 0 to 16383";
    Channel: u8, "a channel from 1 to 16";
    Cable: u8, "a cable from 0 to 15";
}

/// The semitones from C to each letter, from A on.
const LETTERS: [i16; 7] = [9, 11, 0, 2, 4, 5, 7];

/// Scientific pitch notation, in which middle C is `C4`. Black keys are sharps, or with `{:#}` flats.
///
/// ```
/// let note: midi_wire::Note = "Db4".parse()?;
/// assert_eq!(format!("{} {note} {note:#}", note.get()), "61 C#4 Db4");
/// # Ok::<(), midi_wire::ParseError>(())
/// ```
impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (pitch, octave) = (usize::from(self.get() % 12), self.get() / 12);
        let (below, above) = (b"CCDDEFFGGAAB"[pitch], b"CDDEEFGGAABB"[pitch]);
        let (letter, accidental) = if f.alternate() { (above, b'b') } else { (below, b'#') };
        let parts = [
            Some(letter),
            (below != above).then_some(accidental),
            (octave == 0).then_some(b'-'),
            Some(b'0' + octave.abs_diff(1)),
        ];
        // In one piece, so that a width applies to all of it.
        let (mut name, mut len) = ([0; 4], 0);
        for part in parts.into_iter().flatten() {
            (name[len], len) = (part, len + 1);
        }
        f.pad(str::from_utf8(&name[..len]).map_err(|_| fmt::Error)?)
    }
}

/// Takes a name from `C-1` to `G9` in either letter case, with `#`, `♯`, `b` or `♭`, or a key's
/// number.
impl FromStr for Note {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let key = text.parse().ok().or_else(|| key_named(text));
        key.and_then(Self::new)
            .ok_or(ParseError("a note from C-1 to G9, or a number from 0 to 127"))
    }
}

fn key_named(name: &str) -> Option<u8> {
    let (letter, rest) = name.split_at_checked(1)?;
    let pitch =
        LETTERS.get(usize::from(letter.as_bytes()[0].to_ascii_uppercase().checked_sub(b'A')?))?;
    let sharp = rest.strip_prefix(['#', '♯']).map(|octave| (1, octave));
    let flat = rest.strip_prefix(['b', 'B', '♭']).map(|octave| (-1, octave));
    let (accidental, octave) = sharp.or(flat).unwrap_or((0, rest));
    let octave = i16::from(octave.parse::<i8>().ok().filter(|_| !octave.starts_with('+'))?);
    (12 * (octave + 1) + pitch + accidental).try_into().ok()
}

/// For people and logs: `channel 1 note on C4 velocity 100`.
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(channel) = self.channel() {
            write!(f, "channel {channel} ")?;
        }
        match *self {
            Self::NoteOff { note, velocity, .. } => {
                write!(f, "note off {note} velocity {velocity}")
            }
            Self::NoteOn { note, velocity, .. } => write!(f, "note on {note} velocity {velocity}"),
            Self::PolyPressure { note, pressure, .. } => {
                write!(f, "key {note} pressure {pressure}")
            }
            Self::ControlChange { controller, value, .. } => write!(f, "CC {controller} = {value}"),
            Self::ProgramChange { program, .. } => write!(f, "program {program}"),
            Self::ChannelPressure { pressure, .. } => write!(f, "pressure {pressure}"),
            Self::PitchBend { value, .. } => write!(f, "bend {:+}", value.signed()),
            Self::TimeCode(piece) => {
                write!(f, "time code piece {} = {}", piece.get() >> 4, piece.get() & 0x0F)
            }
            Self::SongPosition(sixteenths) => write!(f, "song position {sixteenths}"),
            Self::SongSelect(song) => write!(f, "song select {song}"),
            Self::TuneRequest => f.write_str("tune request"),
            Self::Clock => f.write_str("clock"),
            Self::Start => f.write_str("start"),
            Self::Continue => f.write_str("continue"),
            Self::Stop => f.write_str("stop"),
            Self::ActiveSensing => f.write_str("active sensing"),
            Self::Reset => f.write_str("reset"),
        }
    }
}
