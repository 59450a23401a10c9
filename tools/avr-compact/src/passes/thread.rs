//! Sends a path straight to where known values will take it, past the tests on the way. This is
//! what removes a boolean that is made on two paths and then tested. Only dead values change.

use crate::analysis::facts::Facts;
use crate::analysis::liveness::Liveness;
use crate::analysis::values::Values;
use crate::graph::{Node, Program};
use crate::op::Op;
use crate::set::Set;

/// How many instructions ahead to look.
const HORIZON: usize = 16;

pub fn run(program: &mut Program) {
    let liveness = super::dead::run(program);
    let values = Values::of(program);
    for (index, function) in program.functions.iter_mut().enumerate() {
        let (nodes, ways_in) = (function.nodes.clone(), function.ways_in());
        for (at, node) in nodes.iter().enumerate() {
            for (side, next) in node.successors().enumerate().filter(|&(_, to)| ways_in[to] > 1) {
                if let Some(facts) = values.before[index][at]
                    && let Some(facts) = values.along(facts, node, side == 1)
                    && let Some(to) = shortcut(&nodes, &liveness[index], next, facts)
                {
                    *function.nodes[at].edge(side == 1) = to;
                }
            }
        }
    }
    program.tidy();
}

/// The furthest node past a decided branch, such that nothing written on the way is live there.
fn shortcut(nodes: &[Node], live: &Liveness, mut at: usize, mut facts: Facts) -> Option<usize> {
    let (mut written, mut best) = (Set::NONE, None);
    for _ in 0..HORIZON {
        let mut node = nodes[at];
        if let Op::If(condition) = node.op {
            let Some(is_taken) = facts.decides(condition) else { break };
            at = *node.edge(is_taken);
            if !written.meets(live.before[at]) {
                best = Some(at);
            }
        } else if node.op.is_pure() {
            facts.step(node.op);
            written |= node.op.writes();
            at = node.next;
        } else {
            break;
        }
    }
    best
}
