//! Within a function, keeps one of any instructions that are the same and lead to the same place,
//! and moves an instruction that starts both arms of a branch to before it.

use std::collections::HashMap;

use crate::graph::{Function, Program};
use crate::op::Op;

pub fn run(program: &mut Program) {
    for function in &mut program.functions {
        while merge(function) | hoist(function) {
            function.tidy();
        }
    }
}

fn merge(function: &mut Function) -> bool {
    let (mut kept, mut has_merged) = (HashMap::new(), false);
    let mut survivor: Vec<_> = (0..function.nodes.len()).collect();
    for (at, node) in function.nodes.iter_mut().enumerate().rev() {
        // A jump must not come between the steps of a timed sequence.
        if node.is_hot && node.op.is_io() {
            continue;
        }
        let mut successors = node.successors().map(|next| survivor[next]);
        let key = (node.op, successors.next(), successors.next(), node.is_hot);
        survivor[at] = *kept.entry(key).or_insert(at);
        if survivor[at] != at {
            (node.op, node.next, has_merged) = (Op::Pass, survivor[at], true);
        }
    }
    has_merged
}

fn hoist(function: &mut Function) -> bool {
    let (ways_in, mut has_hoisted) = (function.ways_in(), false);
    for at in 0..ways_in.len() {
        let branch = function.nodes[at];
        let arms = [branch.next, branch.taken];
        let [a, b] = arms.map(|arm| function.nodes[arm].op);
        if matches!(branch.op, Op::If(_))
            && !branch.op.is_io()
            && arms.iter().all(|&arm| ways_in.get(arm) == Some(&1))
            && (a == b && a != Op::Pass && a.is_pure())
            && !a.writes().meets(branch.op.reads())
        {
            arms.iter().for_each(|&arm| function.nodes[arm].op = Op::Pass);
            function.insert_before(at, a);
            has_hoisted = true;
        }
    }
    has_hoisted
}
