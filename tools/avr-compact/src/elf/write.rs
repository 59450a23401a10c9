//! Writes an executable in which `.text` is all that is uploaded, and `.bss` is every variable.

use object::elf::*;

use super::{Linked, Symbol};

/// Where the linker puts RAM among its addresses.
const RAM_SPACE: u32 = 0x80_0000;

const HEADER_SIZE: u32 = 52;
const SEGMENT_SIZE: u32 = 32;
const SECTION_SIZE: u32 = 40;
const SYMBOL_SIZE: u32 = 16;

/// Symbols for the end of the code, which would now be wrong.
const STALE: [&str; 2] = ["__data_load_start", "__data_load_end"];

#[derive(Default)]
struct Section<'a> {
    name: &'a str,
    kind: u32,
    flags: u32,
    address: u32,
    /// In memory, where that is more than `bytes`.
    size: u32,
    bytes: &'a [u8],
    link: u32,
    info: u32,
    entry_size: u32,
}

impl Linked {
    pub fn write(&self, text: &[u8], routines: &[Symbol]) -> Vec<u8> {
        let blank = Section::default;
        let flags = SHF_ALLOC | SHF_EXECINSTR;
        let code = Section { name: ".text", kind: SHT_PROGBITS, flags, bytes: text, ..blank() };
        let start = self.ram.iter().map(|range| range.start).min().unwrap_or(0);
        let end = self.ram.iter().map(|range| range.end).max().unwrap_or(0);
        let variables = Section {
            name: ".bss",
            kind: SHT_NOBITS,
            flags: SHF_ALLOC | SHF_WRITE,
            address: RAM_SPACE | u32::from(start),
            size: (end - start).into(),
            ..blank()
        };
        let mut sections = vec![blank(), code, variables];

        let kept = self.other_symbols.iter().filter(|symbol| !STALE.contains(&&*symbol.name));
        let mut symbols: Vec<_> = kept.chain(routines).collect();
        let is_global = |symbol: &&Symbol| symbol.info >> 4 != STB_LOCAL;
        symbols.sort_by_key(is_global);
        let (mut table, mut names) = (vec![0; SYMBOL_SIZE as usize], vec![0]);
        for symbol in &symbols {
            let section = match symbol.section.as_deref() {
                None => SHN_ABS,
                Some(".text") => 1,
                Some(_) => 2,
            };
            let kind = u32::from(symbol.info) | u32::from(section) << 16;
            put(&mut table, [intern(&mut names, &symbol.name), symbol.address, symbol.size, kind]);
        }
        sections.push(Section {
            name: ".symtab",
            kind: SHT_SYMTAB,
            bytes: &table,
            link: sections.len() as u32 + 1,
            info: 1 + symbols.partition_point(|symbol| !is_global(symbol)) as u32,
            entry_size: SYMBOL_SIZE,
            ..blank()
        });
        sections.push(Section { name: ".strtab", kind: SHT_STRTAB, bytes: &names, ..blank() });
        let titles = sections.iter().map(|section| section.name).chain([".shstrtab"]);
        let titles: Vec<u8> = titles.flat_map(|name| name.bytes().chain([0])).collect();
        sections.push(Section { name: ".shstrtab", kind: SHT_STRTAB, bytes: &titles, ..blank() });
        file(&sections, self.flags)
    }
}

/// The header, the segments' headers, the sections' headers, and then their contents.
fn file(sections: &[Section], flags: u32) -> Vec<u8> {
    let count = sections.len() as u32;
    let loaded = sections.iter().filter(|section| section.flags & SHF_ALLOC != 0).count() as u32;
    let sections_at = HEADER_SIZE + loaded * SEGMENT_SIZE;
    let (mut segments, mut headers, mut contents) = (vec![], vec![], vec![]);
    let mut title = 0;
    for section in sections {
        let Section { kind, flags, address, link, info, entry_size, .. } = *section;
        let at = sections_at + count * SECTION_SIZE + contents.len() as u32;
        let stored = section.bytes.len() as u32;
        let size = section.size.max(stored);
        if flags & SHF_ALLOC != 0 {
            let access = PF_R | if flags & SHF_WRITE == 0 { PF_X } else { PF_W };
            put(&mut segments, [PT_LOAD, at, address, address, stored, size, access, 1]);
        }
        let header = [title, kind, flags, address, at, size, link, info, 1, entry_size];
        put(&mut headers, if kind == SHT_NULL { [0; 10] } else { header });
        title += section.name.len() as u32 + 1;
        contents.extend(section.bytes);
        contents.resize(contents.len().next_multiple_of(4), 0);
    }
    let mut file = [&ELFMAG[..], &[ELFCLASS32, ELFDATA2LSB, EV_CURRENT], &[0; 9]].concat();
    let halves = |low: u32, high: u32| low | high << 16;
    put(&mut file, [halves(ET_EXEC.into(), EM_AVR.into()), 1, 0, HEADER_SIZE, sections_at, flags]);
    put(&mut file, [halves(HEADER_SIZE, SEGMENT_SIZE), halves(loaded, SECTION_SIZE)]);
    put(&mut file, [halves(count, count - 1)]);
    [file, segments, headers, contents].concat()
}

fn put<const N: usize>(bytes: &mut Vec<u8>, fields: [u32; N]) {
    bytes.extend(fields.into_iter().flat_map(u32::to_le_bytes));
}

fn intern(names: &mut Vec<u8>, name: &str) -> u32 {
    let at = names.len() as u32;
    names.extend(name.bytes().chain([0]));
    at
}
