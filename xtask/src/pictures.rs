//! `cargo xtask pictures`: the manual's pictures, drawn by the program that they show.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::shell;

const FOLDER: &str = "docs/images";
const SCRIPTS: &str = "docs/screens";

pub fn run() -> Result<()> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--package", "gizmo-cli", "--", "pictures", FOLDER]);
    for script in fs::read_dir(shell::root().join(SCRIPTS))? {
        cargo.arg(script?.path());
    }
    shell::run(cargo.current_dir(shell::root()))?;
    println!("Drew the pictures in {FOLDER}.");
    Ok(())
}
