//! Points a free Z at variables that lie close together, so that each two-word `lds` or `sts` in a
//! stretch of code becomes a one-word `ldd` or `std`.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::analysis::liveness::Liveness;
use crate::graph::{self, Function, Program};
use crate::op::{Op, Place, RAM};
use crate::set::{Set, Z};

/// How many bytes `ldd` reaches.
const REACH: u16 = 64;
/// Loading Z takes two words.
const FEWEST_ACCESSES: usize = 3;
/// The most nodes in one stretch, which bounds the search.
const LONGEST_STRETCH: usize = 200;

pub fn run(program: &mut Program) {
    let (liveness, mut clobbers) = (super::dead::run(program), Vec::new());
    for (function, live) in program.functions.iter_mut().zip(&liveness) {
        if !live.reserved.meets(Set::pair(Z)) {
            use_z(function, live, &clobbers);
        }
        // A function that comes later may yet start to use Z.
        let calls_later = function.calls().any(|(_, callee)| callee > clobbers.len());
        let unknown = if calls_later { Set::pair(Z) } else { Set::NONE };
        clobbers.push((function.writes(&clobbers) - function.saves) | unknown);
    }
    program.tidy();
}

fn use_z(function: &mut Function, live: &Liveness, clobbers: &[Set]) {
    let (ways_in, predecessors) = (function.ways_in(), function.predecessors());
    let is_recursion = |op| matches!(op, Op::Call(callee) if callee >= clobbers.len());
    let ends = |op| is_recursion(op) || graph::writes(op, clobbers).meets(Set::pair(Z));
    let mut is_last: Vec<_> = function.nodes.iter().map(|node| ends(node.op)).collect();
    let mut is_busy: Vec<_> = live.before.iter().map(|live| live.meets(Set::pair(Z))).collect();
    let could_start = |at: &usize| {
        let node = function.nodes[*at];
        !node.is_hot && (variable(node.op).is_some() || matches!(node.op, Op::If(_)))
    };
    let starts = (0..ways_in.len()).filter(could_start);
    let mut queue: BinaryHeap<_> = starts.map(|at| (usize::MAX, at)).collect();
    let mut chosen = Vec::new();
    while let Some((promised, start)) = queue.pop() {
        if is_busy[start] {
            continue;
        }
        // All that can be reached only through `start`, with Z unchanged.
        let (mut nodes, mut arrivals, mut done) = (vec![start], BTreeMap::new(), 0);
        while let Some(&at) = nodes.get(done).filter(|_| done < LONGEST_STRETCH) {
            for next in function.nodes[at].successors().filter(|_| !is_last[at]) {
                let count = arrivals.entry(next).or_insert(0);
                *count += 1;
                if *count == ways_in[next] && !is_busy[next] && next != start {
                    nodes.push(next);
                }
            }
            done += 1;
        }
        let (base, count) = best_base(function, &nodes);
        if count < FEWEST_ACCESSES {
            continue;
        } else if count < promised {
            queue.push((count, start));
            continue;
        }
        let mut stack: Vec<_> = reached(function, &nodes, base).collect();
        (is_busy[start], is_last[start]) = (true, true);
        while let Some(at) = stack.pop() {
            if !std::mem::replace(&mut is_busy[at], true) {
                stack.extend(&predecessors[at]);
            }
        }
        rebase(function, &nodes, base);
        chosen.push((start, base.to_le_bytes()));
    }
    for (start, [low, high]) in chosen {
        function.insert_before(start, Op::ldi(Z + 1, high));
        function.insert_before(start, Op::ldi(Z, low));
    }
}

fn variable(op: Op) -> Option<u16> {
    match op {
        Op::Load(_, Place::Fixed(at @ RAM..)) | Op::Store(Place::Fixed(at @ RAM..), _) => Some(at),
        _ => None,
    }
}

/// The base that reaches the most accesses, and how many that is.
fn best_base(function: &Function, nodes: &[usize]) -> (u16, usize) {
    let mut all: Vec<_> = nodes.iter().filter_map(|&at| variable(function.nodes[at].op)).collect();
    all.sort_unstable();
    let count = |n: usize| all[n..].partition_point(|at| at - all[n] < REACH);
    let best = (0..all.len()).min_by_key(|&n| Reverse(count(n)));
    best.map_or((0, 0), |n| (all[n], count(n)))
}

fn reached(function: &Function, nodes: &[usize], base: u16) -> impl Iterator<Item = usize> {
    let is_near = move |address: u16| address.wrapping_sub(base) < REACH;
    nodes.iter().copied().filter(move |&at| variable(function.nodes[at].op).is_some_and(is_near))
}

fn rebase(function: &mut Function, nodes: &[usize], base: u16) {
    for at in reached(function, nodes, base).collect::<Vec<_>>() {
        if let Op::Load(_, place) | Op::Store(place, _) = &mut function.nodes[at].op
            && let Place::Fixed(address) = *place
        {
            *place = Place::Offset(Z, (address - base) as u8);
        }
    }
}
