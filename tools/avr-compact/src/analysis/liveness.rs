//! Which registers and flags may still be read, across calls.

use crate::graph::{Function, Node, Program};
use crate::op::Op;
use crate::set::Set;

/// One function's share.
#[derive(Clone, Default)]
pub struct Liveness {
    /// What is live on the way into each node. It leaves out what the function never writes and
    /// only its callers read: see `reserved`.
    pub before: Vec<Set>,
    /// What some caller, at any depth, reads after the function returns.
    pub kept: Set,
    /// What a pass must not start to write, though it may look dead.
    pub reserved: Set,
    /// The part of `kept` that the function may write.
    results: Set,
}

impl Liveness {
    pub fn after(&self, node: &Node) -> Set {
        node.successors().fold(Set::NONE, |live, next| live | self.before[next])
    }

    /// What a new instruction in a node's place must not overwrite.
    pub fn needed_after(&self, node: &Node) -> Set {
        self.after(node) | self.reserved
    }

    /// Whether a node does nothing that matters.
    pub fn is_dead(&self, node: &Node) -> bool {
        node.op.is_pure() && !node.op.writes().meets(self.after(node))
    }
}

/// What a dead instruction reads does not count as live, so the answer holds once they are gone.
pub fn analyze(program: &Program) -> Vec<Liveness> {
    let clobbers = program.clobbers();
    let blank = |function: &Function| Liveness {
        before: vec![Set::NONE; function.nodes.len()],
        ..Liveness::default()
    };
    let mut all: Vec<_> = program.functions.iter().map(blank).collect();
    let mut inputs = vec![Set::NONE; all.len()];
    let mut is_stale = vec![true; all.len()];
    let mut callers = vec![Vec::new(); all.len()];
    for (index, function) in program.functions.iter().enumerate() {
        function.calls().for_each(|(_, callee)| callers[callee].push(index));
    }
    while is_stale.contains(&true) {
        for (index, function) in program.functions.iter().enumerate() {
            if !std::mem::take(&mut is_stale[index]) {
                continue;
            }
            settle(function, &mut all[index], &inputs, &clobbers);
            if inputs[index].grow(all[index].before[function.entry]) {
                callers[index].iter().for_each(|&caller| is_stale[caller] = true);
            }
            for (at, callee) in function.calls() {
                let results = all[index].after(&function.nodes[at]) & clobbers[callee];
                is_stale[callee] |= all[callee].results.grow(results);
            }
        }
    }
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (index, function) in program.functions.iter().enumerate().rev() {
            all[index].reserved = all[index].kept - function.saves - all[index].results;
            for (at, callee) in function.calls() {
                let kept = all[index].after(&function.nodes[at]) | all[index].reserved;
                has_grown |= all[callee].kept.grow(kept);
            }
        }
    }
    all
}

fn settle(function: &Function, live: &mut Liveness, inputs: &[Set], clobbers: &[Set]) {
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (at, node) in function.nodes.iter().enumerate().rev() {
            let after = live.after(node);
            let before = match node.op {
                Op::Ret => live.results,
                Op::Call(callee) => (after - clobbers[callee]) | inputs[callee],
                op if op.is_pure() && !op.writes().meets(after) => after,
                op => (after - op.writes()) | op.reads(),
            };
            has_grown |= live.before[at].grow(before);
        }
    }
}
