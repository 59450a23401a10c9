//! Instructions, and what each reads and writes.

use crate::set::{Reg, Set, Z, flag};

/// The first address of RAM. An access to anything lower is volatile.
pub const RAM: u16 = 0x100;
pub const SPL: u8 = 0x3D;
pub const SPH: u8 = 0x3E;
pub const SREG: u8 = 0x3F;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Binary(Alu, Reg, Source),
    Unary(Unary, Reg),
    Movw(Reg, Reg),
    Adiw(Reg, u8),
    Sbiw(Reg, u8),
    Mul(Reg, Reg),
    Muls(Reg, Reg),
    Mulsu(Reg, Reg),
    Load(Reg, Place),
    Store(Place, Reg),
    /// `lpm`, and whether it advances Z.
    Lpm(Reg, bool),
    In(Reg, u8),
    Out(u8, Reg),
    Push(Reg),
    Pop(Reg),
    Bst(Reg, u8),
    Bld(Reg, u8),
    /// `sec`, `clt` and their kind, with the flag's mask.
    SetFlag(u8, bool),
    Cli,
    Sei,
    /// The opcode of `sbi`, `cbi`, `nop`, `sleep` or `wdr`, which touch no register.
    Opaque(u16),

    /// `in r0, SREG`, where the interrupt flag cannot change before `RestoreFlags`.
    SaveFlags,
    RestoreFlags,
    /// The five instructions that copy a pair to the stack pointer with interrupts off.
    SetSp(Reg),
    /// `ldi` of the low (0) or high (1) byte of the address at which the code will end.
    DataStart(Reg, u8),

    /// Does nothing and takes no space: a jump, or an instruction that was deleted.
    Pass,
    If(Condition),
    /// Calls the function with this index.
    Call(usize),
    Ret,
    Reti,
    /// Only the compactor's own routines end with this.
    Ijmp,
    /// A jump to itself.
    Halt,
    /// A jump to address 0.
    Restart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alu {
    Mov,
    Add,
    Adc,
    Sub,
    Sbc,
    Cp,
    Cpc,
    And,
    Or,
    Eor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Com,
    Neg,
    Swap,
    Inc,
    Dec,
    Asr,
    Lsr,
    Ror,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Reg(Reg),
    Imm(u8),
}

/// A way to address data. The register is the low one of X, Y or Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Fixed(u16),
    Offset(Reg, u8),
    PostIncrement(Reg),
    PreDecrement(Reg),
}

/// Holds when its test gives this answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Condition(pub Test, pub bool);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// With the flag's mask.
    Flag(u8),
    Bit(Reg, u8),
    IoBit(u8, u8),
    Equal(Reg, Reg),
}

impl Condition {
    pub fn inverse(self) -> Self {
        Self(self.0, !self.1)
    }
}

impl Place {
    fn pointer(self) -> Set {
        match self {
            Self::Fixed(_) => Set::NONE,
            Self::Offset(p, _) | Self::PostIncrement(p) | Self::PreDecrement(p) => Set::pair(p),
        }
    }

    fn moved(self) -> Set {
        if matches!(self, Self::Offset(..)) { Set::NONE } else { self.pointer() }
    }
}

impl Op {
    pub const fn mov(to: Reg, from: Reg) -> Self {
        Self::Binary(Alu::Mov, to, Source::Reg(from))
    }

    pub const fn ldi(to: Reg, value: u8) -> Self {
        Self::Binary(Alu::Mov, to, Source::Imm(value))
    }

    /// What its results depend on. A call's depend on its function.
    pub fn reads(self) -> Set {
        let (reg, pair) = (Set::reg, Set::pair);
        match self {
            Self::Binary(Alu::Eor | Alu::Sub, d, Source::Reg(r)) if d == r => Set::NONE,
            Self::Binary(alu, d, source) => {
                let source = if let Source::Reg(r) = source { reg(r) } else { Set::NONE };
                match alu {
                    Alu::Mov => source,
                    Alu::Adc => source | reg(d) | Set::flags(flag::C),
                    Alu::Sbc | Alu::Cpc => source | reg(d) | Set::flags(flag::C | flag::Z),
                    _ => source | reg(d),
                }
            }
            Self::Unary(Unary::Ror, d) => reg(d) | Set::flags(flag::C),
            Self::Unary(_, r) | Self::Out(_, r) | Self::Push(r) | Self::Bst(r, _) => reg(r),
            Self::Movw(_, r) | Self::Adiw(r, _) | Self::Sbiw(r, _) | Self::SetSp(r) => pair(r),
            Self::Mul(d, r) | Self::Muls(d, r) | Self::Mulsu(d, r) => reg(d) | reg(r),
            Self::Load(_, place) => place.pointer(),
            Self::Store(place, r) => place.pointer() | reg(r),
            Self::Lpm(..) | Self::Ijmp => pair(Z),
            Self::In(_, SREG) | Self::SaveFlags => Set::FLAGS,
            Self::RestoreFlags => reg(0),
            Self::Bld(d, _) => reg(d) | Set::flags(flag::T),
            Self::If(Condition(Test::Flag(mask), _)) => Set::flags(mask),
            Self::If(Condition(Test::Bit(r, _), _)) => reg(r),
            Self::If(Condition(Test::Equal(d, r), _)) => reg(d) | reg(r),
            Self::Reti => Set::ALL,
            _ => Set::NONE,
        }
    }

    pub fn writes(self) -> Set {
        let (reg, pair, flags) = (Set::reg, Set::pair, Set::flags);
        match self {
            Self::Binary(Alu::Mov, d, _) | Self::Unary(Unary::Swap, d) => reg(d),
            Self::Binary(Alu::Cp | Alu::Cpc, ..) => flags(flag::ARITHMETIC),
            Self::Binary(Alu::And, d, Source::Reg(r)) if d == r => flags(flag::LOGIC),
            Self::Binary(Alu::And | Alu::Or | Alu::Eor, d, _)
            | Self::Unary(Unary::Inc | Unary::Dec, d) => reg(d) | flags(flag::LOGIC),
            Self::Binary(_, d, _) | Self::Unary(Unary::Neg, d) => reg(d) | flags(flag::ARITHMETIC),
            Self::Unary(_, d) => reg(d) | flags(flag::LOGIC | flag::C),
            Self::Movw(d, _) => pair(d),
            Self::Adiw(d, _) | Self::Sbiw(d, _) => pair(d) | flags(flag::LOGIC | flag::C),
            Self::Mul(..) | Self::Muls(..) | Self::Mulsu(..) => pair(0) | flags(flag::C | flag::Z),
            Self::Load(d, place) => reg(d) | place.moved(),
            Self::Store(place, _) => place.moved(),
            Self::Lpm(d, true) => reg(d) | pair(Z),
            Self::Lpm(d, false) | Self::In(d, _) | Self::Pop(d) => reg(d),
            Self::Bld(d, _) | Self::DataStart(d, _) => reg(d),
            Self::Out(SREG, _) | Self::RestoreFlags => Set::FLAGS,
            Self::Bst(..) => flags(flag::T),
            Self::SetFlag(mask, _) => flags(mask),
            Self::SaveFlags | Self::SetSp(_) => reg(0),
            _ => Set::NONE,
        }
    }

    /// Whether it does nothing but set what it [`writes`](Self::writes). A load through a pointer
    /// is not pure, because the pointer may be to an I/O register.
    pub fn is_pure(self) -> bool {
        use Op::*;
        match self {
            Binary(..) | Unary(..) | Movw(..) | Adiw(..) | Sbiw(..) | Lpm(..) | Pass => true,
            Mul(..) | Muls(..) | Mulsu(..) | Bst(..) | Bld(..) | SetFlag(..) => true,
            SaveFlags | RestoreFlags | DataStart(..) | In(_, SPL | SPH) => true,
            Load(_, Place::Fixed(address)) => address >= RAM,
            _ => false,
        }
    }

    /// Whether it may be a step of a timed sequence. A pointer may be to an I/O register.
    pub fn is_io(self) -> bool {
        match self {
            Self::Load(_, Place::Fixed(at)) | Self::Store(Place::Fixed(at), _) => at < RAM,
            Self::Load(..) | Self::Store(..) => true,
            Self::In(_, port) => port < SPL,
            Self::Out(port, _) => port != SREG,
            Self::Opaque(_) | Self::If(Condition(Test::IoBit(..), _)) => true,
            _ => false,
        }
    }

    pub fn uses_stack_pointer(self) -> bool {
        use Op::*;
        matches!(self, Push(_) | Pop(_) | SetSp(_) | In(_, SPL | SPH) | Out(SPL | SPH, _))
    }

    /// Whether nothing in its function comes after it.
    pub fn is_end(self) -> bool {
        matches!(self, Self::Ret | Self::Reti | Self::Ijmp | Self::Halt | Self::Restart)
    }

    /// The same operation on other registers, if the chip has it. `new` must keep pairs together.
    pub fn renamed(self, new: impl Fn(Reg) -> Reg) -> Option<Self> {
        let pair = |low: Reg| {
            (new(low).is_multiple_of(2) && new(low + 1) == new(low) + 1).then(|| new(low))
        };
        let place = |place| match place {
            Place::Fixed(_) => Some(place),
            Place::Offset(p, offset) => Some(Place::Offset(pair(p)?, offset)),
            Place::PostIncrement(p) => Some(Place::PostIncrement(pair(p)?)),
            Place::PreDecrement(p) => Some(Place::PreDecrement(pair(p)?)),
        };
        let op = match self {
            Self::Binary(alu, d, Source::Reg(r)) => Self::Binary(alu, new(d), Source::Reg(new(r))),
            Self::Binary(alu, d, source) => Self::Binary(alu, new(d), source),
            Self::Unary(unary, d) => Self::Unary(unary, new(d)),
            Self::Movw(d, r) => Self::Movw(pair(d)?, pair(r)?),
            Self::Adiw(d, k) => Self::Adiw(pair(d)?, k),
            Self::Sbiw(d, k) => Self::Sbiw(pair(d)?, k),
            Self::Mul(d, r) => Self::Mul(new(d), new(r)),
            Self::Muls(d, r) => Self::Muls(new(d), new(r)),
            Self::Load(d, from) => Self::Load(new(d), place(from)?),
            Self::Store(to, r) => Self::Store(place(to)?, new(r)),
            Self::Lpm(d, advances) if pair(Z) == Some(Z) => Self::Lpm(new(d), advances),
            Self::In(d, port) => Self::In(new(d), port),
            Self::Out(port, r) => Self::Out(port, new(r)),
            Self::If(Condition(Test::Bit(r, bit), is)) => {
                Self::If(Condition(Test::Bit(new(r), bit), is))
            }
            _ => return None,
        };
        op.exists().then_some(op)
    }

    /// Whether the chip takes these operands, and defines the result.
    pub fn exists(self) -> bool {
        match self {
            Self::Binary(alu, d, Source::Imm(_)) => {
                d >= 16 && !matches!(alu, Alu::Add | Alu::Adc | Alu::Cpc | Alu::Eor)
            }
            Self::Movw(d, r) => d % 2 == 0 && r % 2 == 0,
            Self::Adiw(d, k) | Self::Sbiw(d, k) => d >= 24 && d % 2 == 0 && k < 64,
            Self::Muls(d, r) => d >= 16 && r >= 16,
            Self::Load(r, place) | Self::Store(place, r) => match place {
                Place::Fixed(_) => true,
                Place::Offset(p, offset) => offset < 64 && (p > 26 || p == 26 && offset == 0),
                Place::PostIncrement(p) | Place::PreDecrement(p) => p >= 26 && r & !1 != p,
            },
            Self::Lpm(d, true) => d < Z,
            _ => true,
        }
    }
}
