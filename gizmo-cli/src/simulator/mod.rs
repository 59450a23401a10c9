//! The simulator: the device's panel in a terminal, with the computer's keyboard as a piano.

mod controls;
mod demo;
mod desk;
mod draw;
mod hands;
mod help;
mod layout;
mod piano;
mod picture;
mod repeats;
mod terminal;
#[cfg(test)]
mod tests;

use gizmo_files::problem::{Printable, Problem};
use gizmo_shell::Edition;
use ratatui::crossterm::event::Event;

pub(crate) use self::demo::prepare_demo;
pub(crate) use self::desk::Desk;
use self::layout::Layout;
pub(crate) use self::picture::pictures;
use self::terminal::Terminal;
use crate::live::{Stage, Wake};
use crate::ports::{Arrival, Direction};

/// Two of the device's frames, which is short enough to show every blink.
const FRAME_MICROS: u64 = 2 * gizmo_ui::FRAME_INTERVAL as u64;

/// Plays until the user quits, or `goes_on` says no.
pub(crate) fn run<E: Edition>(
    stage: &mut Stage<'_, E>,
    mut desk: Desk,
    goes_on: &mut dyn FnMut(&Stage<'_, E>) -> bool,
) -> Result<(), Problem> {
    let failed = |error| Problem::new(format!("can't use the terminal: {error}"));
    let terminal = Terminal::open(stage.waker()).map_err(failed)?;
    desk.layout = Layout::new(Terminal::size().map_err(failed)?);
    let mut next_frame = 0;
    let mut outcome = Ok(());
    while !desk.has_quit && goes_on(stage) {
        match stage.wait(desk.deadline().min(next_frame)) {
            Some(Wake::Terminal(Ok(Event::Resize(width, height)))) => {
                desk.layout = Layout::new((width, height).into());
            }
            Some(Wake::Terminal(Ok(event))) => desk.handle(&event, &mut stage.session),
            Some(Wake::Terminal(Err(error))) => {
                (outcome, desk.has_quit) = (Err(failed(error)), true);
            }
            Some(Wake::Port(Arrival::Lost(_, problem)) | Wake::Warning(problem)) => {
                desk.warn(&problem);
            }
            Some(Wake::Port(Arrival::Bytes(..))) | None => {}
        }
        desk.act(&mut stage.session);
        desk.log(stage.flush());
        if next_frame <= stage.session.now() {
            next_frame = stage.session.now() + FRAME_MICROS;
            desk.ports = [Direction::In, Direction::Out]
                .map(|way| stage.connection.name(way).map(|name| Printable(name).to_string()));
            terminal.show(draw::draw(&desk, &mut stage.session));
        }
    }
    // A stalled terminal can hold up its own restoring, so the notes end first.
    stage.session.finish();
    stage.flush();
    outcome
}
