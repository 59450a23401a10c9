//! Reads a constant, or the register that a value first came from, so that its copies may die.
//! Every register and flag keeps its value.

use crate::analysis::facts::Facts;
use crate::graph::Program;
use crate::op::{Alu, Condition, Op, Place, Source, Test};
use crate::set::{Reg, Y, ZERO};

pub fn run(program: &mut Program) {
    super::rewrite(program, |node, facts, _| {
        node.op = propagate(node.op, facts).filter(|op| op.exists()).unwrap_or(node.op);
    });
}

fn propagate(op: Op, facts: &Facts) -> Option<Op> {
    let first = |reg: Reg| {
        let is_zero = facts.value(reg) == Some(0) && facts.value(ZERO) == Some(0);
        if is_zero { ZERO } else { facts.original(reg) }
    };
    let first_pair = |low: Reg| {
        let first = facts.original(low);
        if first.is_multiple_of(2) && facts.original(low + 1) == first + 1 { first } else { low }
    };
    let place = |place| match place {
        Place::Offset(pointer, offset) if first_pair(pointer) >= Y => {
            Place::Offset(first_pair(pointer), offset)
        }
        _ => place,
    };
    Some(match op {
        Op::Binary(Alu::And, d, Source::Reg(r)) if d == r => op.renamed(first)?,
        Op::Binary(_, d, Source::Reg(r)) if d == r => return None,
        Op::Binary(alu, d, source) => {
            let lefts = [if matches!(alu, Alu::Cp | Alu::Cpc) { first(d) } else { d }, d];
            let constant = facts.source(source).value();
            let register = match source {
                Source::Reg(r) => Some(first(r)),
                Source::Imm(value) => (facts.value(ZERO) == Some(value)).then_some(ZERO),
            };
            let sources = [constant.map(Source::Imm), register.map(Source::Reg)];
            let with = |d| sources.into_iter().flatten().map(move |it| Op::Binary(alu, d, it));
            lefts.into_iter().flat_map(with).find(|op| op.exists())?
        }
        Op::Movw(d, r) => Op::Movw(d, first_pair(r)),
        Op::Mul(..) | Op::Out(..) | Op::If(Condition(Test::Bit(..), _)) => op.renamed(first)?,
        Op::Load(d, from) => Op::Load(d, place(from)),
        Op::Store(to, r) => Op::Store(place(to), first(r)),
        _ => return None,
    })
}
