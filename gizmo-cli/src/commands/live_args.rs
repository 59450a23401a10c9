//! The arguments of the commands that use ports.

use clap::{ValueHint, value_parser};

use super::run_args::RunArgs;
use crate::ports::{MIDI_BAUD, Route};
use crate::words::Kind;

pub(super) const SIM_EXAMPLES: &str = "\
Without --eeprom, the memory is gizmo/memory.bin in your data folder. Press ? for the keys.

Examples:
  gizmo sim --to synth
  gizmo sim --virtual --app sequencer
  gizmo sim song.mid --app arp --set in=omni -o take.mid";

pub(super) const LIVE_EXAMPLES: &str = "\
Examples:
  gizmo live --from keystation --to synth --app arp --set arp.octaves=2
  gizmo live --virtual --app arp --set clock=use
  gizmo live song.mid --to /dev/snd/midiC1D0";

pub(super) const MONITOR_EXAMPLES: &str = "\
Examples:
  gizmo monitor song.mid --only note --channel 10
  gizmo monitor keystation --hide clock,aftertouch
  gizmo monitor /dev/ttyACM0 --baud 115200 --raw";

pub(super) const BRIDGE_EXAMPLES: &str = "\
With no MIDI port, it makes virtual ones. --baud is the speed of SERIAL alone.

Examples:
  gizmo bridge /dev/ttyACM0
  gizmo bridge COM3 --baud 115200 --from keystation --to synth";

#[derive(Debug, Default, clap::Args)]
#[command(mut_arg("input", |arg| arg.help("A MIDI file, raw MIDI bytes or a script to play in")))]
#[command(mut_arg("output", |arg| arg.help("Record the output in a .mid, .syx, .svg, .wav or .txt file")))]
pub(super) struct LiveArgs {
    #[command(flatten)]
    pub run: RunArgs,

    #[command(flatten)]
    pub route: Route,
}

#[derive(Debug, clap::Args)]
pub(super) struct BridgeArgs {
    /// The serial port, such as /dev/ttyACM0 or COM3
    #[arg(value_hint = ValueHint::FilePath)]
    pub serial: String,

    #[command(flatten)]
    pub route: Route,
}

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("what").required(true))]
pub(super) struct MonitorArgs {
    /// A file, - for standard input, part of a port's name, or a device's path
    #[arg(group = "what", value_hint = ValueHint::FilePath)]
    pub source: Option<String>,

    /// Listen to this port, even if a file has the same name
    #[arg(long, visible_alias = "port", value_name = "PORT", group = "what")]
    pub from: Option<String>,

    /// Make a port named Gizmo, for other programs to send to
    #[arg(long = "virtual", group = "what")]
    pub make_virtual: bool,

    /// The speed of a serial port
    #[arg(long, value_name = "N", default_value_t = MIDI_BAUD)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub baud: u32,

    /// Leave out messages on other channels than these, 1-16
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    #[arg(value_parser = value_parser!(u8).range(1..=16))]
    pub channel: Vec<u8>,

    /// Print only these kinds
    #[arg(long, value_name = "KIND,...", value_delimiter = ',', ignore_case = true)]
    pub only: Vec<Kind>,

    /// Leave these kinds out
    #[arg(long, value_name = "KIND,...", value_delimiter = ',', ignore_case = true)]
    #[arg(hide_possible_values = true)]
    pub hide: Vec<Kind>,

    /// Print every message with its bytes, instead of whole parameters and a tempo
    #[arg(long)]
    pub raw: bool,
}
