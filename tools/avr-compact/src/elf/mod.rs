//! Reads what avr-gcc's linker wrote.

mod write;

use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use object::elf::{EM_AVR, SHF_ALLOC, STT_FILE, STT_FUNC, STT_OBJECT, STT_SECTION};
use object::read::elf::{ElfFile32, SectionHeader};
use object::{LittleEndian as LE, Object, ObjectSection, ObjectSymbol};

/// The family of the ATmega328P: `jmp`, `mul`, a 16-bit program counter and at most 64 KiB.
const AVR5: u32 = 5;

#[derive(Default)]
pub struct Linked {
    /// The vector table, the tables in flash and the code, in that order.
    pub text: Vec<u16>,
    pub vector_count: usize,
    /// The word address at which the tables end. They stay where they are.
    pub code_start: usize,
    /// The names of the code, by address.
    pub routines: Vec<Symbol>,
    other_symbols: Vec<Symbol>,
    /// The first values of variables, and where in RAM they go.
    pub data: Vec<u8>,
    pub data_address: u16,
    ram: Vec<Range<u16>>,
    flags: u32,
}

#[derive(Clone, Default)]
pub struct Symbol {
    pub name: String,
    /// In bytes, as is the size.
    pub address: u32,
    pub size: u32,
    info: u8,
    section: Option<String>,
}

impl Symbol {
    pub fn routine(name: &str, address: u32, size: u32) -> Self {
        Self { name: name.into(), address, size, info: STT_FUNC, section: Some(".text".into()) }
    }

    pub fn demangled(&self) -> String {
        format!("{:#}", rustc_demangle::demangle(&self.name))
    }
}

impl Linked {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let file = ElfFile32::<LE>::parse(bytes).context("it is not a 32-bit ELF file")?;
        let flags = file.elf_header().e_flags.get(LE);
        ensure!(
            file.elf_header().e_machine.get(LE) == EM_AVR && flags & 0x7F == AVR5,
            "it is not for an AVR of the avr5 family"
        );
        let mut linked = Self { flags, ..Self::default() };
        for section in file.sections() {
            let (name, data) = (section.name()?, section.data()?);
            match name {
                ".text" => {
                    let (words, _) = data.as_chunks();
                    linked.text = words.iter().map(|&word| u16::from_le_bytes(word)).collect();
                }
                ".data" | ".bss" | ".noinit" => {
                    let start = section.address() as u16;
                    linked.ram.push(start..start.saturating_add(section.size() as u16));
                    if name == ".data" {
                        (linked.data, linked.data_address) = (data.into(), start);
                    }
                }
                _ if section.elf_section_header().sh_flags(LE) & SHF_ALLOC == 0 => {}
                _ => bail!("it has a section `{name}`, whose use is unknown"),
            }
        }
        ensure!(linked.text.len() <= 0x8000, "it is larger than 64 KiB");
        let mut symbols = Vec::new();
        for symbol in file.symbols() {
            let section = symbol.section_index().map(|index| file.section_by_index(index));
            if !matches!(symbol.elf_symbol().st_type(), STT_FILE | STT_SECTION) {
                symbols.push(Symbol {
                    name: symbol.name()?.into(),
                    address: symbol.address() as u32,
                    size: symbol.size() as u32,
                    info: symbol.elf_symbol().st_info,
                    section: section
                        .map(|section| section?.name().map(String::from))
                        .transpose()?,
                });
            }
        }
        linked.sort_out(symbols)?;
        Ok(linked)
    }

    fn sort_out(&mut self, symbols: Vec<Symbol>) -> Result<()> {
        let address = |name: &str| {
            let symbol = symbols.iter().find(|symbol| symbol.name == name);
            symbol
                .map(|symbol| symbol.address)
                .with_context(|| format!("it has no symbol `{name}`"))
        };
        let code_start = address("__ctors_start")?;
        ensure!(address("__dtors_end")? == code_start, "it has a table of constructors");
        self.code_start = code_start as usize / 2;
        self.vector_count = (1..).find(|n| address(&format!("__vector_{n}")).is_err()).unwrap_or(1);
        for symbol in symbols {
            if symbol.section.as_deref() != Some(".text") || symbol.address < code_start {
                self.other_symbols.push(symbol);
            } else if symbol.info & 15 == STT_OBJECT {
                bail!("the table `{}` lies among the code", symbol.demangled());
            } else if symbol.size > 0 {
                self.routines.push(symbol);
            }
        }
        self.routines.sort_by_key(|symbol| symbol.address);
        Ok(())
    }

    /// The index of the routine that holds a word address.
    pub fn routine_at(&self, at: usize) -> Option<usize> {
        let address = at as u32 * 2;
        let index = self.routines.partition_point(|symbol| symbol.address <= address);
        index
            .checked_sub(1)
            .filter(|&index| address < self.routines[index].address + self.routines[index].size)
    }

    /// A word address, as a message gives it.
    pub fn describe(&self, at: usize) -> String {
        match self.routine_at(at) {
            Some(index) => format!("{:#x} (`{}`)", at * 2, self.routines[index].demangled()),
            None => format!("{:#x}", at * 2),
        }
    }

    /// The word addresses of the loop that gives variables their first values, if there is one.
    pub fn copier(&self) -> Option<Range<usize>> {
        let copier = self.routines.iter().find(|symbol| symbol.name == "__do_copy_data")?;
        Some(copier.address as usize / 2..(copier.address + copier.size) as usize / 2)
    }
}
