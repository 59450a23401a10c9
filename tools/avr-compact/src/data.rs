//! Packs the first values of variables, which are mostly zeros, and has the start-up code unpack them.
//!
//! A run of zeros is stored as a zero and the run's length. Any other byte stands for itself.

use std::ops::Range;

use anyhow::{Context, Result};

use crate::graph::{Function, Node};
use crate::op::{Alu, Condition, Op, Place, Source, Test, Unary};
use crate::set::{X, Z, flag};

pub fn pack(values: &[u8]) -> Vec<u8> {
    let runs = values.chunk_by(|&a, &b| a == 0 && b == 0).flat_map(|run| run.chunks(255));
    runs.flat_map(|run| if run[0] == 0 { vec![0, run.len() as u8] } else { run.into() }).collect()
}

/// Replaces avr-gcc's copying loop, which lies at the word addresses `copier`, with one that
/// unpacks into the addresses `ram`.
pub fn unpack_at_reset(reset: &mut Function, copier: Range<usize>, ram: Range<u16>) -> Result<()> {
    let find = |origin| reset.nodes.iter().position(|node| node.origin == origin);
    let ends = find(copier.start).zip(find(copier.end));
    let (first, exit) = ends.context("`__do_copy_data` does not run at reset")?;
    let ([start_low, start_high], [end_low, end_high]) =
        (ram.start.to_le_bytes(), ram.end.to_le_bytes());
    let (byte, count, limit) = (0, 16, 17);
    let if_not_zero = Op::If(Condition(Test::Flag(flag::Z), false));
    const READ: usize = 5;
    const WRITE: usize = 10;
    let code = [
        (Op::ldi(X, start_low), 0),
        (Op::ldi(X + 1, start_high), 0),
        (Op::ldi(limit, end_high), 0),
        (Op::DataStart(Z, 0), 0),
        (Op::DataStart(Z + 1, 1), 0),
        // READ
        (Op::Lpm(byte, true), 0),
        (Op::ldi(count, 1), 0),
        (Op::Binary(Alu::And, byte, Source::Reg(byte)), 0),
        (if_not_zero, WRITE),
        (Op::Lpm(count, true), 0),
        // WRITE
        (Op::Store(Place::PostIncrement(X), byte), 0),
        (Op::Unary(Unary::Dec, count), 0),
        (if_not_zero, WRITE),
        (Op::Binary(Alu::Cp, X, Source::Imm(end_low)), 0),
        (Op::Binary(Alu::Cpc, X + 1, Source::Reg(limit)), 0),
        (if_not_zero, READ),
        (Op::Pass, 0),
    ];
    let (base, like) = (reset.nodes.len(), reset.nodes[first]);
    for (at, (op, taken)) in code.into_iter().enumerate() {
        let next = if op == Op::Pass { exit } else { base + at + 1 };
        reset.nodes.push(Node { op, next, taken: base + taken, ..like });
    }
    let next = if ram.is_empty() { exit } else { base };
    reset.nodes[first] = Node { op: Op::Pass, next, ..like };
    reset.tidy();
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zeros_are_counted_and_other_bytes_kept() {
        assert_eq!(pack(&[7, 7, 0, 1, 0, 0, 0]), [7, 7, 0, 1, 1, 0, 3]);
        assert_eq!(pack(&[0; 256]), [0, 255, 0, 1]);
    }
}
