//! `cargo xtask firmware`: builds images and holds them to their boards' limits.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::elf::{Kind, Program};
use crate::images::{Board, Image, Source};
use crate::packages;
use crate::shell;
use crate::toolchain::{Component, Toolchain};

const PACKAGE: &str = "gizmo-fw-avr";

/// It is given here and not in a manifest, so that a crate outside the workspace has it too.
const PROFILE: [(&str, &str); 4] =
    [("INHERITS", "release"), ("LTO", "true"), ("CODEGEN_UNITS", "1"), ("PANIC", "abort")];

const RUSTFLAGS: &[&str] = &[
    // A jump table would be copied to RAM.
    "-Cjump-tables=no",
    "-Zunstable-options",
    "-Cpanic=immediate-abort",
    // Lets the linker shorten calls and jumps.
    "-Clink-arg=-mrelax",
    // Takes 32-bit division and block copies from avr-gcc's libraries. Rust's own portable
    // routines are over 2 KB larger, and slower.
    "-Zpre-link-args=-Wl,-u,__udivmodsi4,-u,memcpy,-u,memmove,-u,memset",
    "-Zpre-link-args=-lgcc",
    "-Zpre-link-args=-lc",
    // Keeps generic arguments in symbols, so that `size` can tell copies of a function apart.
    "-Csymbol-mangling-version=v0",
    // The compiler's habits suit wide registers and conditional moves, which an AVR lacks.
    "-Cllvm-args=-phi-node-folding-threshold=0",
    "-Cllvm-args=-bonus-inst-threshold=0",
    "-Cllvm-args=-indvars-widen-indvars=false",
    "-Cllvm-args=-replexitval=never",
    "-Cllvm-args=-disable-machine-cse",
    "-Cllvm-args=-disable-machine-licm",
    "-Cllvm-args=-enable-pre=false",
    "-Cllvm-args=-simplifycfg-sink-common=false",
    "-Cllvm-args=-simplifycfg-hoist-common=false",
];

/// For a board that is built for speed. These save a seventh of its flash, and cost no time.
const ROOMY_FLAGS: &[&str] = &[
    "-Zpre-link-args=-Wl,-u,__divmodsi4",
    "-Cllvm-args=-two-entry-phi-node-folding-threshold=0",
    "-Cllvm-args=-unroll-threshold=0",
    "-Cllvm-args=-unswitch-threshold=0",
    "-Cllvm-args=-inline-threshold=100",
];

/// For a board that is short of flash. Each of these was measured to save bytes.
const THRIFTY_FLAGS: &[&str] = &[
    "-Zmir-opt-level=1",
    "-Zcross-crate-inline-threshold=always",
    "-Cllvm-args=-inline-threshold=10",
    "-Cllvm-args=-split-spill-mode=size",
    "-Cllvm-args=-pre-RA-sched=source",
    "-Cllvm-args=-sroa-skip-mem2reg",
    "-Cllvm-args=-disable-phi-elim-edge-splitting",
    "-Cllvm-args=-instcombine-code-sinking=false",
    "-Cllvm-args=-join-globalcopies=true",
];

/// For an image that will be compacted.
const COMPACTED_LINK_FLAGS: &[&str] = &[
    // It need not fit yet.
    "-Clink-arg=-Wl,--defsym=__TEXT_REGION_LENGTH__=64K",
    // The compactor tells functions apart by their calls.
    "-Clink-arg=-Wl,--no-call-ret-replacement",
];

/// Parts of the names of functions that the compactor may not slow, besides interrupt handlers.
const HOT: &[&str] = &[];

/// How far the `lpm` instruction reaches.
const LPM_REACH: u64 = 64 * 1024;

pub fn run(images: &[Image]) -> Result<()> {
    let toolchain = prepare()?;
    images.iter().try_for_each(|image| build(&toolchain, image))
}

/// Gets everything that building an image needs.
pub fn prepare() -> Result<Toolchain> {
    packages::require(&[&packages::AVR_GCC])?;
    Toolchain::with(&[Component::Source])
}

/// Writes an image's `.elf` and, if the board can take it, its `.hex`.
pub fn build(toolchain: &Toolchain, image: &Image) -> Result<()> {
    let (linked, elf, hex) = (link(toolchain, image)?, image.elf(), image.hex());
    let copy = || {
        fs::create_dir_all(elf.parent().expect("an image lies in a folder"))?;
        // An earlier build's `.hex` must not be taken for this one's.
        if hex.exists() {
            fs::remove_file(&hex)?;
        }
        fs::copy(linked, &elf)
    };
    copy().with_context(|| format!("cannot write {}", elf.display()))?;
    let program = Program::read(&elf)?;
    println!("{}", summary(image, &program));
    let faults = faults(image.board, &program);
    if !faults.is_empty() {
        bail!("{} cannot be used: {}", image.name, faults.join("; "));
    }
    let as_hex = ["-O", "ihex", "-j", ".text", "-j", ".data"];
    shell::run(Command::new("avr-objcopy").args(as_hex).args([elf, hex]))
}

/// Compiles and compacts an image, whether or not it fits, and says where it is.
pub fn link(toolchain: &Toolchain, image: &Image) -> Result<PathBuf> {
    let program = if let Source::Crate(_) = image.source { image.name } else { PACKAGE };
    let flags = if image.board.is_compacted { COMPACTED_LINK_FLAGS } else { &[] };
    shell::run(cargo(toolchain, "rustc", image).args(["--bin", program, "--"]).args(flags))?;
    let linked = build_folder().join("avr-none/firmware").join(program).with_extension("elf");
    if !image.board.is_compacted {
        return Ok(linked);
    }
    let compacted = linked.with_extension("compacted.elf");
    let compact = || -> Result<()> {
        // The emulator's tests compare the two.
        let kept = image.elf().with_extension("uncompacted.elf");
        fs::create_dir_all(kept.parent().expect("an image lies in a folder"))?;
        fs::copy(&linked, kept)?;
        Ok(fs::write(&compacted, avr_compact::compact(&fs::read(&linked)?, HOT)?)?)
    };
    compact().with_context(|| format!("cannot compact {}", linked.display()))?;
    Ok(compacted)
}

/// Builds the program that counts the parser's cycles, for `gizmo-benches` to run.
pub fn build_parser_probe(toolchain: &Toolchain) -> Result<()> {
    let probe = Image { name: "parser_cycles", ..Image::named("uno")? };
    shell::run(cargo(toolchain, "build", &probe).args(["--example", probe.name]))?;
    let linked = build_folder().join("avr-none/firmware/examples").join(probe.name);
    let copied = fs::copy(linked.with_extension("elf"), probe.elf());
    copied.map(drop).with_context(|| format!("cannot write {}", probe.elf().display()))
}

/// A cargo subcommand, such as `build` or `clippy`, aimed at one image.
pub fn cargo(toolchain: &Toolchain, subcommand: &str, image: &Image) -> Command {
    let mut cargo = cargo_for(toolchain, subcommand, image.board);
    match image.source {
        Source::Feature(feature) => {
            cargo.args(["--package", PACKAGE, "--no-default-features", "--features", feature])
        }
        Source::Crate(manifest) => cargo.arg("--manifest-path").arg(manifest),
    };
    cargo
}

/// A cargo subcommand aimed at a board's chip.
pub fn cargo_for(toolchain: &Toolchain, subcommand: &str, board: &Board) -> Command {
    let thrift = if board.is_compacted { THRIFTY_FLAGS } else { ROOMY_FLAGS };
    let flags = format!("-Ctarget-cpu={} {}", board.chip, [thrift, RUSTFLAGS].concat().join(" "));
    let mut cargo = cargo_with_core(toolchain, subcommand, "avr-none", board.opt_level, &flags);
    cargo.arg("-Zbuild-std-features=optimize_for_size");
    cargo
}

/// A cargo subcommand aimed at any chip.
pub fn cargo_with_core(
    toolchain: &Toolchain,
    subcommand: &str,
    target: &str,
    opt_level: &str,
    flags: &str,
) -> Command {
    let mut cargo = toolchain.cargo();
    cargo
        .args([subcommand, "--target", target, "-Zbuild-std=core"])
        .env("CARGO_TARGET_DIR", build_folder())
        // `core` is not shipped for AVR, and building it takes unstable options.
        .env("RUSTC_BOOTSTRAP", "1")
        // Or an older avr-gcc gets a warning on every build, about an option that it has no use for.
        .env("RUSTC_LOG", "error")
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .env("RUSTFLAGS", flags)
        .args(["--profile", "firmware"])
        .env("CARGO_PROFILE_FIRMWARE_OPT_LEVEL", opt_level);
    for (key, value) in PROFILE {
        cargo.env(format!("CARGO_PROFILE_FIRMWARE_{key}"), value);
    }
    cargo
}

/// One folder for every image, so that they share `core` and the tools that `avr-device` builds.
pub fn build_folder() -> PathBuf {
    shell::root().join("target/avr")
}

pub fn summary(image: &Image, program: &Program) -> String {
    let share = |used: u64, limit: u64| {
        format!("{used} of {limit} B ({:.1}%)", 100.0 * used as f64 / limit as f64)
    };
    format!(
        "{}: flash {}, static RAM {}",
        image.name,
        share(program.flash.len() as u64, image.board.flash),
        share(program.static_ram, image.board.ram),
    )
}

/// Every reason why a program would not upload to a board, or not run on it.
fn faults(board: &Board, program: &Program) -> Vec<String> {
    let mut faults = Vec::new();
    let memories = [
        ("flash", program.flash.len() as u64, board.flash),
        ("RAM", program.static_ram, board.ram),
    ];
    for (memory, used, limit) in memories {
        if used > limit {
            faults.push(format!("it needs {} B more {memory} than there is", used - limit));
        }
    }
    if board.bootloader_has_monitor
        && let Some(address) = program.flash.windows(3).position(|bytes| bytes == b"!!!")
    {
        faults.push(format!("the bytes 21 21 21 at {address:#x} would hang an older bootloader"));
    }
    let mut tables = program.symbols.iter().filter(|symbol| symbol.kind == Kind::Table);
    if let Some(table) = tables.find(|table| table.address + table.size > LPM_REACH) {
        faults.push(format!("`{}` lies past the 64 KiB of flash that `lpm` reads", table.name));
    }
    faults
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elf::Symbol;
    use crate::images::{MEGA, UNO};

    #[test]
    fn the_last_byte_fits_and_one_more_does_not() {
        let sized =
            |flash, static_ram| Program { flash: vec![0; flash], static_ram, symbols: vec![] };
        assert!(faults(&UNO, &sized(32_256, 2048)).is_empty());
        assert!(faults(&MEGA, &sized(253_952, 8192)).is_empty());
        assert_eq!(
            faults(&UNO, &sized(32_257, 2050)),
            ["it needs 1 B more flash than there is", "it needs 2 B more RAM than there is"]
        );
    }

    #[test]
    fn three_exclamation_marks_are_refused_on_the_mega_alone() {
        let program = Program { flash: b"!!.!!!".to_vec(), ..Program::default() };
        assert!(faults(&MEGA, &program)[0].contains("21 21 21 at 0x3"));
        assert!(faults(&UNO, &program).is_empty());
    }

    #[test]
    fn tables_must_end_within_reach_but_code_need_not() {
        let with = |kind, address| Program {
            symbols: vec![Symbol { name: "FONT".into(), kind, address, size: 16 }],
            ..Program::default()
        };
        assert!(faults(&MEGA, &with(Kind::Table, 0xFFF0)).is_empty());
        assert!(faults(&MEGA, &with(Kind::Code, 0x2_0000)).is_empty());
        assert!(faults(&MEGA, &with(Kind::Table, 0xFFF1))[0].contains("`FONT`"));
    }
}
