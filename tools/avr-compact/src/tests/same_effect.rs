//! Holds what the compactor believes, and what it makes, to what a processor does.

use super::chip::{Chip, Event};
use super::programs::{self, CODE_START};
use crate::analysis::facts::Facts;
use crate::elf::Linked;
use crate::op::{Alu, Op, Source};
use crate::opcode::{self, Instruction};
use crate::set::Set;

const EVENTS: usize = 1000;

/// Every instruction that goes on to the next, and leaves the stack alone.
fn plain_instructions() -> impl Iterator<Item = (u64, Op)> {
    (0..=u16::MAX).filter_map(|word| match opcode::decode(&[word, 0x123], 0)? {
        Instruction::Plain(op) if !op.is_end() && !op.uses_stack_pointer() => {
            Some((word.into(), op))
        }
        _ => None,
    })
}

/// The registers and the flags, with 0 for what is not in a set.
fn state(chip: &Chip, set: Set) -> (Vec<u8>, u8) {
    let regs = set.regs().map(|reg| chip.regs[usize::from(reg)]);
    (regs.collect(), chip.sreg & set.flag_mask())
}

#[test]
fn an_instruction_uses_only_what_it_reads_and_sets_just_what_it_writes() {
    for (seed, op) in plain_instructions() {
        let before = Chip::new(seed, 64);
        let (mut chip, mut other) = (before.clone(), before.clone());
        (Set::ALL - op.reads()).regs().for_each(|reg| other.regs[usize::from(reg)] ^= 0xFF);
        other.sreg ^= (Set::ALL - op.reads()).flag_mask();
        chip.execute(op);
        other.execute(op);
        let rest = Set::ALL - op.writes();
        assert_eq!(state(&chip, rest), state(&before, rest), "{op:?}");
        assert_eq!(state(&chip, op.writes()), state(&other, op.writes()), "{op:?}");
        assert!((&chip.events, &chip.ram) == (&other.events, &other.ram), "{op:?}");
        assert!(!op.is_pure() || chip.events.is_empty() && chip.ram == before.ram, "{op:?}");
    }
}

#[test]
fn what_is_known_after_an_instruction_is_true() {
    for (seed, op) in plain_instructions() {
        let (mut chip, mut facts) = (Chip::new(seed, 64), Facts::unknown());
        let mut chance = fastrand::Rng::with_seed(!seed);
        let mut ops = Vec::new();
        for reg in op.reads().regs() {
            let mut mask = || Source::Imm([0, 0xFF, chance.u8(..)][chance.usize(..3)]);
            ops.extend([Op::Binary(Alu::And, reg, mask()), Op::Binary(Alu::Or, reg, mask())]);
        }
        ops.extend([
            Op::Binary(Alu::And, 2, Source::Imm(1)),
            Op::Binary(Alu::Cp, 2, Source::Imm(chance.u8(..3))),
            op,
        ]);
        for op in ops {
            chip.execute(op);
            facts.step(op);
        }
        for (reg, value) in (0..).zip(chip.regs) {
            let bits = facts.bits(reg);
            assert!(value & bits.min == bits.min && value | bits.max == bits.max, "{op:?}");
        }
        for mask in (0..7).map(|bit| 1 << bit) {
            assert_ne!(facts.flag(mask), Some(chip.sreg & mask == 0), "{op:?}");
        }
    }
}

/// What a program first does with its ports.
fn events(flash: &[u16], seed: u64) -> Vec<Event> {
    let mut chip = Chip::new(seed, 0x8000);
    for _ in 0..EVENTS * 100 {
        if chip.events.len() < EVENTS {
            chip.step(flash);
        }
    }
    chip.events
}

/// `SEEDS=100000` in the environment makes a longer run.
#[test]
fn a_random_program_does_the_same_io_after_compaction() {
    let seeds = std::env::var("SEEDS").map_or(600, |count| count.parse().expect("a number"));
    for seed in 0..seeds {
        let mut linked = Linked::default();
        (linked.text, linked.vector_count) = (programs::random(seed), 1);
        linked.code_start = CODE_START;
        let (listing, addresses) = crate::shrink(&linked, &[]).unwrap();
        let compacted = listing.assemble(&addresses, &linked.text);
        let (before, after) = (events(&linked.text, seed), events(&compacted, seed));
        assert!(before.len() == EVENTS && !before.contains(&Event::Late), "seed {seed}");
        let difference =
            (0..EVENTS).map(|at| (before.get(at), after.get(at))).find(|(a, b)| a != b);
        assert_eq!(difference, None, "seed {seed}");
    }
}
