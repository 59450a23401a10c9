//! Rewrites of the graph.
//!
//! A pass makes many changes on the strength of one analysis, so they must not undercut each other.
//! Each pass therefore keeps to one of two rules, for registers and for flags: it leaves every value
//! as it was, and may then read any; or it may change dead values, and reads none that was dead.
//! A register that only a caller reads is not dead: see `Liveness::needed_after`.

mod bases;
mod coalesce;
mod compares;
mod copies;
mod dead;
mod fold;
mod pairs;
pub mod saves;
mod tails;
#[cfg(test)]
mod tests;
mod thread;

use crate::analysis::facts::Facts;
use crate::analysis::values::Values;
use crate::graph::{Node, Program};
use crate::set::Set;

/// Each round uncovers work for the next, but little is left after this many.
const ROUNDS: usize = 6;

pub fn run(program: &mut Program) {
    for _ in 0..ROUNDS {
        let before = program.node_count();
        fold::run(program);
        thread::run(program);
        compares::run(program);
        coalesce::run(program);
        pairs::run(program);
        copies::run(program);
        tails::run(program);
        if program.node_count() == before {
            break;
        }
    }
    bases::run(program);
    fold::run(program);
    saves::trim(program);
}

/// Shows `rule` each node that can run, with what is known before it and what is needed after it.
fn rewrite(program: &mut Program, mut rule: impl FnMut(&mut Node, &Facts, Set)) {
    let liveness = dead::run(program);
    let values = Values::of(program);
    for ((function, live), facts) in program.functions.iter_mut().zip(liveness).zip(values.before) {
        for (node, facts) in function.nodes.iter_mut().zip(&facts) {
            if let Some(facts) = facts {
                rule(node, facts, live.needed_after(node));
            }
        }
    }
    program.tidy();
}
