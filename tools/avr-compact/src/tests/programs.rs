//! Random programs, made of what compilers and inline assembly write.
//!
//! They keep to no calling convention, so any register or flag may be an argument or a result, or
//! be expected to outlast a call. Every loop and recursion reads a port, and so none is silent.

use fastrand::Rng;

use super::chip::TIMED;
use crate::op::{Alu, Condition, Op, Place, SPH, SPL, SREG, Source, Test, Unary};
use crate::opcode::{self, CALL, JMP, RJMP};
use crate::set::{Reg, X, Y, Z, ZERO};

/// The words of the one vector.
pub const CODE_START: usize = 2;
const FUNCTIONS: usize = 6;
/// The words that each function has room for. Function 0 is the reset's.
const ROOM: usize = 2000;
/// Y is left for frames, since the stack's addresses may change.
const PAIRS: [Reg; 7] = [0, 14, 16, 18, 24, X, Z];
const VARIABLES: u16 = 0x200;
const PIN: u8 = 3;

type Code = Vec<u16>;

pub fn random(seed: u64) -> Code {
    let chance = Rng::with_seed(seed);
    let mut writer = Writer {
        chance,
        is_recursive: seed.is_multiple_of(2),
        function: 0,
        pairs: Vec::new(),
        frame: 0,
        said: Vec::new(),
    };
    let mut flash = vec![JMP, CODE_START as u16];
    for function in 0..FUNCTIONS {
        flash.extend(writer.function(function));
        assert!(flash.len() <= start(function + 1));
        flash.resize(start(function + 1), 0);
    }
    flash
}

fn start(function: usize) -> usize {
    CODE_START + function * ROOM
}

fn code(ops: &[Op]) -> Code {
    let mut code = Vec::new();
    ops.iter().for_each(|&op| opcode::encode(op, 0, &mut code));
    code
}

fn jump(words: isize) -> Code {
    vec![RJMP | words as u16 & 0xFFF]
}

fn only_if(condition: Condition, body: Code) -> Code {
    let over_jump = match condition {
        Condition(Test::Flag(mask), when) => opcode::branch(mask, when, 1),
        _ => opcode::skip(condition).expect("the chip has it"),
    };
    [vec![over_jump], jump(body.len() as isize), body].concat()
}

struct Writer {
    chance: Rng,
    is_recursive: bool,
    function: usize,
    /// The registers that the function uses.
    pairs: Vec<Reg>,
    /// The bytes of the function's frame.
    frame: u8,
    /// Code that may be repeated anywhere.
    said: Vec<Code>,
}

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.chance.usize(..choices.len())]
    }

    fn pair(&mut self) -> Reg {
        self.pairs[self.chance.usize(..self.pairs.len())]
    }

    fn reg(&mut self) -> Reg {
        self.pair() + self.chance.u8(..2)
    }

    fn byte(&mut self) -> u8 {
        let any = self.chance.u8(..);
        self.pick(&[0, 0, 0, 1, 1, 2, 0x80, 0xFF, any])
    }

    fn source(&mut self) -> Source {
        let choices = [Source::Reg(self.reg()), Source::Reg(ZERO), Source::Imm(self.byte())];
        self.pick(&choices)
    }

    fn function(&mut self, function: usize) -> Code {
        (self.function, self.frame) = (function, self.pick(&[0, 0, 2]));
        self.pairs = (0..self.chance.u8(1..5)).map(|_| self.pick(&PAIRS)).collect();
        if function == 0 {
            (self.frame, self.pairs) = (0, PAIRS.into());
            let body = [code(&[Op::In(0, PIN)]), self.block(24, 1)].concat();
            let back = jump(-1 - body.len() as isize);
            return [code(&[Op::Sei]), body, back].concat();
        }
        let mut saved = [14, 15, 16, 17, 12, 13][..self.chance.usize(..=6)].to_vec();
        let (mut enter, mut leave) = (Vec::new(), Vec::new());
        if self.frame > 0 {
            saved.extend([Y, Y + 1]);
            enter = vec![Op::In(Y, SPL), Op::In(Y + 1, SPH)];
            enter.extend(self.move_stack(Op::Sbiw(Y, self.frame)));
            enter.extend((1..=self.frame).map(|at| Op::Store(Place::Offset(Y, at), 0)));
            leave = self.move_stack(Op::Adiw(Y, self.frame));
        }
        enter.splice(..0, saved.iter().map(|&reg| Op::Push(reg)));
        leave.extend(saved.iter().rev().map(|&reg| Op::Pop(reg)).chain([Op::Ret]));
        let length = self.pick(&[1, 1, 2, 3, 7]);
        [code(&enter), self.block(length, 2), code(&leave)].concat()
    }

    fn move_stack(&mut self, by: Op) -> Vec<Op> {
        let keeper = self.pick(&[0, 0, 0, 20]);
        let (save, restore) = (Op::In(keeper, SREG), Op::Out(SREG, keeper));
        let set = [by, save, Op::Cli, Op::Out(SPH, Y + 1), restore, Op::Out(SPL, Y)];
        // These leave nothing that tells of the stack's address.
        [&set[..], &[Op::In(0, PIN), Op::Binary(Alu::Cp, 0, Source::Reg(ZERO))]].concat()
    }

    fn block(&mut self, length: usize, depth: u8) -> Code {
        (0..length).flat_map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: u8) -> Code {
        let sometimes = Condition(Test::IoBit(PIN, 7), true);
        let call = |function| vec![CALL, start(function) as u16];
        let length = self.chance.usize(..4);
        match self.chance.u8(..20) {
            0..3 if self.function + 1 < FUNCTIONS => {
                let shown: Vec<_> = (0..length * 2).map(|_| Op::Out(5, self.reg())).collect();
                [call(self.chance.usize(self.function + 1..FUNCTIONS)), code(&shown)].concat()
            }
            3 if self.is_recursive => only_if(sometimes, call(self.chance.usize(1..FUNCTIONS))),
            4..8 if depth > 0 => {
                let (test, condition) = self.test();
                let [then, otherwise] = [length, length / 2].map(|n| self.block(n, depth - 1));
                let then = [then, jump(otherwise.len() as isize)].concat();
                [code(&test), only_if(condition, then), otherwise].concat()
            }
            8 if depth > 0 => {
                let body = self.block(length, depth - 1);
                let back = jump(-3 - body.len() as isize);
                [body, only_if(sometimes, back)].concat()
            }
            9 if length == 0 => self.timed_sequences(),
            10 if self.frame > 0 => {
                let (place, reg) = (Place::Offset(Y, self.chance.u8(1..=self.frame)), self.reg());
                code(&[self.pick(&[Op::Load(reg, place), Op::Store(place, reg)])])
            }
            11..13 if !self.said.is_empty() => {
                self.said[self.chance.usize(..self.said.len().min(4))].clone()
            }
            _ => {
                let ops: Vec<_> = (0..=length).flat_map(|_| self.work()).collect();
                self.said.push(code(&ops));
                code(&ops)
            }
        }
    }

    /// Two that end alike, on the two arms of a branch.
    fn timed_sequences(&mut self) -> Code {
        let place = self.pick(&[Place::Fixed(TIMED), Place::Offset(Z, 0)]);
        let [then, otherwise] =
            [0, 1].map(|_| code(&[Op::Out(5, self.reg()), Op::Store(place, ZERO)]));
        let then = [then, jump(otherwise.len() as isize)].concat();
        let open = [Op::ldi(Z, TIMED as u8), Op::ldi(Z + 1, 0), Op::In(21, SREG), Op::Cli];
        let choice = only_if(Condition(Test::IoBit(PIN, 0), true), then);
        [code(&open), choice, otherwise, code(&[Op::Out(SREG, 21)])].concat()
    }

    fn test(&mut self) -> (Vec<Op>, Condition) {
        let (pair, reg, bit) = (self.pair(), self.reg(), self.pick(&[0, 1, 7]));
        let flag = Test::Flag(1 << self.pick(&[0, 0, 1, 1, 1, 1, 2, 3, 4, 5, 6]));
        let (mut ops, test) = match self.chance.u8(..9) {
            0 => (vec![Op::Binary(Alu::Cp, reg, self.source())], flag),
            1 | 2 => (self.wide(Alu::Cp, Alu::Cpc, pair), flag),
            3 => (vec![Op::Binary(Alu::And, reg, Source::Imm(1 << bit))], flag),
            4 => (vec![Op::Binary(Alu::And, reg, Source::Reg(reg))], flag),
            5 => (vec![Op::In(reg, PIN)], Test::Bit(reg, bit)),
            6 => (vec![], Test::Bit(reg, bit)),
            7 => return (vec![], Condition(Test::Equal(reg, self.reg()), true)),
            _ => (vec![], flag),
        };
        ops.retain(|op| op.exists());
        (ops, Condition(test, self.chance.bool()))
    }

    /// A 16-bit operation.
    fn wide(&mut self, low: Alu, high: Alu, pair: Reg) -> Vec<Op> {
        let clear = Op::Binary(Alu::Eor, ZERO, Source::Reg(ZERO));
        let is_zero = self.chance.bool();
        let [a, b] = [0, 1].map(|_| if is_zero { Source::Reg(ZERO) } else { self.source() });
        vec![clear, Op::Binary(low, pair, a), Op::Binary(high, pair + 1, b)]
    }

    fn work(&mut self) -> Vec<Op> {
        use {Alu::*, Unary::*};
        let (d, r, pair, other) = (self.reg(), self.reg(), self.pair(), self.pair());
        let (small, bit) = (self.byte() % 64, self.chance.u8(..8));
        let variable = Place::Fixed(VARIABLES + self.pick(&[0, 1, 2, 63, 64]));
        let mut ops = match self.chance.u8(..24) {
            0..3 => vec![Op::Out(5, r)],
            3 | 4 => vec![Op::In(d, PIN)],
            5 | 6 => vec![Op::ldi(d, self.byte())],
            7 | 8 => vec![Op::mov(d, r)],
            9 => vec![Op::Movw(pair, other)],
            10 => vec![Op::mov(pair, other), Op::mov(pair + 1, other + 1)],
            11..14 => {
                let alu = self.pick(&[Add, Adc, Sub, Sbc, Cp, Cpc, And, And, Or, Eor]);
                vec![Op::Binary(alu, d, self.source())]
            }
            14 => vec![Op::Unary(self.pick(&[Com, Neg, Swap, Inc, Dec, Asr, Lsr, Ror]), d)],
            15 => self.wide(Add, Adc, pair),
            16 => self.wide(Sub, Sbc, pair),
            17 => vec![self.pick(&[Op::Adiw(pair, small), Op::Sbiw(pair, small)])],
            18 => vec![self.pick(&[Op::Mul(d, r), Op::Muls(d, r), Op::Lpm(d, bit < 4)])],
            19 => vec![self.pick(&[Op::Bst(r, bit), Op::Bld(d, bit), Op::SetFlag(1, bit < 4)])],
            20 | 21 => vec![Op::Load(d, variable)],
            22 => vec![Op::Store(variable, r)],
            _ => {
                let pointer = self.pick(&[X, Z]);
                let place = self.pick(&[Place::Offset(pointer, 0), Place::PostIncrement(pointer)]);
                let access = self.pick(&[Op::Load(d, place), Op::Store(place, r)]);
                let page = Op::ldi(pointer + 1, (VARIABLES >> 8) as u8);
                vec![page, access, Op::Adiw(pointer, 1)]
            }
        };
        ops.retain(|op| op.exists());
        ops
    }
}
