//! Packages the library crates, and builds the packages into somebody else's `no_std` crate.

use std::fmt::Write as _;
use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::images::UNO;
use crate::toolchain::Toolchain;
use crate::{firmware, shell};

const LIBRARIES: [&str; 5] =
    ["midi-wire", "gizmo-clock", "gizmo-ui", "gizmo-storage", "gizmo-apps"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// `rustup` may have no `std` for WebAssembly, so it is built from source.
pub fn check_for_browser(toolchain: &Toolchain) -> Result<()> {
    let mut check = toolchain.cargo();
    check.args(["check", "--package", "gizmo-files", "--target", "wasm32-unknown-unknown"]);
    shell::run(check.arg("-Zbuild-std=std,panic_abort").env("RUSTC_BOOTSTRAP", "1"))
}

pub fn check(toolchain: &Toolchain) -> Result<()> {
    // Cargo's own verification would use its cached copy of an earlier package of this version.
    let mut package = toolchain.cargo();
    package.args(["package", "--quiet", "--allow-dirty", "--no-verify"]);
    shell::run(package.args(LIBRARIES.map(|name| format!("--package={name}"))))?;

    let (target, mut dependencies, mut patches) =
        (shell::root().join("target"), String::new(), String::new());
    let stranger = target.join("stranger");
    if stranger.exists() {
        fs::remove_dir_all(&stranger)?;
    }
    fs::create_dir_all(stranger.join("src"))?;
    for name in LIBRARIES {
        let archive = target.join(format!("package/{name}-{VERSION}.crate"));
        // With the archive's own fixed dates, cargo would take the files for unchanged.
        shell::run(Command::new("tar").arg("-xmzf").arg(archive).current_dir(&stranger))?;
        writeln!(dependencies, "{name} = \"={VERSION}\"")?;
        writeln!(patches, "{name} = {{ path = \"{name}-{VERSION}\" }}")?;
    }
    let manifest = format!(
        "[package]\nname = \"stranger\"\nedition = \"2024\"\n[workspace]\n\
         [dependencies]\n{dependencies}[patch.crates-io]\n{patches}"
    );
    fs::write(stranger.join("Cargo.toml"), manifest)?;
    fs::write(stranger.join("src/lib.rs"), "#![no_std]\n")?;
    fs::copy(shell::root().join("Cargo.lock"), stranger.join("Cargo.lock"))?;
    // There is no `std` or `alloc` for this target, so a crate that needs either fails.
    let mut check = firmware::cargo_for(toolchain, "check", &UNO);
    shell::run(check.args(["--release", "--offline"]).current_dir(stranger))
}
