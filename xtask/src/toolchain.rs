//! Finds, or completes, a Rust toolchain with the components that a job needs.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::{packages, shell};

/// The oldest Rust that builds the firmware, as major and minor: the first with `-Cjump-tables`.
const FIRMWARE_RUST: (u32, u32) = (1, 93);

#[derive(Clone, Copy)]
pub enum Component {
    /// The source of `core`, which has to be built for each AVR chip.
    Source,
    Clippy,
    Rustfmt,
}

impl Component {
    fn rustup_name(self) -> &'static str {
        match self {
            Self::Source => "rust-src",
            Self::Clippy => "clippy",
            Self::Rustfmt => "rustfmt",
        }
    }

    fn debian_name(self) -> &'static str {
        match self {
            Self::Source => "rust-web-src",
            Self::Clippy => "rust-web-clippy",
            Self::Rustfmt => "rustfmt-web",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Toolchain {
    /// The one that is running this program.
    Current,
    /// Debian's, in `/usr/bin`, for machines where rustup cannot download.
    Debian,
}

impl Toolchain {
    /// A toolchain that can build the firmware and has these components, installing them if none has.
    pub fn with(components: &[Component]) -> Result<Self> {
        let is_complete = |toolchain: &Self| {
            toolchain.check_age().is_ok() && components.iter().all(|&c| toolchain.has(c))
        };
        if let Err(too_old) = Self::Current.check_age() {
            return Some(Self::Debian).filter(is_complete).ok_or(too_old);
        }
        let missing = components.iter().filter(|&&component| !Self::Current.has(component));
        let missing: Vec<_> = missing.map(|component| component.rustup_name()).collect();
        if !missing.is_empty() && shell::succeeds("rustup", &["--version"]) {
            println!("About to install with rustup: {}", missing.join(" "));
            let added =
                shell::run(Command::new("rustup").args(["component", "add"]).args(&missing));
            if let Err(error) = added {
                eprintln!("warning: {error}; trying Debian's Rust");
            }
        }
        if let Some(toolchain) = [Self::Current, Self::Debian].into_iter().find(is_complete) {
            return Ok(toolchain);
        }
        let mut names = vec!["rustc-web", "cargo-web"];
        names.extend(components.iter().map(|component| component.debian_name()));
        packages::apt_install(&names).with_context(|| {
            format!(
                "Rust lacks some components; install them and try again\n\n  \
                 With rustup (https://rustup.rs)  rustup component add {}\n  \
                 On Debian, without rustup        {}\n\n\
                 They could not be installed for you",
                missing.join(" "),
                packages::apt_command(&names),
            )
        })?;
        Self::Debian.check_age()?;
        ensure!(is_complete(&Self::Debian), "{} are installed but do not work", names.join(", "));
        Ok(Self::Debian)
    }

    /// This toolchain's cargo, in the workspace's folder.
    pub fn cargo(self) -> Command {
        let mut cargo = self.tool("cargo");
        // These help only while editing, and make a first build take half as long again.
        cargo.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
        cargo
    }

    fn check_age(self) -> Result<()> {
        check_version(&shell::output(self.tool("rustc").arg("-V")).unwrap_or_default())
    }

    fn has(self, component: Component) -> bool {
        match component {
            Component::Source => shell::output(self.tool("rustc").args(["--print", "sysroot"]))
                .is_some_and(|root| Path::new(&root).join("lib/rustlib/src/rust/library").exists()),
            Component::Clippy => shell::output(self.tool("cargo-clippy").arg("-V")).is_some(),
            Component::Rustfmt => shell::output(self.tool("rustfmt").arg("-V")).is_some(),
        }
    }

    fn tool(self, name: &str) -> Command {
        let mut command = match self {
            Self::Current => Command::new(name),
            Self::Debian => debian_tool(name),
        };
        command.current_dir(shell::root());
        // What `cargo run` said about xtask would make build scripts that watch it run again.
        for (variable, _) in env::vars_os() {
            let text = variable.to_string_lossy();
            if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
                command.env_remove(variable);
            }
        }
        command
    }
}

/// Judges what `rustc -V` printed. A version that can't be read is left to speak for itself.
fn check_version(printed: &str) -> Result<()> {
    let version = printed.split(' ').nth(1).unwrap_or_default();
    let mut numbers = version.split('.').map(|number| number.parse().ok());
    let found = numbers.next().flatten().zip(numbers.next().flatten());
    let (major, minor) = FIRMWARE_RUST;
    ensure!(
        found.is_none_or(|found| found >= FIRMWARE_RUST),
        "the firmware needs Rust {major}.{minor} or later, and this is {version}; \
         run `rustup update stable`, or get Rust from https://rustup.rs"
    );
    Ok(())
}

/// One of Debian's tools, cut off from the toolchain that is running this program.
fn debian_tool(name: &str) -> Command {
    let folder = PathBuf::from("/usr/bin");
    let mut command = Command::new(folder.join(name));
    let path = env::var_os("PATH").unwrap_or_default();
    if let Ok(path) = env::join_paths(std::iter::once(folder).chain(env::split_paths(&path))) {
        command.env("PATH", path);
    }
    for variable in ["CARGO", "RUSTC", "RUSTDOC", "RUSTUP_TOOLCHAIN", "LD_LIBRARY_PATH"] {
        command.env_remove(variable);
    }
    command
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rust_that_cannot_build_the_firmware_is_named_beside_the_one_that_can() {
        for old in ["1.88.0", "1.92.0", "1.9.0"] {
            let error = check_version(&format!("rustc {old} (0000000 2025-01-01)")).unwrap_err();
            assert!(error.to_string().contains(&format!("1.93 or later, and this is {old};")));
        }
        for printed in ["rustc 1.93.0", "rustc 1.100.0-nightly (0000000 2026-09-01)", "other"] {
            assert!(check_version(printed).is_ok(), "{printed}");
        }
    }
}
