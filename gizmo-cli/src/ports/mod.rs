//! Live MIDI: the system's ports, serial ports and raw MIDI devices, behind one interface.
//!
//! A [`Connection`] hands what arrives to a listener, on a thread of its own. A [`Link`] is the same
//! for a program that would rather wait for an answer.

#[cfg(any(feature = "alsa", feature = "jack", target_os = "macos", windows))]
mod clients;
mod device;
#[cfg(any(feature = "alsa", feature = "jack", target_os = "macos", windows, test))]
mod pacing;
#[cfg(unix)]
mod raw;
mod serial;
#[cfg_attr(
    not(any(feature = "alsa", feature = "jack", target_os = "macos", windows)),
    path = "no_system.rs"
)]
mod system;
#[cfg(any(feature = "alsa", feature = "jack", target_os = "macos", windows))]
mod watch;
mod worker;

use std::any::Any;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use gizmo_files::problem::Problem;

/// The speed of a MIDI cable.
pub const MIDI_BAUD: u32 = 31_250;

/// Which ports to open.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Ports", about = None, long_about = None)]
#[non_exhaustive]
pub struct Route {
    /// Listen to this port: part of a name from 'gizmo ports', or a device's path
    #[arg(long, value_name = "PORT")]
    pub from: Option<String>,

    /// Send to this port
    #[arg(long, value_name = "PORT")]
    pub to: Option<String>,

    /// Use this port in both directions
    #[arg(long, value_name = "PORT", conflicts_with_all = ["from", "to"])]
    pub port: Option<String>,

    /// Make a port named Gizmo, for other programs, in each direction that has no other
    #[arg(long = "virtual", conflicts_with = "port")]
    pub make_virtual: bool,

    /// The speed of a serial port
    #[arg(long, value_name = "N", default_value_t = MIDI_BAUD)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub baud: u32,

    #[arg(skip)]
    only_listens: bool,
}

impl Default for Route {
    fn default() -> Self {
        Self {
            from: None,
            to: None,
            port: None,
            make_virtual: false,
            baud: MIDI_BAUD,
            only_listens: false,
        }
    }
}

impl Route {
    /// One port, in both directions.
    pub fn both_ways(port: &str, baud: u32) -> Self {
        Self { port: Some(port.into()), baud, ..Self::default() }
    }

    /// One port to listen to, or with `None` a virtual one.
    pub fn listening_to(port: Option<&str>, baud: u32) -> Self {
        let (from, make_virtual) = (port.map(Into::into), port.is_none());
        Self { from, make_virtual, baud, only_listens: true, ..Self::default() }
    }

    /// Whether it names a port in this direction, or asks for a virtual one.
    pub fn has(&self, direction: Direction) -> bool {
        self.end(direction).is_some()
    }

    fn end(&self, direction: Direction) -> Option<End<'_>> {
        let one_way = if direction == Direction::In { &self.from } else { &self.to };
        match one_way.as_deref().or(self.port.as_deref()) {
            _ if self.only_listens && direction == Direction::Out => None,
            Some(path) if device::is_path(path) => Some(End::Device(path)),
            Some(part) => Some(End::System(Some(part))),
            None => self.make_virtual.then_some(End::System(None)),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum End<'a> {
    Device(&'a str),
    /// Part of a port's name, or `None` for a virtual port.
    System(Option<&'a str>),
}

/// Which way bytes go, as Gizmo sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From a port.
    In,
    /// To a port.
    Out,
}

/// News from a [`Connection`].
#[derive(Debug)]
pub enum Arrival {
    /// Bytes came at this time. They need not be whole messages.
    Bytes(Instant, Vec<u8>),
    /// A port has gone.
    Lost(Direction, Problem),
}

type Listener = Arc<dyn Fn(Arrival) + Send + Sync>;

/// An open input, which is heard for as long as it is kept.
struct Source {
    name: String,
    _open: Box<dyn Any>,
}

/// An open output.
trait Outlet {
    fn name(&self) -> &str;
    fn send(&mut self, bytes: &[u8]) -> Result<(), Problem>;

    /// When it was opened, if it is a serial port.
    fn reset_at(&self) -> Option<Instant> {
        None
    }
}

/// An input, an output, both or neither. Dropping it lets what was sent leave, and closes them.
pub struct Connection {
    source: Option<Source>,
    outlet: Option<Box<dyn Outlet>>,
}

impl Connection {
    /// Opens the ports of `route`. A port that is missing gets a list of those there are.
    ///
    /// Opening a serial port resets an Arduino, so one for output takes until that has started.
    pub fn open(
        route: &Route,
        listener: impl Fn(Arrival) + Send + Sync + 'static,
    ) -> Result<Self, Problem> {
        let listener: Listener = Arc::new(listener);
        let (from, to) = (route.end(Direction::In), route.end(Direction::Out));
        if let (Some(End::Device(path)), true) = (from, from == to) {
            let (source, outlet) = device::open_both(path, route.baud, listener)?;
            return Ok(Self { source: Some(source), outlet: Some(outlet) });
        }
        // Both are looked up before either is opened, so that no name can match a port of ours.
        let whole_name = |end, direction| match end {
            Some(End::System(Some(part))) => system::find(part, direction).map(Some),
            _ => Ok(None),
        };
        let (input, output) = (whole_name(from, Direction::In)?, whole_name(to, Direction::Out)?);
        let outlet = to.map(|end| match end {
            End::Device(path) => device::open_output(path, route.baud),
            End::System(_) => system::open_output(output, listener.clone()),
        });
        let outlet = outlet.transpose()?;
        let source = from.map(|end| match end {
            End::Device(path) => device::open_input(path, route.baud, listener),
            End::System(_) => system::open_input(input, listener),
        });
        Ok(Self { source: source.transpose()?, outlet })
    }

    /// The whole name of the port in this direction, if one is open.
    pub fn name(&self, direction: Direction) -> Option<&str> {
        match direction {
            Direction::In => self.source.as_ref().map(|source| &*source.name),
            Direction::Out => self.outlet.as_ref().map(|outlet| outlet.name()),
        }
    }

    /// Sends bytes, if there is an output. They need not be whole messages.
    pub fn send(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        self.outlet.as_mut().map_or(Ok(()), |outlet| outlet.send(bytes))
    }

    /// Closes the port in one direction.
    pub fn close(&mut self, direction: Direction) {
        match direction {
            Direction::In => self.source = None,
            Direction::Out => self.outlet = None,
        }
    }
}

/// A [`Connection`] that keeps what arrives until it is asked for.
pub struct Link {
    connection: Connection,
    arrivals: Receiver<Arrival>,
}

impl Link {
    /// Opens the ports of `route`, which must have both directions.
    pub fn open(route: &Route) -> Result<Self, Problem> {
        require(route, &[Direction::In, Direction::Out])?;
        let (sender, arrivals) = mpsc::channel();
        let connection = Connection::open(route, move |arrival| drop(sender.send(arrival)))?;
        Ok(Self { connection, arrivals })
    }

    /// Sends bytes.
    pub fn send(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        self.connection.send(bytes)
    }

    /// When the output was opened, if that may have reset an Arduino.
    pub(crate) fn reset_at(&self) -> Option<Instant> {
        self.connection.outlet.as_ref()?.reset_at()
    }

    /// The next bytes to arrive, or none if `timeout` passes first. Fails if a port has gone.
    pub fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, Problem> {
        match self.arrivals.recv_timeout(timeout) {
            Ok(Arrival::Bytes(_, bytes)) => Ok(bytes),
            Ok(Arrival::Lost(_, problem)) => Err(problem),
            Err(_) => Ok(Vec::new()),
        }
    }
}

/// Fails unless `route` has each of these directions.
pub(crate) fn require(route: &Route, directions: &[Direction]) -> Result<(), Problem> {
    let (verb, flag) = match directions.iter().find(|&&direction| !route.has(direction)) {
        None => return Ok(()),
        Some(Direction::In) => ("listen", "--from"),
        Some(Direction::Out) => ("send", "--to"),
    };
    Err(Problem::new(format!(
        "there is no port to {verb} to; give {flag} PORT, --port PORT or --virtual \
         ('gizmo ports' lists them)"
    )))
}

/// The system's MIDI ports in one direction, or why there is no telling.
pub fn system_ports(direction: Direction) -> Result<Vec<String>, Problem> {
    system::list(direction)
}

/// The paths of the serial ports and raw MIDI devices, each with a few words on what it is.
pub fn devices() -> Vec<(String, String)> {
    device::list()
}

/// Fails unless `name` is written as a device's path.
pub(crate) fn require_device(name: &str) -> Result<(), Problem> {
    if device::is_path(name) {
        return Ok(());
    }
    Err(Problem::new(format!("'{name}' is not a serial port's path; {}", device::listing())))
}

/// `'a', 'b'`, or `none`.
fn listed(names: &[impl AsRef<str>]) -> String {
    let names: Vec<_> = names.iter().map(|name| format!("'{}'", name.as_ref())).collect();
    if names.is_empty() { "none".into() } else { names.join(", ") }
}

fn gone(name: &str) -> Problem {
    Problem::new(format!("the port '{name}' has gone"))
}
