//! Each pass, on what it is for and on what it must leave.

use super::*;
use crate::analysis::heat;
use crate::graph::Function;
use crate::op::Op::{self, *};
use crate::op::{Alu, Condition, Place, SPH, SPL, SREG, Source, Test};
use crate::set::{Reg, Y, Z, flag};

const EQUAL: Op = If(Condition(Test::Flag(flag::Z), true));
const LOWER: Op = If(Condition(Test::Flag(flag::C), true));

const fn input(reg: Reg) -> Op {
    In(reg, 3)
}

const fn output(reg: Reg) -> Op {
    Out(5, reg)
}

const fn constant(alu: Alu, reg: Reg, value: u8) -> Op {
    Binary(alu, reg, Source::Imm(value))
}

/// Each `If` is taken to the next of `targets`, and so is each `Pass`, which is a jump.
fn function(ops: &[Op], targets: &[usize]) -> Function {
    let mut targets = targets.iter().copied();
    let node = |(at, &op): (usize, &Op)| {
        let taken = if matches!(op, If(_) | Pass) { targets.next().unwrap() } else { 0 };
        Node { op, next: if op == Pass { taken } else { at + 1 }, taken, origin: at, is_hot: false }
    };
    Function { nodes: ops.iter().enumerate().map(node).collect(), ..Function::default() }
}

/// The last function is the reset's.
fn program(functions: Vec<Function>) -> Program {
    let mut program = Program { vectors: vec![functions.len() - 1], functions };
    program.tidy();
    program
}

fn ops(function: &Function) -> Vec<Op> {
    function.nodes.iter().map(|node| node.op).collect()
}

/// What a pass leaves of code that ends in `Halt`.
fn after(pass: fn(&mut Program), code: &[Op], targets: &[usize]) -> Vec<Op> {
    let mut program = program(vec![function(&[code, &[Halt]].concat(), targets)]);
    pass(&mut program);
    dead::run(&mut program);
    ops(&program.functions[0]).into_iter().filter(|&op| op != Halt).collect()
}

#[track_caller]
fn leaves(pass: fn(&mut Program), code: &[Op], targets: &[usize]) {
    assert_eq!(after(pass, code, targets), code);
}

#[test]
fn an_unread_load_goes_unless_it_may_be_volatile() {
    let [ram, port] = [0x100, 0xC6].map(|address| Load(24, Place::Fixed(address)));
    let pointed = Load(24, Place::Offset(Z, 0));
    assert_eq!(after(|_| {}, &[ram, port, pointed, input(24)], &[]), [port, pointed, input(24)]);
}

#[test]
fn a_result_that_no_caller_reads_goes_with_its_argument() {
    let callee = function(&[Op::mov(24, 20), Op::mov(25, 21), Ret], &[]);
    let caller = function(&[Op::ldi(20, 1), Op::ldi(21, 2), Call(0), output(24), Halt], &[]);
    let mut program = program(vec![callee, caller]);
    dead::run(&mut program);
    assert_eq!(ops(&program.functions[0]), [Op::mov(24, 20), Ret]);
    assert_eq!(ops(&program.functions[1]), [Op::ldi(20, 1), Call(0), output(24), Halt]);
}

#[test]
fn a_mask_that_changes_nothing_goes_unless_its_flags_are_read() {
    let [narrow, wide] = [1, 3].map(|mask| constant(Alu::And, 24, mask));
    let code = [input(24), narrow, wide, output(24)];
    assert_eq!(after(fold::run, &code, &[]), [input(24), narrow, output(24)]);
    leaves(fold::run, &[input(24), narrow, wide, EQUAL, output(24)], &[5]);
}

#[test]
fn a_comparison_goes_only_if_the_flags_that_are_read_are_already_right() {
    let (subtract, compare) = (constant(Alu::Sub, 24, 5), constant(Alu::Cp, 24, 0));
    let code = [input(24), subtract, compare, EQUAL, output(24)];
    assert_eq!(after(compares::run, &code, &[5]), [input(24), subtract, EQUAL, output(24)]);
    leaves(compares::run, &[input(24), subtract, compare, LOWER, output(24)], &[5]);
}

#[test]
fn a_boolean_that_is_only_tested_is_never_made() {
    let test = [input(22), constant(Alu::Cp, 22, 9)];
    let boolean = [Op::ldi(24, 1), LOWER, Op::ldi(24, 0), constant(Alu::Cp, 24, 0), EQUAL];
    let code = [&test[..], &boolean, &[output(22)]].concat();
    assert_eq!(after(thread::run, &code, &[5, 8]), [&test[..], &[LOWER, output(22)]].concat());
}

#[test]
fn a_copy_is_read_from_its_source_while_that_lasts() {
    let code = [input(24), Op::mov(18, 24), output(18)];
    assert_eq!(after(copies::run, &code, &[]), [input(24), output(24)]);
    leaves(copies::run, &[input(24), Op::mov(18, 24), input(24), output(18)], &[]);
}

#[test]
fn a_move_goes_if_one_register_can_do_for_both() {
    let mask = |reg| constant(Alu::And, reg, 7);
    let code = [input(2), Op::mov(24, 2), mask(24), output(24)];
    assert_eq!(after(coalesce::run, &code, &[]), [input(24), mask(24), output(24)]);
    leaves(coalesce::run, &[&code[..], &[output(2)]].concat(), &[]);
}

#[test]
fn two_instructions_become_one_unless_a_path_joins_between_them() {
    let moves = [Op::mov(24, 18), Op::mov(25, 19), output(24), output(25)];
    assert_eq!(after(pairs::run, &moves, &[]), [Movw(24, 18), output(24), output(25)]);
    leaves(pairs::run, &[&[EQUAL], &moves[..]].concat(), &[2]);
    let is_clear = If(Condition(Test::Bit(24, 2), false));
    let code = [constant(Alu::And, 24, 4), EQUAL, output(0)];
    assert_eq!(after(pairs::run, &code, &[3]), [is_clear, output(0)]);
}

#[test]
fn a_comparison_spoils_no_register_that_a_caller_reads() {
    for (low, shorter) in [(0, Binary(Alu::Or, 24, Source::Reg(25))), (9, Sbiw(24, 9))] {
        let compare = [constant(Alu::Cp, 24, low), Binary(Alu::Cpc, 25, Source::Reg(16))];
        let callee = [&[Op::ldi(16, 0)], &compare[..], &[EQUAL, output(2), Ret]].concat();
        for (read_later, is_shortened) in [(2, true), (24, false)] {
            let caller = [input(24), input(25), Call(0), output(read_later), Halt];
            let mut program = program(vec![function(&callee, &[5]), function(&caller, &[])]);
            pairs::run(&mut program);
            assert_eq!(ops(&program.functions[0]).contains(&shorter), is_shortened);
        }
    }
}

#[test]
fn a_register_that_is_subtracted_from_itself_is_not_read() {
    let clear = Binary(Alu::Sub, 24, Source::Reg(24));
    let code = [Op::ldi(24, 3), output(24), clear, constant(Alu::Sbc, 25, 0)];
    leaves(pairs::run, &[&code[..], &[output(24), output(25)]].concat(), &[]);
}

#[test]
fn equal_tails_are_shared_but_a_timed_sequence_is_not_split() {
    let code = [EQUAL, output(2), output(4), Pass, output(3), output(4)];
    assert_eq!(after(tails::run, &code, &[4, 6]), [EQUAL, output(2), output(3), output(4)]);
    let with_interrupts_off = |program: &mut Program| {
        heat::mark(program, |_| false);
        tails::run(program);
    };
    for last in [output(4), Store(Place::Offset(Z, 0), 4), Out(SPL, 4)] {
        let code = [EQUAL, output(2), last, Pass, output(3), last];
        assert_eq!(after(with_interrupts_off, &code, &[4, 6]).len(), 5);
    }
}

/// An `H` for each hot node and a dot for each other, with a space between functions.
fn heat_of(mut program: Program) -> String {
    heat::mark(&mut program, |_| false);
    let sign = |node: &Node| if node.is_hot { 'H' } else { '.' };
    let signs = |function: &Function| function.nodes.iter().map(sign).collect();
    program.functions.iter().map(signs).collect::<Vec<String>>().join(" ")
}

#[test]
fn handlers_critical_sections_and_what_they_call_are_hot() {
    let leaf = || function(&[Ret], &[]);
    let handler = function(&[Call(0), Reti], &[]);
    let section = [In(24, SREG), Cli, Call(1), Out(SREG, 24)];
    let main = function(&[&[Sei, output(0)], &section[..], &[Call(2), Halt]].concat(), &[]);
    let mut program = program(vec![leaf(), leaf(), leaf(), handler, main]);
    program.vectors.push(3);
    assert_eq!(heat_of(program), "H H . HH HH.HHH..");
}

#[test]
fn a_critical_section_may_open_and_close_in_calls_at_any_depth() {
    let open = function(&[In(24, SREG), Cli, Ret], &[]);
    let close = function(&[Out(SREG, 24), Ret], &[]);
    let wrap = |callee| function(&[Call(callee), Ret], &[]);
    let main = function(&[Sei, output(0), Call(2), output(1), Call(3), output(2), Halt], &[]);
    let program = program(vec![open, close, wrap(0), wrap(1), main]);
    assert_eq!(heat_of(program), ".HH H. .H H. HH.HH..");
}

#[test]
fn io_that_follows_the_end_of_a_critical_section_is_hot() {
    let set = [In(20, SREG), Cli, Out(SPH, 25), Out(SREG, 20), Out(SPL, 24)];
    let main = function(&[&[Sei, output(0)], &set[..], &[Halt]].concat(), &[]);
    assert_eq!(heat_of(program(vec![main])), "HH.HHHH.");
}

#[test]
fn nearby_variables_are_reached_through_z_when_it_is_free() {
    let fixed = [0x200, 0x23F, 0x200, 0x240, 0xC6].map(|at| Store(Place::Fixed(at), 2));
    let based = [0, 63, 0].map(|offset| Store(Place::Offset(Z, offset), 2));
    let expected = [&[Op::ldi(Z, 0), Op::ldi(Z + 1, 2)], &based[..], &fixed[3..]].concat();
    assert_eq!(after(bases::run, &fixed, &[]), expected);
    leaves(bases::run, &[&fixed[..], &[output(Z)]].concat(), &[]);
}

#[test]
fn only_a_register_that_a_caller_reads_is_saved() {
    let code = [Push(16), Push(17), input(16), input(17), Pop(17), Pop(16), Ret];
    let between = function(&[Call(0), Ret], &[]);
    let main = function(&[input(17), Call(1), output(17), Halt], &[]);
    let mut program = program(vec![function(&code, &[]), between, main]);
    saves::strip(&mut program);
    saves::trim(&mut program);
    assert_eq!(ops(&program.functions[0]), [input(16), input(17), Ret]);
    assert_eq!(program.functions[0].saves, Set::reg(17));
}

#[test]
fn a_recursive_function_saves_what_it_needs_itself() {
    let code = [Push(17), input(17), EQUAL, Call(0), output(17), Pop(17), Ret];
    let mut program = program(vec![function(&code, &[4]), function(&[Call(0), Halt], &[])]);
    saves::strip(&mut program);
    saves::trim(&mut program);
    assert_eq!(program.functions[0].saves, Set::reg(17));
}

#[test]
fn a_register_is_kept_through_a_call_that_closes_a_recursion() {
    let inner = [input(16), EQUAL, Call(1), output(16), Ret];
    let outer = [Push(16), input(16), input(20), output(20), output(16), Call(0), Pop(16), Ret];
    let reset = function(&[Call(1), Halt], &[]);
    let mut program = program(vec![function(&inner, &[3]), function(&outer, &[]), reset]);
    saves::strip(&mut program);
    saves::trim(&mut program);
    assert!(program.functions[1].saves.has(16) && program.clobbers()[0].has(20));
}

#[test]
fn a_function_with_stack_arguments_keeps_its_pushes() {
    for (offset, is_argument) in [(2, false), (7, true)] {
        let enter = [Push(Y), Push(Y + 1), In(Y, SPL), In(Y + 1, SPH), Sbiw(Y, 2), SetSp(Y)];
        let leave = [Adiw(Y, 2), SetSp(Y), Pop(Y + 1), Pop(Y), Ret];
        let code = [&enter[..], &[Load(24, Place::Offset(Y, offset))], &leave].concat();
        let mut program = program(vec![function(&code, &[])]);
        saves::strip(&mut program);
        assert_eq!(ops(&program.functions[0]) == code, is_argument);
    }
}

#[test]
fn a_push_that_may_be_an_argument_stays() {
    let callee = [In(Z, SPL), In(Z + 1, SPH), Load(24, Place::Offset(Z, 3)), Ret];
    let caller = [Push(16), Call(0), Halt];
    let mut program = program(vec![function(&callee, &[]), function(&caller, &[])]);
    saves::strip(&mut program);
    assert_eq!(ops(&program.functions[1]), caller);
}

#[test]
fn z_is_not_held_through_a_call_that_leads_round_a_recursion() {
    let [here, there] = [0x200, 0x300].map(|at| Store(Place::Fixed(at), 2));
    let inner = function(&[EQUAL, Call(2), Ret], &[2]);
    let middle = [here, here, Call(0), here, here, Ret];
    let outer = function(&[there, there, there, Call(1), Ret], &[]);
    let reset = function(&[Call(2), Halt], &[]);
    let mut program = program(vec![inner, function(&middle, &[]), outer, reset]);
    bases::run(&mut program);
    assert!(ops(&program.functions[2]).contains(&Op::ldi(Z + 1, 3)));
    assert_eq!(ops(&program.functions[1]), middle);
}
