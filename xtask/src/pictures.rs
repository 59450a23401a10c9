//! `cargo xtask pictures`: the manual's pictures, drawn by the program that they show.

use std::process::Command;

use anyhow::Result;

use crate::shell;

const FOLDER: &str = "docs/images";

pub fn run() -> Result<()> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--package", "gizmo-cli", "--", "pictures", FOLDER]);
    shell::run(cargo.current_dir(shell::root()))?;
    println!("Wrote simulator.svg, display.svg and piano-roll.svg in {FOLDER}.");
    Ok(())
}
