//! Tells a stream of messages as a person would: a parameter in one line, and clocks as a tempo.

use std::collections::VecDeque;

use gizmo_files::output::short_message;
use gizmo_files::tempo_map::PULSES_PER_BEAT;
use gizmo_files::words::Brief;
use gizmo_files::words::time_code::{Pieces, QuarterFrame, TimeCode};
use midi_wire::{Change, Channel, Control, ControlDecoder, Message, Parameter, Value, names};

/// The tempo is the mean over this many clocks, which evens out the jitter of a USB port.
const WINDOW: usize = 2 * PULSES_PER_BEAT as usize;

/// A smaller change of tempo than this share is not worth a line.
const NOTICEABLE: f64 = 0.005;

/// A longer wait for a clock is a pause, since 1 BPM is 2.5 s.
const PAUSE_MICROS: u64 = 3_000_000;

const REGISTERED: [&str; 7] = [
    "Pitch Bend Range",
    "Fine Tuning",
    "Coarse Tuning",
    "Tuning Program",
    "Tuning Bank",
    "Modulation Depth Range",
    "MPE Configuration",
];

/// What a [`Remark`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Kind {
    Note,
    Cc,
    Rpn,
    Nrpn,
    Program,
    Aftertouch,
    Bend,
    Sysex,
    Clock,
    Transport,
    System,
    Meta,
}

#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub kind: Kind,
    pub channel: Option<Channel>,
    pub words: String,
}

impl Remark {
    /// One whole message by itself.
    pub fn literal(bytes: &[u8]) -> Self {
        let Some(message) = short_message(bytes).map(Message::normalized) else {
            let mut words = format!("sysex, {} bytes", bytes.len());
            if let [0xF0, 0x7F, _, 1, 1, hours, minutes, seconds, frames, 0xF7] = *bytes {
                words += &format!(", time code {}", TimeCode([hours, minutes, seconds, frames]));
            }
            return Self { kind: Kind::Sysex, channel: None, words };
        };
        let (kind, detail) = match message {
            Message::NoteOn { velocity, .. } => {
                (Kind::Note, format!(", velocity {}", velocity.get()))
            }
            Message::PolyPressure { pressure, .. } => {
                (Kind::Aftertouch, format!(" = {}", pressure.get()))
            }
            _ => (kind_of(message), String::new()),
        };
        Self { kind, channel: message.channel(), words: format!("{}{detail}", Brief(message)) }
    }
}

fn kind_of(message: Message) -> Kind {
    match message {
        Message::NoteOn { .. } | Message::NoteOff { .. } => Kind::Note,
        Message::ControlChange { .. } => Kind::Cc,
        Message::ProgramChange { .. } => Kind::Program,
        Message::PolyPressure { .. } | Message::ChannelPressure { .. } => Kind::Aftertouch,
        Message::PitchBend { .. } => Kind::Bend,
        Message::Clock => Kind::Clock,
        Message::Start | Message::Continue | Message::Stop => Kind::Transport,
        Message::SongPosition(_) | Message::SongSelect(_) => Kind::Transport,
        Message::TimeCode(_) | Message::TuneRequest => Kind::System,
        Message::ActiveSensing | Message::Reset => Kind::System,
    }
}

#[derive(Debug, Default)]
pub(crate) struct Narrator {
    controls: [ControlDecoder; Channel::COUNT as usize],
    clocks: VecDeque<u64>,
    /// Clocks since the tempo was last looked at.
    pulses: u64,
    told_bpm: f64,
    told_sensing: bool,
    time_code: Pieces,
}

impl Narrator {
    /// Takes a whole message. Says nothing of one that only repeats, or prepares the next.
    pub fn tell(&mut self, time: u64, bytes: &[u8]) -> Option<Remark> {
        let literal = Remark::literal(bytes);
        match short_message(bytes) {
            Some(Message::Clock) => Some(Remark { words: self.tell_clock(time)?, ..literal }),
            Some(Message::TimeCode(piece)) => {
                let whole = self.time_code.push(&QuarterFrame(piece));
                let whole = whole.map(|time| format!(" ({time})")).unwrap_or_default();
                Some(Remark { words: literal.words + &whole, ..literal })
            }
            Some(Message::ActiveSensing) => {
                (!std::mem::replace(&mut self.told_sensing, true)).then_some(literal)
            }
            Some(Message::ControlChange { channel, controller, value }) => {
                // Some synths use controllers 32-63 by themselves, so a lone low half is told too.
                match self.controls[usize::from(channel.index())].push(controller, value) {
                    Some(control) => Some(tell_control(control, literal)),
                    None if midi_wire::controller::is_parameter(controller) => None,
                    None => Some(literal),
                }
            }
            Some(Message::Start | Message::Continue | Message::Stop) => {
                self.clocks.clear();
                Some(literal)
            }
            _ => Some(literal),
        }
    }

    fn tell_clock(&mut self, time: u64) -> Option<String> {
        if self.clocks.back().is_none_or(|&last| time.saturating_sub(last) > PAUSE_MICROS) {
            (self.clocks, self.pulses, self.told_bpm) = ([time].into(), 0, 0.0);
            return None;
        }
        if self.clocks.len() > WINDOW {
            self.clocks.pop_front();
        }
        self.clocks.push_back(time);
        self.pulses = (self.pulses + 1) % PULSES_PER_BEAT;
        let span = time.checked_sub(self.clocks[0]).filter(|&span| span > 0 && self.pulses == 0)?;
        let beats = (self.clocks.len() - 1) as f64 / PULSES_PER_BEAT as f64;
        let bpm = beats * 60e6 / span as f64;
        ((bpm - self.told_bpm).abs() > bpm * NOTICEABLE).then(|| {
            self.told_bpm = bpm;
            format!("clock {bpm:.1} BPM")
        })
    }
}

fn tell_control(control: Control, literal: Remark) -> Remark {
    let named = |name: Option<&str>| name.map(|name| format!(" ({name})")).unwrap_or_default();
    let (kind, words) = match control {
        Control::Wide { controller, value: Value::Fine(value) } => {
            let (number, name) = (controller.get(), named(names::controller(controller)));
            (Kind::Cc, format!("cc {number} = {} of 16383{name}", value.get()))
        }
        Control::Parameter(Parameter::Registered(number), change) => {
            let name = named(REGISTERED.get(usize::from(number.get())).copied());
            (Kind::Rpn, format!("rpn {} {}{name}", number.get(), tell_change(change)))
        }
        Control::Parameter(Parameter::NonRegistered(number), change) => {
            (Kind::Nrpn, format!("nrpn {} {}", number.get(), tell_change(change)))
        }
        Control::Null => (Kind::Rpn, "rpn null".into()),
        _ => return literal,
    };
    Remark { kind, words, ..literal }
}

fn tell_change(change: Change) -> String {
    match change {
        Change::Set(Value::Coarse(high)) => format!("= {}", high.get()),
        Change::Set(Value::Fine(value)) => format!("= {} of 16383", value.get()),
        Change::Increment(by) => format!("up {}", by.get()),
        Change::Decrement(by) => format!("down {}", by.get()),
    }
}
