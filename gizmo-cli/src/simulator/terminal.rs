//! Takes the terminal over, and gives it back whatever happens.
//!
//! Reading and drawing have a thread each, so that a slow terminal never delays a note.

use std::io;
use std::sync::mpsc::{self, Sender, SyncSender};
use std::{panic, thread};

use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::crossterm::event::{self, KeyboardEnhancementFlags as Reports};
use ratatui::crossterm::{cursor, execute, terminal};
use ratatui::layout::Size;
use ratatui::style::Color;

use super::repeats::Repeats;
use crate::live::Wake;

pub(super) struct Terminal {
    /// `None` once it is being closed.
    painter: Option<(SyncSender<Buffer>, thread::JoinHandle<()>)>,
}

impl Terminal {
    /// Keys, the mouse and any failure go to `waker`.
    pub fn open(waker: Sender<Wake>) -> io::Result<Self> {
        terminal::enable_raw_mode()?;
        let mut opened = Self { painter: None };
        let report_panic = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            restore();
            report_panic(panic);
        }));
        let mut out = io::stdout();
        execute!(out, terminal::EnterAlternateScreen)?;
        execute!(out, event::EnableMouseCapture, event::EnableFocusChange)?;
        // A terminal that can't report releases ignores this. Windows refuses, and reports them.
        let _ = execute!(out, event::PushKeyboardEnhancementFlags(Reports::all()));

        let (pictures, queue) = mpsc::sync_channel(1);
        let complaints = waker.clone();
        let painter = thread::spawn(move || {
            if let Err(error) = paint(queue) {
                let _ = complaints.send(Wake::Terminal(Err(error)));
            }
        });
        opened.painter = Some((pictures, painter));
        let mut repeats = Repeats::default();
        let mut mark = move |event| if cfg!(windows) { repeats.mark(event) } else { event };
        // A read can't be interrupted, so this thread ends with the program.
        thread::spawn(
            move || {
                while waker.send(Wake::Terminal(event::read().map(&mut mark))).is_ok() {}
            },
        );
        Ok(opened)
    }

    pub fn size() -> io::Result<Size> {
        terminal::size().map(Size::from)
    }

    /// Skips the picture if the terminal is behind.
    pub fn show(&self, picture: Buffer) {
        if let Some((pictures, _)) = &self.painter {
            let _ = pictures.try_send(picture);
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Some((pictures, painter)) = self.painter.take() {
            drop(pictures);
            // A panic there has already been reported.
            let _ = painter.join();
        }
        restore();
    }
}

fn paint(pictures: mpsc::Receiver<Buffer>) -> io::Result<()> {
    let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    // Its own `drop` would print to a terminal that may be gone, and `restore` does that work.
    let backend = CrosstermBackend::new(io::BufWriter::new(io::stdout()));
    let mut screen = std::mem::ManuallyDrop::new(ratatui::Terminal::new(backend)?);
    let mut shown: Option<(Buffer, Size)> = None;
    for picture in pictures {
        let size = screen.size()?;
        if shown.as_ref().is_some_and(|(old, old_size)| (old, *old_size) == (&picture, size)) {
            continue;
        }
        let (picture, _) = shown.insert((picture, size));
        screen.draw(|frame| {
            // The window may have shrunk since the picture was made.
            for position in picture.area.intersection(frame.area()).positions() {
                let cell = &mut frame.buffer_mut()[position];
                *cell = picture[position].clone();
                if is_plain {
                    (cell.fg, cell.bg) = (Color::Reset, Color::Reset);
                }
            }
        })?;
    }
    Ok(())
}

/// Each step is tried even if another fails.
fn restore() {
    if terminal::is_raw_mode_enabled().is_ok_and(|is_raw| !is_raw) {
        return;
    }
    let mut out = io::stdout();
    let _ = execute!(out, event::PopKeyboardEnhancementFlags);
    let _ = execute!(out, event::DisableFocusChange, event::DisableMouseCapture);
    let _ = execute!(out, terminal::LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}
