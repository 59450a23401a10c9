//! Tests of reading, writing and reasoning about machine code. Opcodes are the manual's.

mod chip;
mod programs;
mod same_effect;

use crate::analysis::bits::Bits;
use crate::analysis::facts::Facts;
use crate::elf::Linked;
use crate::lift::lift;
use crate::op::{Alu, Op, Place, Source};
use crate::opcode::{self, Instruction};
use crate::set::{Y, flag};

const RET: u16 = 0x9508;

/// Why a program is refused, whose reset calls a function with these words.
fn refusal(function: &[u16]) -> String {
    let mut linked = Linked::default();
    linked.text = [&[0xC001, 0, 0xD001, 0xCFFF], function].concat();
    (linked.vector_count, linked.code_start) = (1, 2);
    lift(&linked).expect_err("it is refused").to_string()
}

#[test]
fn what_cannot_be_followed_is_refused() {
    assert!(refusal(&[0x9509, RET]).starts_with("there is an indirect jump or call at 0x8"));
    assert!(refusal(&[0x9409]).starts_with("there is an indirect jump"));
    assert_eq!(refusal(&[0x95E8, RET]), "the instruction 0x95e8 at 0x8 is unknown");
    assert_eq!(refusal(&[0x938F, 0x939F, RET]), "the pushes and pops of 0x8 do not match");
    assert_eq!(refusal(&[0]), "the program runs past its end, to 0xa");
    assert_eq!(refusal(&[0xCFFC]), "the program runs into data at 0x2");
    let error = crate::compact(b"not a program", &[]).unwrap_err();
    assert_eq!(error.to_string(), "it is not a 32-bit ELF file");
}

#[test]
fn a_return_of_the_wrong_kind_is_refused() {
    assert_eq!(refusal(&[0x9518]), "the `reti` at 0x8 ends a call, not an interrupt");
    let mut linked = Linked::default();
    (linked.text, linked.vector_count, linked.code_start) = (vec![0xC001, 0, RET], 1, 2);
    let error = lift(&linked).unwrap_err();
    assert_eq!(error.to_string(), "the handler at 0x4 ends with `ret`, not `reti`");
}

#[test]
fn a_pointer_that_moves_cannot_also_be_the_data() {
    // `ld r26, X+`, `ld r29, -Y`, `st Z+, r31`, `st -X, r27`, `lpm r30, Z+` and `lpm r31, Z+`.
    for word in [0x91AD, 0x91DA, 0x93F1, 0x93BE, 0x91E5, 0x91F5] {
        assert_eq!(opcode::decode(&[word], 0), None);
    }
    let x_to_z = |reg| if reg & !1 == 26 { reg + 4 } else { reg };
    assert_eq!(Op::Load(30, Place::PostIncrement(26)).renamed(x_to_z), None);
}

#[test]
fn a_jump_that_wraps_around_flash_is_refused() {
    assert_eq!(refusal(&[0xCFF0]), "the instruction 0xcff0 at 0x8 is unknown");
}

#[test]
fn opcodes_mean_what_the_manual_says() {
    for (word, op) in [
        (0xEA85, Op::ldi(24, 0xA5)),
        (0x2E19, Op::mov(1, 25)),
        (0x01FC, Op::Movw(30, 24)),
        (0x96FF, Op::Adiw(30, 63)),
        (0xAD8E, Op::Load(24, Place::Offset(Y, 62))),
        (0x920D, Op::Store(Place::PostIncrement(26), 0)),
        (0xBFDE, Op::Out(0x3E, 29)),
        (0x9005, Op::Lpm(0, true)),
    ] {
        assert_eq!(opcode::decode(&[word], 0), Some(Instruction::Plain(op)));
    }
}

#[test]
fn every_opcode_is_written_as_it_was_read() {
    const BARE_LPM: u16 = 0x95C8;
    for word in (0..=u16::MAX).filter(|&word| word != BARE_LPM) {
        let (mut flash, mut code) = ([0; 66], Vec::new());
        flash[64..].copy_from_slice(&[word, 0x123]);
        match opcode::decode(&flash, 64) {
            Some(Instruction::Plain(op)) => opcode::encode(op, 0, &mut code),
            Some(Instruction::Skip(condition)) => code.extend(opcode::skip(condition)),
            _ => continue,
        }
        assert_eq!(code, flash[64..][..opcode::length(word)]);
    }
}

#[test]
fn a_sum_of_partly_known_bytes_allows_every_real_sum() {
    let allows =
        |bits: Bits, value: u8| value & bits.min == bits.min && value | bits.max == bits.max;
    for (a, b) in (0..=u16::MAX).map(|both| both.to_le_bytes().into()) {
        for (x, y) in [(0, 0), (0x0F, 0x01), (0x81, 0x7E)] {
            let blur = |value, mask| Bits::exactly(value).with(mask, None);
            let (sum, carries) = blur(a, x).sum(blur(b, y), Some(false));
            let (real, carry) = u8::overflowing_add(a, b);
            assert!(allows(sum, real) && carries.get(0x80) != Some(!carry));
            assert!(x != 0 || sum.value().is_some());
        }
    }
}

#[test]
fn a_comparison_of_constants_sets_the_flags_as_the_chip_does() {
    for (a, b) in (0..=u16::MAX).map(|both| both.to_le_bytes().into()) {
        let mut facts = Facts::unknown();
        facts.step(Op::ldi(16, a));
        facts.step(Op::Binary(Alu::Cp, 16, Source::Imm(b)));
        let (difference, overflow) = (a as i8).overflowing_sub(b as i8);
        let expected = [a < b, a == b, difference < 0, overflow, (a as i8) < b as i8];
        let flags = [flag::C, flag::Z, flag::N, flag::V, flag::S];
        assert_eq!(flags.map(|mask| facts.flag(mask)), expected.map(Some), "{a} - {b}");
    }
}
