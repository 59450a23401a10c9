//! Notices that a system port has gone, which `midir` does not report.

use std::ops::ControlFlow;
use std::thread;
use std::time::Duration;

use gizmo_files::problem::Problem;

use super::clients::{self, WATCHING_CLIENT};
use super::worker::Worker;
use super::{Arrival, Direction, Listener};

const INTERVAL: Duration = Duration::from_millis(200);

type Check = Box<dyn Fn(Option<&str>) -> Result<(), Problem> + Send>;

/// `name` is `None` for a virtual port, which goes only if the whole MIDI system does.
pub(super) fn watch(
    name: Option<String>,
    direction: Direction,
    listener: Listener,
) -> Result<Worker, Problem> {
    let check = check(direction)?;
    Ok(Worker::repeat(move || {
        if let Err(problem) = check(name.as_deref()) {
            listener(Arrival::Lost(direction, problem));
            return ControlFlow::Break(());
        }
        thread::park_timeout(INTERVAL);
        ControlFlow::Continue(())
    }))
}

#[cfg(not(feature = "jack"))]
fn check(direction: Direction) -> Result<Check, Problem> {
    fn with(client: impl midir::MidiIO + Send + 'static) -> Check {
        Box::new(move |name| {
            name.map_or(Ok(()), |name| clients::port_named(&client, name).map(drop))
        })
    }
    match direction {
        Direction::In => clients::input(WATCHING_CLIENT).map(with),
        Direction::Out => clients::output(WATCHING_CLIENT).map(with),
    }
}

/// JACK's list of ports outlives its server, so the server is asked something too.
#[cfg(feature = "jack")]
fn check(_: Direction) -> Result<Check, Problem> {
    let opened = jack::Client::new(WATCHING_CLIENT, jack::ClientOptions::NO_START_SERVER);
    let (client, _) = opened.map_err(|_| clients::unavailable())?;
    Ok(Box::new(move |name| match name {
        _ if client.uuid_of_client_by_name(client.name()).is_none() => {
            Err(Problem::new("JACK's server has gone"))
        }
        Some(name) if client.port_by_name(name).is_none() => Err(super::gone(name)),
        _ => Ok(()),
    }))
}
