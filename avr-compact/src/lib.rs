#![doc = include_str!("../README.md")]

mod analysis;
mod elf;
mod graph;
mod lift;
mod listing;
mod op;
mod opcode;
mod passes;
mod set;

use anyhow::Result;

use elf::{Linked, Symbol};

/// The symbol for code that came from several functions.
const SHARED: &str = "avr_compact::shared";

/// Gives an ELF executable that does what `elf` does, in less flash.
///
/// A function whose demangled name contains one of `hot` is treated as an interrupt handler is: it
/// is not made to call shared routines.
///
/// # Errors
/// If the program has anything that the compactor cannot follow. The error says what and where.
pub fn compact(elf: &[u8], hot: &[&str]) -> Result<Vec<u8>> {
    let linked = Linked::parse(elf)?;
    let names = linked.routines.iter().map(Symbol::demangled);
    let is_hot: Vec<_> = names.map(|name| hot.iter().any(|part| name.contains(part))).collect();

    let mut program = lift::lift(&linked)?;
    passes::saves::strip(&mut program);
    analysis::heat::mark(&mut program, |at| linked.routine_at(at).is_some_and(|n| is_hot[n]));
    passes::run(&mut program);
    let mut listing = listing::flatten(&program, linked.code_start);
    listing.shrink();

    let addresses = listing.addresses();
    let mut symbols = Vec::<Symbol>::new();
    for (line, span) in listing.lines.iter().zip(addresses.lines.windows(2)) {
        let name = match line.origin.map(|origin| linked.routine_at(origin)) {
            None => SHARED,
            Some(None) => "__init",
            Some(Some(index)) => &linked.routines[index].name,
        };
        let (address, size) = (span[0] as u32 * 2, (span[1] - span[0]) as u32 * 2);
        match symbols.last_mut() {
            Some(symbol) if symbol.name == name || size == 0 => symbol.size += size,
            _ => symbols.push(Symbol::routine(name, address, size)),
        }
    }
    Ok(linked.write(&listing.assemble(&addresses, &linked.text), &symbols))
}
