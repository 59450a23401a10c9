//! The folders that are written in TypeScript.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::{packages, shell};

pub const PAGE: Project = Project("gizmo-web");
pub const PICO_EMULATOR: Project = Project("tools/gizmo-emu/rp2040");

#[derive(Clone, Copy)]
pub struct Project(&'static str);

impl Project {
    /// One of the scripts in its `package.json`. This first gets the packages in its `package-lock.json`,
    /// unless they are there already.
    pub fn script(self, name: &str) -> Result<Command> {
        packages::require(&[&packages::NODE])?;
        let folder = shell::root().join(self.0);
        let (lock, installed) =
            (folder.join("package-lock.json"), folder.join("node_modules/.installed"));
        if fs::read(&installed).ok() != Some(fs::read(&lock)?) {
            shell::run(self.npm().args(["ci", "--no-audit", "--no-fund"]))?;
            fs::copy(lock, installed)?;
        }
        let mut npm = self.npm();
        npm.args(["run", "--silent", name]);
        Ok(npm)
    }

    pub fn run(self, name: &str) -> Result<()> {
        shell::run(&mut self.script(name)?)
    }

    fn npm(self) -> Command {
        let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
        npm.current_dir(shell::root().join(self.0));
        npm
    }
}
