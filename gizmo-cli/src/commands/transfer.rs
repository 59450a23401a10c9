//! Talks to a board for `gizmo memory backup` and `restore`.

use std::cell::Cell;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use gizmo_device::backup::{self, Changes, Error, Host, Progress, RestoreOptions};
use gizmo_device::image::Image;
use gizmo_files::problem::Problem;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::console;
use crate::ports::{Link, Route};

const LISTENING_TIME: Duration = Duration::from_millis(5);

pub(super) fn backup(route: &Route) -> Result<Image, Problem> {
    with_host(route, |host, _| host.backup())
}

/// `guard` is shown the board and the changes before any is made, and can prevent them.
pub(super) fn restore(
    image: &Image,
    options: RestoreOptions,
    route: &Route,
    guard: fn(&Image, &Changes) -> Result<(), Problem>,
) -> Result<Changes, Problem> {
    with_host(route, |host, line| {
        let mut guard = |board: &_, changes: &_| line.suspend(|| guard(board, changes));
        host.restore_guarded(image, options, &mut guard)
    })
}

struct Cables {
    link: Link,
    opened: Instant,
}

impl backup::Link for Cables {
    type Error = Problem;

    fn send(&mut self, message: &[u8]) -> Result<(), Problem> {
        self.link.send(message)
    }

    fn receive(&mut self) -> Result<Vec<u8>, Problem> {
        self.link.receive(LISTENING_TIME)
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }

    fn reset_at(&self) -> Option<Duration> {
        self.link.reset_at().map(|reset| reset - self.opened)
    }
}

fn with_host<T>(
    route: &Route,
    work: impl FnOnce(&mut Host<'_, Cables>, &ProgressBar) -> Result<T, Error<Problem>>,
) -> Result<T, Problem> {
    let mut cables = Cables { opened: Instant::now(), link: Link::open(route)? };
    // It shows only on a terminal.
    let line = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
    line.set_style(ProgressStyle::with_template("{msg}").unwrap_or_else(|_| line.style()));
    let has_written = Cell::new(false);
    let mut show = |progress| match progress {
        Progress::Reading { percent } => {
            line.set_message(format!("reading the board {percent:>3}%"))
        }
        Progress::Asking => {
            line.set_message("");
            line.suspend(|| _ = writeln!(io::stderr(), "Hold Select on the board to agree."));
        }
        Progress::Writing(record) => {
            has_written.set(true);
            line.set_message(format!("writing {record}"));
        }
        Progress::Retrying { after } => line.suspend(|| {
            let seconds = after.as_secs();
            console::note(&Problem::new(format!(
                "no answer yet; trying again in {seconds} s, in case the board is in its bootloader"
            )));
        }),
        _ => {}
    };
    let outcome = work(&mut Host::new(&mut cables, &mut show), &line);
    outcome.map_err(|error| Problem::new(format!("{error}{}", advice(&error, has_written.get()))))
}

fn advice(error: &Error<Problem>, has_written: bool) -> &'static str {
    match error {
        Error::NotKept(_) => "; it may be worn out",
        _ if has_written => "; each record is whole, old or new, and restoring again does the rest",
        Error::NoAnswer => {
            "; it needs both MIDI cables with the switch at RUN, or USB with it at PROG, and an \
             Uno needs the firmware uno-backup"
        }
        Error::NoRemoteControl => "; leave out --remote, and agree on the board",
        Error::NoRoom(_) => "; nothing has changed, and --erase-if-full would do it in two",
        Error::TooBig(_) | Error::NotAgreed => "; nothing has changed",
        _ => "",
    }
}
