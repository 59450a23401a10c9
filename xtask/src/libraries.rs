//! Packages the library crates, and builds the packages into somebody else's `no_std` crate.

use std::fmt::Write as _;
use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::images::UNO;
use crate::toolchain::Toolchain;
use crate::{firmware, pico, shell};

const LIBRARIES: [&str; 5] =
    ["midi-wire", "gizmo-clock", "gizmo-ui", "gizmo-storage", "gizmo-apps"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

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
        writeln!(
            dependencies,
            "{name} = {{ version = \"={VERSION}\", default-features = false }}"
        )?;
        writeln!(patches, "{name} = {{ path = \"{name}-{VERSION}\" }}")?;
    }
    let manifest = format!(
        "[package]\nname = \"stranger\"\nedition = \"2024\"\n[workspace]\n\
         [dependencies]\n{dependencies}[patch.crates-io]\n{patches}"
    );
    fs::write(stranger.join("Cargo.toml"), manifest)?;
    fs::write(stranger.join("src/lib.rs"), "#![no_std]\n")?;
    fs::copy(shell::root().join("Cargo.lock"), stranger.join("Cargo.lock"))?;
    // Only `core` is built for these targets, so a crate that needs `std` or `alloc` fails.
    let mut avr = firmware::cargo_for(toolchain, "check", &UNO);
    shell::run(avr.arg("--offline").current_dir(&stranger))?;
    let mut arm = pico::cargo_for_chip(*toolchain, "check");
    shell::run(arm.current_dir(&stranger))
}

/// Lints each library with none of its features, and with each by itself.
pub fn check_features(toolchain: &Toolchain) -> Result<()> {
    for library in LIBRARIES {
        let manifest = fs::read_to_string(shell::root().join(library).join("Cargo.toml"))?;
        for feature in [""].into_iter().chain(features(&manifest)) {
            let mut clippy = toolchain.cargo();
            clippy.args(["clippy", "--quiet", "--package", library, "--no-default-features"]);
            shell::run(clippy.args(["--features", feature, "--", "-D", "warnings"]))?;
        }
    }
    Ok(())
}

fn features(manifest: &str) -> impl Iterator<Item = &str> {
    let table = manifest.lines().skip_while(|line| *line != "[features]").skip(1);
    let names = table.take_while(|line| !line.is_empty()).filter_map(|line| line.split_once(" = "));
    names.map(|(name, _)| name).filter(|name| *name != "default" && !name.starts_with('#'))
}

#[cfg(test)]
mod tests {
    #[test]
    fn features_are_read_from_their_table_alone() {
        let manifest = "a = 1\n[features]\ndefault = []\n# b = 2\nc = []\nd = []\n\n[x]\ne = 3";
        assert!(super::features(manifest).eq(["c", "d"]));
    }
}
