//! What a linked program holds.

use std::path::Path;

use anyhow::{Context, Result};
use object::elf::PT_LOAD;
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{LittleEndian, Object, ObjectSection, ObjectSymbol, SymbolKind};

/// The linker gives each of the AVR's memories a range of addresses; flash starts at 0.
const RAM: std::ops::Range<u64> = 0x80_0000..0x81_0000;

#[derive(Default)]
pub struct Program {
    /// The bytes that are uploaded: code, tables and the first values of variables.
    pub flash: Vec<u8>,
    /// Bytes of RAM taken before the stack gets any.
    pub static_ram: u64,
    pub symbols: Vec<Symbol>,
}

pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    pub address: u64,
    pub size: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Code,
    /// Data in `.progmem.data`, which the linker folds into the code's section.
    Table,
    Variable,
}

impl Program {
    pub fn read(path: &Path) -> Result<Self> {
        let read = || Self::parse(&std::fs::read(path)?);
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    fn parse(bytes: &[u8]) -> Result<Self> {
        let file = ElfFile32::<LittleEndian>::parse(bytes)?;
        let in_ram = file.sections().filter(|section| RAM.contains(&section.address()));
        let symbols = file.symbols().filter(|symbol| symbol.size() > 0).map(|symbol| Symbol {
            name: format!("{:#}", rustc_demangle::demangle(symbol.name().unwrap_or("?"))),
            kind: match symbol.kind() {
                _ if RAM.contains(&symbol.address()) => Kind::Variable,
                SymbolKind::Data => Kind::Table,
                _ => Kind::Code,
            },
            address: symbol.address(),
            size: symbol.size(),
        });
        Ok(Self {
            flash: loaded(bytes, 0..RAM.start)?,
            static_ram: in_ram.map(|section| section.size()).sum(),
            symbols: symbols.collect(),
        })
    }
}

/// The bytes that an ELF file puts at these addresses.
pub fn loaded(elf: &[u8], addresses: std::ops::Range<u64>) -> Result<Vec<u8>> {
    let (file, mut flash) = (ElfFile32::<LittleEndian>::parse(elf)?, Vec::new());
    for segment in file.elf_program_headers() {
        let address = segment.p_paddr(LittleEndian).into();
        if segment.p_type(LittleEndian) == PT_LOAD && addresses.contains(&address) {
            let start = address - addresses.start;
            let data = segment.data(LittleEndian, file.data()).ok().context("it is cut short")?;
            let place = start as usize..start as usize + data.len();
            flash.resize(flash.len().max(place.end), 0xFF);
            flash[place].copy_from_slice(data);
        }
    }
    Ok(flash)
}
