//! Removes a move by giving its source and its destination the same register, where one of them is
//! free for as long as the other holds the value.

use std::collections::BTreeSet;

use crate::analysis::liveness::Liveness;
use crate::graph::{self, Function, Program};
use crate::op::{Alu, Op, Source};
use crate::set::{Reg, Set};

pub fn run(program: &mut Program) {
    let liveness = super::dead::run(program);
    let clobbers = program.clobbers();
    let entries = program.functions.iter().zip(&liveness);
    let inputs: Vec<_> = entries.map(|(function, live)| live.before[function.entry]).collect();
    for (function, live) in program.functions.iter_mut().zip(liveness) {
        let (predecessors, written) = (function.predecessors(), function.writes(&clobbers));
        let (clobbers, inputs) = (&clobbers, &inputs);
        let mut renamer = Renamer { function, live, predecessors, written, clobbers, inputs };
        for at in 0..renamer.function.nodes.len() {
            let (d, r, width) = match renamer.function.nodes[at].op {
                Op::Binary(Alu::Mov, d, Source::Reg(r)) => (d, r, 1),
                Op::Movw(d, r) => (d, r, 2),
                _ => continue,
            };
            // `mul` and others use r0 and r1 without naming them.
            if d.min(r) > 1 && d != r && renamer.rename(at, r, d, width).is_none() {
                renamer.rename(at, d, r, width);
            }
        }
    }
    program.tidy();
}

struct Renamer<'a> {
    function: &'a mut Function,
    live: Liveness,
    predecessors: Vec<Vec<usize>>,
    written: Set,
    clobbers: &'a [Set],
    /// What each function reads.
    inputs: &'a [Set],
}

impl Renamer<'_> {
    /// Renames `width` registers wherever they hold the value that passes through a move.
    fn rename(&mut self, start: usize, from: Reg, to: Reg, width: u8) -> Option<()> {
        let (old, new): (Set, Set) = ((from..from + width).collect(), (to..to + width).collect());
        let new_name = |reg: Reg| if old.has(reg) { reg - from + to } else { reg };
        let (mut seen, mut stack, mut changes) = (BTreeSet::new(), vec![start], Vec::new());
        while let Some(at) = stack.pop() {
            if !seen.insert(at) {
                continue;
            }
            let node = self.function.nodes[at];
            let (before, after) = (self.live.before[at], self.live.after(&node));
            if before.meets(old) {
                if at == self.function.entry || node.op.is_end() || before.meets(new) {
                    return None;
                }
                stack.extend(&self.predecessors[at]);
            }
            stack.extend(node.successors().filter(|&next| self.live.before[next].meets(old)));

            let reads = if let Op::Call(f) = node.op { self.inputs[f] } else { node.op.reads() };
            let writes = graph::writes(node.op, self.clobbers);
            let op = if (reads | writes).meets(old) { node.op.renamed(new_name)? } else { node.op };
            if op == Op::mov(to, to) && width == 1 || op == Op::Movw(to, to) && width == 2 {
                changes.push((at, Op::Pass));
                continue;
            }
            // A register that the function never wrote may hold something of a caller's.
            let is_in_use = after.meets(new) || !(new - self.written).is_empty();
            if writes.meets(new) && after.meets(old) || writes.meets(old) && is_in_use {
                return None;
            }
            changes.push((at, op));
        }
        for (at, op) in changes {
            self.function.nodes[at].op = op;
            let before = &mut self.live.before[at];
            *before = (*before - old) | (*before & old).regs().map(new_name).collect();
        }
        Some(())
    }
}
