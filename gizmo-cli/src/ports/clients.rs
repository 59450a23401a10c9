//! Clients of the system's MIDI service, and the ports that they see.

use gizmo_files::problem::Problem;
use midir::{MidiIO, MidiInput, MidiOutput};

use super::gone;

pub(super) const IS_JACK: bool = cfg!(feature = "jack");
pub(super) const WATCHING_CLIENT: &str = "Gizmo-watch";

pub(super) fn input(client: &str) -> Result<MidiInput, Problem> {
    prepare();
    MidiInput::new(client).map_err(|_| unavailable())
}

pub(super) fn output(client: &str) -> Result<MidiOutput, Problem> {
    prepare();
    MidiOutput::new(client).map_err(|_| unavailable())
}

/// What must come before the first client.
fn prepare() {
    // JACK's library prints its own troubles, which would scribble over the simulator.
    #[cfg(feature = "jack")]
    jack::set_logger(jack::LoggerType::None);

    // CoreMIDI updates its list of ports only on the run loop of the first client's thread, and this
    // starts one. Should it fail, ports still work, and only their going is missed.
    #[cfg(all(target_os = "macos", not(feature = "jack")))]
    {
        static RUN_LOOP: std::sync::Once = std::sync::Once::new();
        RUN_LOOP.call_once(|| drop(coremidi_hotplug_notification::receive_device_updates(|| ())));
    }
}

pub(super) fn unavailable() -> Problem {
    Problem::new(match () {
        () if IS_JACK => "can't reach JACK; start its server first",
        () if cfg!(target_os = "linux") => "can't reach ALSA's sequencer, /dev/snd/seq",
        () => "can't reach the system's MIDI service",
    })
}

pub(super) fn named_ports<C: MidiIO>(client: &C) -> (Vec<C::Port>, Vec<String>) {
    let named = |port| client.port_name(&port).ok().map(|name| (port, name));
    client.ports().into_iter().filter_map(named).unzip()
}

pub(super) fn port_named<C: MidiIO>(client: &C, name: &str) -> Result<C::Port, Problem> {
    let (mut ports, names) = named_ports(client);
    let index = names.iter().position(|other| other == name).ok_or_else(|| gone(name))?;
    Ok(ports.swap_remove(index))
}
