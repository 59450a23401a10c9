//! Works out what known values decide: branches that always go one way, instructions that change
//! nothing, and results that are constants. Every register keeps its value; dead flags may change.

use crate::analysis::facts::Facts;
use crate::graph::Program;
use crate::op::{Alu, Op, Source};
use crate::set::{Reg, Set, ZERO, flag};

pub fn run(program: &mut Program) {
    super::rewrite(program, |node, facts, live| match node.op {
        Op::If(condition) => {
            let is_idle = node.next == node.taken && !node.op.is_io();
            if let Some(is_taken) = facts.decides(condition).or(is_idle.then_some(false)) {
                (node.op, node.next) = (Op::Pass, *node.edge(is_taken));
            }
        }
        op if op.is_pure() => {
            let op = without_carry(op, facts, live);
            let is_for_flags = op.writes().meets(live & Set::FLAGS);
            node.op = if is_for_flags { op } else { simpler(op, facts).unwrap_or(op) };
        }
        _ => {}
    });
}

/// The upper byte of a 16-bit operation, where one of the bytes makes no difference.
fn without_carry(op: Op, facts: &Facts, live: Set) -> Op {
    const ORDER: u8 = flag::C | flag::Z;
    let Op::Binary(alu, d, source) = op else { return op };
    let is_clear = facts.flag(flag::C) == Some(false);
    let was_equal = is_clear && facts.flag(flag::Z) == Some(true);
    let follows_compare = facts.comparison.is_some_and(|it| it.mask & ORDER == ORDER);
    match (alu, source) {
        (Alu::Adc, _) if is_clear => Op::Binary(Alu::Add, d, source),
        (Alu::Sbc, _) if was_equal => Op::Binary(Alu::Sub, d, source),
        (Alu::Cpc, _) if was_equal => Op::Binary(Alu::Cp, d, source),
        (Alu::Cpc, Source::Reg(r))
            if facts.are_equal(d, r) && follows_compare && live.flag_mask() & !ORDER == 0 =>
        {
            Op::Pass
        }
        _ => op,
    }
}

/// Another way to the same register values.
fn simpler(op: Op, facts: &Facts) -> Option<Op> {
    let mut after = *facts;
    after.step(op);
    let written = op.writes() - Set::FLAGS;
    if written.regs().all(|reg| facts.value(reg).is_some() && facts.bits(reg) == after.bits(reg)) {
        return Some(Op::Pass);
    }
    match op {
        Op::Movw(d, r) => match [0, 1].map(|byte| facts.are_equal(d + byte, r + byte)) {
            [true, true] => Some(Op::Pass),
            [true, false] => Some(Op::mov(d + 1, r + 1)),
            [false, true] => Some(Op::mov(d, r)),
            [false, false] => None,
        },
        Op::Adiw(_, 0) | Op::Sbiw(_, 0) => Some(Op::Pass),
        Op::Binary(alu, d, source) => {
            identity(alu, d, source, facts).or(constant(d, facts, &after))
        }
        Op::Unary(_, d) => constant(d, facts, &after),
        _ => None,
    }
}

fn identity(alu: Alu, d: Reg, source: Source, facts: &Facts) -> Option<Op> {
    let (a, b) = (facts.bits(d), facts.source(source));
    match (alu, source) {
        (Alu::Mov | Alu::And | Alu::Or, Source::Reg(r)) if facts.are_equal(d, r) => Some(Op::Pass),
        (Alu::Add | Alu::Sub | Alu::Eor, _) if b.max == 0 => Some(Op::Pass),
        (Alu::And, _) if a.max & !b.min == 0 => Some(Op::Pass),
        (Alu::Or, _) if b.max & !a.min == 0 => Some(Op::Pass),
        (Alu::Add | Alu::Or | Alu::Eor, _) if a.max == 0 => Some(Op::Binary(Alu::Mov, d, source)),
        (Alu::And, _) if b.max & !a.min == 0 => Some(Op::Binary(Alu::Mov, d, source)),
        (Alu::Add, _) if d >= 16 => {
            Some(Op::Binary(Alu::Sub, d, Source::Imm(b.value()?.wrapping_neg())))
        }
        _ => None,
    }
}

fn constant(d: Reg, before: &Facts, after: &Facts) -> Option<Op> {
    match after.value(d)? {
        value if d >= 16 => Some(Op::ldi(d, value)),
        0 if before.value(ZERO) == Some(0) => Some(Op::mov(d, ZERO)),
        _ => None,
    }
}
