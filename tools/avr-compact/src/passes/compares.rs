//! Deletes a comparison when the flags that are read after it already hold its answer, as they do
//! for `cpi r24, 0` after `andi r24, 1`.

use crate::graph::Program;
use crate::op::Op;

pub fn run(program: &mut Program) {
    super::rewrite(program, |node, facts, live| {
        let wanted = (live & node.op.writes()).flag_mask();
        let known = facts.compared_by(node.op).and_then(|new| new.shared(facts.comparison));
        if known.is_some_and(|known| wanted & !known.mask == 0) {
            node.op = Op::Pass;
        }
    });
}
