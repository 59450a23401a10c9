//! Firmware images.

use std::error::Error;
use std::path::{Path, PathBuf};

use object::{Object, ObjectSection};

use crate::Board;

/// A linked program, and the board that it is for.
#[derive(Clone)]
pub struct Image {
    board: Board,
    elf: PathBuf,
    flash: Vec<u8>,
    static_ram: usize,
}

impl Image {
    /// The default image that `cargo xtask firmware` last built for a board.
    ///
    /// # Panics
    /// If it has not been built.
    pub fn release(board: Board) -> Self {
        Self::built(board, &format!("{board:?}"))
    }

    /// The same for an edition, such as `"backup"`.
    ///
    /// # Panics
    /// If it has not been built.
    pub fn edition(board: Board, edition: &str) -> Self {
        Self::built(board, &format!("{board:?}-{edition}"))
    }

    /// This image as it was linked. If that needs more flash than the chip has, the chip gets it.
    ///
    /// # Panics
    /// If the image was not compacted.
    pub fn uncompacted(&self) -> Self {
        let path = self.elf.with_extension("uncompacted.elf");
        Self::read(self.board, &path, 64 * 1024)
            .unwrap_or_else(|error| panic!("cannot load {}: {error}", path.display()))
    }

    fn built(board: Board, name: &str) -> Self {
        let path = folder().join(format!("gizmo-{name}.elf").to_lowercase());
        Self::load(board, &path).unwrap_or_else(|error| {
            panic!("cannot load {}: {error}; run `cargo xtask firmware`", path.display())
        })
    }

    /// Reads an ELF file.
    ///
    /// # Errors
    /// If it cannot be read, is no AVR program, or is too big for the board.
    pub fn load(board: Board, elf: &Path) -> Result<Self, Box<dyn Error>> {
        Self::read(board, elf, board.facts().flash_size)
    }

    fn read(board: Board, elf: &Path, flash_size: usize) -> Result<Self, Box<dyn Error>> {
        let bytes = std::fs::read(elf)?;
        let file = object::File::parse(&*bytes)?;
        if file.architecture() != object::Architecture::Avr {
            return Err("it is not an AVR program".into());
        }
        let sections = |names: &[&str]| -> Vec<_> {
            names.iter().filter_map(|name| file.section_by_name(name)).collect()
        };
        let mut flash = Vec::new();
        for section in sections(&[".text", ".data"]) {
            flash.extend(section.data()?);
        }
        let static_ram: u64 =
            sections(&[".data", ".bss", ".noinit"]).iter().map(|s| s.size()).sum();
        let (facts, static_ram) = (board.facts(), usize::try_from(static_ram)?);
        if flash.len() > flash_size || static_ram > facts.ram.len() {
            return Err(format!("it is too big for the {board:?}").into());
        }
        Ok(Self { board, elf: elf.into(), flash, static_ram })
    }

    /// The board that it is for.
    pub fn board(&self) -> Board {
        self.board
    }

    /// What is uploaded.
    pub fn flash(&self) -> &[u8] {
        &self.flash
    }

    /// The bytes of RAM that its variables take.
    pub fn static_ram(&self) -> usize {
        self.static_ram
    }
}

/// Where `cargo xtask firmware` puts them.
pub(crate) fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target/firmware")
}
