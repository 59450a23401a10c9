//! MIDI in plain words.

pub mod time_code;

use std::fmt;

use midi_wire::{Message, names};

use self::time_code::QuarterFrame;

/// A message in a few words, without its channel or velocity: `note on E4`.
pub struct Brief(pub Message);

impl fmt::Display for Brief {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.normalized() {
            Message::NoteOn { note, .. } => write!(out, "note on {}", names::note(note)),
            Message::NoteOff { note, .. } => write!(out, "note off {}", names::note(note)),
            Message::PolyPressure { note, .. } => write!(out, "aftertouch {}", names::note(note)),
            Message::ControlChange { controller, value, .. } => {
                write!(out, "cc {} = {}", controller.get(), value.get())?;
                names::controller(controller).map_or(Ok(()), |name| write!(out, " ({name})"))
            }
            Message::ProgramChange { program, .. } => write!(out, "program {}", program.get()),
            Message::ChannelPressure { pressure, .. } => {
                write!(out, "aftertouch {}", pressure.get())
            }
            Message::PitchBend { value, .. } => write!(out, "bend {}", value.signed()),
            Message::TimeCode(piece) => write!(out, "time code {}", QuarterFrame(piece)),
            Message::SongPosition(at) => write!(out, "song position {}", at.get()),
            Message::SongSelect(song) => write!(out, "song select {}", song.get()),
            Message::TuneRequest => write!(out, "tune request"),
            Message::Clock => write!(out, "clock"),
            Message::Start => write!(out, "start"),
            Message::Continue => write!(out, "continue"),
            Message::Stop => write!(out, "stop"),
            Message::ActiveSensing => write!(out, "active sensing"),
            Message::Reset => write!(out, "reset"),
        }
    }
}
