//! Makes one instruction of two that follow each other. Only dead values change.

use crate::analysis::facts::Facts;
use crate::analysis::values::Values;
use crate::graph::{Node, Program};
use crate::op::{Alu, Condition, Op, Place, Source, Test};
use crate::set::{Reg, Set, Z, flag};

pub fn run(program: &mut Program) {
    let liveness = super::dead::run(program);
    let values = Values::of(program);
    for ((function, live), facts) in program.functions.iter_mut().zip(liveness).zip(values.before) {
        let (nodes, ways_in) = (function.nodes.clone(), function.ways_in());
        for (at, first) in nodes.iter().enumerate() {
            let (second, Some(facts)) = (nodes[first.next], &facts[at]) else { continue };
            let is_untouched = |at: usize| function.nodes[at] == nodes[at];
            if !is_untouched(at) {
                continue;
            } else if let Some(op) = narrowed(first.op, live.needed_after(first)) {
                function.nodes[at].op = op;
            } else if first.successors().count() == 1
                && ways_in[first.next] == 1
                && is_untouched(first.next)
                && let Some([a, b]) = fused(first.op, &second, facts, live.needed_after(&second))
            {
                (function.nodes[at].op, function.nodes[first.next].op) = (a, b);
            }
        }
    }
    program.tidy();
}

/// A `movw` of which only one byte is wanted.
fn narrowed(op: Op, live: Set) -> Option<Op> {
    match op {
        Op::Movw(d, r) if !live.has(d) => Some(Op::mov(d + 1, r + 1)),
        Op::Movw(d, r) if !live.has(d + 1) => Some(Op::mov(d, r)),
        _ => None,
    }
}

/// `facts` hold before the two, and `live` is needed after them.
fn fused(first: Op, second: &Node, facts: &Facts, live: Set) -> Option<[Op; 2]> {
    if let Op::If(condition) = second.op {
        let test = bit_test(first, condition, facts).filter(|_| !first.writes().meets(live))?;
        return Some([Op::Pass, Op::If(test)]);
    }
    let flags = live.flag_mask() & flag::ARITHMETIC;
    let only = |op: Op| op.exists().then_some([op, Op::Pass]);
    let constant = |source| facts.source(source).value();
    match (first, second.op) {
        (Op::Binary(Alu::Mov, d, Source::Reg(r)), Op::Binary(Alu::Mov, e, Source::Reg(s))) => {
            let is_pair = d ^ 1 == e && r ^ 1 == s && d % 2 == r % 2;
            only(Op::Movw(d & !1, r & !1)).filter(|_| is_pair)
        }
        // `sub d, d` does not read d, which may therefore be dead.
        (Op::Binary(low, d, k), Op::Binary(high, e, l))
            if d != e && ![k, l].contains(&Source::Reg(d)) =>
        {
            let word = u16::from_le_bytes([constant(k)?, constant(l)?]);
            match (low, high) {
                (Alu::Add, Alu::Adc) if flags == 0 => add(d, e, word),
                (Alu::Sub, Alu::Sbc) if flags == 0 => add(d, e, word.wrapping_neg()),
                (Alu::Cp, Alu::Cpc) if word == 0 && flags == flag::Z && !live.has(d) => {
                    only(Op::Binary(Alu::Or, d, Source::Reg(e)))
                }
                (Alu::Sub, Alu::Sbc) | (Alu::Cp, Alu::Cpc)
                    if e == d + 1 && flags & flag::H == 0 =>
                {
                    let may_subtract = low == Alu::Sub || word == 0 || !live.meets(Set::pair(d));
                    only(Op::Sbiw(d, word.try_into().ok()?)).filter(|_| may_subtract)
                }
                _ => None,
            }
        }
        (Op::Adiw(d, _) | Op::Sbiw(d, _), Op::Adiw(e, _) | Op::Sbiw(e, _)) => {
            let sum = addend(first).wrapping_add(addend(second.op));
            add(d, d + 1, sum).filter(|_| d == e && flags == 0)
        }
        (access, Op::Adiw(pointer, 1)) if flags == 0 => only(match access {
            Op::Load(d, Place::Offset(p, 0)) if p == pointer => {
                Op::Load(d, Place::PostIncrement(p))
            }
            Op::Store(Place::Offset(p, 0), r) if p == pointer => {
                Op::Store(Place::PostIncrement(p), r)
            }
            Op::Lpm(d, false) if pointer == Z => Op::Lpm(d, true),
            _ => return None,
        }),
        _ => None,
    }
}

fn addend(op: Op) -> u16 {
    match op {
        Op::Adiw(_, k) => k.into(),
        Op::Sbiw(_, k) => u16::from(k).wrapping_neg(),
        _ => 0,
    }
}

/// The shortest way to add a constant to two registers.
fn add(low: Reg, high: Reg, value: u16) -> Option<[Op; 2]> {
    let ([a, b], [c, d]) = (value.to_le_bytes(), value.wrapping_neg().to_le_bytes());
    let subtract = |alu, reg, byte| Op::Binary(alu, reg, Source::Imm(byte));
    let ways = [
        (b == 0 && high == low + 1, [Op::Adiw(low, a), Op::Pass]),
        (d == 0 && high == low + 1, [Op::Sbiw(low, c), Op::Pass]),
        (true, [subtract(Alu::Sub, low, c), subtract(Alu::Sbc, high, d)]),
    ];
    ways.into_iter().find(|(fits, ops)| *fits && ops.iter().all(|op| op.exists())).map(|way| way.1)
}

/// The test of one bit that `op` and a branch amount to.
fn bit_test(op: Op, Condition(test, when): Condition, facts: &Facts) -> Option<Condition> {
    let is_clear = |reg, mask: u8| {
        mask.is_power_of_two().then(|| Condition(Test::Bit(reg, mask.ilog2() as u8), !when))
    };
    let against_zero = facts.compared_by(op).filter(|it| it.right == Source::Imm(0));
    match (op, test, against_zero.map(|it| it.left)) {
        (Op::Binary(Alu::And, d, Source::Imm(mask)), Test::Flag(flag::Z), _) => is_clear(d, mask),
        (_, Test::Flag(flag::Z), Some(reg)) => is_clear(reg, facts.bits(reg).max),
        (_, Test::Flag(flag::N), Some(reg)) => Some(Condition(Test::Bit(reg, 7), when)),
        (Op::In(d, port @ ..32), Test::Bit(reg, bit), _) if d == reg => {
            Some(Condition(Test::IoBit(port, bit), when))
        }
        _ => None,
    }
}
