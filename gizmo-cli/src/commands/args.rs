//! The arguments, and the help that describes them.

use std::path::PathBuf;

use clap::{Parser, Subcommand, ValueHint};

use super::live_args::{self, BridgeArgs, LiveArgs, MonitorArgs};
use super::run_args::RunArgs;

const EXAMPLES: &str = "\
Examples:
  gizmo
  gizmo parts song.mid
  gizmo run song.mid --app arp --part 1 -o out.mid
  gizmo live --from keystation --to synth --app arp
  gizmo monitor song.mid
  gizmo settings";

const RUN_EXAMPLES: &str = "\
Examples:
  gizmo run song.mid --app arp --part piano --set arp.pattern=up-down -o out.mid
  gizmo run song.mid --app arp --part 1 --part 3 -o roll.svg
  gizmo run keys.txt --app arp | gizmo run - --wire
  gizmo run buttons.txt --eeprom memory.bin

A script has one event a line: milliseconds, a word and its arguments.
  0     midi 90 3C 64 40 64   # bytes in hexadecimal
  500   press middle          # back, middle or select; takes 60 ms
  800   hold select           # a long press; takes 600 ms
  1500  button back down      # or up
  1600  pot left 512          # left or right, 0-1023
  1700  screen                # prints the display
  2000  end";

const PARTS_EXAMPLES: &str = "\
A part is the notes of one channel in one track.

Examples:
  gizmo parts song.mid
  gizmo run song.mid --app arp --part 2 -o out.mid";

/// The Gizmo MIDI box on a laptop. With no command, the simulator plays a demo.
#[derive(Debug, Parser)]
#[command(name = "gizmo", version, after_help = EXAMPLES, max_term_width = 100)]
pub(super) struct Args {
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Play a MIDI file or a script through the device, as fast as the machine allows
    #[command(after_help = RUN_EXAMPLES)]
    Run {
        #[command(flatten)]
        args: RunArgs,

        /// Play this part of a MIDI file through a device of its own, and leave the rest as it is.
        /// P is a number from 'gizmo parts', some of a track's or an instrument's name, or 'all'
        /// for every part but those on channel 10. Repeat it for more.
        #[arg(long = "part", value_name = "P", display_order = 2)]
        parts: Vec<String>,
    },
    /// List the parts of a MIDI file, for 'run --part'
    #[command(after_help = PARTS_EXAMPLES)]
    Parts {
        /// A MIDI file; - is standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
    },
    /// Play the device in the terminal, with the computer's keyboard as a piano
    #[command(after_help = live_args::SIM_EXAMPLES)]
    Sim(LiveArgs),
    /// Run the device between MIDI ports, with no screen
    #[command(after_help = live_args::LIVE_EXAMPLES)]
    Live(LiveArgs),
    /// List the MIDI ports, serial ports and raw MIDI devices
    Ports,
    /// Print what is in a MIDI file, or comes from a port, in words
    #[command(after_help = live_args::MONITOR_EXAMPLES)]
    Monitor(MonitorArgs),
    /// Join an Arduino's serial port to a MIDI port, both ways
    #[command(after_help = live_args::BRIDGE_EXAMPLES)]
    Bridge(BridgeArgs),
    /// Draw the manual's pictures
    #[command(hide = true)]
    Pictures { folder: PathBuf, scripts: Vec<PathBuf> },
    /// Show, back up, restore, import or export a board's memory
    #[command(after_help = super::memory::EXAMPLES)]
    Memory {
        #[command(subcommand)]
        command: super::memory::MemoryCommand,
    },
    /// List every setting with its values and default
    Settings {
        /// Print the list as a Markdown page
        #[arg(long)]
        markdown: bool,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(gizmo completions bash)")]
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}
