//! Marks the code that must not be slowed: all that runs with interrupts off, and named routines.
//!
//! Interrupts are off in a handler, from reset to the first `sei`, and from a `cli` until `SREG`
//! is put back. A timed sequence must lie in one of those, since an interrupt would break it.

use std::collections::HashSet;

use crate::graph::Program;
use crate::op::{Op, SREG};

/// A depth of critical sections that only `sei` ends.
const UNTIL_SEI: u8 = 8;

/// `is_named` says whether an origin is in a routine that the user marked.
pub fn mark(program: &mut Program, is_named: impl Fn(usize) -> bool) {
    let entry = |function: usize| (function, program.functions[function].entry, UNTIL_SEI);
    let mut stack: Vec<_> = program.vectors.iter().map(|&handler| entry(handler)).collect();
    for (index, function) in program.functions.iter_mut().enumerate() {
        for (at, node) in function.nodes.iter_mut().enumerate() {
            node.is_hot = is_named(node.origin);
            if node.op == Op::Cli {
                stack.push((index, at, 0));
            }
        }
    }
    let mut seen = HashSet::new();
    while let Some(visit @ (index, at, depth)) = stack.pop() {
        if !seen.insert(visit) {
            continue;
        }
        program.functions[index].nodes[at].is_hot = true;
        let node = program.functions[index].nodes[at];
        let depth = match node.op {
            Op::Sei => {
                // The chip runs one more instruction first, which `sleep` relies on.
                program.functions[index].nodes[node.next].is_hot = true;
                0
            }
            Op::Cli => UNTIL_SEI.min(depth + 1),
            Op::Out(SREG, _) if depth < UNTIL_SEI => depth - 1,
            Op::Call(callee) => {
                stack.push((callee, program.functions[callee].entry, depth));
                depth
            }
            // It returns with interrupts off, so the critical section goes on in its callers.
            Op::Ret if opens_section(program, index) => {
                for (caller, function) in program.functions.iter().enumerate() {
                    let calls = function.calls().filter(|&(_, callee)| callee == index);
                    stack.extend(calls.map(|(at, _)| (caller, function.nodes[at].next, depth)));
                }
                depth
            }
            _ => depth,
        };
        if depth > 0 {
            stack.extend(node.successors().map(|next| (index, next, depth)));
        }
    }
}

fn opens_section(program: &Program, function: usize) -> bool {
    let has =
        |wanted: fn(Op) -> bool| program.functions[function].nodes.iter().any(|n| wanted(n.op));
    has(|op| op == Op::Cli) && !has(|op| matches!(op, Op::Sei | Op::Out(SREG, _)))
}
