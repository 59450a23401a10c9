//! The boards, and the firmware images that are built for them.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell;

/// Every image. An edition is one more row, and a feature of `gizmo-fw-avr`.
pub const IMAGES: &[Image] = &[
    Image { name: "gizmo-mega", board: &MEGA, source: Source::Feature("mega") },
    Image { name: "gizmo-mega-headless", board: &MEGA, source: Source::Feature("mega-headless") },
    Image { name: "gizmo-uno", board: &UNO, source: Source::Feature("uno") },
    Image { name: "gizmo-uno-effects", board: &UNO, source: Source::Feature("uno-effects") },
    Image { name: "gizmo-uno-backup", board: &UNO, source: Source::Feature("uno-backup") },
];

pub const MEGA: Board = Board {
    chip: "atmega2560",
    flash: 256 * 1024 - 8192,
    ram: 8192,
    opt_level: "2",
    programmer: "wiring",
    bootloader: "stk500v2/stk500boot_v2_mega2560.hex",
    bootloader_has_monitor: true,
    is_compacted: false,
};

pub const UNO: Board = Board {
    chip: "atmega328p",
    flash: 32 * 1024 - 512,
    ram: 2048,
    opt_level: "z",
    programmer: "arduino",
    bootloader: "optiboot/optiboot_atmega328.hex",
    bootloader_has_monitor: false,
    is_compacted: true,
};

pub struct Board {
    pub chip: &'static str,
    /// The bytes of flash that the bootloader leaves free.
    pub flash: u64,
    pub ram: u64,
    /// Flash that is to spare is spent on speed.
    pub opt_level: &'static str,
    /// avrdude's name for the bootloader's protocol.
    pub programmer: &'static str,
    /// The bootloader's file, in the `bootloaders` folder of Arduino's AVR core.
    pub bootloader: &'static str,
    /// Whether `!!!` in an upload can drop the bootloader into its monitor.
    pub bootloader_has_monitor: bool,
    /// Whether its images go through `avr-compact`.
    pub is_compacted: bool,
}

#[derive(Clone, Copy)]
pub struct Image {
    pub name: &'static str,
    pub board: &'static Board,
    pub source: Source,
}

#[derive(Clone, Copy)]
pub enum Source {
    /// The feature of `gizmo-fw-avr` that selects the board and the applications.
    Feature(&'static str),
    /// The manifest of a crate that is an edition of its own.
    Crate(&'static Path),
}

impl Image {
    /// Finds an image by its name, with or without the leading `gizmo-`.
    pub fn named(name: &str) -> Result<Self> {
        let lower = name.to_lowercase();
        let full = format!("gizmo-{}", lower.trim_start_matches("gizmo-"));
        let found = IMAGES.iter().find(|image| image.name == full).copied();
        found.with_context(|| format!("there is no image `{name}`; the images are {}", names()))
    }

    /// The Mega image of the crate in `folder`. It has the crate's name.
    pub fn of_crate(folder: impl AsRef<Path>) -> Result<Self> {
        let manifest = folder.as_ref().join("Cargo.toml");
        ensure!(
            manifest.is_file(),
            "there is no {}; --from takes a crate's folder",
            manifest.display()
        );
        let manifest = Box::leak(manifest.canonicalize()?.into_boxed_path());
        let ask = ["tree", "--depth", "0", "--manifest-path"];
        let package = shell::output(Command::new("cargo").args(ask).arg(&*manifest));
        let package =
            package.with_context(|| format!("`cargo check` fails on {}", manifest.display()))?;
        let name = String::from(package.split(' ').next().unwrap_or_default()).leak();
        ensure!(IMAGES.iter().all(|ours| ours.name != name), "{name} is one of our own images");
        Ok(Self { name, board: &MEGA, source: Source::Crate(manifest) })
    }

    pub fn elf(&self) -> PathBuf {
        shell::root().join("target/firmware").join(self.name).with_extension("elf")
    }

    pub fn hex(&self) -> PathBuf {
        self.elf().with_extension("hex")
    }
}

pub fn names() -> String {
    IMAGES
        .iter()
        .map(|image| image.name.trim_start_matches("gizmo-"))
        .chain(["pico"])
        .collect::<Vec<_>>()
        .join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_board_names_its_default_image() {
        for name in ["uno", "Uno", "gizmo-uno"] {
            assert_eq!(Image::named(name).unwrap().name, "gizmo-uno");
        }
    }

    #[test]
    fn an_unknown_name_lists_the_images() {
        let error = Image::named("nano").err().unwrap().to_string();
        assert!(
            error.contains("`nano`") && error.contains("are mega, mega-headless, uno"),
            "{error}"
        );
    }
}
