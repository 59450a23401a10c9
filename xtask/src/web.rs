//! `cargo xtask web`: the page, as one file.

use std::fs;
use std::io::Write;

use anyhow::{Context, Result, ensure};
use base64::prelude::*;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::toolchain::{Component, Toolchain};
use crate::{npm, packages, shell};

const TARGET: &str = "wasm32-unknown-unknown";
const MOST_BYTES: usize = 1_000_000;

pub fn run() -> Result<()> {
    build(Toolchain::with(&[Component::Source])?)
}

pub fn build(toolchain: Toolchain) -> Result<()> {
    let (module, output) = (compile(toolchain)?, shell::root().join("target/web"));
    npm::PAGE.run("bundle")?;
    let mut page = fs::read_to_string(shell::root().join("gizmo-web/page/index.html"))?;
    for name in ["style.css", "main.js", "worklet.js"] {
        let text = fs::read_to_string(output.join(name))?;
        ensure!(!text.contains("</script"), "{name} would end its own element");
        page = page.replace(&format!("/* {name} */"), &text);
    }
    let mut packed = GzEncoder::new(Vec::new(), Compression::best());
    packed.write_all(&module)?;
    page = page.replace("/* module */", &BASE64_STANDARD.encode(packed.finish()?));
    ensure!(
        page.len() <= MOST_BYTES,
        "the page has {} bytes, and may have {MOST_BYTES}",
        page.len()
    );
    let path = output.join("index.html");
    fs::write(&path, &page).with_context(|| format!("cannot write {}", path.display()))?;
    println!("{}: {} bytes", path.display(), page.len());
    Ok(())
}

/// `rustup` may have no `std` for WebAssembly, so it is built from source. A folder of its own lets this
/// run beside other builds.
fn compile(toolchain: Toolchain) -> Result<Vec<u8>> {
    let (mut cargo, builds) = (toolchain.cargo(), shell::root().join("target/wasm"));
    cargo.args(["rustc", "--package", "gizmo-web", "--profile", "web", "--crate-type", "cdylib"]);
    cargo.args(["--target", TARGET, "-Zbuild-std=std,panic_abort"]);
    // It has no use for backtraces, which are slow to build.
    cargo.args(["-Zbuild-std-features=", "--"]);
    if toolchain == Toolchain::Debian {
        packages::require(&[&packages::LLD])?;
        cargo.arg("-Clinker=wasm-ld-22");
    }
    cargo.env("RUSTFLAGS", "-Zunstable-options -Cpanic=immediate-abort");
    shell::run(cargo.env("RUSTC_BOOTSTRAP", "1").env("CARGO_TARGET_DIR", &builds))?;
    Ok(fs::read(builds.join(TARGET).join("web/gizmo_web.wasm"))?)
}
