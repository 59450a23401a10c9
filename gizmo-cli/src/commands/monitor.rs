//! `gizmo monitor`: a port or a file in words.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use anstream::AutoStream;
use clap::builder::styling::{AnsiColor, Style};
use gizmo_files::input::Action;
use gizmo_files::problem::{Problem, quoted};

use super::files::Source;
use super::interrupt::Interrupt;
use super::live_args::MonitorArgs;
use super::{console, ports};
use crate::live::Stream;
use crate::ports::{Arrival, Connection, Direction, Route};
use crate::words::{Kind, Narrator, Remark, meta_event};

const PATIENCE: Duration = Duration::from_millis(50);

/// How much of a SysEx is shown without `--raw`.
const SYSEX_BYTES: usize = 16;

/// A source with one of these is a file even if it is missing.
const EXTENSIONS: [&str; 6] = ["mid", "midi", "rmi", "kar", "syx", "txt"];

pub(super) fn monitor(args: &MonitorArgs) -> Result<(), Problem> {
    let out = BufWriter::new(AutoStream::auto(io::stdout().lock()));
    let (stream, narrator) = Default::default();
    let mut monitor = Monitor { args, out, stream, narrator };
    let outcome = match args.source.as_deref().map(Path::new).filter(|path| is_file(path)) {
        Some(path) => monitor.read(path),
        None => monitor.listen(),
    };
    match outcome {
        Ok(()) => monitor.out.flush().or_else(console::stdout_failed),
        Err(Stop::Output(error)) => console::stdout_failed(error),
        Err(Stop::Input(problem)) => Err(problem),
    }
}

fn is_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let is_known = EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known));
    let is_redirected = ["-", "/dev/stdin", "/dev/fd"].iter().any(|name| path.starts_with(name));
    is_redirected || is_known || path.is_file()
}

enum Stop {
    Input(Problem),
    Output(io::Error),
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Self::Input(problem)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

struct Monitor<'a, W> {
    args: &'a MonitorArgs,
    out: W,
    stream: Stream,
    narrator: Narrator,
}

impl<W: Write> Monitor<'_, W> {
    fn read(&mut self, path: &Path) -> Result<(), Stop> {
        let source = Source::read(Some(path))?;
        let input = source.parse()?;
        for event in input.stored_events() {
            match event.action {
                Action::Midi { status, bytes } => {
                    self.hear(event.time, status.as_slice())?;
                    bytes.chunks(4096).try_for_each(|part| self.hear(event.time, part))?;
                }
                Action::Meta(bytes) => {
                    let Some(words) = meta_event(bytes) else { continue };
                    self.print(
                        event.time,
                        &Remark { kind: Kind::Meta, channel: None, words },
                        &[],
                    )?;
                }
                Action::End => break,
                _ => {}
            }
        }
        Ok(())
    }

    fn listen(&mut self) -> Result<(), Stop> {
        let MonitorArgs { source, from, baud, .. } = self.args;
        let route = Route::listening_to(from.as_deref().or(source.as_deref()), *baud);
        let (start, (sender, arrivals)) = (Instant::now(), mpsc::channel());
        let opened = Connection::open(&route, move |arrival| drop(sender.send(arrival)));
        let connection = opened.map_err(|problem| match source {
            Some(name) if !Path::new(name).exists() && !name.starts_with('/') => {
                Problem::new(format!("there is no file {}, and {problem}", quoted(name)))
            }
            _ => problem,
        })?;
        let interrupt = Interrupt::catch()?;
        ports::announce(connection.name(Direction::In), None);
        while !interrupt.is_raised() {
            match arrivals.recv_timeout(PATIENCE) {
                Ok(Arrival::Bytes(arrived, bytes)) => {
                    self.hear(arrived.duration_since(start).as_micros() as u64, &bytes)?;
                    self.out.flush()?;
                }
                Ok(Arrival::Lost(_, problem)) => return Err(problem.into()),
                Err(_) => {}
            }
        }
        Ok(())
    }

    fn hear(&mut self, time: u64, bytes: &[u8]) -> io::Result<()> {
        for message in self.stream.push(bytes) {
            let remark = match self.args.raw {
                true => Some(Remark::literal(&message)),
                false => self.narrator.tell(time, &message),
            };
            remark.map_or(Ok(()), |remark| self.print(time, &remark, &message))?;
        }
        Ok(())
    }

    fn print(&mut self, time: u64, remark: &Remark, bytes: &[u8]) -> io::Result<()> {
        if !self.is_wanted(remark) {
            return Ok(());
        }
        let channel = remark.channel.map(|channel| format!("ch {}", channel.number()));
        let (style, dim) = (style_of(remark.kind), Style::new().dimmed());
        let (out, channel) = (&mut self.out, channel.unwrap_or_default());
        write!(out, "{dim}{:>5}.{:03}{dim:#}", time / 1_000_000, time / 1000 % 1000)?;
        write!(out, "  {channel:5}  {style}{}{style:#}", remark.words)?;
        let shown = match remark.kind {
            _ if self.args.raw => bytes,
            Kind::Sysex => &bytes[..bytes.len().min(SYSEX_BYTES)],
            _ => &[],
        };
        if !shown.is_empty() {
            let hex: String = shown.iter().map(|byte| format!(" {byte:02X}")).collect();
            let more = if shown.len() < bytes.len() { " ..." } else { "" };
            write!(out, " {dim}{hex}{more}{dim:#}")?;
        }
        writeln!(out)
    }

    fn is_wanted(&self, remark: &Remark) -> bool {
        let MonitorArgs { only, hide, channel: channels, .. } = self.args;
        let is_on = |channel: midi_wire::Channel| channels.contains(&channel.number());
        (only.is_empty() || only.contains(&remark.kind))
            && !hide.contains(&remark.kind)
            && (channels.is_empty() || remark.channel.is_none_or(is_on))
    }
}

fn style_of(kind: Kind) -> Style {
    match kind {
        Kind::Note => AnsiColor::Green.on_default(),
        Kind::Cc | Kind::Rpn | Kind::Nrpn => AnsiColor::Cyan.on_default(),
        Kind::Clock | Kind::Transport => AnsiColor::Yellow.on_default(),
        Kind::Sysex => AnsiColor::Magenta.on_default(),
        _ => Style::new(),
    }
}
