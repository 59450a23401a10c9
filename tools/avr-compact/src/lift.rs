//! Follows machine code from the vector table, and makes a graph of it.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use anyhow::{Context, Result, bail, ensure};

use crate::elf::Linked;
use crate::graph::{Function, Node, Program};
use crate::op::{Alu, Op, Place, SPL, SREG};
use crate::opcode::{self, Instruction};
use crate::set::{Set, Y};

/// Added to the start of a function that is still being lifted, to stand for its index.
const UNNUMBERED: usize = usize::MAX / 2;

pub fn lift(linked: &Linked) -> Result<Program> {
    let mut lifter = Lifter { linked, program: Program::default(), known: BTreeMap::new() };
    for vector in 0..linked.vector_count {
        let Instruction::Jump(mut start) = lifter.decode(vector * 2)? else {
            bail!("vector {vector} is not a jump");
        };
        // One handler may serve several vectors by way of a jump.
        if let Instruction::Jump(handler @ 1..) = lifter.decode(start)? {
            start = handler;
        }
        let function = lifter.function(start)?;
        ensure!(
            !lifter.program.functions[function].returns(),
            "the handler at {} ends with `ret`, not `reti`",
            linked.describe(start)
        );
        lifter.program.vectors.push(function);
    }
    for node in lifter.program.functions.iter_mut().flat_map(|function| &mut function.nodes) {
        if let Op::Call(callee @ UNNUMBERED..) = node.op {
            node.op = Op::Call(lifter.known[&(callee - UNNUMBERED)]);
        }
    }
    let functions = &lifter.program.functions;
    for (_, callee) in functions.iter().flat_map(Function::calls) {
        if let Some(end) = functions[callee].nodes.iter().find(|node| node.op == Op::Reti) {
            bail!("the `reti` at {} ends a call, not an interrupt", linked.describe(end.origin));
        }
    }
    Ok(lifter.program)
}

struct Lifter<'a> {
    linked: &'a Linked,
    program: Program,
    /// The function that starts at each address.
    known: BTreeMap<usize, usize>,
}

impl Lifter<'_> {
    fn decode(&self, at: usize) -> Result<Instruction> {
        let place = || self.linked.describe(at);
        match self.linked.text.get(at) {
            None => bail!("the program runs past its end, to {}", place()),
            Some(0x9409 | 0x9419 | 0x9509 | 0x9519) => bail!(
                "there is an indirect jump or call at {}; use no `dyn`, function pointer or jump table",
                place()
            ),
            Some(word) => opcode::decode(&self.linked.text, at)
                .with_context(|| format!("the instruction {word:#06x} at {} is unknown", place())),
        }
    }

    /// A function is all that its start leads to. Code that two functions share is copied.
    fn function(&mut self, start: usize) -> Result<usize> {
        if let Some(&known) = self.known.get(&start) {
            return Ok(known);
        }
        self.known.insert(start, UNNUMBERED + start);
        // Until they are numbered, successors are addresses.
        let (mut nodes, mut stack) = (BTreeMap::new(), vec![start]);
        while let Some(at) = stack.pop() {
            if let Entry::Vacant(entry) = nodes.entry(at) {
                let node = self.node(at)?;
                stack.extend(node.successors());
                entry.insert(node);
            }
        }
        let addresses: Vec<_> = nodes.keys().copied().collect();
        let index = |address| addresses.binary_search(&address).unwrap_or(0);
        let number = |node: Node| Node { next: index(node.next), taken: index(node.taken), ..node };
        let nodes = nodes.into_values().map(number).collect();
        let mut function = Function { nodes, entry: index(start), ..Function::default() };
        function.tidy();
        fuse_idioms(&mut function);
        ensure!(
            is_balanced(&function),
            "the pushes and pops of {} do not match",
            self.linked.describe(start)
        );
        self.program.functions.push(function);
        self.known.insert(start, self.program.functions.len() - 1);
        Ok(self.program.functions.len() - 1)
    }

    fn node(&mut self, at: usize) -> Result<Node> {
        let node = |op, next, taken| Node { op, next, taken, origin: at, is_hot: false };
        if at == 0 {
            return Ok(node(Op::Restart, 0, 0));
        }
        let (linked, instruction) = (self.linked, self.decode(at)?);
        ensure!(at >= linked.code_start, "the program runs into data at {}", linked.describe(at));
        let after = |at: usize| at + linked.text.get(at).map_or(1, |&word| opcode::length(word));
        Ok(match instruction {
            Instruction::Plain(op) => node(op, after(at), 0),
            Instruction::Jump(to) => node(Op::Pass, to, 0),
            Instruction::Branch(condition, to) => node(Op::If(condition), after(at), to),
            Instruction::Skip(condition) => node(Op::If(condition), after(at), after(after(at))),
            Instruction::Call(to) => {
                let index = self.function(to)?;
                let Some(callee) = self.program.functions.get(index) else {
                    return Ok(node(Op::Call(index), after(at), 0));
                };
                match callee.nodes[callee.entry].op {
                    Op::Halt => node(Op::Halt, 0, 0),
                    _ if callee.returns() => node(Op::Call(index), after(at), 0),
                    // What follows may be another function.
                    _ => node(Op::Call(index), 0, 0),
                }
            }
        })
    }
}

/// Recognizes the two ways in which compilers keep the flags in r0.
fn fuse_idioms(function: &mut Function) {
    let ways_in = function.ways_in();
    for at in 0..function.nodes.len() {
        let nodes = &mut function.nodes;
        if nodes[at].op != Op::In(0, SREG) {
            continue;
        }
        let follow = |&at: &usize| nodes[at].successors().next().filter(|&next| ways_in[next] == 1);
        let run: Vec<_> = std::iter::successors(Some(at), follow).take(8).collect();
        let ops: Vec<_> = run.iter().map(|&at| nodes[at].op).collect();
        let reaches_far_into_frame = |op: &Op| match *op {
            Op::Adiw(Y, _) | Op::Sbiw(Y, _) | Op::Binary(Alu::Sub | Alu::Sbc, Y | 29, _) => true,
            Op::Load(r, Place::Offset(Y, _)) | Op::Store(Place::Offset(Y, _), r) => r != 0,
            _ => false,
        };
        let end = 1 + ops[1..].iter().take_while(|op| reaches_far_into_frame(op)).count();
        if let Some(&Op::Out(SPL, pair)) = ops.get(4)
            && ops[..5] == opcode::set_sp(pair)
            && !Set::pair(pair).meets(Set::reg(0))
        {
            (nodes[at].op, nodes[at].next) = (Op::SetSp(pair), nodes[run[4]].next);
        } else if ops.get(end) == Some(&Op::Out(SREG, 0)) {
            (nodes[at].op, nodes[run[end]].op) = (Op::SaveFlags, Op::RestoreFlags);
        }
    }
    function.tidy();
}

/// Whether every `ret` goes back to the caller, and not to an address that was pushed.
fn is_balanced(function: &Function) -> bool {
    let mut depths = vec![None; function.nodes.len()];
    let mut stack = vec![(function.entry, 0_u32)];
    while let Some((at, depth)) = stack.pop() {
        let node = function.nodes[at];
        let after = match (depths[at].replace(depth), node.op) {
            (Some(earlier), op) if earlier == depth || matches!(op, Op::Halt | Op::Restart) => {
                continue;
            }
            (Some(_), _) => return false,
            (_, Op::Push(_)) => depth + 1,
            (_, Op::Pop(_)) if depth > 0 => depth - 1,
            (_, Op::Pop(_)) => return false,
            (_, Op::Ret | Op::Reti) if depth > 0 => return false,
            _ => depth,
        };
        stack.extend(node.successors().map(|next| (next, after)));
    }
    true
}
