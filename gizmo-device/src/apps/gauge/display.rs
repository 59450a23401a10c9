//! The gauge's screen.

use gizmo_apps::gauge::Reading;
use gizmo_ui::{Frame, Glyph, Half, Line, Text, text};
use midi_wire::{Change, Channel, Control, Message, Parameter, controller, status};

use super::Gauge;
use crate::context::Context;
use crate::{Board, EXTRAS};

/// By the low four bits of the status byte.
const SYSTEM_WORDS: Text = text!("SYSX||SPOS|SSEL|||TREQ||||STRT|CONT|STOP|||RSET");

/// From controller 120 on.
const MODE_NAMES: Text = text!(
    "ALL SOUND OFF|RESET ALL CONTROLLERS|LOCAL CONTROL O|ALL NOTES OFF|OMNI OFF|OMNI ON|MONO ON|POLY ON"
);
const LOCAL_CONTROL: u8 = 122;
const MONO_ON: u8 = 126;

/// Rows of pixels, the leftmost in the top bit.
const NOTE_ON_MARK: u8 = 0b1111_1000;
const PRESSURE_MARK: u8 = 0b1010_1000;
const NO_CHANNEL_MARK: u8 = 0b1010_0101;
const TEMPO_MARK: u8 = 0b1100_1100;

impl Gauge {
    #[inline(never)]
    pub(super) fn draw_reading(&self, frame: &mut Frame, cx: &Context<impl Board>) {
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
                frame.word(if *other == Reading::SysEx { SYSTEM_WORDS } else { text!("----") });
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
            None => frame.word(text!("----")),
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

    #[cfg(feature = "sim")]
    pub(super) fn in_words(&self) -> alloc::string::String {
        use alloc::format;
        use alloc::string::ToString;

        use midi_wire::names::note as name;

        if self.shows_tempo {
            let tempo = self.meter.tempo();
            return tempo
                .map_or("no clock".into(), |tempo| format!("clock at {} BPM", tempo.bpm()));
        }
        let mut line = Line::new();
        let (channel, words) = match *self.engine.reading() {
            Reading::SysEx => return "system exclusive".into(),
            Reading::Control(channel, control) => {
                spell_control(&mut line, &control);
                (channel, line.to_string())
            }
            Reading::Message(message) => {
                let (status, first, second) = message.to_parts();
                let words = match message {
                    Message::NoteOn { note, .. } => format!("note on {} {second}", name(note)),
                    Message::NoteOff { note, .. } => format!("note off {} {second}", name(note)),
                    Message::PolyPressure { note, .. } => {
                        format!("aftertouch {} {second}", name(note))
                    }
                    Message::ControlChange { .. } if self.engine.settings().raw => {
                        format!("raw CC {first} = {second}")
                    }
                    Message::ControlChange { .. } => {
                        spell_plain(&mut line, first, second);
                        line.to_string()
                    }
                    Message::ProgramChange { .. } => format!("program {first}"),
                    Message::ChannelPressure { .. } => format!("aftertouch {first}"),
                    Message::PitchBend { value, .. } => format!("bend {}", value.signed()),
                    _ => return SYSTEM_WORDS.item(status & 0x0F).to_string(),
                };
                (Channel::masked(status), words)
            }
            _ => return "nothing heard yet".into(),
        };
        format!("channel {}: {}", channel.number(), words.trim_start())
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
