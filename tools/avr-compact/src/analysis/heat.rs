//! Marks the code that must not be slowed: all that runs with interrupts off, and named routines.
//!
//! Interrupts are off in a handler, from reset to the first `sei`, and from a `cli` until `SREG`
//! is put back. A timed sequence must lie in one of those, since an interrupt would break it.

use std::collections::{HashMap, HashSet};

use crate::graph::Program;
use crate::op::{Op, SREG};

/// A depth of critical sections that only `sei` ends.
const UNTIL_SEI: u8 = 8;

/// A way to reach a node with interrupts off.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Visit {
    function: usize,
    at: usize,
    /// How many critical sections are open.
    depth: u8,
    /// How many were open when the function was called. If none was, any call may have led here.
    outer_depth: u8,
}

/// The calls of one function at one depth.
#[derive(Default)]
struct Calls {
    /// Where they go on.
    sequels: Vec<Visit>,
    /// The depths with which it returns.
    depths: Vec<u8>,
}

/// `is_named` says whether an origin is in a routine that the user marked.
pub fn mark(program: &mut Program, is_named: impl Fn(usize) -> bool) {
    for node in program.functions.iter_mut().flat_map(|function| &mut function.nodes) {
        node.is_hot = is_named(node.origin);
    }
    for Visit { function, at, .. } in visits(program) {
        let nodes = &mut program.functions[function].nodes;
        let (op, next) = (nodes[at].op, nodes[at].next);
        nodes[at].is_hot = true;
        // The chip runs one more instruction before an interrupt, which `sleep` and the second half
        // of the stack pointer rely on.
        nodes[next].is_hot |=
            op == Op::Sei || matches!(op, Op::Out(SREG, _)) && nodes[next].op.is_io();
    }
}

fn visits(program: &Program) -> HashSet<Visit> {
    let functions = &program.functions;
    let enter = |function: usize, depth| Visit {
        function,
        at: functions[function].entry,
        depth,
        outer_depth: depth,
    };
    let mut stack: Vec<_> = program.vectors.iter().map(|&it| enter(it, UNTIL_SEI)).collect();
    for (index, function) in functions.iter().enumerate() {
        let sections = (0..function.nodes.len()).filter(|&at| function.nodes[at].op == Op::Cli);
        stack.extend(sections.map(|at| Visit { at, ..enter(index, 0) }));
    }
    let (mut seen, mut calls) = (HashSet::new(), HashMap::<_, Calls>::new());
    while let Some(visit @ Visit { function, depth, outer_depth, .. }) = stack.pop() {
        if !seen.insert(visit) {
            continue;
        }
        let node = functions[function].nodes[visit.at];
        let onward = |depth| node.successors().map(move |at| Visit { at, depth, ..visit });
        match node.op {
            Op::Sei => {}
            Op::Out(SREG, _) if depth == 1 => {}
            Op::Out(SREG, _) if depth < UNTIL_SEI => stack.extend(onward(depth - 1)),
            Op::Cli => stack.extend(onward(UNTIL_SEI.min(depth + 1))),
            Op::Call(callee) => {
                let calls = calls.entry((callee, depth)).or_default();
                calls.sequels.extend(onward(depth));
                stack.extend(calls.depths.iter().copied().flat_map(onward));
                stack.push(enter(callee, depth));
            }
            Op::Ret if outer_depth > 0 => {
                let calls = calls.entry((function, outer_depth)).or_default();
                calls.depths.push(depth);
                stack.extend(calls.sequels.iter().map(|&sequel| Visit { depth, ..sequel }));
            }
            Op::Ret => {
                for (index, caller) in functions.iter().enumerate() {
                    let sites = caller.calls().filter(|&(_, callee)| callee == function);
                    let sequels = sites.map(|(at, _)| caller.nodes[at].next);
                    stack.extend(sequels.map(|at| Visit { function: index, at, ..visit }));
                }
            }
            _ => stack.extend(onward(depth)),
        }
    }
    seen
}
