//! Takes the pushes and pops of saved registers out of the graph, and later works out which are
//! needed: those of registers that the function still writes and some caller reads afterwards.

use crate::graph::{Function, Program};
use crate::op::{Alu, Op, Place, SPH, SPL, Source};
use crate::set::{Reg, Set, Y};

/// The registers that a function must preserve, in the order of their new pushes. Compilers use
/// them in this order too, so that most epilogues end alike.
const SAVED: [Reg; 18] = [17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, Y, Y + 1];

pub fn strip(program: &mut Program) {
    let reads_stack: Vec<_> = program.functions.iter().map(may_read_callers_stack).collect();
    for (index, function) in program.functions.iter_mut().enumerate() {
        // With no frame to hold a callee's arguments, what looks like a save may be one of them.
        let has_frame = function.nodes.iter().any(|node| matches!(node.op, Op::SetSp(_)));
        let may_pass = !has_frame && function.calls().any(|(_, callee)| reads_stack[callee]);
        if !reads_stack[index]
            && !may_pass
            && let Some((saves, nodes)) = find_saves(function)
        {
            nodes.iter().for_each(|&at| function.nodes[at].op = Op::Pass);
            function.saves = if function.returns() { saves } else { Set::NONE };
        }
    }
    program.tidy();
}

pub fn trim(program: &mut Program) {
    super::dead::run(program);
    let clobbers = program.clobbers();
    for function in &mut program.functions {
        function.saves = function.saves & function.writes(&clobbers);
    }
    let liveness = super::dead::run(program);
    for (function, live) in program.functions.iter_mut().zip(liveness) {
        let results = live.kept - live.reserved - function.saves;
        function.saves = function.saves & live.kept;
        // A few usual sets can share their code, where many exact ones could not.
        let count =
            SAVED[..16].iter().rposition(|&reg| function.saves.has(reg)).map_or(0, |n| n + 1);
        if function.saves.regs().count() > 2 && !function.nodes[function.entry].is_hot {
            function.saves |=
                SAVED[..count.next_multiple_of(2)].iter().copied().collect::<Set>() - results;
        }
    }
}

/// The registers that a function pushes, in order.
pub fn pushes(function: &Function) -> impl DoubleEndedIterator<Item = Reg> {
    SAVED.into_iter().filter(|&reg| function.saves.has(reg))
}

/// The registers and the nodes, if it pushes only at its start and pops only before each `ret`.
fn find_saves(function: &Function) -> Option<(Set, Vec<usize>)> {
    let (predecessors, ways_in) = (function.predecessors(), function.ways_in());
    let (mut pushed, mut nodes, mut at) = (Vec::new(), Vec::new(), function.entry);
    while let (Op::Push(reg), 1) = (function.nodes[at].op, ways_in[at]) {
        pushed.push(reg);
        nodes.push(at);
        at = function.nodes[at].next;
    }
    for (mut at, _) in function.nodes.iter().enumerate().filter(|(_, node)| node.op == Op::Ret) {
        for &reg in &pushed {
            let &[pop] = &predecessors[at][..] else { return None };
            nodes.push(Some(pop).filter(|&pop| function.nodes[pop].op == Op::Pop(reg))?);
            at = pop;
        }
    }
    let all = function.nodes.iter().filter(|node| matches!(node.op, Op::Push(_) | Op::Pop(_)));
    let is_plain = all.count() == nodes.len() && pushed.iter().all(|reg| SAVED.contains(reg));
    is_plain.then(|| (pushed.into_iter().collect(), nodes))
}

/// Stack arguments lie beyond the saved registers, so a function that may have some must keep
/// every push. One is cleared if it makes a frame in Y and provably stays inside it.
fn may_read_callers_stack(function: &Function) -> bool {
    let nodes = &function.nodes;
    let mut readers = nodes.iter().filter(|node| matches!(node.op, Op::In(_, SPL | SPH)));
    let Some(low) = readers.next() else { return false };
    let high = nodes[low.next];
    let Some((shift, setter)) = addition(function, high.next, Y) else { return true };
    let usual = [Op::In(Y, SPL), Op::In(Y + 1, SPH), Op::SetSp(Y)];
    if [low.op, high.op, nodes[setter].op] != usual || readers.count() != 1 {
        return true;
    }
    let (size, mut offsets) = (-shift, vec![None; nodes.len()]);
    let mut stack = vec![(nodes[setter].next, 0)];
    while let Some((at, offset)) = stack.pop() {
        match offsets[at].replace(offset) {
            Some(earlier) if earlier == offset => continue,
            Some(_) => return true,
            None => {}
        }
        if let Some((more, next)) = addition(function, at, Y) {
            stack.push((next, offset + more));
            continue;
        }
        let is_inside = match nodes[at].op {
            Op::Load(reg, Place::Offset(Y, q)) | Op::Store(Place::Offset(Y, q), reg) => {
                reg & !1 != Y && offset + i32::from(q) <= size
            }
            // A pointer may be to just past the end.
            Op::Movw(d, Y) => addition(function, nodes[at].next, d)
                .is_some_and(|(more, _)| offset + more <= size + 1),
            Op::SetSp(Y) => offset == size,
            Op::Pop(_) => true,
            op => !(op.reads() | op.writes()).meets(Set::pair(Y)),
        };
        if !is_inside {
            return true;
        }
        stack.extend(nodes[at].successors().map(|next| (next, offset)));
    }
    false
}

/// The constant that is added to a pair from a node on, and the node after that.
fn addition(function: &Function, at: usize, pair: Reg) -> Option<(i32, usize)> {
    let first = function.nodes[at];
    let second = function.nodes[first.next];
    match (first.op, second.op) {
        (Op::Adiw(d, k), _) if d == pair => Some((k.into(), first.next)),
        (Op::Sbiw(d, k), _) if d == pair => Some((-i32::from(k), first.next)),
        (Op::Binary(Alu::Sub, d, Source::Imm(k)), Op::Binary(Alu::Sbc, e, Source::Imm(l)))
            if [d, e] == [pair, pair + 1] =>
        {
            Some((-i32::from(i16::from_le_bytes([k, l])), second.next))
        }
        _ => None,
    }
}
