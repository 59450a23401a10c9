//! A Linux build with neither ALSA nor JACK, which can only say how to get them.

use gizmo_files::problem::Problem;

use super::{Direction, Listener, Outlet, Source, device};

const HOW_TO_GET_PORTS: &str = "\
this build has no system MIDI ports. For ALSA, run in Gizmo's source folder: \
`sudo apt-get install pkg-config libasound2-dev && \
cargo install --locked --path gizmo-cli --features alsa`. \
For JACK, add libjack-jackd2-dev and use `--features jack`";

pub(super) fn list(_: Direction) -> Result<Vec<String>, Problem> {
    Err(Problem::new(HOW_TO_GET_PORTS))
}

pub(super) fn find(_: &str, _: Direction) -> Result<String, Problem> {
    Err(refusal())
}

pub(super) fn open_input(_: Option<String>, _: Listener) -> Result<Source, Problem> {
    Err(refusal())
}

pub(super) fn open_output(_: Option<String>, _: Listener) -> Result<Box<dyn Outlet>, Problem> {
    Err(refusal())
}

fn refusal() -> Problem {
    let devices = device::listing();
    Problem::new(format!("{HOW_TO_GET_PORTS}. A device's path works without them; {devices}"))
}
