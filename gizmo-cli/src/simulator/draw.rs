//! Draws the simulator. Every state shows in the characters, so it reads without colour too.

use std::collections::BTreeSet;

use gizmo_device::{Dac, Side};
use gizmo_shell::Edition;
use gizmo_ui::{Button, Frame, Pot};
use midi_wire::{Note, names};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Paragraph, Widget, Wrap};

use super::desk::keyboard_channel;
use super::layout::{self, LED_WIDTH, SMALLEST, Target};
use super::piano::KEYS;
use super::{Desk, help};
use crate::live::{Origin, Session};

pub(super) const LIT: &str = "█";
const DARK: &str = "·";

/// One step of a DAC.
const DAC_VOLTS: f32 = 5.0 / 4095.0;

const BUTTONS: [&str; 3] = ["Back", "Middle", "Select"];
const POTS: [(Side, &str, &str); 2] = [(Side::Left, "← →", "Left"), (Side::Right, "↓ ↑", "Right")];
const HINTS: [(&str, &str); 6] = [
    ("?", "help"),
    ("1 2 3", "buttons"),
    ("arrows", "pots"),
    ("A-L", "piano"),
    ("Space", "demo"),
    ("Q", "quit"),
];

pub(super) fn draw(desk: &Desk, session: &mut Session<'_, impl Edition>) -> Buffer {
    let mut painter = Painter { desk, session, buffer: Buffer::empty(desk.layout.area) };
    if desk.shows_help {
        help::draw(desk.layout.area, &mut painter.buffer);
        return painter.buffer;
    }
    painter.display();
    if desk.layout.is_whole() {
        painter.title();
        painter.buttons();
        painter.pots();
        painter.lights();
        painter.logs();
        painter.piano();
        painter.footer();
    } else {
        let advice = format!("Enlarge to {}x{}. Q quits.", SMALLEST.width, SMALLEST.height);
        painter.put(notice(desk).unwrap_or(&advice).yellow(), desk.layout.line(0));
    }
    painter.buffer
}

struct Painter<'a, 'b, E: Edition> {
    desk: &'a Desk,
    session: &'a mut Session<'b, E>,
    buffer: Buffer,
}

impl<E: Edition> Painter<'_, '_, E> {
    fn put(&mut self, widget: impl Widget, area: Rect) {
        widget.render(area, &mut self.buffer);
    }

    fn title(&mut self) {
        let Desk { file, recording, plays_demo, layout, .. } = self.desk;
        let doings = [
            plays_demo.then(|| "demo playing".into()),
            file.as_ref().map(|name| format!("playing {name}").into()),
            recording.as_ref().map(|name| format!("recording {name}").light_red()),
        ];
        let doings = doings.into_iter().flatten().flat_map(|doing| [" · ".dark_gray(), doing]);
        self.put(Line::from_iter(["Gizmo".bold()].into_iter().chain(doings)), layout.line(0));
    }

    fn display(&mut self) {
        let (area, frame) = (self.desk.layout.display(), self.session.device.screen());
        self.put(outline(), area);
        let led = |x, y| match frame.get(x, y) {
            true => LIT.repeat(LED_WIDTH.into()).light_red(),
            false => format!("{DARK} ").dark_gray(),
        };
        let rows =
            (0..Frame::HEIGHT).map(|y| Line::from_iter((0..Frame::WIDTH).map(|x| led(x, y))));
        self.put(Paragraph::new(Vec::from_iter(rows)), area.inner(Margin::new(2, 1)));
        let device = &self.session.device;
        let bypass = device.describe_bypass().map(|bypass| format!("{bypass}: ").yellow());
        let words = Line::from_iter(bypass.into_iter().chain([device.describe().into()]));
        self.put(words.bold(), self.desk.layout.line(11));
    }

    fn buttons(&mut self) {
        for (index, button) in Button::ALL.into_iter().enumerate() {
            let block = match self.desk.hands.down[index] {
                true => Block::bordered().border_type(BorderType::Thick).yellow(),
                false => outline(),
            };
            let label = hint(&(index + 1).to_string(), BUTTONS[index]);
            let layout = self.desk.layout;
            let label = Paragraph::new(Line::from_iter(label)).centered().block(block);
            self.put(label, layout.rect(Target::Button(button)));
            let long = Line::from_iter(hint(&(index + 4).to_string(), "long")).centered();
            self.put(long, layout.rect(Target::LongPress(button)));
        }
    }

    fn pots(&mut self) {
        for (side, keys, name) in POTS {
            let (layout, position) = (self.desk.layout, self.desk.hands.pots[side as usize]);
            let (track, line) =
                (layout.rect(Target::Pot(side)), layout.control_line(6 + side as i16));
            let travel = track.width - 1;
            let before = usize::from((position * travel + Pot::MAX / 2) / Pot::MAX);
            let after = "─".repeat(usize::from(travel) - before);
            self.put(Line::from_iter(hint(keys, name)), line);
            self.put(Line::from(format!("{position} ")).right_aligned(), line);
            let slider = ["━".repeat(before).yellow(), "●".yellow(), after.dark_gray()];
            self.put(Line::from_iter(slider), track);
        }
    }

    fn lights(&mut self) {
        let leds = self.session.device.leds();
        let lights = [
            light(leds.red, Color::LightRed),
            " MIDI in   ".into(),
            light(leds.green, Color::LightGreen),
            " MIDI out   ".into(),
            light(self.session.device.gate(), Color::Yellow),
            " Gate".into(),
        ];
        let [a, b] =
            [Dac::A, Dac::B].map(|dac| f32::from(self.session.device.dac(dac)) * DAC_VOLTS);
        let voltages = Line::from(format!("CV A {a:.2} V   CV B {b:.2} V"));
        self.put(voltages, self.desk.layout.control_line(10));
        self.put(Line::from_iter(lights), self.desk.layout.control_line(9));
    }

    fn logs(&mut self) {
        let Desk { logs, ports: [from, to], layout, .. } = self.desk;
        let titles = [
            format!(" In: {} ", from.as_deref().unwrap_or("keyboard")),
            format!(" Out: {} ", to.as_deref().unwrap_or("no port, so no sound")),
        ];
        let notes = [self.notes_in(), self.session.notes(Origin::Device).collect()];
        for (((log, title), notes), area) in logs.iter().zip(titles).zip(notes).zip(layout.logs()) {
            let notes: String =
                notes.iter().map(|&note| format!(" {} ", names::note(note))).collect();
            let block = outline().title(title.reset()).title_bottom(notes.light_green().bold());
            let older = log.lines.len().saturating_sub(block.inner(area).height.into());
            let lines = log.lines.iter().skip(older).map(|remark| {
                let channel = remark.channel.map(|channel| format!("ch {}", channel.number()));
                let channel = format!(" {:6}", channel.unwrap_or_default());
                Line::from_iter([channel.dark_gray(), remark.words.as_str().into()])
            });
            self.put(Paragraph::new(Vec::from_iter(lines)).block(block), area);
        }
    }

    fn piano(&mut self) {
        let (Desk { piano, layout, .. }, held) = (self.desk, self.notes_in());
        for key in layout::keys() {
            let (area, is_down) = (layout.rect(Target::Key(key)), held.contains(&piano.note(key)));
            let style = match (is_down, layout::is_black(key)) {
                (true, _) => Style::new().black().on_light_green(),
                (false, true) => Style::new().white().on_black(),
                (false, false) => Style::new().black().on_gray(),
            };
            let letter = KEYS[key.into()..][..1].to_uppercase();
            let mut lines = vec![Line::default(); usize::from(area.height) - 1];
            lines.push(if is_down { format!("[{letter}]") } else { format!(" {letter} ") }.into());
            self.put(Clear, area);
            self.put(Paragraph::new(lines).style(style), area);
        }
        let (lowest, channel) = (names::note(piano.note(0)), keyboard_channel(self.session));
        let lines = [
            hint("Z X", &format!("from {lowest}, channel {}", channel.number())),
            hint("C V", &format!("velocity {}", piano.velocity.get())),
            hint("Tab", if piano.is_sticky { "sticky keys on" } else { "sticky keys off" }),
        ];
        for (row, line) in (0..).zip(lines) {
            self.put(Line::from_iter(line), layout.piano_line(row));
        }
    }

    fn footer(&mut self) {
        let layout = self.desk.layout;
        let Some(warning) = notice(self.desk) else {
            let hints = HINTS.iter().flat_map(|(keys, what)| hint(keys, &format!("{what}   ")));
            return self.put(Line::from_iter(hints), layout.line(-1));
        };
        let warning = Paragraph::new(warning.yellow().bold()).wrap(Wrap { trim: true });
        self.put(warning, layout.line(-2).union(layout.line(-1)));
    }

    fn notes_in(&self) -> BTreeSet<Note> {
        let inputs = [Origin::File, Origin::Port, Origin::Keyboard];
        inputs.into_iter().flat_map(|origin| self.session.notes(origin)).collect()
    }
}

fn notice(desk: &Desk) -> Option<&str> {
    let question = "Q again quits, and loses any edits that are not saved. Any other key stays.";
    desk.asks_to_quit.then_some(question).or(desk.warnings.front().map(String::as_str))
}

fn outline() -> Block<'static> {
    Block::bordered().border_type(BorderType::Rounded).border_style(Color::DarkGray)
}

fn hint(keys: &str, what: &str) -> [Span<'static>; 2] {
    [keys.to_owned().cyan(), format!(" {what}").into()]
}

fn light(is_lit: bool, colour: Color) -> Span<'static> {
    if is_lit { "●".fg(colour) } else { "○".dark_gray() }
}
