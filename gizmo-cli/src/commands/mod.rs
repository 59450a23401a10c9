//! The command line.

mod args;
mod bridge;
mod console;
mod data_folder;
mod demo;
mod destination;
mod edit;
mod export;
mod files;
mod image_files;
mod import;
mod interrupt;
mod keeper;
mod live;
mod live_args;
mod memory;
mod monitor;
mod parts;
mod pictures;
mod ports;
mod put;
mod run;
mod run_args;
mod screens;
mod settings;
mod setup;
mod silence;
mod song_run;
mod transfer;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use gizmo_files::problem::Problem;
use gizmo_shell::Edition;

use self::args::{Args, Command};
use self::live_args::LiveArgs;

/// Runs `gizmo` with the process's arguments.
pub fn main() -> ExitCode {
    main_with::<gizmo_device::Gizmo>()
}

/// The same, with the applications and effects of another edition.
pub fn main_with<E: Edition>() -> ExitCode {
    let offer =
        |command: clap::Command| setup::offer::<E>(command).mut_subcommands(setup::offer::<E>);
    let mut command = Args::command().mut_subcommands(offer);
    let args = Args::from_arg_matches(&command.get_matches_mut());
    let outcome = match args.unwrap_or_else(|error| error.exit()).command {
        None if live::has_terminal() => live::sim::<E>(&LiveArgs::default()),
        None => demo::play(),
        Some(Command::Run { args, parts }) => run::run::<E>(&args, &parts),
        Some(Command::Parts { file }) => parts::list(&file),
        Some(Command::Sim(args)) => live::sim::<E>(&args),
        Some(Command::Live(args)) => live::live::<E>(&args),
        Some(Command::Ports) => ports::list(),
        Some(Command::Monitor(args)) => monitor::monitor(&args),
        Some(Command::Bridge(args)) => bridge::bridge(&args),
        Some(Command::Pictures { folder, scripts }) => pictures::draw(&folder, &scripts),
        Some(Command::Memory { command }) => memory::run::<E>(&command),
        Some(Command::Settings { markdown: false }) => console::print(&settings::table::<E>()),
        Some(Command::Settings { markdown: true }) => console::print(&settings::markdown::<E>()),
        Some(Command::Completions { shell }) => completions(shell, &mut command),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(problem) => {
            console::error(&problem);
            ExitCode::FAILURE
        }
    }
}

fn completions(shell: clap_complete::Shell, command: &mut clap::Command) -> Result<(), Problem> {
    // `generate` panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, command, "gizmo", &mut script);
    console::print(&String::from_utf8_lossy(&script))
}
