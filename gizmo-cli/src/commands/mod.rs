//! The command line.

mod args;
mod bridge;
mod console;
mod data_folder;
mod demo;
mod destination;
mod export;
mod files;
mod image_files;
mod interrupt;
mod keeper;
mod live;
mod live_args;
mod memory;
mod monitor;
mod parts;
mod pictures;
mod ports;
mod run;
mod screens;
mod settings;
mod setup;
mod silence;
mod song_run;
mod transfer;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{Args, Command};
use self::live_args::LiveArgs;
use crate::problem::Problem;

/// Runs `gizmo` with the process's arguments.
pub fn main() -> ExitCode {
    let outcome = match Args::parse().command {
        None if live::has_terminal() => live::sim(&LiveArgs::default()),
        None => demo::play(),
        Some(Command::Run { args, parts }) => run::run(&args, &parts),
        Some(Command::Parts { file }) => parts::list(&file),
        Some(Command::Sim(args)) => live::sim(&args),
        Some(Command::Live(args)) => live::live(&args),
        Some(Command::Ports) => ports::list(),
        Some(Command::Monitor(args)) => monitor::monitor(&args),
        Some(Command::Bridge(args)) => bridge::bridge(&args),
        Some(Command::Pictures { folder, scripts }) => pictures::draw(&folder, &scripts),
        Some(Command::Memory { command }) => memory::run(&command),
        Some(Command::Settings { markdown: false }) => console::print(&settings::table()),
        Some(Command::Settings { markdown: true }) => console::print(&settings::markdown()),
        Some(Command::Completions { shell }) => completions(shell),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(problem) => {
            console::error(&problem);
            ExitCode::FAILURE
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Result<(), Problem> {
    // `generate` panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Args::command(), "gizmo", &mut script);
    console::print(&String::from_utf8_lossy(&script))
}
