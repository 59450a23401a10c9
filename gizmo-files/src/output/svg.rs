//! Draws a piano roll: the keys that were held, and over them the notes that came out.

use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use midi_wire::{Channel, Message, Note, names};

use super::{Sink, short_message};
use crate::input::Input;
use crate::problem::{Printable, Problem};

/// Past this many notes a picture is a blur, and too big for a browser.
const MOST_NOTES: usize = 100_000;

const ROW: u32 = 10;
const LEFT: u32 = 44;
const TOP: u32 = 40;
const RIGHT: u32 = 20;
const BOTTOM: u32 = 30;
const PIXELS_PER_SECOND: u64 = 100;
const WIDTHS: RangeInclusive<u64> = 840..=12_000;

const INPUT_COLOUR: &str = "#c3cad4";
/// By channel. Neighbours differ in lightness as well as hue.
const OUTPUT_COLOURS: [&str; 8] =
    ["#d1341f", "#1565c0", "#e08a00", "#00796b", "#8e24aa", "#6a9a1f", "#5d4037", "#0097c4"];

#[derive(Clone, Copy, Debug)]
struct Bar {
    start: u64,
    /// `None` while the note sounds.
    end: Option<u64>,
    channel: Channel,
    note: Note,
}

/// The notes in one stream of messages.
#[derive(Debug, Default)]
struct Notes {
    bars: Vec<Bar>,
    sounding: HashMap<(Channel, Note), usize>,
    overflowed: bool,
}

impl Notes {
    fn hear(&mut self, time: u64, message: Message) {
        let message = message.normalized();
        let (Message::NoteOn { channel, note, .. } | Message::NoteOff { channel, note, .. }) =
            message
        else {
            return;
        };
        if let Some(index) = self.sounding.remove(&(channel, note)) {
            self.bars[index].end = Some(time);
        }
        if matches!(message, Message::NoteOn { .. }) {
            self.overflowed = self.bars.len() == MOST_NOTES;
            if !self.overflowed {
                self.sounding.insert((channel, note), self.bars.len());
                self.bars.push(Bar { start: time, end: None, channel, note });
            }
        }
    }
}

/// Turns times and pitches into pixels.
struct Axes {
    duration: u64,
    width: u32,
    keys: RangeInclusive<u8>,
}

impl Axes {
    fn fitting<'a>(bars: impl Iterator<Item = &'a Bar> + Clone, duration: u64) -> Self {
        let keys = bars.map(|bar| bar.note.get());
        let middle_c = Note::MIDDLE_C.get();
        // Whole octaves, so that there is always a C to take bearings from.
        let lowest = keys.clone().min().unwrap_or(middle_c) / 12 * 12;
        let highest = (keys.max().unwrap_or(middle_c) + 1).max(lowest + 12).min(Note::MAX.get());
        let duration = duration.max(1000);
        let width =
            (duration * PIXELS_PER_SECOND / 1_000_000).clamp(*WIDTHS.start(), *WIDTHS.end());
        Self { duration, width: width as u32, keys: lowest..=highest }
    }

    fn x(&self, time: u64) -> f64 {
        f64::from(LEFT) + time as f64 / self.duration as f64 * f64::from(self.width)
    }

    /// The top of a key's row.
    fn y(&self, key: u8) -> u32 {
        TOP + u32::from(self.keys.end() - key) * ROW
    }

    fn bottom(&self) -> u32 {
        self.y(*self.keys.start()) + ROW
    }

    /// The shortest round time that leaves room between labels.
    fn grid_step(&self) -> u64 {
        let shortest = self.duration * 70 / u64::from(self.width);
        let mut round = (3..12).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
        round.find(|&step| step >= shortest).unwrap_or(self.duration)
    }
}

/// Writes an SVG picture once the run is over.
#[derive(Debug)]
pub struct PianoRoll<W> {
    out: W,
    title: String,
    input: Notes,
    output: Notes,
}

impl<W: Write> PianoRoll<W> {
    /// A picture of `input` and of what the device makes of it, under a title.
    pub fn new(out: W, input: &Input<'_>, title: &str) -> Self {
        let mut notes = Notes::default();
        input.for_each_message(|time, message| notes.hear(time, message));
        Self { out, title: as_xml_text(title), input: notes, output: Notes::default() }
    }

    fn draw_heading(&mut self, axes: &Axes) -> io::Result<()> {
        let (out, title) = (&mut self.out, &self.title);
        let (width, height) = (LEFT + axes.width + RIGHT, axes.bottom() + BOTTOM);
        writeln!(
            out,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11" fill="#39414d">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#fff"/>"##
        )?;
        let mut x = LEFT;
        let mut key = |label: &str, colour: &str| {
            let left = x;
            x += 30 + 7 * label.len() as u32;
            writeln!(
                out,
                r#"<rect x="{left}" y="16" width="16" height="8" fill="{colour}"/><text x="{}" y="24">{label}</text>"#,
                left + 20
            )
        };
        key("in", INPUT_COLOUR)?;
        for channel in Channel::all() {
            if self.output.bars.iter().any(|bar| bar.channel == channel) {
                key(&format!("out {}", channel.number()), output_colour(channel))?;
            }
        }
        writeln!(out, r#"<text x="{}" y="24" font-weight="bold">{title}</text>"#, x + 10)
    }

    fn draw_grid(&mut self, axes: &Axes) -> io::Result<()> {
        let (out, width, bottom) = (&mut self.out, axes.width, axes.bottom());
        for key in axes.keys.clone() {
            let y = axes.y(key);
            if matches!(key % 12, 1 | 3 | 6 | 8 | 10) {
                writeln!(
                    out,
                    r##"<rect x="{LEFT}" y="{y}" width="{width}" height="{ROW}" fill="#f4f6f8"/>"##
                )?;
            } else if key % 12 == 0 {
                let (name, below) = (names::note(Note::masked(key)), y + ROW);
                writeln!(out, r##"<path d="M{LEFT} {below}h{width}" stroke="#d5dae1"/>"##)?;
                writeln!(
                    out,
                    r#"<text x="{}" y="{below}" text-anchor="end">{name}</text>"#,
                    LEFT - 6
                )?;
            }
        }
        let step = axes.grid_step();
        for time in (0..=axes.duration / step).map(|line| line * step) {
            let (x, seconds) = (axes.x(time), time as f64 / 1e6);
            writeln!(out, r##"<path d="M{x:.1} {TOP}V{bottom}" stroke="#d5dae1"/>"##)?;
            let y = bottom + 16;
            writeln!(out, r#"<text x="{x:.1}" y="{y}" text-anchor="middle">{seconds} s</text>"#)?;
        }
        Ok(())
    }
}

impl<W: Write> Sink for PianoRoll<W> {
    fn message(&mut self, time: u64, bytes: &[u8]) -> io::Result<()> {
        if let Some(message) = short_message(bytes) {
            self.output.hear(time, message);
        }
        Ok(())
    }

    fn heard(&mut self, time: u64, bytes: &[u8]) {
        if let Some(message) = short_message(bytes) {
            self.input.hear(time, message);
        }
    }

    fn finish(&mut self, time: u64) -> io::Result<()> {
        // A run may stop before its input does.
        self.input.bars.retain(|bar| bar.start <= time);
        let axes = Axes::fitting(self.input.bars.iter().chain(&self.output.bars), time);
        self.draw_heading(&axes)?;
        self.draw_grid(&axes)?;
        draw_bars(&mut self.out, "input", &self.input.bars, &axes, 0, |_| INPUT_COLOUR)?;
        draw_bars(&mut self.out, "output", &self.output.bars, &axes, 2, output_colour)?;
        writeln!(self.out, "</svg>")?;
        self.out.flush()
    }

    fn warning(&self) -> Option<Problem> {
        (self.input.overflowed || self.output.overflowed).then(|| {
            Problem::new(format!("the picture shows only the first {MOST_NOTES} notes in and out"))
        })
    }
}

fn draw_bars(
    out: &mut impl Write,
    id: &str,
    bars: &[Bar],
    axes: &Axes,
    inset: u32,
    colour: fn(Channel) -> &'static str,
) -> io::Result<()> {
    writeln!(out, r#"<g id="{id}">"#)?;
    for bar in bars {
        let (x, y) = (axes.x(bar.start), axes.y(bar.note.get()) + inset);
        // A sliver is left off each, so that repeated notes don't run together.
        let width = (axes.x(bar.end.unwrap_or(u64::MAX).min(axes.duration)) - x - 0.8).max(0.8);
        let (height, fill) = (ROW - 2 * inset, colour(bar.channel));
        writeln!(
            out,
            r#"<rect x="{x:.1}" y="{y}" width="{width:.1}" height="{height}" fill="{fill}"/>"#
        )?;
    }
    writeln!(out, "</g>")
}

fn output_colour(channel: Channel) -> &'static str {
    OUTPUT_COLOURS[usize::from(channel.index()) % OUTPUT_COLOURS.len()]
}

/// Text that stays text inside SVG.
pub fn as_xml_text(text: &str) -> String {
    Printable(text).to_string().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
