//! `cargo xtask test`: every check.

use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};

use crate::images::{IMAGES, Image};
use crate::toolchain::{Component, Toolchain};
use crate::{firmware, fuzz, libraries, npm, packages, pico, shell, web};

/// The same packages and features for every step, so that each reuses what the last one built.
const EVERYTHING: &str = "--workspace --features gizmo-emu/simavr,gizmo-benches/simavr,\
    gizmo-benches/jack,gizmo-cli/jack,midi-wire/embedded-io-async,gizmo-ui/embedded-graphics,\
    gizmo-apps/alloc,gizmo-shell/usb,gizmo-apps/serde";
/// With `midly` in reach, comparisons in the other crates' tests would need type annotations.
const MIDLY: &str = "--package midi-wire --features midly --test midly";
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
        &packages::CHROMIUM,
    ])?;
    let toolchain = Toolchain::with(&[Component::Source, Component::Clippy, Component::Rustfmt])?;

    step("Format", || {
        shell::run(&mut cargo(&toolchain, "fmt --all --check"))?;
        shell::run(fuzz::cargo(&toolchain, "fmt")?.arg("--check"))
    })?;
    step("TypeScript's linter and types", || {
        [npm::PAGE, npm::PICO_EMULATOR].into_iter().try_for_each(|project| project.run("check"))
    })?;
    // Linking an image keeps only one core busy, and has a folder of its own.
    let (host, boards) = std::thread::scope(|scope| {
        let boards = scope.spawn(|| build_for_boards(&toolchain));
        (build_for_host(&toolchain), boards.join())
    });
    host.and(boards.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))?;
    step("Tests, on the host, through JACK and in the emulator", || {
        shell::run(&mut cargo(&toolchain, &format!("test {EVERYTHING}")))?;
        shell::run(&mut cargo(&toolchain, &format!("test {MIDLY}")))
    })?;
    step("The page, in Chromium", || npm::PAGE.run("test"))?;
    step("The fuzz targets, on a few seeded inputs", || fuzz::run(&toolchain))?;
    println!("Everything passed in {} s.", started.elapsed().as_secs());
    Ok(())
}

fn build_for_host(toolchain: &Toolchain) -> Result<()> {
    let run = |line: &str| shell::run(&mut cargo(toolchain, line));
    step("Clippy", || {
        run(&format!("clippy --locked --all-targets {EVERYTHING} -- -D warnings"))?;
        run(&format!("clippy {MIDLY} -- -D warnings"))?;
        shell::run(
            fuzz::cargo(toolchain, "clippy")?.arg("--no-default-features").args(DENY_WARNINGS),
        )
    })?;
    step("Check with only Rust", || {
        run("check --workspace")?;
        // Any user may turn `midly` on, and its comparisons upset type inference.
        run(
            "check --package gizmo-device --features example,gizmo-shell/sim,gizmo-shell/usb,midi-wire/midly",
        )
    })?;
    step("The libraries, with each feature", || libraries::check_features(toolchain))?;
    step("Documentation", || {
        let mut doc = cargo(toolchain, &format!("doc --no-deps {EVERYTHING}"));
        shell::run(doc.env("RUSTDOCFLAGS", "-D warnings"))
    })?;
    step("Building the tests", || run(&format!("test --no-run {EVERYTHING}")))
}

fn build_for_boards(toolchain: &Toolchain) -> Result<()> {
    for image in IMAGES {
        step(&format!("Firmware {}", image.name), || {
            shell::run(firmware::cargo(toolchain, "clippy", image).args(DENY_WARNINGS))?;
            firmware::build(toolchain, image)
        })?;
    }
    step("Firmware with the guides' application and effect", || {
        firmware::build(toolchain, &Image::of_crate(shell::root().join("examples/my-gizmo"))?)
    })?;
    step("Firmware gizmo-pico", || {
        shell::run(pico::cargo(*toolchain, "clippy").args(DENY_WARNINGS))?;
        pico::build(*toolchain)?;
        npm::PICO_EMULATOR.run("bundle")
    })?;
    step("The page", || web::build(*toolchain))?;
    step("The parser alone, for AVR", || firmware::build_parser_probe(toolchain))?;
    step("The libraries, packaged and used without std", || libraries::check(toolchain))
}

fn cargo(toolchain: &Toolchain, line: &str) -> Command {
    let mut cargo = toolchain.cargo();
    cargo.args(line.split(' '));
    cargo
}

fn step(name: &str, work: impl FnOnce() -> Result<()>) -> Result<()> {
    println!("==> {name}");
    let started = Instant::now();
    work().with_context(|| name.to_owned())?;
    println!("==> {name}: passed in {} s", started.elapsed().as_secs());
    Ok(())
}
