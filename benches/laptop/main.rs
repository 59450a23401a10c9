//! Criterion benchmarks. `cargo bench -p gizmo-benches -- parser` runs some of them.
//!
//! A run also leaves its figures beside their targets in `target/tmp`, for `cargo xtask bench`.

mod engines;
mod parser;
mod peers;
mod run;
mod stopwatch;

use std::path::Path;
use std::{fs, io};

use stopwatch::Stopwatch;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn main() -> io::Result<()> {
    let mut stopwatch = Stopwatch::new();
    let tables = [
        ("parser", parser::measure(&mut stopwatch)),
        ("engines", engines::measure(&mut stopwatch)),
        ("run", run::measure(&mut stopwatch)),
    ];
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    tables.iter().try_for_each(|(name, table)| {
        fs::write(folder.join(name).with_extension("md"), table.to_string())
    })
}
