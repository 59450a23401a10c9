//! Results to standard output; errors, warnings and progress to standard error.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use clap::builder::styling::AnsiColor;
use gizmo_files::problem::Problem;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A run that is over sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

pub(super) fn print(text: &str) -> Result<(), Problem> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).or_else(stdout_failed)
}

/// A reader that has seen enough, such as `head`, is no failure.
pub(super) fn stdout_failed(error: io::Error) -> Result<(), Problem> {
    unless_closed(Err(error), ())
        .map_err(|error| Problem::new(format!("can't write to standard output: {error}")))
}

pub(super) fn error(problem: &Problem) {
    report("error", AnsiColor::Red, problem);
}

pub(super) fn warn(problem: &Problem) {
    report("warning", AnsiColor::Yellow, problem);
}

pub(super) fn note(remark: &Problem) {
    report("note", AnsiColor::Cyan, remark);
}

fn report(label: &str, colour: AnsiColor, problem: &Problem) {
    let style = colour.on_default().bold();
    // `anstream` drops the colour for pipes and NO_COLOR. If this fails there is nobody to tell.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {problem}");
}

/// Standard output for a run that must go on to its end even if nobody is reading.
pub(super) struct Persistent<W>(pub W);

impl<W: Write> Write for Persistent<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

fn unless_closed<T>(result: io::Result<T>, instead: T) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(instead),
        other => other,
    }
}

/// A bar that appears on a terminal once a run has taken a while, and is wiped when dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    /// `None` once the bar is showing, or if it never will.
    show_at: Option<Instant>,
}

impl Progress {
    /// `prints` says that results go to standard output, where a bar would get in their way.
    pub fn new(duration: u64, prints: bool) -> Self {
        let bar = ProgressBar::hidden();
        bar.set_length(duration);
        if let Ok(style) = ProgressStyle::with_template("playing {wide_bar} {percent:>3}%") {
            bar.set_style(style);
        }
        let wanted = io::stderr().is_terminal() && !(prints && io::stdout().is_terminal());
        Self { bar, show_at: wanted.then(|| Instant::now() + PATIENCE) }
    }

    pub fn reach(&mut self, time: u64) {
        if self.show_at.take_if(|show_at| *show_at <= Instant::now()).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(time);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
