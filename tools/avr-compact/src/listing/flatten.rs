//! Turns the graph into lines, with the jumps, pushes and pops that it left out.

use super::{Action, Label, Line, Listing, Role, blocks};
use crate::analysis::liveness::{self, Liveness};
use crate::graph::{Function, Program};
use crate::op::Op;
use crate::passes::saves;

/// `start` is the word address at which the code will lie.
pub fn flatten(program: &Program, start: usize) -> Listing {
    let functions = &program.functions;
    // A function's label is its index.
    let (vectors, roles) = (program.vectors.clone(), vec![Role::Program; functions.len()]);
    let mut listing = Listing { lines: Vec::new(), vectors, start, roles };
    let mut is_used = vec![false; functions.len()];
    let mut stack = program.vectors.clone();
    while let Some(index) = stack.pop() {
        if !std::mem::replace(&mut is_used[index], true) {
            stack.extend(functions[index].calls().map(|(_, callee)| callee));
        }
    }
    for (index, live) in liveness::analyze(program).iter().enumerate().rev() {
        if is_used[index] {
            append(&mut listing, index, &functions[index], live);
        }
    }
    listing
}

fn append(listing: &mut Listing, name: Label, function: &Function, live: &Liveness) {
    let (blocks, order) = blocks::of(function);
    let labels: Vec<_> = blocks.iter().map(|_| listing.new_label()).collect();
    let line = |at: usize, action| {
        let node = &function.nodes[at];
        let busy = live.before[at] | live.needed_after(node) | node.op.writes();
        Line { guard: None, action, origin: Some(node.origin), is_hot: node.is_hot, busy }
    };
    let lines = &mut listing.lines;
    lines.push(line(function.entry, Action::Label(name)));
    lines
        .extend(saves::pushes(function).map(|reg| line(function.entry, Action::Do(Op::Push(reg)))));
    for (position, &index) in order.iter().enumerate() {
        let block = &blocks[index];
        lines.push(line(block.nodes[0], Action::Label(labels[index])));
        let mut exits = block.exits.clone();
        let following = order.get(position + 1);
        for &at in &block.nodes {
            match function.nodes[at].op {
                Op::If(mut condition) => {
                    let distance =
                        |to| order.iter().position(|&it| it == to).map(|p| p.abs_diff(position));
                    let is_next_closer = distance(exits[0]) < distance(exits[1]);
                    if following == Some(&exits[1])
                        || following != Some(&exits[0]) && is_next_closer
                    {
                        exits.swap(0, 1);
                        condition = condition.inverse();
                    }
                    let jump = line(at, Action::Jump(labels[exits[1]]));
                    lines.push(Line { guard: Some(condition), ..jump });
                }
                Op::Call(callee) => lines.push(line(at, Action::Call(callee))),
                Op::Ret => {
                    let pops = saves::pushes(function).rev().map(Op::Pop);
                    lines.extend(pops.chain([Op::Ret]).map(|op| line(at, Action::Do(op))));
                }
                op => lines.push(line(at, Action::Do(op))),
            }
        }
        if let Some(&next) = exits.first().filter(|&next| following != Some(next)) {
            lines.push(line(block.nodes[block.nodes.len() - 1], Action::Jump(labels[next])));
        }
    }
}
