//! The Pico's image: building it, and copying it to a board.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::toolchain::{Component, Toolchain};
use crate::{elf, firmware, packages, shell};

pub const TARGET: &str = "thumbv6m-none-eabi";
const PACKAGE: &str = "gizmo-fw-rp2040";
const FLASH: std::ops::Range<u64> = 0x1000_0000..0x1020_0000;

/// rp2040js gets jump tables wrong in an interrupt handler, and anyone should be able to try the image there.
const RUSTFLAGS: &str = "-Zunstable-options -Cpanic=immediate-abort -Cjump-tables=no";

/// A UF2 file's blocks each carry a page.
const PAGE: usize = 256;
const BLOCK: usize = 512;
const MAGICS: [u32; 3] = [0x0A32_4655, 0x9E5D_5157, 0x0AB1_6F30];
const HAS_FAMILY: u32 = 0x2000;
const RP2040_FAMILY: u32 = 0xE48B_FF56;

/// What a Pico's drive says of itself, while the boot ROM waits for a file.
const INFO_FILE: &str = "INFO_UF2.TXT";
const BOARD_ID: &str = "RPI-RP2";
/// Where drives appear, on Linux and on macOS. Some have a folder for each user.
const MOUNTS: [&str; 4] = ["/media", "/run/media", "/mnt", "/Volumes"];

pub fn is_named(name: &str) -> bool {
    name.to_lowercase().trim_start_matches("gizmo-") == "pico"
}

pub fn run() -> Result<PathBuf> {
    build(Toolchain::with(&[Component::Source])?)
}

/// Writes `gizmo-pico.elf` and `gizmo-pico.uf2`, and says where that is.
pub fn build(toolchain: Toolchain) -> Result<PathBuf> {
    let mut cargo = cargo(toolchain, "rustc");
    cargo.args(["--", "-Clink-arg=--nmagic", &format!("-Clink-arg=-T{PACKAGE}/link.x")]);
    if toolchain == Toolchain::Debian {
        packages::require(&[&packages::LLD])?;
        cargo.arg("-Clinker=ld.lld-22");
    }
    shell::run(&mut cargo)?;
    let linked = fs::read(firmware::build_folder().join(TARGET).join("firmware").join(PACKAGE))?;
    let (flash, folder) = (elf::loaded(&linked, FLASH)?, shell::root().join("target/firmware"));
    let path = folder.join("gizmo-pico.uf2");
    let write = || {
        fs::create_dir_all(&folder)?;
        fs::write(path.with_extension("elf"), &linked)?;
        fs::write(&path, uf2(&flash))
    };
    write().with_context(|| format!("cannot write {}", path.display()))?;
    println!("gizmo-pico: flash {} B", flash.len());
    Ok(path)
}

/// A cargo subcommand, such as `clippy`, aimed at the image.
pub fn cargo(toolchain: Toolchain, subcommand: &str) -> Command {
    let mut cargo = cargo_for_chip(toolchain, subcommand);
    cargo.args(["--package", PACKAGE]);
    cargo
}

/// All of the program must fit in RAM, so it is built for size.
pub fn cargo_for_chip(toolchain: Toolchain, subcommand: &str) -> Command {
    firmware::cargo_with_core(&toolchain, subcommand, TARGET, "s", RUSTFLAGS)
}

/// `cargo xtask flash pico`.
pub fn flash(drive: Option<&str>) -> Result<()> {
    let drive = match drive {
        Some(drive) => {
            ensure!(
                is_pico(drive.as_ref()),
                "{drive} is not a Pico's drive, which is named {BOARD_ID} and appears if you hold BOOTSEL while you plug it in; a Pico 2 will not work"
            );
            drive.into()
        }
        None => only_pico(drives())?,
    };
    let image = run()?;
    // A Pico restarts as the last block arrives, so nothing may be done to the file after that.
    fs::write(drive.join("gizmo-pico.uf2"), fs::read(image)?)
        .with_context(|| format!("cannot write to {}", drive.display()))?;
    println!("Copied to {}. The Pico restarts by itself.", drive.display());
    Ok(())
}

fn drives() -> Vec<PathBuf> {
    if cfg!(windows) {
        return ('D'..='Z').map(|letter| format!("{letter}:\\").into()).collect();
    }
    let inside =
        |folder: PathBuf| fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.path());
    let first = Vec::from_iter(MOUNTS.map(PathBuf::from).into_iter().flat_map(inside));
    first.clone().into_iter().flat_map(inside).chain(first).collect()
}

fn is_pico(drive: &Path) -> bool {
    fs::read_to_string(drive.join(INFO_FILE)).is_ok_and(|info| info.contains(BOARD_ID))
}

fn only_pico(mut drives: Vec<PathBuf>) -> Result<PathBuf> {
    drives.retain(|drive| is_pico(drive));
    match drives.len() {
        0 => bail!(
            "no drive named {BOARD_ID} was found; hold BOOTSEL while you plug the Pico in, and mount it or give `--port FOLDER`"
        ),
        1 => Ok(drives.remove(0)),
        _ => bail!("there are several Picos; choose one with `--port`: {drives:?}"),
    }
}

fn uf2(flash: &[u8]) -> Vec<u8> {
    let [first, second, last] = MAGICS;
    let count = flash.len().div_ceil(PAGE) as u32;
    let block = |(index, page): (u32, &[u8])| {
        let address = FLASH.start as u32 + index * PAGE as u32;
        let header = [first, second, HAS_FAMILY, address, PAGE as u32, index, count, RP2040_FAMILY];
        let mut block = [header.map(u32::to_le_bytes).as_flattened(), page].concat();
        block.resize(BLOCK - 4, 0);
        block.into_iter().chain(last.to_le_bytes())
    };
    (0..).zip(flash.chunks(PAGE)).flat_map(block).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_rp2040s_drive_is_chosen_and_only_if_it_is_alone() {
        let root = shell::root().join("target/tmp/drives");
        let drive = |name: &str, id: &str| {
            fs::create_dir_all(root.join(name)).unwrap();
            fs::write(root.join(name).join(INFO_FILE), format!("UF2 Bootloader\nBoard-ID: {id}\n"))
                .unwrap();
            root.join(name)
        };
        let [pico, second, other] =
            [drive("a", "RPI-RP2"), drive("b", "RPI-RP2"), drive("c", "RP2350")];
        assert_eq!(only_pico(vec![other.clone(), pico.clone(), root.clone()]).unwrap(), pico);
        assert!(only_pico(vec![other]).unwrap_err().to_string().contains("hold BOOTSEL"));
        assert!(only_pico(vec![pico, second]).unwrap_err().to_string().contains("several"));
    }
}
