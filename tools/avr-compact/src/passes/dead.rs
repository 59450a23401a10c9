//! Deletes each pure instruction whose results are never read.

use crate::analysis::liveness::{self, Liveness};
use crate::graph::Program;
use crate::op::Op;

/// Gives the liveness of what is left.
pub fn run(program: &mut Program) -> Vec<Liveness> {
    loop {
        let liveness = liveness::analyze(program);
        let mut is_clean = true;
        for (function, live) in program.functions.iter_mut().zip(&liveness) {
            for node in function.nodes.iter_mut().filter(|node| live.is_dead(node)) {
                (node.op, is_clean) = (Op::Pass, false);
            }
        }
        if is_clean {
            return liveness;
        }
        program.tidy();
    }
}
