//! Carries [`Facts`] from the vectors to every instruction, into calls and back out of them.

use super::facts::Facts;
use crate::graph::{Node, Program};
use crate::op::Op;
use crate::set::Set;

pub struct Values {
    /// By function and node; `None` where the program never goes.
    pub before: Vec<Vec<Option<Facts>>>,
    exits: Vec<Option<Facts>>,
    clobbers: Vec<Set>,
}

impl Values {
    pub fn of(program: &Program) -> Self {
        let functions = &program.functions;
        let mut values = Self {
            before: functions.iter().map(|function| vec![None; function.nodes.len()]).collect(),
            exits: vec![None; functions.len()],
            clobbers: program.clobbers(),
        };
        let mut sites = vec![Vec::new(); functions.len()];
        for (index, function) in functions.iter().enumerate() {
            function.calls().for_each(|(at, callee)| sites[callee].push((index, at)));
        }
        let mut is_stale: Vec<_> = functions.iter().map(|f| vec![false; f.nodes.len()]).collect();
        for &handler in &program.vectors {
            values.before[handler][functions[handler].entry] = Some(Facts::unknown());
            is_stale[handler][functions[handler].entry] = true;
        }
        while let Some(index) = is_stale.iter().position(|nodes| nodes.contains(&true)) {
            for (at, node) in functions[index].nodes.iter().enumerate() {
                if !std::mem::take(&mut is_stale[index][at]) {
                    continue;
                }
                let Some(facts) = values.before[index][at] else { continue };
                if let Op::Call(callee) = node.op {
                    let (entry, passed) = (functions[callee].entry, facts.passed_on());
                    is_stale[callee][entry] |= meet(&mut values.before[callee][entry], &passed);
                } else if node.op == Op::Ret && meet(&mut values.exits[index], &facts) {
                    sites[index].iter().for_each(|&(caller, at)| is_stale[caller][at] = true);
                }
                for (side, next) in node.successors().enumerate() {
                    if let Some(after) = values.along(facts, node, side == 1) {
                        is_stale[index][next] |= meet(&mut values.before[index][next], &after);
                    }
                }
            }
        }
        values
    }

    /// What holds on one way out of a node, if the program can go that way.
    pub fn along(&self, mut facts: Facts, node: &Node, is_taken: bool) -> Option<Facts> {
        match node.op {
            Op::If(condition) if facts.decides(condition) == Some(!is_taken) => return None,
            Op::If(condition) => {
                facts.assume(if is_taken { condition } else { condition.inverse() })
            }
            Op::Call(callee) => {
                facts.return_from(self.exits[callee].as_ref()?, self.clobbers[callee])
            }
            op => facts.step(op),
        }
        Some(facts)
    }
}

fn meet(known: &mut Option<Facts>, facts: &Facts) -> bool {
    match known {
        Some(known) => known.meet(facts),
        None => known.replace(*facts).is_none(),
    }
}
