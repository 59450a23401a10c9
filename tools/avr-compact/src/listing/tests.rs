//! Each step from lines to machine code.

use super::Action::{Call, Do, Jump, Label};
use super::*;
use crate::graph::{Function, Node};
use crate::set::{Z, flag};

const RET: Action = Do(Op::Ret);
const EQUAL: Condition = Condition(Test::Flag(flag::Z), true);
const NOP: Action = Do(Op::Opaque(0));

/// Label 0 is the reset's, and the first new label is 4.
fn listing(actions: &[Action]) -> Listing {
    let line =
        |&action| Line { guard: None, action, origin: Some(0), is_hot: false, busy: Set::NONE };
    let lines = actions.iter().map(line).collect();
    Listing { lines, vectors: vec![0], start: 2, roles: vec![Role::Program; 4] }
}

fn actions(listing: &Listing) -> Vec<Action> {
    listing.lines.iter().map(|line| line.action).collect()
}

fn code(listing: &Listing) -> Vec<u16> {
    listing.assemble(&listing.addresses(), &[0; 2]).split_off(2)
}

/// A body three times over, with something different after each.
fn thrice(body: &[Action]) -> Listing {
    let copies = (0..3).flat_map(|n| [body, &[Do(Op::ldi(16, n))]].concat());
    listing(
        &[Label(0)]
            .into_iter()
            .chain(copies)
            .chain([Do(Op::Halt), Label(1), RET])
            .collect::<Vec<_>>(),
    )
}

fn outlined(mut listing: Listing) -> Vec<Action> {
    outline::run(&mut listing);
    actions(&listing)
}

fn has(actions: &[Action], run: &[Action]) -> bool {
    actions.windows(run.len()).any(|window| window == run)
}

#[test]
fn a_branch_takes_the_shortest_form_that_reaches() {
    let branch = |distance| {
        let mut listing =
            listing(&[&[Label(0), Jump(1)], &vec![NOP; distance][..], &[Label(1)]].concat());
        listing.lines[1].guard = Some(EQUAL);
        code(&listing).into_iter().take_while(|&word| word != 0).collect::<Vec<_>>()
    };
    assert_eq!(branch(62), [0xF1F1]);
    assert_eq!(branch(64), [0xF409, 0xC040]);
    assert_eq!(branch(3000), [0xF411, 0x940C, 3005]);
}

#[test]
fn a_bit_test_over_one_instruction_is_a_skip() {
    let mut listing = listing(&[Label(0), Jump(1), NOP, Label(1), RET]);
    listing.lines[1].guard = Some(Condition(Test::Bit(24, 3), true));
    branches::tighten(&mut listing);
    assert_eq!(code(&listing), [0xFF83, 0, 0x9508]);
}

#[test]
fn a_last_call_is_a_jump_unless_its_routine_pops_the_return_address() {
    let before = [Label(1), NOP, RET, Label(0), Call(1), RET];
    for (role, expected) in [(Role::Program, &[Jump(1)][..]), (Role::Unstacked, &before[4..])] {
        let mut listing = listing(&before);
        listing.roles[1] = role;
        branches::tighten(&mut listing);
        assert_eq!(actions(&listing)[4..], *expected);
    }
}

#[test]
fn a_repeat_becomes_a_routine_unless_it_is_hot() {
    let body = [2, 3, 4].map(|reg| Do(Op::mov(reg, 0)));
    let after = outlined(thrice(&body));
    assert!(has(&after, &[&[Label(4)], &body[..], &[RET]].concat()));
    assert_eq!(after.iter().filter(|&&action| action == Call(4)).count(), 3);

    let mut hot = thrice(&body);
    hot.lines.iter_mut().for_each(|line| line.is_hot = true);
    assert_eq!(outlined(hot), actions(&thrice(&body)));
}

#[test]
fn a_routine_reaches_a_function_only_by_a_jump() {
    let (a, b) = (Do(Op::mov(2, 0)), Do(Op::mov(3, 0)));
    let after = outlined(thrice(&[a, b, Call(1), b]));
    assert!(has(&after, &[Label(4), a, b, Jump(1)]) && !after.contains(&Call(1)));
}

#[test]
fn pushes_are_shared_only_where_z_is_free() {
    let body = [2, 3, 4, 5, 6].map(|reg| Do(Op::Push(reg)));
    let start = [Label(4), Do(Op::Pop(Z + 1)), Do(Op::Pop(Z))];
    assert!(has(&outlined(thrice(&body)), &[&start[..], &body, &[Do(Op::Ijmp)]].concat()));

    let mut busy = thrice(&body);
    busy.lines.iter_mut().for_each(|line| line.busy = Set::reg(Z));
    assert_eq!(outlined(busy), actions(&thrice(&body)));
}

#[test]
fn a_function_moves_to_within_reach_of_its_caller() {
    let caller = [Label(0), Call(1), Do(Op::Halt), Label(2)];
    let mut listing = listing(&[&caller[..], &[NOP; 3000], &[RET, Label(1), RET]].concat());
    assert_eq!(code(&listing).len(), 3005);
    arrange::run(&mut listing);
    assert_eq!(code(&listing).len(), 3004);
}

#[test]
fn blocks_are_ordered_to_need_no_jump() {
    let node = |(op, next, taken)| Node { op, next, taken, origin: 0, is_hot: false };
    let nodes = [(Op::If(EQUAL), 2, 1), (Op::Ret, 0, 0), (Op::Opaque(0), 1, 0)].map(node).into();
    assert_eq!(blocks::of(&Function { nodes, ..Function::default() }).1, [0, 2, 1]);
}
