//! The gauge's screen.

use gizmo_apps::gauge::Reading;
use gizmo_shell::prelude::*;
use gizmo_shell::settings::NONE;
use gizmo_ui::{Glyph, Line};
use midi_wire::{Change, Control, Parameter, controller, names, status};

use super::Gauge;
use crate::sizes::EXTRAS;

/// By the low four bits of the status byte.
const SYSTEM_WORDS: Text = text!("SYSX||SPOS|SSEL|||TREQ||||STRT|CONT|STOP|||RSET");

/// From controller 120 on.
const MODE_NAMES: Text = text!(
    "ALL SOUND OFF|RESET ALL CONTROLLERS|LOCAL CONTROL O|ALL NOTES OFF|OMNI OFF|OMNI ON|MONO ON|POLY ON"
);
const LOCAL_CONTROL: u8 = controller::LOCAL_CONTROL.get();
const MONO_ON: u8 = controller::MONO_ON.get();

/// Rows of pixels, the leftmost in the top bit.
const NOTE_ON_MARK: u8 = 0b1111_1000;
const PRESSURE_MARK: u8 = 0b1010_1000;
const NO_CHANNEL_MARK: u8 = 0b1010_0101;
const TEMPO_MARK: u8 = 0b1100_1100;

impl Gauge {
    pub(super) fn draw_reading(&self, frame: &mut Frame, cx: &Services<impl Home>) {
        let mut line = Line::new();
        let channel = match self.engine.reading() {
            Reading::Message(message) => {
                self.draw_message(frame, &mut line, message);
                message.channel()
            }
            Reading::Control(channel, control) => {
                spell_control(&mut line, control);
                Some(*channel)
            }
            other => {
                frame.word(if *other == Reading::SysEx { SYSTEM_WORDS } else { NONE });
                None
            }
        };
        cx.scroll(frame, &line);
        match channel {
            Some(channel) => frame.bar(0, 7, Channel::COUNT / 2, channel.number()),
            None => frame.row(0, 7, NO_CHANNEL_MARK),
        }
    }

    pub(super) fn draw_tempo(&self, frame: &mut Frame) {
        match self.meter.tempo() {
            Some(tempo) => frame.number(tempo.bpm() as i16),
            None => frame.word(NONE),
        }
        frame.row(0, 6, TEMPO_MARK);
    }

    pub(super) fn draw_lights(&self, frame: &mut Frame) {
        let lights = self.engine.lights();
        if EXTRAS {
            frame.set(7, 6, self.engine.settings().raw);
        }
        frame.set(13, 6, lights.clock);
        frame.set(14, 6, lights.time_code);
        frame.set(15, 6, lights.active_sensing);
    }

    /// What needs to scroll goes into `line` instead.
    #[inline(never)]
    fn draw_message(&self, frame: &mut Frame, line: &mut Line, message: &Message) {
        let (status, first, second) = message.to_parts();
        let right = match status::kind(status) {
            status::CONTROL_CHANGE if EXTRAS && self.engine.settings().raw => {
                frame.half_number(Half::Left, first);
                second
            }
            status::CONTROL_CHANGE => return spell_plain(line, first, second),
            status::PITCH_BEND => {
                return frame.number((i16::from(second) - 64) * 128 + i16::from(first));
            }
            status::SYSEX_START => return frame.word(SYSTEM_WORDS.item(status & 0x0F)),
            kind @ (status::PROGRAM_CHANGE | status::CHANNEL_PRESSURE) => {
                frame.word(if kind == status::PROGRAM_CHANGE { text!("PC") } else { text!("AT") });
                first
            }
            kind => {
                frame.note(Half::Left, first);
                if kind != status::NOTE_OFF {
                    let mark = if kind == status::NOTE_ON { NOTE_ON_MARK } else { PRESSURE_MARK };
                    frame.row(8, 6, mark);
                }
                second
            }
        };
        frame.half_number(Half::Right, right);
    }

    pub(super) fn in_words(&self, words: &mut dyn Write) -> fmt::Result {
        if self.shows_tempo {
            let Some(tempo) = self.meter.tempo() else { return write!(words, "no clock") };
            return write!(words, "clock at {} BPM", tempo.bpm());
        }
        match *self.engine.reading() {
            Reading::SysEx => write!(words, "system exclusive"),
            Reading::Control(channel, control) => {
                let mut line = Line::new();
                spell_control(&mut line, &control);
                write!(words, "channel {}: ", channel.number())?;
                write!(Unpadded(words, false), "{line}")
            }
            Reading::Message(message) => self.message_in_words(message, words),
            _ => write!(words, "nothing heard yet"),
        }
    }

    fn message_in_words(&self, message: Message, words: &mut dyn Write) -> fmt::Result {
        let (status, first, second) = message.to_parts();
        let Some(channel) = message.channel() else {
            return write!(words, "{}", SYSTEM_WORDS.item(status & 0x0F));
        };
        write!(words, "channel {}: ", channel.number())?;
        let note = names::note(Note::masked(first));
        match message {
            Message::NoteOn { .. } => write!(words, "note on {note} {second}"),
            Message::NoteOff { .. } => write!(words, "note off {note} {second}"),
            Message::PolyPressure { .. } => write!(words, "aftertouch {note} {second}"),
            Message::ProgramChange { .. } => write!(words, "program {first}"),
            Message::ChannelPressure { .. } => write!(words, "aftertouch {first}"),
            Message::PitchBend { value, .. } => write!(words, "bend {}", value.signed()),
            _ if self.engine.settings().raw => write!(words, "raw CC {first} = {second}"),
            _ => {
                let mut line = Line::new();
                spell_plain(&mut line, first, second);
                write!(Unpadded(words, false), "{line}")
            }
        }
    }
}

/// Leaves out the spaces that a line begins with. The flag says that they are over.
struct Unpadded<'a>(&'a mut dyn Write, bool);

impl Write for Unpadded<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let text = if self.1 { text } else { text.trim_start() };
        self.1 |= !text.is_empty();
        self.0.write_str(text)
    }
}

/// `64 CC 74`, or a channel mode.
fn spell_plain(line: &mut Line, number: u8, value: u8) {
    let mode = number.checked_sub(controller::ALL_SOUND_OFF.get());
    if let Some(mode) = mode.filter(|_| EXTRAS) {
        if number == MONO_ON {
            lead_with(line, value);
            line.glyph(Glyph::SPACE);
        }
        line.text(MODE_NAMES.item(mode));
        if number == LOCAL_CONTROL {
            line.text(if value == 0 { text!("FF") } else { text!("N") });
        }
    } else {
        lead_with(line, value);
        line.text(if mode.is_some() { text!(" CHANNEL MODE ") } else { text!(" CC ") });
        line.number(number.into());
    }
}

/// `64 CC 1 (8192)`, `64 NRPN 300 (8192)` or `+ RPN 0 (1)`.
#[inline(never)]
fn spell_control(line: &mut Line, control: &Control) {
    let (name, number, change) = match *control {
        Control::Wide { controller, value } => {
            (text!(" CC "), controller.get().into(), Change::Set(value))
        }
        Control::Parameter(Parameter::Registered(number), change) => {
            (text!(" RPN "), number.get(), change)
        }
        Control::Parameter(Parameter::NonRegistered(number), change) => {
            (text!(" NRPN "), number.get(), change)
        }
        _ => return,
    };
    let whole = match change {
        Change::Set(value) => {
            lead_with(line, value.get().high().get());
            value.get().get()
        }
        Change::Increment(by) | Change::Decrement(by) => {
            line.text(text!("    -|    +").item(matches!(change, Change::Increment(_)).into()));
            by.get().into()
        }
    };
    line.text(name).number(number).text(text!(" (")).number(whole).glyph(Glyph::ascii(b')'));
}

/// Pads a value to the width of three digits, so that it stands alone until the line scrolls.
fn lead_with(line: &mut Line, value: u8) {
    if value < 100 {
        line.text(text!("  |    ").item((value < 10).into()));
    }
    line.number(value.into());
}
