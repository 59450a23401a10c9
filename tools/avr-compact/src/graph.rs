//! A program as a graph of instructions. It has no jumps: each node names what comes after it.

use std::ops::BitOr;

use crate::op::Op;
use crate::set::Set;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    /// A function comes after all that it calls, except for the calls that close a recursion.
    pub functions: Vec<Function>,
    /// The function for each entry of the vector table. The first is the reset's.
    pub vectors: Vec<usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Function {
    pub nodes: Vec<Node>,
    pub entry: usize,
    /// What it pushes on entry and pops before it returns. Those instructions are not in `nodes`.
    pub saves: Set,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    pub op: Op,
    /// What comes next, unless `op` is an end.
    pub next: usize,
    /// What comes next instead if `op` is an `If` whose condition holds.
    pub taken: usize,
    /// The word address of the instruction that it came from.
    pub origin: usize,
    /// Whether size may not be bought with time here.
    pub is_hot: bool,
}

impl Node {
    pub fn successors(&self) -> impl Iterator<Item = usize> + use<> {
        let count = match self.op {
            Op::If(_) => 2,
            op => usize::from(!op.is_end()),
        };
        [self.next, self.taken].into_iter().take(count)
    }

    /// The successor on the `taken` side, or the other.
    pub fn edge(&mut self, is_taken: bool) -> &mut usize {
        if is_taken { &mut self.taken } else { &mut self.next }
    }
}

impl Function {
    pub fn returns(&self) -> bool {
        self.nodes.iter().any(|node| node.op == Op::Ret)
    }

    /// Each call's node and function.
    pub fn calls(&self) -> impl Iterator<Item = (usize, usize)> {
        self.nodes.iter().enumerate().filter_map(|(at, node)| match node.op {
            Op::Call(callee) => Some((at, callee)),
            _ => None,
        })
    }

    pub fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut predecessors = vec![Vec::new(); self.nodes.len()];
        for (at, node) in self.nodes.iter().enumerate() {
            node.successors().for_each(|next| predecessors[next].push(at));
        }
        predecessors
    }

    /// How many ways lead to each node. A call is one way to the entry.
    pub fn ways_in(&self) -> Vec<usize> {
        let mut ways = vec![0; self.nodes.len()];
        ways[self.entry] = 1;
        self.nodes.iter().flat_map(Node::successors).for_each(|next| ways[next] += 1);
        ways
    }

    /// Adds a node that is otherwise like another, and gives its index.
    pub fn add(&mut self, like: usize, op: Op, next: usize) -> usize {
        self.nodes.push(Node { op, next, ..self.nodes[like] });
        self.nodes.len() - 1
    }

    /// Puts an operation on every way into a node. The node moves, and this gives its new index.
    pub fn insert_before(&mut self, at: usize, op: Op) -> usize {
        let moved = self.add(at, self.nodes[at].op, self.nodes[at].next);
        (self.nodes[at].op, self.nodes[at].next) = (op, moved);
        moved
    }

    /// Drops what is deleted or unreachable, and numbers the rest in the order of their origins.
    pub fn tidy(&mut self) {
        self.entry = self.past_passes(self.entry);
        let (mut order, mut stack) = (Vec::new(), vec![self.entry]);
        let mut is_reached = vec![false; self.nodes.len()];
        while let Some(at) = stack.pop() {
            if std::mem::replace(&mut is_reached[at], true) {
                continue;
            }
            order.push(at);
            for (side, next) in self.nodes[at].successors().enumerate() {
                let next = self.past_passes(next);
                *self.nodes[at].edge(side == 1) = next;
                stack.push(next);
            }
        }
        order.sort_by_key(|&at| self.nodes[at].origin);
        let mut index = vec![0; self.nodes.len()];
        order.iter().enumerate().for_each(|(new, &old)| index[old] = new);
        let renumber = |node: Node| {
            let mut successors = node.successors().map(|next| index[next]);
            let (next, taken) = (successors.next().unwrap_or(0), successors.next().unwrap_or(0));
            Node { next, taken, ..node }
        };
        self.nodes = order.iter().map(|&at| renumber(self.nodes[at])).collect();
        self.entry = index[self.entry];
    }

    fn past_passes(&mut self, mut at: usize) -> usize {
        for _ in 0..self.nodes.len() {
            if self.nodes[at].op != Op::Pass {
                return at;
            }
            at = self.nodes[at].next;
        }
        self.nodes[at].op = Op::Halt;
        at
    }
}

impl Program {
    pub fn tidy(&mut self) {
        self.functions.iter_mut().for_each(Function::tidy);
    }

    pub fn node_count(&self) -> usize {
        self.functions.iter().map(|function| function.nodes.len()).sum()
    }

    /// What a call of each function may change. That always includes the flags.
    pub fn clobbers(&self) -> Vec<Set> {
        let mut clobbers = vec![Set::NONE; self.functions.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, function) in self.functions.iter().enumerate() {
                let changed = function.writes(&clobbers) - function.saves;
                has_grown |= clobbers[index].grow(changed);
            }
        }
        clobbers
    }
}

impl Function {
    /// What it and its calls write, saved or not. Functions past the end of `clobbers` are left out.
    pub fn writes(&self, clobbers: &[Set]) -> Set {
        let called = self.calls().filter_map(|(_, callee)| clobbers.get(callee).copied());
        self.nodes.iter().map(|node| node.op.writes()).chain(called).fold(Set::FLAGS, Set::bitor)
    }
}

/// What an operation may change, calls included.
pub fn writes(op: Op, clobbers: &[Set]) -> Set {
    if let Op::Call(callee) = op { clobbers[callee] } else { op.writes() }
}
