//! `cargo xtask test`: every check, the quickest first.

use std::time::Instant;

use anyhow::{Context, Result};

use crate::images::{IMAGES, Image};
use crate::toolchain::{Component, Toolchain};
use crate::{firmware, fuzz, libraries, packages, shell};

/// The same packages and features for every step, so that each reuses what the last one built.
const EVERYTHING: &str = "--workspace --features gizmo-emu/simavr,gizmo-benches/simavr,gizmo-benches/jack,gizmo-cli/jack";
const DENY_WARNINGS: [&str; 3] = ["--", "-D", "warnings"];

pub fn run() -> Result<()> {
    let started = Instant::now();
    packages::require(&[
        &packages::AVR_GCC,
        &packages::SIMAVR,
        &packages::AVRDUDE,
        &packages::BOOTLOADERS,
        &packages::JACK,
        &packages::CXX,
    ])?;
    let toolchain = Toolchain::with(&[Component::Source, Component::Clippy, Component::Rustfmt])?;
    let cargo = |line: &str| {
        let mut cargo = toolchain.cargo();
        cargo.args(line.split(' '));
        cargo
    };

    step("Format", || {
        shell::run(&mut cargo("fmt --all --check"))?;
        shell::run(fuzz::cargo(&toolchain, "fmt")?.arg("--check"))
    })?;
    step("Clippy", || {
        shell::run(
            cargo(&format!("clippy --locked --all-targets {EVERYTHING}")).args(DENY_WARNINGS),
        )?;
        shell::run(
            fuzz::cargo(&toolchain, "clippy")?.arg("--no-default-features").args(DENY_WARNINGS),
        )
    })?;
    step("Check with only Rust", || {
        shell::run(&mut cargo("check --workspace"))?;
        shell::run(&mut cargo("check --package gizmo-device --features example"))
    })?;
    step("Documentation", || {
        let mut doc = cargo(&format!("doc --no-deps {EVERYTHING}"));
        shell::run(doc.env("RUSTDOCFLAGS", "-D warnings"))
    })?;
    for image in IMAGES {
        step(&format!("Firmware {}", image.name), || {
            shell::run(firmware::cargo(&toolchain, "clippy", image).args(DENY_WARNINGS))?;
            firmware::build(&toolchain, image)
        })?;
    }
    step("Firmware with the guides' application and effect", || {
        firmware::build(&toolchain, &Image::of_crate(shell::root().join("examples/my-gizmo"))?)
    })?;
    step("The parser alone, for AVR", || firmware::build_parser_probe(&toolchain))?;
    step("Tests, on the host, through JACK and in the emulator", || {
        shell::run(&mut cargo(&format!("test {EVERYTHING}")))
    })?;
    step("The fuzz targets, on a few seeded inputs", || fuzz::run(&toolchain))?;
    step("The libraries, packaged and used without std", || libraries::check(&toolchain))?;
    println!("Everything passed in {} s.", started.elapsed().as_secs());
    Ok(())
}

fn step(name: &str, work: impl FnOnce() -> Result<()>) -> Result<()> {
    println!("==> {name}");
    let started = Instant::now();
    work().with_context(|| name.to_owned())?;
    println!("    passed in {} s", started.elapsed().as_secs());
    Ok(())
}
