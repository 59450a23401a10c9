//! What is known of the processor at one point, and how each instruction changes it.

use super::bits::Bits;
use crate::op::{Alu, Condition, Op, Source, Test, Unary};
use crate::set::{Reg, Set, flag};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Facts {
    regs: [Bits; 32],
    /// The register that each was copied from and still equals, or itself.
    originals: [Reg; 32],
    flags: Bits,
    /// What the flags last told of.
    pub comparison: Option<Comparison>,
}

/// The flags in `mask` are as `cp left, right` would leave them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comparison {
    pub left: Reg,
    pub right: Source,
    pub mask: u8,
}

impl Comparison {
    /// The flags that both vouch for.
    pub fn shared(self, other: Option<Self>) -> Option<Self> {
        let other = other.filter(|other| (other.left, other.right) == (self.left, self.right))?;
        Some(Self { mask: self.mask & other.mask, ..self })
    }
}

impl Facts {
    pub fn unknown() -> Self {
        Self {
            regs: [Bits::UNKNOWN; 32],
            originals: std::array::from_fn(|reg| reg as Reg),
            flags: Bits::UNKNOWN,
            comparison: None,
        }
    }

    pub fn bits(&self, reg: Reg) -> Bits {
        self.regs[usize::from(reg)]
    }

    pub fn value(&self, reg: Reg) -> Option<u8> {
        self.bits(reg).value()
    }

    pub fn source(&self, source: Source) -> Bits {
        match source {
            Source::Reg(reg) => self.bits(reg),
            Source::Imm(value) => Bits::exactly(value),
        }
    }

    pub fn flag(&self, mask: u8) -> Option<bool> {
        self.flags.get(mask)
    }

    pub fn original(&self, reg: Reg) -> Reg {
        self.originals[usize::from(reg)]
    }

    pub fn are_equal(&self, a: Reg, b: Reg) -> bool {
        self.original(a) == self.original(b)
            || self.value(a).is_some() && self.bits(a) == self.bits(b)
    }

    pub fn decides(&self, Condition(test, when): Condition) -> Option<bool> {
        let answer = match test {
            Test::Flag(mask) => self.flag(mask),
            Test::Bit(reg, bit) => self.bits(reg).get(1 << bit),
            Test::Equal(..) | Test::IoBit(..) => None,
        };
        answer.map(|answer| answer == when)
    }

    /// Keeps only what holds in both, and says whether anything was lost.
    pub fn meet(&mut self, other: &Self) -> bool {
        let before = *self;
        for reg in 0..32 {
            self.regs[reg] = self.regs[reg].either(other.regs[reg]);
            if self.originals[reg] != other.originals[reg] {
                self.originals[reg] = reg as Reg;
            }
        }
        self.flags = self.flags.either(other.flags);
        self.comparison = self.comparison.and_then(|ours| ours.shared(other.comparison));
        *self != before
    }

    /// Learns that a condition holds.
    pub fn assume(&mut self, Condition(test, when): Condition) {
        match test {
            Test::Flag(mask) => self.flags = self.flags.with(mask, Some(when)),
            Test::Bit(reg, bit) => self.narrow(reg, 1 << bit, Bits::exactly(u8::from(when) << bit)),
            Test::Equal(..) | Test::IoBit(..) => {}
        }
        if let (Test::Flag(mask), Some(comparison)) = (test, self.comparison)
            && let Comparison { left, right: Source::Imm(value), .. } = comparison
        {
            match (mask & comparison.mask, when, value) {
                (flag::Z, true, _) => self.narrow(left, 0xFF, Bits::exactly(value)),
                (flag::Z, false, 0) if self.bits(left).max == 1 => {
                    self.narrow(left, 1, Bits::exactly(1));
                }
                (flag::N, _, 0) => self.narrow(left, 0x80, Bits::exactly(u8::from(when) << 7)),
                (flag::C, true, 1..) => {
                    let high = !(0xFF_u16 >> (value - 1).leading_zeros()) as u8;
                    self.narrow(left, high, Bits::exactly(0));
                }
                _ => {}
            }
        }
    }

    fn narrow(&mut self, reg: Reg, mask: u8, bits: Bits) {
        for other in 0..32 {
            if self.originals[other] == self.original(reg) {
                self.regs[other] = self.regs[other].mix(mask, bits);
            }
        }
    }

    /// What a function knows on entry: values, but not how its caller came by them.
    pub fn passed_on(&self) -> Self {
        Self { regs: self.regs, ..Self::unknown() }
    }

    /// Follows a call that ended with `exit`.
    pub fn return_from(&mut self, exit: &Self, clobbers: Set) {
        clobbers.regs().for_each(|reg| self.set(reg, exit.bits(reg)));
        (self.flags, self.comparison) = (Bits::UNKNOWN, None);
    }

    fn set(&mut self, reg: Reg, bits: Bits) {
        self.regs[usize::from(reg)] = bits;
        self.originals[usize::from(reg)] = reg;
        let mut heir = None;
        for other in 0..32 {
            if other != reg && self.original(other) == reg {
                self.originals[usize::from(other)] = *heir.get_or_insert(other);
            }
        }
        self.comparison.take_if(|it| it.left == reg || it.right == Source::Reg(reg));
    }

    fn copy(&mut self, to: Reg, from: Reg) {
        if self.original(to) != self.original(from) {
            self.set(to, self.bits(from));
            self.originals[usize::from(to)] = self.original(from);
        }
    }

    /// The comparison that an operation makes, if it changes no register.
    pub fn compared_by(&self, op: Op) -> Option<Comparison> {
        match op {
            Op::Binary(Alu::Cp, left, right) => {
                let right = self.source(right).value().map_or(right, Source::Imm);
                Some(Comparison { left, right, mask: flag::ARITHMETIC })
            }
            Op::Binary(Alu::And, left, right) if right == Source::Reg(left) => {
                Some(Comparison { left, right: Source::Imm(0), mask: flag::LOGIC })
            }
            _ => None,
        }
    }

    /// Follows any operation but a call.
    pub fn step(&mut self, op: Op) {
        match op {
            Op::Binary(Alu::Mov, d, Source::Reg(r)) => self.copy(d, r),
            Op::Movw(d, r) => (0..2).for_each(|byte| self.copy(d + byte, r + byte)),
            Op::Binary(Alu::Mov, d, Source::Imm(value)) => self.set(d, Bits::exactly(value)),
            Op::Unary(Unary::Swap, d) => self.set(d, self.bits(d).map(|bits| bits.rotate_left(4))),
            Op::Binary(_, d, _) | Op::Unary(_, d) => self.calculate(op, d),
            Op::Adiw(d, k) | Op::Sbiw(d, k) => {
                let is_sum = matches!(op, Op::Adiw(..));
                let (low, high) = if is_sum { (Alu::Add, Alu::Adc) } else { (Alu::Sub, Alu::Sbc) };
                self.step(Op::Binary(low, d, Source::Imm(k)));
                self.step(Op::Binary(high, d + 1, Source::Imm(0)));
                self.forget_flags(flag::ARITHMETIC);
            }
            Op::Mul(d, r) => {
                let most = u16::from(self.bits(d).max) * u16::from(self.bits(r).max);
                let [low, high] = ((0xFFFF_u32 >> most.leading_zeros()) as u16).to_le_bytes();
                self.set(0, Bits { min: 0, max: low });
                self.set(1, Bits { min: 0, max: high });
                self.forget_flags(flag::C | flag::Z);
            }
            _ => {
                op.writes().regs().for_each(|reg| self.set(reg, Bits::UNKNOWN));
                self.forget_flags(op.writes().flag_mask());
            }
        }
    }

    fn forget_flags(&mut self, mask: u8) {
        self.flags = self.flags.with(mask, None);
        self.comparison.take_if(|_| mask != 0);
    }

    fn calculate(&mut self, op: Op, d: Reg) {
        let (result, carry, overflow) = self.result(op, self.bits(d));
        let is_chained = op.reads().meets(Set::flags(flag::Z));
        let zero = match (result.is_zero(), self.flag(flag::Z)) {
            (Some(true), earlier) if is_chained => earlier,
            (_, Some(false)) if is_chained => Some(false),
            (zero, _) => zero,
        };
        let negative = result.get(0x80);
        let sign = negative.zip(overflow).map(|(n, v)| n != v);
        let mut flags = Bits::UNKNOWN.with(flag::C, carry).with(flag::Z, zero);
        flags = flags.with(flag::N, negative).with(flag::V, overflow).with(flag::S, sign);

        let mut comparison = self.compared_by(op);
        // A repeated comparison may be deleted, so it vouches for no more than the first did.
        if let Some(again) = comparison.and_then(|new| new.shared(self.comparison)) {
            flags = flags.mix(again.mask & !(self.flags.min ^ self.flags.max), self.flags);
            comparison = Some(again);
        }
        if op.writes().has(d) {
            self.set(d, result);
            let mask = if is_chained { flag::N } else { flag::N | flag::Z };
            comparison = Some(Comparison { left: d, right: Source::Imm(0), mask });
        }
        self.flags = self.flags.mix(op.writes().flag_mask(), flags);
        self.comparison = comparison;
    }

    /// The result, the carry and the overflow.
    fn result(&self, op: Op, a: Bits) -> (Bits, Option<bool>, Option<bool>) {
        let not = |bit: Option<bool>| bit.map(|bit| !bit);
        let add = |a: Bits, b: Bits, carry| {
            let (sum, carries) = a.sum(b, carry);
            (sum, carries.get(0x80), carries.get(0x80).zip(carries.get(0x40)).map(|(a, b)| a != b))
        };
        let subtract = |a: Bits, b: Bits, borrow| {
            let (difference, carry, overflow) = add(a, !b, not(borrow));
            (difference, not(carry), overflow)
        };
        let logic = |result| (result, None, Some(false));
        let shift_right = |top| (a.map(|bits| bits >> 1).with(0x80, top), a.get(1), None);
        let carry =
            if op.reads().meets(Set::flags(flag::C)) { self.flag(flag::C) } else { Some(false) };
        let (zero, one) = (Bits::exactly(0), Bits::exactly(1));
        match op {
            Op::Binary(alu, d, source) => {
                match (alu, self.source(source), source == Source::Reg(d)) {
                    (Alu::Add | Alu::Adc, _, true) => {
                        (a.map(|bits| bits << 1).with(1, carry), a.get(0x80), None)
                    }
                    (Alu::Add | Alu::Adc, b, _) => add(a, b, carry),
                    (Alu::Sub | Alu::Sbc | Alu::Cp | Alu::Cpc, _, true) => {
                        subtract(zero, zero, carry)
                    }
                    (Alu::Sub | Alu::Sbc | Alu::Cp | Alu::Cpc, b, _) => subtract(a, b, carry),
                    (Alu::And, b, _) => logic(a & b),
                    (Alu::Or, b, _) => logic(a | b),
                    (Alu::Eor, _, true) => logic(zero),
                    (Alu::Eor, b, _) => logic(a ^ b),
                    (Alu::Mov, b, _) => logic(b),
                }
            }
            Op::Unary(Unary::Com, _) => (!a, Some(true), Some(false)),
            Op::Unary(Unary::Neg, _) => subtract(zero, a, carry),
            Op::Unary(Unary::Inc, _) => add(a, one, carry),
            Op::Unary(Unary::Dec, _) => subtract(a, one, carry),
            Op::Unary(Unary::Asr, _) => shift_right(a.get(0x80)),
            Op::Unary(Unary::Lsr | Unary::Ror, _) => shift_right(carry),
            _ => (Bits::UNKNOWN, None, None),
        }
    }
}
