//! The ports of CoreMIDI, Windows, ALSA or JACK.

use std::fmt::Display;
use std::thread;
use std::time::{Duration, Instant};

use gizmo_files::output::Assembler;
use gizmo_files::problem::{Problem, quoted};
use midir::MidiOutputConnection;

use super::clients::{IS_JACK, WATCHING_CLIENT, input, named_ports, output, port_named};
use super::pacing::{Pace, Pacer};
use super::watch::watch;
use super::worker::Worker;
use super::{Arrival, Direction, Listener, Outlet, Source, listed};

/// JACK wants a name for each client, and there is a client for each direction.
const INPUT_CLIENT: &str = if IS_JACK { "Gizmo-in" } else { "Gizmo" };
const OUTPUT_CLIENT: &str = if IS_JACK { "Gizmo-out" } else { "Gizmo" };
const INPUT_PORT: &str = "Gizmo In";
const OUTPUT_PORT: &str = "Gizmo Out";

/// Long enough for the system to collect what has been sent: 4,096 frames at 44.1 kHz.
const DELIVERY: Duration = Duration::from_millis(100);

const PACE: Pace = match () {
    () if IS_JACK => Pace::JACK,
    () if cfg!(any(target_os = "macos", windows)) => Pace::FREE,
    () => Pace::ALSA,
};

pub(super) fn list(direction: Direction) -> Result<Vec<String>, Problem> {
    Ok(match direction {
        Direction::In => named_ports(&input(WATCHING_CLIENT)?).1,
        Direction::Out => named_ports(&output(WATCHING_CLIENT)?).1,
    })
}

/// The whole name of the port that `part` picks.
pub(super) fn find(part: &str, direction: Direction) -> Result<String, Problem> {
    let mut names = list(direction)?;
    let kind = if direction == Direction::In { "input" } else { "output" };
    choose(&names, part, kind).map(|index| names.swap_remove(index))
}

/// Opens the port with this whole name, or with `None` makes a virtual one.
pub(super) fn open_input(name: Option<String>, listener: Listener) -> Result<Source, Problem> {
    let (client, heard) = (input(INPUT_CLIENT)?, listener.clone());
    let hear = move |_, bytes: &[u8], _: &mut ()| {
        heard(Arrival::Bytes(Instant::now(), bytes.to_vec()));
    };
    let open = match &name {
        Some(name) => {
            let port = port_named(&client, name)?;
            client.connect(&port, INPUT_PORT, hear, ()).map_err(|error| refused(name, error))?
        }
        #[cfg(unix)]
        None => midir::os::unix::VirtualInput::create_virtual(client, INPUT_PORT, hear, ())
            .map_err(|error| refused(INPUT_PORT, error))?,
        #[cfg(not(unix))]
        None => return Err(no_virtual_ports()),
    };
    let watcher = watch(name.clone(), Direction::In, listener)?;
    Ok(Source { name: name.unwrap_or(INPUT_PORT.into()), _open: Box::new((watcher, open)) })
}

/// As [`open_input`]. `listener` hears if the port goes.
pub(super) fn open_output(
    name: Option<String>,
    listener: Listener,
) -> Result<Box<dyn Outlet>, Problem> {
    let client = output(OUTPUT_CLIENT)?;
    let open = match &name {
        Some(name) => {
            let port = port_named(&client, name)?;
            client.connect(&port, OUTPUT_PORT).map_err(|error| refused(name, error))?
        }
        #[cfg(unix)]
        None => midir::os::unix::VirtualOutput::create_virtual(client, OUTPUT_PORT)
            .map_err(|error| refused(OUTPUT_PORT, error))?,
        #[cfg(not(unix))]
        None => return Err(no_virtual_ports()),
    };
    Ok(Box::new(SystemOutlet {
        _watcher: watch(name.clone(), Direction::Out, listener)?,
        name: name.unwrap_or(OUTPUT_PORT.into()),
        open,
        assembler: Assembler::default(),
        pacer: Pacer::new(PACE),
        opened: Instant::now(),
    }))
}

#[cfg(not(unix))]
fn no_virtual_ports() -> Problem {
    Problem::new("Windows has no virtual ports; make one with loopMIDI, and give its name")
}

fn refused(name: &str, error: impl Display) -> Problem {
    Problem::new(format!("can't open the port {}: {error}", quoted(name)))
}

/// The name that is `part`, or else the only one that contains it, in any letter case.
fn choose(names: &[String], part: &str, kind: &str) -> Result<usize, Problem> {
    let lower = part.to_lowercase();
    let exact = names.iter().position(|name| name.to_lowercase() == lower);
    let (indices, matches): (Vec<_>, Vec<_>) =
        names.iter().enumerate().filter(|(_, name)| name.to_lowercase().contains(&lower)).unzip();
    let part = quoted(part);
    match (exact, &*indices) {
        (Some(index), _) | (None, &[index]) => Ok(index),
        (None, []) => Err(format!("no {kind} is named {part}; the {kind}s are: {}", listed(names))),
        (None, _) => Err(format!("{part} could be any of {}; give more of it", listed(&matches))),
    }
    .map_err(Problem::new)
}

/// These ports take only whole messages, or a long SysEx in the pieces that [`PACE`] allows.
struct SystemOutlet {
    name: String,
    _watcher: Worker,
    open: MidiOutputConnection,
    assembler: Assembler,
    pacer: Pacer,
    opened: Instant,
}

impl Outlet for SystemOutlet {
    fn name(&self) -> &str {
        &self.name
    }

    fn send(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        for message in self.assembler.messages(bytes) {
            for piece in message.chunks(PACE.piece) {
                thread::sleep(self.pacer.delay(&message, piece, self.opened.elapsed()));
                self.open.send(piece).map_err(|error| {
                    Problem::new(format!("can't send to the port {}: {error}", quoted(&self.name)))
                })?;
            }
        }
        Ok(())
    }
}

impl Drop for SystemOutlet {
    fn drop(&mut self) {
        // The last messages are the note-offs.
        thread::sleep(DELIVERY);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_name_wins_and_a_part_must_be_unique() {
        let names = ["Synth 2", "Synth", "Keys"].map(String::from);
        let choose = |part| choose(&names, part, "input").map_err(|problem| problem.to_string());
        assert_eq!([choose("synth"), choose("KEY")], [Ok(1), Ok(2)]);
        assert!(choose("syn").unwrap_err().contains("any of 'Synth 2', 'Synth';"));
        assert!(choose("drums").unwrap_err().ends_with("are: 'Synth 2', 'Synth', 'Keys'"));
    }
}
