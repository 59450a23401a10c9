//! The command line.

mod args;
mod console;
mod demo;
mod destination;
mod files;
mod run;
mod settings;
mod setup;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{Args, Command};
use crate::problem::Problem;

/// Runs `gizmo` with the process's arguments.
pub fn main() -> ExitCode {
    let outcome = match Args::parse().command {
        None => demo::play(),
        Some(Command::Run(args)) => run::run(&args),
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
