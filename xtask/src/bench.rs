//! `cargo xtask bench`: every figure beside its target.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::images::IMAGES;
use crate::toolchain::Toolchain;
use crate::{firmware, npm, packages, pico, shell, web};

const PAGE: &str = "docs/performance.md";

/// The tables that `gizmo-benches` leaves in [`folder`], each in a file of its name.
const TABLES: [&str; 8] = ["beat", "timing", "sizes", "cycles", "parser", "engines", "run", "live"];

/// A name, and the Markdown that goes under the page's `<!-- name -->`.
type Block = (&'static str, String);

pub fn run() -> Result<Vec<Block>> {
    packages::require(&[&packages::SIMAVR, &packages::JACK, &packages::CHROMIUM])?;
    let toolchain = firmware::prepare()?;
    IMAGES.iter().try_for_each(|image| firmware::build(&toolchain, image))?;
    firmware::build_parser_probe(&toolchain)?;
    pico::build(toolchain)?;
    npm::PICO_EMULATOR.run("bundle")?;

    let cargo = |line: &str| {
        let mut cargo = toolchain.cargo();
        cargo.args(line.split(' ')).env("CARGO_TARGET_DIR", shell::root().join("target"));
        cargo
    };
    let sized = IMAGES.iter().map(|image| format!("{}:{}", image.name, image.board.flash));
    let mut boards = cargo("run --package gizmo-benches --features simavr --bin boards");
    shell::run(boards.arg(folder()).args(sized))?;
    shell::run(&mut cargo("bench --package gizmo-benches --bench laptop"))?;
    shell::run(&mut cargo("build --release --package gizmo-cli --features jack"))?;
    let mut live = cargo("run --release --package gizmo-benches --features jack --bin live");
    live.env("JACK_DEFAULT_SERVER", format!("gizmo-bench-{}", std::process::id()));
    shell::run(live.arg(folder()).arg(shell::root().join("target/release/gizmo")))?;

    let mut blocks = Vec::new();
    for name in TABLES {
        let path = folder().join(name).with_extension("md");
        let table = fs::read_to_string(&path);
        blocks.push((name, table.with_context(|| format!("cannot read {}", path.display()))?));
    }
    web::build(toolchain)?;
    let page =
        shell::output(&mut npm::PAGE.script("bench")?).context("the page's benchmark failed")?;
    blocks.push(("web", format!("{}\n", page.trim())));
    blocks.push(("machine", machine(toolchain)));
    blocks.iter().for_each(|(_, text)| print!("\n{text}"));
    Ok(blocks)
}

pub fn write(blocks: &[Block]) -> Result<()> {
    let path = shell::root().join(PAGE);
    let update = || -> Result<()> {
        let page = blocks.iter().try_fold(fs::read_to_string(&path)?, replace)?;
        Ok(fs::write(&path, page)?)
    };
    update().with_context(|| format!("cannot update {PAGE}"))
}

fn folder() -> PathBuf {
    shell::root().join("target/tmp")
}

fn machine(toolchain: Toolchain) -> String {
    let on_linux = fs::read_to_string("/proc/cpuinfo").ok().and_then(|text| {
        let line = text.lines().find(|line| line.starts_with("model name"))?;
        Some(line.split_once(':')?.1.trim().to_owned())
    });
    let on_macos =
        || shell::output(Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"]));
    let processor = on_linux.or_else(on_macos).unwrap_or_else(|| std::env::consts::ARCH.into());
    let version = shell::output(toolchain.cargo().arg("-V")).unwrap_or_default();
    let version = version.split(' ').nth(1).unwrap_or("unknown");
    format!("Processor: {processor}. System: {}. Rust: {version}.\n", std::env::consts::OS)
}

/// Replaces the paragraph under a block's marker.
fn replace(page: String, (name, text): &Block) -> Result<String> {
    let marker = format!("<!-- {name} -->\n");
    let (before, old) =
        page.split_once(&marker).with_context(|| format!("it has no line `{}`", marker.trim()))?;
    let after = old.find("\n\n").map_or("", |end| &old[end + 1..]);
    Ok([before, &marker, text, after].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_paragraph_under_the_marker_changes() {
        let page = "Top\n\n<!-- a -->\n| 1 |\n| 2 |\n\nProse\n\n<!-- b -->\n| 3 |\n";
        let blocks = [("a", "| 4 |\n".into()), ("b", "| 5 |\n".into())];
        assert_eq!(
            blocks.iter().try_fold(page.into(), replace).unwrap(),
            "Top\n\n<!-- a -->\n| 4 |\n\nProse\n\n<!-- b -->\n| 5 |\n"
        );
        assert!(replace(page.into(), &("c", String::new())).is_err());
    }
}
