#![doc = include_str!("../README.md")]

mod analysis;
mod data;
mod elf;
mod graph;
mod lift;
mod listing;
mod op;
mod opcode;
mod passes;
mod set;
#[cfg(test)]
mod tests;

use anyhow::{Result, ensure};

use elf::{Linked, Symbol};
use listing::{Addresses, Listing};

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
    let (listing, addresses) = shrink(&linked, hot)?;
    let code = listing.assemble(&addresses, &linked.text);
    let text = code.iter().flat_map(|word| word.to_le_bytes()).chain(data::pack(&linked.data));
    let mut text: Vec<_> = text.collect();
    text.resize(text.len().next_multiple_of(2), 0);
    Ok(linked.write(&text, &symbols(&linked, &listing, &addresses)))
}

fn shrink(linked: &Linked, hot: &[&str]) -> Result<(Listing, Addresses)> {
    let names = linked.routines.iter().map(Symbol::demangled);
    let is_hot: Vec<_> = names.map(|name| hot.iter().any(|part| name.contains(part))).collect();

    let mut program = lift::lift(linked)?;
    if let Some(copier) = linked.copier() {
        let ram = linked.data_address..linked.data_address + linked.data.len() as u16;
        data::unpack_at_reset(&mut program.functions[program.vectors[0]], copier, ram)?;
    } else {
        ensure!(linked.data.is_empty(), "it has `.data`, but no `__do_copy_data`");
    }
    passes::saves::strip(&mut program);
    analysis::heat::mark(&mut program, |at| linked.routine_at(at).is_some_and(|n| is_hot[n]));
    passes::run(&mut program);
    let mut listing = listing::flatten(&program, linked.code_start);
    listing.shrink();
    let addresses = listing.addresses();
    Ok((listing, addresses))
}

/// Names each run of lines after the function that it came from.
fn symbols(linked: &Linked, listing: &Listing, addresses: &Addresses) -> Vec<Symbol> {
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
    symbols
}
