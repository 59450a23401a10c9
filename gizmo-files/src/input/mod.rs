//! What a run plays: a MIDI file, raw MIDI bytes or a script, as one series of timed events.

mod line;
mod raw;
mod script;
mod smf;
pub mod text;

use gizmo_device::Side;
use gizmo_ui::Button;
use midi_wire::{Message, Parser};

pub use self::script::Script;
pub use self::script::{HOLD_MICROS, PRESS_MICROS};
pub use self::smf::MidiFile;
pub(crate) use self::smf::untangled;
pub use self::smf::{Content, FileEvent, meta};
use crate::limits;
use crate::problem::{Place, Problem};
use crate::tempo_map::TempoMap;

/// Something that happens to the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event<'a> {
    /// Microseconds from the start of the run.
    pub time: u64,
    /// What happens.
    pub action: Action<'a>,
}

/// What an [`Event`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action<'a> {
    /// Bytes arrive at MIDI In, well-formed or not.
    Midi {
        /// A first byte, where the file stores it apart from the others.
        status: Option<u8>,
        /// The bytes after it.
        bytes: &'a [u8],
    },
    /// A button goes down (`true`) or up.
    Button(Button, bool),
    /// A pot turns to a position from 0 to 1023.
    Pot(Side, u16),
    /// The display is printed.
    Screen,
    /// A MIDI file's meta event, whole, from its `FF` on. It goes round the device to the output.
    Meta(&'a [u8]),
    /// The run stops.
    End,
}

/// An input that has been checked from end to end, so that playing it can't fail halfway.
#[derive(Debug)]
#[non_exhaustive]
pub enum Input<'a> {
    /// A Standard MIDI File.
    MidiFile(MidiFile<'a>),
    /// Bytes as on a cable, which all arrive at time 0.
    Raw(&'a [u8]),
    /// One event a line.
    Script(Script),
}

impl<'a> Input<'a> {
    /// Tells the kind of input from its content, and reads it.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Problem> {
        if bytes.len() > limits::INPUT_BYTES {
            Err(Problem::new(limits::INPUT_TOO_BIG))
        } else if bytes.starts_with(b"MThd") || bytes.starts_with(b"RIFF") {
            MidiFile::parse(bytes).map(Self::MidiFile)
        } else if is_text(bytes) {
            Script::parse(&text::decode(bytes)).map(Self::Script)
        } else if bytes.iter().take(3).any(|byte| !byte.is_ascii()) {
            // A capture may begin with the last two bytes of a message.
            Ok(Self::Raw(bytes))
        } else {
            Err(Problem::at(
                Place::Byte(0),
                "this is not a MIDI file (which begins 'MThd'), raw MIDI (which begins with a \
                 status byte, 80-FF) or a script (which is text)",
            ))
        }
    }

    /// Every event, in order of time.
    ///
    /// Where a MIDI file has two notes of one pitch, the earlier ends before the later begins on
    /// the same tick, and notes that overlap end with the last of them.
    pub fn events(&self) -> Box<dyn Iterator<Item = Event<'_>> + '_> {
        match self {
            Self::MidiFile(file) => Box::new(file.events()),
            Self::Script(script) => Box::new(script.events()),
            Self::Raw(bytes) => Box::new(std::iter::once(Event {
                time: 0,
                action: Action::Midi { status: None, bytes },
            })),
        }
    }

    /// The same, with a MIDI file's notes in the order in which it has them.
    pub fn stored_events(&self) -> Box<dyn Iterator<Item = Event<'_>> + '_> {
        match self {
            Self::MidiFile(file) => Box::new(file.stored().map(|event| file.timed(event))),
            _ => self.events(),
        }
    }

    /// Calls `found` with the time of each whole message other than SysEx.
    pub fn for_each_message(&self, mut found: impl FnMut(u64, Message)) {
        let mut parser = Parser::new();
        for event in self.events() {
            let Action::Midi { status, bytes } = event.action else { continue };
            for &byte in status.iter().chain(bytes) {
                if let Some(midi_wire::Event::Message(message)) = parser.push(byte) {
                    found(event.time, message);
                }
            }
        }
    }

    /// The time of the last event, in microseconds.
    pub fn duration(&self) -> u64 {
        match self {
            Self::MidiFile(file) => file.duration(),
            Self::Script(script) => script.duration(),
            Self::Raw(_) => 0,
        }
    }

    /// The tempo map, which only a MIDI file has.
    pub fn tempo_map(&self) -> Option<&TempoMap> {
        match self {
            Self::MidiFile(file) => Some(file.tempo_map()),
            Self::Script(_) | Self::Raw(_) => None,
        }
    }

    /// Flaws that don't stop the input from being played.
    pub fn warnings(&self) -> Vec<Problem> {
        match self {
            Self::MidiFile(file) => file.warnings().to_vec(),
            Self::Script(script) => script.warnings().to_vec(),
            Self::Raw(bytes) => raw::first_flaw(bytes).into_iter().collect(),
        }
    }
}

/// A script begins with a time or a comment. Other text counts too, so that a mistake in the first
/// line is reported as one. No well-formed MIDI is UTF-8: there, a high byte needs another after it.
fn is_text(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(1024)];
    let is_plain = |byte: &u8| !byte.is_ascii_control() || b"\t\n\r\x0C\x1A".contains(byte);
    text::is_marked(bytes)
        || str::from_utf8(bytes).is_ok() && !head.iter().take(8).any(|&byte| byte == 0)
        || matches!(head.trim_ascii_start(), [b'#' | b'0'..=b'9', ..]) && head.iter().all(is_plain)
}
