//! What the player tells the page.

use gizmo_ui::Frame;
use midi_wire::Message;
use serde::Serialize;

use crate::order::State;

/// Times are microseconds of sound.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    pub time: u64,
    /// What has left, and the bytes that would end all that is sounding after it.
    pub output: Vec<(u64, Vec<u8>)>,
    pub endings: Vec<u8>,
    pub notes: Vec<NoteEvent>,
    pub panel: Option<Panel>,
    pub state: Option<State>,
    pub notice: Option<String>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct NoteEvent {
    time: u64,
    key: u8,
    channel: u8,
    is_on: bool,
    is_input: bool,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Panel {
    /// Row by row: 0 is dark, 1 blinking and 2 lit.
    pub dots: Vec<u8>,
    pub caption: String,
    pub leds: [bool; 2],
    pub is_playing: bool,
}

impl NoteEvent {
    pub fn of(time: u64, message: Message, is_input: bool) -> Option<Self> {
        let (channel, note, is_on) = match message.normalized() {
            Message::NoteOn { channel, note, .. } => (channel, note, true),
            Message::NoteOff { channel, note, .. } => (channel, note, false),
            _ => return None,
        };
        Some(Self { time, key: note.get(), channel: channel.number(), is_on, is_input })
    }
}

/// The display over a short while. Its dots blink faster than a page is drawn.
#[derive(Debug, Default)]
pub struct Glimpses(Vec<Frame>);

impl Glimpses {
    pub fn add(&mut self, frame: Frame) {
        self.0.push(frame);
    }

    pub const fn count(&self) -> usize {
        self.0.len()
    }

    pub fn take_dots(&mut self) -> Vec<u8> {
        let dot = |(x, y)| {
            let lit = self.0.iter().filter(|frame| frame.get(x, y)).count();
            u8::from(lit > 0) + u8::from(lit > 0 && lit == self.0.len())
        };
        let dots = (0..Frame::HEIGHT)
            .flat_map(|y| (0..Frame::WIDTH).map(move |x| (x, y)))
            .map(dot)
            .collect();
        self.0.clear();
        dots
    }
}
