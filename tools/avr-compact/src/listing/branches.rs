//! Shortens jumps and branches.

use super::{Action, BRANCH_REACH, Label, Line, Listing, Role};
use crate::op::{Condition, Op, Test};
use crate::opcode;

/// Applies these until none is left:
///
/// - a jump to a jump goes to the second's target, and a jump to `ret` is a `ret`;
/// - a call before `ret` is a jump;
/// - a jump to the next line, a label that nothing names and a line that nothing reaches all go;
/// - a branch over one instruction becomes a guard on it, which may make it a skip.
pub fn tighten(listing: &mut Listing) {
    loop {
        let before = listing.lines.clone();
        drop_unused(listing);
        guard(listing);
        follow_jumps(listing);
        if listing.lines == before {
            return;
        }
    }
}

/// The first line from an index on that is not a label.
fn first_at(lines: &[Line], at: usize) -> Option<&Line> {
    lines[at..].iter().find(|line| !matches!(line.action, Action::Label(_)))
}

fn leads_to(lines: &[Line], at: usize, label: Label) -> bool {
    let mut labels = lines[at..].iter().take_while(|line| matches!(line.action, Action::Label(_)));
    labels.any(|line| line.action == Action::Label(label))
}

fn follow_jumps(listing: &mut Listing) {
    let (addresses, lines) = (listing.addresses(), &mut listing.lines);
    let unguarded = |line: &Line| line.guard.is_none().then_some(line.action);
    let mut firsts = vec![None; listing.roles.len()];
    for (at, line) in lines.iter().enumerate() {
        if let Action::Label(label) = line.action {
            firsts[label] = first_at(lines, at).and_then(unguarded);
        }
    }
    const RET: Action = Action::Do(Op::Ret);
    for at in 0..lines.len() {
        let (line, Some(label)) = (lines[at], lines[at].target()) else { continue };
        let size = |label: Label| line.words(addresses.lines[at].abs_diff(addresses.labels[label]));
        lines[at].action = match (line.action, firsts[label]) {
            (Action::Call(_), _)
                if first_at(lines, at + 1).and_then(unguarded) == Some(RET)
                    && listing.roles[label] != Role::Unstacked =>
            {
                Action::Jump(label)
            }
            (Action::Jump(_), Some(RET)) if !line.is_branch() || size(label) > 1 => RET,
            (Action::Jump(_), Some(Action::Jump(next)))
                if size(next) <= size(label) && !matches!(firsts[next], Some(Action::Jump(_))) =>
            {
                Action::Jump(next)
            }
            (action, _) => action,
        };
    }
}

fn drop_unused(listing: &mut Listing) {
    let mut is_named = vec![false; listing.roles.len()];
    let names =
        listing.lines.iter().filter_map(Line::target).chain(listing.vectors.iter().copied());
    names.for_each(|label| is_named[label] = true);
    let (lines, mut is_reached) = (std::mem::take(&mut listing.lines), false);
    for (at, line) in lines.iter().enumerate() {
        let is_kept = match line.action {
            Action::Label(label) => is_named[label],
            Action::Jump(label) if line.guard.is_none() && leads_to(&lines, at + 1, label) => false,
            _ => is_reached,
        };
        if is_kept {
            is_reached = !line.is_end();
            listing.lines.push(*line);
        }
    }
}

fn guard(listing: &mut Listing) {
    let (lines, mut at) = (std::mem::take(&mut listing.lines), 0);
    while let Some(&(mut line)) = lines.get(at) {
        if let (Some(condition), Action::Jump(label)) = (line.guard, line.action)
            && let Some(next) = lines.get(at + 1).filter(|next| is_one_instruction(next))
            && leads_to(&lines, at + 2, label)
        {
            let (is_hot, busy) = (line.is_hot | next.is_hot, line.busy | next.busy);
            line = Line { guard: Some(condition.inverse()), is_hot, busy, ..*next };
            at += 1;
        }
        listing.lines.push(line);
        at += 1;
    }
}

fn is_one_instruction(line: &Line) -> bool {
    line.guard.is_none()
        && match line.action {
            Action::Label(_) => false,
            Action::Do(op) => opcode::words(op) <= 2,
            Action::Jump(_) | Action::Call(_) => true,
        }
}

/// Sends a branch that cannot reach its target to a jump nearby that has the same target.
pub fn relay(listing: &mut Listing) {
    let (addresses, lines) = (listing.addresses(), std::mem::take(&mut listing.lines));
    let mut labels = vec![None; lines.len()];
    let mut relayed = lines.clone();
    for (at, line) in lines.iter().enumerate() {
        let distance = |other: usize| addresses.lines[at].abs_diff(addresses.lines[other]);
        let is_relay = |&other: &usize| {
            lines[other].is_end()
                && lines[other].action == line.action
                && distance(other) <= BRANCH_REACH
        };
        let is_flag_test = matches!(line.guard, Some(Condition(Test::Flag(_), _)));
        let is_short = line.is_branch() && addresses.words(at) == 1;
        let mut around =
            at.saturating_sub(2 * BRANCH_REACH)..lines.len().min(at + 2 * BRANCH_REACH);
        if is_flag_test
            && !is_short
            && !line.is_hot
            && let Some(other) = around.find(is_relay)
        {
            relayed[at].action =
                Action::Jump(*labels[other].get_or_insert_with(|| listing.new_label()));
        }
    }
    for (line, label) in relayed.into_iter().zip(labels) {
        listing.lines.extend(label.map(|label| line.with(Action::Label(label))));
        listing.lines.push(line);
    }
}
