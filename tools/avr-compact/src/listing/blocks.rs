//! Orders a function's blocks so that it needs few jumps, and few branches that cannot reach.

use std::ops::Range;

use crate::graph::Function;
use crate::op::{Condition, Op, Test};
use crate::opcode;

/// A branch reaches further than it seems to here, because outlining will shorten what it spans.
const REACH: usize = 72;
const SWEEPS: usize = 3;

/// Nodes that always run together.
pub struct Block {
    pub nodes: Vec<usize>,
    /// The blocks that follow: `next`, and then `taken`.
    pub exits: Vec<usize>,
    /// Without what it takes to leave.
    words: usize,
    has_flag_test: bool,
}

/// The blocks, and the order to put them in. The entry's block comes first.
pub fn of(function: &Function) -> (Vec<Block>, Vec<usize>) {
    let blocks = split(function);
    let mut order: Vec<_> = (0..blocks.len()).collect();
    let mut best = cost(&blocks, &order);
    for _ in 0..SWEEPS {
        let before = best;
        for (from, block) in blocks.iter().enumerate() {
            for &to in &block.exits {
                for (run, place) in moves(&blocks, &order, from, to) {
                    let mut trial = order.clone();
                    if place < run.start {
                        trial[place..run.end].rotate_right(run.len());
                    } else {
                        trial[run.start..place].rotate_left(run.len());
                    }
                    let cost = cost(&blocks, &trial);
                    if cost < best {
                        (best, order) = (cost, trial);
                        break;
                    }
                }
            }
        }
        if best == before {
            break;
        }
    }
    (blocks, order)
}

fn split(function: &Function) -> Vec<Block> {
    let nodes = &function.nodes;
    let mut is_first: Vec<_> = function.ways_in().iter().map(|&ways| ways > 1).collect();
    for node in nodes.iter().filter(|node| matches!(node.op, Op::If(_))) {
        node.successors().for_each(|next| is_first[next] = true);
    }
    let others = (0..nodes.len()).filter(|&at| is_first[at] && at != function.entry);
    let firsts: Vec<_> = [function.entry].into_iter().chain(others).collect();
    let index = |node| firsts[1..].binary_search(&node).map_or(0, |index| index + 1);
    let block = |&first: &usize| {
        let follow = |&at: &usize| nodes[at].successors().next().filter(|&next| !is_first[next]);
        let run: Vec<_> = std::iter::successors(Some(first), follow).collect();
        let last = nodes[run[run.len() - 1]];
        let body = run.iter().map(|&at| nodes[at].op).filter(|op| !matches!(op, Op::If(_)));
        Block {
            words: body.map(opcode::words).sum(),
            exits: last.successors().map(index).collect(),
            has_flag_test: matches!(last.op, Op::If(Condition(Test::Flag(_), _))),
            nodes: run,
        }
    };
    firsts.iter().map(block).collect()
}

/// Ways to bring the two ends of an edge together: a run of the order, and where to put it.
fn moves(blocks: &[Block], order: &[usize], from: usize, to: usize) -> Vec<(Range<usize>, usize)> {
    let position = |block| order.iter().position(|&it| it == block).expect("each has a place");
    let (from, to) = (position(from), position(to));
    let is_break = |at: usize| !blocks[order[at - 1]].exits.contains(&order[at]);
    let start = |at: usize| (1..=at).rfind(|&at| is_break(at)).unwrap_or(0);
    let end = |at: usize| (at + 1..order.len()).find(|&at| is_break(at)).unwrap_or(order.len());
    let mut moves = Vec::new();
    if to != from + 1 {
        for run in [to..end(to), to..to + 1, start(to)..end(to)] {
            moves.extend([from + 1, end(from), start(from)].map(|place| (run.clone(), place)));
        }
        for run in [start(from)..from + 1, from..from + 1, start(from)..end(from)] {
            moves.extend([to, start(to), end(to)].map(|place| (run.clone(), place)));
        }
    }
    moves.retain(|(run, at)| run.start > 0 && *at > 0 && !(run.start..=run.end).contains(at));
    moves.sort_by_key(|(run, place)| (run.start, run.end, *place));
    moves.dedup();
    moves
}

/// The words that jumps and branches take.
fn cost(blocks: &[Block], order: &[usize]) -> usize {
    let (mut starts, mut address) = (vec![0; blocks.len()], 0);
    for &block in order {
        starts[block] = address;
        address += blocks[block].words + blocks[block].exits.len().min(1);
    }
    let leave = |(at, &index): (usize, &usize)| {
        let (block, following) = (&blocks[index], order.get(at + 1));
        let branch = |to: usize| {
            let is_near = (starts[index] + block.words).abs_diff(starts[to]) < REACH;
            let is_skip = order.get(at + 2) == Some(&to) && blocks[order[at + 1]].nodes.len() == 1;
            if block.has_flag_test && is_near || is_skip { 1 } else { 2 }
        };
        match block.exits[..] {
            [next] => usize::from(following != Some(&next)),
            [next, taken] if following == Some(&next) => branch(taken),
            [next, taken] if following == Some(&taken) => branch(next),
            [next, taken] => 1 + branch(next).min(branch(taken)),
            _ => 0,
        }
    };
    order.iter().enumerate().map(leave).sum()
}
