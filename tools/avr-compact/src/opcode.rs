//! Machine code, in both directions. Addresses count words.

use crate::op::{Alu, Condition, Op, Place, SPH, SPL, SREG, Source, Test, Unary};
use crate::set::{Reg, X, Y, Z};

pub const RJMP: u16 = 0xC000;
pub const RCALL: u16 = 0xD000;
pub const JMP: u16 = 0x940C;
pub const CALL: u16 = 0x940E;

/// Each operation's opcode with a register, and with a constant.
const BINARY: [(Alu, u16, Option<u16>); 10] = [
    (Alu::Cpc, 0x0400, None),
    (Alu::Sbc, 0x0800, Some(0x4000)),
    (Alu::Add, 0x0C00, None),
    (Alu::Cp, 0x1400, Some(0x3000)),
    (Alu::Sub, 0x1800, Some(0x5000)),
    (Alu::Adc, 0x1C00, None),
    (Alu::And, 0x2000, Some(0x7000)),
    (Alu::Eor, 0x2400, None),
    (Alu::Or, 0x2800, Some(0x6000)),
    (Alu::Mov, 0x2C00, Some(0xE000)),
];

const UNARY: [(Unary, u16); 8] = [
    (Unary::Com, 0x9400),
    (Unary::Neg, 0x9401),
    (Unary::Swap, 0x9402),
    (Unary::Inc, 0x9403),
    (Unary::Asr, 0x9405),
    (Unary::Lsr, 0x9406),
    (Unary::Ror, 0x9407),
    (Unary::Dec, 0x940A),
];

/// The last four bits of `ld` and `st`.
const PLACES: [(Place, u16); 7] = [
    (Place::PostIncrement(Z), 1),
    (Place::PreDecrement(Z), 2),
    (Place::PostIncrement(Y), 9),
    (Place::PreDecrement(Y), 10),
    (Place::Offset(X, 0), 12),
    (Place::PostIncrement(X), 13),
    (Place::PreDecrement(X), 14),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instruction {
    Plain(Op),
    Jump(usize),
    Call(usize),
    Branch(Condition, usize),
    /// Skips the next instruction if the condition holds.
    Skip(Condition),
}

/// The length of the instruction that starts with a word.
pub fn length(word: u16) -> usize {
    if word & 0xFC0F == 0x9000 || word & 0xFE0C == JMP { 2 } else { 1 }
}

/// Decodes the instruction at an address, unless it is one that the compactor cannot follow.
pub fn decode(code: &[u16], at: usize) -> Option<Instruction> {
    let word = *code.get(at)?;
    let second = || code.get(at + 1).copied();
    let relative = |offset: i16| (at + 1).checked_add_signed(offset.into());
    let (d, bit) = ((word >> 4 & 31) as u8, (word & 7) as u8);
    let skip = |test| Instruction::Skip(Condition(test, word & 0x200 != 0));
    Some(match word {
        JMP => Instruction::Jump(second()?.into()),
        CALL => Instruction::Call(second()?.into()),
        0xC000..=0xCFFF => Instruction::Jump(relative((word << 4) as i16 >> 4)?),
        0xD000..=0xDFFF => Instruction::Call(relative((word << 4) as i16 >> 4)?),
        0xF000..=0xF7FF if bit < 7 => {
            let condition = Condition(Test::Flag(1 << bit), word & 0x400 == 0);
            Instruction::Branch(condition, relative((word << 6) as i16 >> 9)?)
        }
        0x1000..=0x13FF => Instruction::Skip(Condition(Test::Equal(d, source(word)), true)),
        0x9900..=0x99FF | 0x9B00..=0x9BFF => skip(Test::IoBit((word >> 3 & 31) as u8, bit)),
        0xFC00..=0xFFFF if word & 8 == 0 => skip(Test::Bit(d, bit)),
        _ => Instruction::Plain(decode_plain(word, second()).filter(|op| op.exists())?),
    })
}

fn source(word: u16) -> Reg {
    (word & 15 | word >> 5 & 16) as Reg
}

fn decode_plain(word: u16, second: Option<u16>) -> Option<Op> {
    let (d, r) = ((word >> 4 & 31) as Reg, source(word));
    for (alu, with_register, with_constant) in BINARY {
        if word & 0xFC00 == with_register {
            return Some(Op::Binary(alu, d, Source::Reg(r)));
        } else if Some(word & 0xF000) == with_constant {
            return Some(Op::Binary(
                alu,
                d | 16,
                Source::Imm((word >> 4 & 0xF0 | word & 15) as u8),
            ));
        }
    }
    if let Some(&(unary, _)) = UNARY.iter().find(|(_, opcode)| word & 0xFE0F == *opcode) {
        return Some(Op::Unary(unary, d));
    }
    let is_store = word & 0x200 != 0;
    let access = |place| if is_store { Op::Store(place, d) } else { Op::Load(d, place) };
    let (pair, small) = (24 + (d & 3) * 2, (word >> 2 & 0x30 | word & 15) as u8);
    let port = (word >> 5 & 0x30 | word & 15) as u8;
    Some(match word {
        0x0000 | 0x9588 | 0x95A8 | 0x9800..=0x98FF | 0x9A00..=0x9AFF => Op::Opaque(word),
        0x0100..=0x01FF => Op::Movw((d & 15) * 2, (r & 15) * 2),
        0x0200..=0x02FF => Op::Muls(d | 16, r | 16),
        0x0300..=0x03FF if word & 0x88 == 0 => Op::Mulsu(d & 7 | 16, r & 7 | 16),
        0x8000..=0x8FFF | 0xA000..=0xAFFF => {
            let offset = (word >> 8 & 32 | word >> 7 & 24 | word & 7) as u8;
            access(Place::Offset(if word & 8 == 0 { Z } else { Y }, offset))
        }
        0x9000..=0x93FF => match word & 15 {
            // Below 0x60 lie the working registers, the flags and the stack pointer.
            0 => {
                access(Place::Fixed(second.filter(|at| (0x20..0x5D).contains(at) || *at >= 0x60)?))
            }
            4 | 5 if !is_store => Op::Lpm(d, word & 1 == 1),
            15 if is_store => Op::Push(d),
            15 => Op::Pop(d),
            mode => access(PLACES.iter().find(|(_, bits)| *bits == mode)?.0),
        },
        0x9478 => Op::Sei,
        0x94F8 => Op::Cli,
        0x9400..=0x94FF if word & 15 == 8 => Op::SetFlag(1 << (d & 7), word & 0x80 == 0),
        0x9508 => Op::Ret,
        0x9518 => Op::Reti,
        0x95C8 => Op::Lpm(0, false),
        0x9600..=0x96FF => Op::Adiw(pair, small),
        0x9700..=0x97FF => Op::Sbiw(pair, small),
        0x9C00..=0x9FFF => Op::Mul(d, r),
        0xB000..=0xB7FF => Op::In(d, port),
        0xB800..=0xBFFF => Op::Out(port, d),
        0xF800..=0xF9FF if word & 8 == 0 => Op::Bld(d, r & 7),
        0xFA00..=0xFBFF if word & 8 == 0 => Op::Bst(d, r & 7),
        _ => return None,
    })
}

/// What [`Op::SetSp`] stands for. The chip runs one more instruction after `SREG` is put back.
pub fn set_sp(pair: Reg) -> [Op; 5] {
    [Op::In(0, SREG), Op::Cli, Op::Out(SPH, pair + 1), Op::Out(SREG, 0), Op::Out(SPL, pair)]
}

/// How many words [`encode`] writes.
pub fn words(op: Op) -> usize {
    match op {
        Op::Pass => 0,
        Op::Load(_, Place::Fixed(_)) | Op::Store(Place::Fixed(_), _) | Op::Restart => 2,
        Op::SetSp(_) => 5,
        _ => 1,
    }
}

fn one(opcode: u16, d: Reg) -> u16 {
    opcode | u16::from(d) << 4
}

fn two(opcode: u16, d: Reg, r: Reg) -> u16 {
    one(opcode, d) | u16::from(r & 16) << 5 | u16::from(r & 15)
}

/// Appends an operation that has no target. `data_start` is in bytes.
pub fn encode(op: Op, data_start: u16, code: &mut Vec<u16>) {
    assert!(op.exists(), "a pass made {op:?}, which is no instruction");
    let low = |k: u8| u16::from(k & 15);
    let high = |k: u8| u16::from(k & 0xF0);
    let word = match op {
        Op::Binary(alu, d, source) => {
            let row = BINARY.iter().find(|row| row.0 == alu).expect("the table is whole");
            match source {
                Source::Reg(r) => two(row.1, d, r),
                Source::Imm(k) => one(row.2.expect("it exists"), d & 15) | high(k) << 4 | low(k),
            }
        }
        Op::Unary(unary, d) => {
            one(UNARY.iter().find(|row| row.0 == unary).expect("the table is whole").1, d)
        }
        Op::Movw(d, r) => two(0x0100, d / 2, r / 2),
        Op::Adiw(d, k) => one(0x9600, (d - 24) / 2) | high(k) << 2 | low(k),
        Op::Sbiw(d, k) => one(0x9700, (d - 24) / 2) | high(k) << 2 | low(k),
        Op::Mul(d, r) => two(0x9C00, d, r),
        Op::Muls(d, r) => two(0x0200, d & 15, r & 15),
        Op::Mulsu(d, r) => two(0x0300, d & 7, r & 7),
        Op::Load(d, place) => return encode_access(one(0, d), place, code),
        Op::Store(place, r) => return encode_access(one(0x200, r), place, code),
        Op::Lpm(d, advances) => one(0x9004, d) | u16::from(advances),
        Op::In(d, port) => one(0xB000, d) | high(port) << 5 | low(port),
        Op::Out(port, r) => one(0xB800, r) | high(port) << 5 | low(port),
        Op::Push(r) => one(0x920F, r),
        Op::Pop(d) => one(0x900F, d),
        Op::Bld(d, bit) => two(0xF800, d, bit),
        Op::Bst(r, bit) => two(0xFA00, r, bit),
        Op::SetFlag(mask, to) => one(if to { 0x9408 } else { 0x9488 }, mask.ilog2() as u8),
        Op::Cli => 0x94F8,
        Op::Sei => 0x9478,
        Op::Opaque(word) => word,
        Op::SaveFlags => return encode(Op::In(0, SREG), data_start, code),
        Op::RestoreFlags => return encode(Op::Out(SREG, 0), data_start, code),
        Op::SetSp(pair) => return set_sp(pair).into_iter().for_each(|op| encode(op, 0, code)),
        Op::DataStart(d, byte) => {
            return encode(Op::ldi(d, data_start.to_le_bytes()[usize::from(byte)]), 0, code);
        }
        Op::Ret => 0x9508,
        Op::Reti => 0x9518,
        Op::Ijmp => 0x9409,
        Op::Halt => RJMP | 0xFFF,
        Op::Restart => return code.extend([JMP, 0]),
        Op::Pass => return,
        Op::If(_) | Op::Call(_) => unreachable!("{op:?} has a target"),
    };
    code.push(word);
}

fn encode_access(bits: u16, place: Place, code: &mut Vec<u16>) {
    match place {
        Place::Fixed(address) => code.extend([0x9000 | bits, address]),
        Place::Offset(pointer @ (Y | Z), offset) => {
            let (q, y) = (u16::from(offset), if pointer == Y { 8 } else { 0 });
            code.push(0x8000 | bits | y | (q & 32) << 8 | (q & 24) << 7 | q & 7);
        }
        _ => code
            .push(0x9000 | bits | PLACES.iter().find(|row| row.0 == place).expect("it exists").1),
    }
}

/// A branch, `offset` words on from the next instruction.
pub fn branch(mask: u8, when: bool, offset: isize) -> u16 {
    assert!((-64..64).contains(&offset), "a branch cannot reach {offset} words");
    (if when { 0xF000 } else { 0xF400 }) | (offset as u16 & 0x7F) << 3 | mask.ilog2() as u16
}

/// The instruction that skips if a condition holds, if the chip has one.
pub fn skip(Condition(test, when): Condition) -> Option<u16> {
    let if_set = u16::from(when) << 9;
    match test {
        Test::Bit(r, bit) => Some(two(0xFC00, r, bit) | if_set),
        Test::IoBit(port, bit) => Some(0x9900 | u16::from(port << 3 | bit) | if_set),
        Test::Equal(d, r) if when => Some(two(0x1000, d, r)),
        _ => None,
    }
}
