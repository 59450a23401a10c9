//! A processor after the instruction set manual. It shares only the decoder with the compactor.

use fastrand::Rng;

use crate::op::{Alu, Condition, Op, Place, RAM, SPH, SPL, SREG, Source, Test, Unary};
use crate::opcode::{self, Instruction};
use crate::set::{Reg, Z, flag};

const IJMP: u16 = 0x9409;
const INTERRUPTS: u8 = 0x80;
/// Where `in` and `out` find port 0.
const PORTS: u16 = 0x20;
/// A write to this is the last step of a timed sequence.
pub const TIMED: u16 = 0x60;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Read(u16),
    Write(u16, u8),
    Opaque(u16),
    /// Something came between the steps of a timed sequence.
    Late,
}

#[derive(Clone)]
pub struct Chip {
    pub regs: [u8; 32],
    pub sreg: u8,
    pub events: Vec<Event>,
    pub ram: Vec<u8>,
    sp: u16,
    /// Whether only the high byte of `sp` has been written.
    is_sp_torn: bool,
    pc: usize,
    /// What ports give.
    inputs: Rng,
    instructions_since_event: usize,
}

impl Chip {
    /// `ram_size` is a power of two, at which addresses wrap.
    pub fn new(seed: u64, ram_size: usize) -> Self {
        let mut inputs = Rng::with_seed(seed);
        let (regs, sreg) = (std::array::from_fn(|_| inputs.u8(..)), inputs.u8(..INTERRUPTS));
        let (ram, sp) = (vec![0; ram_size], (ram_size - 1) as u16);
        Self {
            regs,
            sreg,
            events: Vec::new(),
            ram,
            sp,
            is_sp_torn: false,
            pc: 0,
            inputs,
            instructions_since_event: 0,
        }
    }

    pub fn step(&mut self, flash: &[u16]) {
        let after = |at: usize| at + opcode::length(flash[at]);
        let (next, was_open) = (after(self.pc), self.sreg & INTERRUPTS != 0);
        self.instructions_since_event += 1;
        self.pc = match opcode::decode(flash, self.pc) {
            None if flash[self.pc] == IJMP => self.pair(Z).into(),
            None => panic!("{:#06x} has no defined result", flash[self.pc]),
            Some(Instruction::Jump(to)) => to,
            Some(Instruction::Branch(condition, to)) if self.holds(condition) => to,
            Some(Instruction::Skip(condition)) if self.holds(condition) => after(next),
            Some(Instruction::Branch(..) | Instruction::Skip(_)) => next,
            Some(Instruction::Call(to)) => {
                (next as u16).to_le_bytes().into_iter().for_each(|byte| self.push(byte));
                to
            }
            Some(Instruction::Plain(Op::Ret)) => {
                u16::from_be_bytes([self.pop(), self.pop()]).into()
            }
            Some(Instruction::Plain(op)) => {
                self.execute(op);
                next
            }
        };
        // A handler could run now, and would leave its mark below the stack pointer.
        if was_open && self.sreg & INTERRUPTS != 0 {
            (0..4).for_each(|depth| self.write(self.sp - depth, 0xEE));
            self.events.extend(self.is_sp_torn.then_some(Event::Late));
        }
    }

    pub fn execute(&mut self, op: Op) {
        let regs = self.regs;
        let reg = |reg: Reg| regs[usize::from(reg)];
        let signed = |r| i32::from(reg(r) as i8);
        match op {
            Op::Binary(alu, d, Source::Reg(r)) => self.binary(alu, d, reg(r)),
            Op::Binary(alu, d, Source::Imm(value)) => self.binary(alu, d, value),
            Op::Unary(unary, d) => self.regs[usize::from(d)] = self.unary(unary, reg(d)),
            Op::Movw(d, r) => self.set_pair(d, self.pair(r)),
            Op::Adiw(d, k) => self.add_to_pair(d, k.into()),
            Op::Sbiw(d, k) => self.add_to_pair(d, -i16::from(k)),
            Op::Mul(d, r) => self.product(i32::from(reg(d)) * i32::from(reg(r))),
            Op::Muls(d, r) => self.product(signed(d) * signed(r)),
            Op::Mulsu(d, r) => self.product(signed(d) * i32::from(reg(r))),
            Op::Load(d, place) => {
                let address = self.address(place);
                self.regs[usize::from(d)] = self.read(address);
            }
            Op::Store(place, r) => {
                let address = self.address(place);
                self.write(address, reg(r));
            }
            Op::Lpm(d, advances) => {
                let address = self
                    .address([Place::Offset(Z, 0), Place::PostIncrement(Z)][usize::from(advances)]);
                self.regs[usize::from(d)] = (address % 251) as u8;
            }
            Op::In(d, SREG) => self.regs[usize::from(d)] = self.sreg,
            Op::In(d, SPL) => self.regs[usize::from(d)] = self.sp as u8,
            Op::In(d, SPH) => self.regs[usize::from(d)] = (self.sp >> 8) as u8,
            Op::In(d, port) => self.regs[usize::from(d)] = self.read(PORTS + u16::from(port)),
            Op::Out(SREG, r) => self.sreg = reg(r),
            Op::Out(SPL, r) => {
                (self.sp, self.is_sp_torn) = (self.sp & 0xFF00 | u16::from(reg(r)), false)
            }
            Op::Out(SPH, r) => {
                (self.sp, self.is_sp_torn) = (self.sp & 0xFF | u16::from(reg(r)) << 8, true)
            }
            Op::Out(port, r) => self.write(PORTS + u16::from(port), reg(r)),
            Op::Push(r) => self.push(reg(r)),
            Op::Pop(d) => self.regs[usize::from(d)] = self.pop(),
            Op::Bst(r, bit) => self.set(flag::T, reg(r) >> bit & 1 == 1),
            Op::Bld(d, bit) => {
                self.regs[usize::from(d)] =
                    reg(d) & !(1 << bit) | u8::from(self.is(flag::T)) << bit;
            }
            Op::SetFlag(mask, to) => self.set(mask, to),
            Op::Cli | Op::Sei => self.set(INTERRUPTS, op == Op::Sei),
            Op::Opaque(word) => self.note(Event::Opaque(word)),
            _ => panic!("{op:?} is not for this processor"),
        }
    }

    fn holds(&mut self, Condition(test, when): Condition) -> bool {
        when == match test {
            Test::Flag(mask) => self.is(mask),
            Test::Bit(r, bit) => self.regs[usize::from(r)] >> bit & 1 == 1,
            Test::IoBit(port, bit) => self.read(PORTS + u16::from(port)) >> bit & 1 == 1,
            Test::Equal(d, r) => self.regs[usize::from(d)] == self.regs[usize::from(r)],
        }
    }

    fn binary(&mut self, alu: Alu, d: Reg, b: u8) {
        let (a, was_zero) = (self.regs[usize::from(d)], self.is(flag::Z));
        let carry = i16::from(matches!(alu, Alu::Adc | Alu::Sbc | Alu::Cpc) && self.is(flag::C));
        let result = match alu {
            Alu::Mov => b,
            Alu::Add | Alu::Adc => self.arithmetic(a, b, |a, b| a + b + carry),
            Alu::Sub | Alu::Sbc | Alu::Cp | Alu::Cpc => self.arithmetic(a, b, |a, b| a - b - carry),
            Alu::And => self.outcome(a & b, false),
            Alu::Or => self.outcome(a | b, false),
            Alu::Eor => self.outcome(a ^ b, false),
        };
        if matches!(alu, Alu::Sbc | Alu::Cpc) {
            self.set(flag::Z, was_zero && result == 0);
        }
        if !matches!(alu, Alu::Cp | Alu::Cpc) {
            self.regs[usize::from(d)] = result;
        }
    }

    fn unary(&mut self, unary: Unary, a: u8) -> u8 {
        let top = match unary {
            Unary::Swap => return a.rotate_left(4),
            Unary::Neg => return self.arithmetic(0, a, |a, b| a - b),
            Unary::Inc => return self.outcome(a.wrapping_add(1), a == 0x7F),
            Unary::Dec => return self.outcome(a.wrapping_sub(1), a == 0x80),
            Unary::Com => {
                self.set(flag::C, true);
                return self.outcome(!a, false);
            }
            Unary::Asr => a >= 0x80,
            Unary::Lsr => false,
            Unary::Ror => self.is(flag::C),
        };
        self.set(flag::C, a & 1 == 1);
        self.outcome(a >> 1 | u8::from(top) << 7, top != (a & 1 == 1))
    }

    fn arithmetic(&mut self, a: u8, b: u8, work: impl Fn(i16, i16) -> i16) -> u8 {
        let whole = work(a.into(), b.into());
        self.set(flag::C, u8::try_from(whole).is_err());
        self.set(flag::H, !(0..16).contains(&work((a & 15).into(), (b & 15).into())));
        self.outcome(whole as u8, i8::try_from(work((a as i8).into(), (b as i8).into())).is_err())
    }

    fn outcome(&mut self, result: u8, has_overflowed: bool) -> u8 {
        self.set(flag::Z, result == 0);
        self.set(flag::N, result >= 0x80);
        self.set(flag::V, has_overflowed);
        self.set(flag::S, (result >= 0x80) != has_overflowed);
        result
    }

    fn add_to_pair(&mut self, d: Reg, addend: i16) {
        let (sum, carry) = self.pair(d).overflowing_add_signed(addend);
        self.outcome((sum >> 8) as u8, (self.pair(d) as i16).checked_add(addend).is_none());
        self.set(flag::Z, sum == 0);
        self.set(flag::C, carry);
        self.set_pair(d, sum);
    }

    fn product(&mut self, product: i32) {
        self.set(flag::Z, product == 0);
        self.set(flag::C, product & 0x8000 != 0);
        self.set_pair(0, product as u16);
    }

    fn address(&mut self, place: Place) -> u16 {
        match place {
            Place::Fixed(address) => address,
            Place::Offset(pointer, offset) => self.pair(pointer).wrapping_add(offset.into()),
            Place::PostIncrement(pointer) => {
                self.set_pair(pointer, self.pair(pointer).wrapping_add(1));
                self.pair(pointer).wrapping_sub(1)
            }
            Place::PreDecrement(pointer) => {
                self.set_pair(pointer, self.pair(pointer).wrapping_sub(1));
                self.pair(pointer)
            }
        }
    }

    fn read(&mut self, address: u16) -> u8 {
        if address >= RAM {
            return self.ram[usize::from(address) % self.ram.len()];
        }
        self.note(Event::Read(address));
        // Small values make comparisons come out both ways.
        self.inputs.u8(..) & [0, 1, 3, 0xFF, 0xFF][self.inputs.usize(..5)]
    }

    fn write(&mut self, address: u16, value: u8) {
        if address >= RAM {
            let size = self.ram.len();
            self.ram[usize::from(address) % size] = value;
            return;
        }
        if address == TIMED && self.instructions_since_event > 1 {
            self.note(Event::Late);
        }
        self.note(Event::Write(address, value));
    }

    fn note(&mut self, event: Event) {
        self.events.push(event);
        self.instructions_since_event = 0;
    }

    fn push(&mut self, value: u8) {
        self.write(self.sp, value);
        self.sp -= 1;
    }

    fn pop(&mut self) -> u8 {
        self.sp += 1;
        self.read(self.sp)
    }

    fn pair(&self, low: Reg) -> u16 {
        u16::from_le_bytes([0, 1].map(|byte| self.regs[usize::from(low + byte)]))
    }

    fn set_pair(&mut self, low: Reg, value: u16) {
        self.regs[usize::from(low)..][..2].copy_from_slice(&value.to_le_bytes());
    }

    fn is(&self, mask: u8) -> bool {
        self.sreg & mask != 0
    }

    fn set(&mut self, mask: u8, to: bool) {
        self.sreg = if to { self.sreg | mask } else { self.sreg & !mask };
    }
}
