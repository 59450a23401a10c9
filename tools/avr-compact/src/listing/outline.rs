//! Keeps one copy of a repeated sequence, starting with those that save the most.
//!
//! A shared routine calls one of the program's functions only as its last act, by a jump, so the
//! function finds the stack as it always did. The stack grows only while shared routines are
//! running, by at most `DEEPEST` return addresses.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::repeats::{self, Repeat};
use super::{Action, Addresses, Line, Listing, NEAR, Role};
use crate::op::Op;
use crate::set::{Set, Z};

const DEEPEST: u8 = 2;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// It ends in a jump or a return, so the other copies become jumps to one.
    Tail,
    /// It becomes a routine, whose calls stack so many return addresses.
    Routine(u8),
    /// It becomes a routine that ends by jumping to the function that the sequence called last.
    Relay,
    /// It uses the stack, so its routine holds the return address in Z. Prologues are like this.
    Unstacked,
}

struct Plan {
    kind: Kind,
    /// The copy that stays, for a tail. Otherwise the gap for the routine.
    home: usize,
    sites: Vec<usize>,
    /// In words.
    gain: usize,
}

struct Outliner<'a> {
    listing: &'a Listing,
    addresses: Addresses,
    gaps: Vec<usize>,
    is_taken: Vec<bool>,
}

pub fn run(listing: &mut Listing) {
    let (plans, lines) = (Outliner::new(listing).choose(), std::mem::take(&mut listing.lines));
    let mut additions = BTreeMap::<usize, Vec<Line>>::new();
    let mut kept: Vec<_> = lines.iter().copied().map(Some).collect();
    for (length, Plan { kind, home, sites, .. }) in plans {
        let label = listing.new_label();
        // One copy stands for all, so what matters at any of them matters there.
        let busy = |n: usize| sites.iter().fold(Set::NONE, |all, site| all | lines[site + n].busy);
        let addition = additions.entry(home).or_default();
        if kind == Kind::Tail {
            addition.push(lines[home].with(Action::Label(label)));
            for (n, line) in kept[home..][..length].iter_mut().flatten().enumerate() {
                line.busy |= busy(n);
                line.origin.take_if(|_| sites.iter().any(|&site| lines[site].origin.is_none()));
            }
        } else {
            let copy = |n| Line { origin: None, busy: busy(n), ..lines[sites[0] + n] };
            addition.splice(..0, routine(kind, label, (0..length).map(copy).collect()));
            listing.roles[label] = match kind {
                Kind::Routine(depth) => Role::Routine(depth),
                Kind::Unstacked => Role::Unstacked,
                Kind::Relay => {
                    listing.roles[lines[sites[0] + length - 1].target().expect("it is a call")]
                }
                Kind::Tail => Role::Program,
            };
        }
        for &site in &sites {
            let action = if kind == Kind::Tail { Action::Jump(label) } else { Action::Call(label) };
            kept[site..][..length].fill(None);
            kept[site] = Some(Line { busy: Set::ALL, ..lines[site].with(action) });
        }
    }
    for (at, line) in kept.into_iter().chain([None]).enumerate() {
        listing.lines.extend(additions.remove(&at).into_iter().flatten().chain(line));
    }
}

fn routine(kind: Kind, label: usize, mut body: Vec<Line>) -> Vec<Line> {
    let line = |action| Line { guard: None, action, origin: None, is_hot: false, busy: Set::ALL };
    let mut start = vec![line(Action::Label(label))];
    match (kind, body[body.len() - 1]) {
        (Kind::Unstacked, _) => {
            start.extend([Z + 1, Z].map(|reg| line(Action::Do(Op::Pop(reg)))));
            body.iter_mut().for_each(|line| line.busy = Set::ALL);
            body.push(line(Action::Do(Op::Ijmp)));
        }
        (_, Line { guard: None, action: Action::Call(callee), .. }) => {
            body.pop();
            body.push(line(Action::Jump(callee)));
        }
        _ => body.push(line(Action::Do(Op::Ret))),
    }
    [start, body].concat()
}

impl<'a> Outliner<'a> {
    fn new(listing: &'a Listing) -> Self {
        let addresses = listing.addresses();
        let gaps = listing.gaps(&addresses);
        Self { listing, addresses, gaps, is_taken: vec![false; listing.lines.len()] }
    }

    /// The plans to carry out, each with its sequence's length.
    fn choose(mut self) -> Vec<(usize, Plan)> {
        let repeats = repeats::find(&self.listing.lines);
        let mut queue: BinaryHeap<_> =
            (0..repeats.len()).map(|n| (usize::MAX, Reverse(n))).collect();
        let mut plans = Vec::new();
        while let Some((promised, Reverse(index))) = queue.pop() {
            let Repeat { length, .. } = repeats[index];
            let Some(plan) = self.plan(&repeats[index]) else { continue };
            // Once a plan is carried out, the sites that it could not reach may have one of their own.
            queue.push((plan.gain, Reverse(index)));
            if plan.gain >= promised {
                for &site in
                    plan.sites.iter().chain((plan.kind == Kind::Tail).then_some(&plan.home))
                {
                    self.is_taken[site..][..length].fill(true);
                }
                plans.push((length, plan));
            }
        }
        plans
    }

    fn kind(&self, lines: &[Line]) -> Option<Kind> {
        let last = lines[lines.len() - 1];
        if last.is_end() {
            return Some(Kind::Tail);
        }
        let (mut depth, mut uses_stack, mut is_relay) = (1, false, false);
        for (at, line) in lines.iter().enumerate() {
            let is_last = at + 1 == lines.len() && line.guard.is_none();
            match line.action {
                Action::Do(op) if !op.is_end() => uses_stack |= op.uses_stack_pointer(),
                Action::Call(callee) => match self.listing.roles[callee] {
                    Role::Routine(inner) => depth = depth.max(inner + u8::from(!is_last)),
                    _ if is_last => is_relay = true,
                    _ => return None,
                },
                _ => return None,
            }
        }
        match (uses_stack, is_relay) {
            (true, _) => lines.iter().all(|it| it.target().is_none()).then_some(Kind::Unstacked),
            _ if depth > DEEPEST => None,
            (false, true) => Some(Kind::Relay),
            (false, false) => Some(Kind::Routine(depth)),
        }
    }

    fn plan(&self, &Repeat { length, ref starts }: &Repeat) -> Option<Plan> {
        let (lines, address) = (&self.listing.lines, &self.addresses.lines);
        let kind = self.kind(&lines[starts[0]..][..length])?;
        let mut sites = Vec::new();
        for &start in starts {
            let range = start..start + length;
            let is_allowed = match kind {
                Kind::Tail => true,
                Kind::Unstacked => {
                    !lines[range.clone()].iter().any(|it| it.busy.meets(Set::pair(Z)))
                }
                // A routine's depth is settled when it is made.
                Kind::Routine(_) | Kind::Relay => {
                    lines[range.clone()].iter().all(|it| it.origin.is_some())
                }
            };
            let is_clear = sites.last().is_none_or(|last| last + length <= start);
            if is_allowed && is_clear && !self.is_taken[range].contains(&true) {
                sites.push(start);
            }
        }
        let words = |site: usize| address[site + length] - address[site];
        let saved = |site: usize, home: usize| {
            words(site)
                .saturating_sub(1 + usize::from(address[site].abs_diff(address[home]) > NEAR))
        };
        // The middle of the sites that a call can reach from just after each one.
        let middle = |n: usize| {
            let reached =
                sites[n..].partition_point(|&it| address[it] - address[sites[n]] < 2 * NEAR - 200);
            let middle = address[sites[n]].midpoint(address[sites[n + reached - 1]]);
            self.gaps
                [self.gaps.partition_point(|&gap| address[gap] < middle).min(self.gaps.len() - 1)]
        };
        let gain = |home: usize| {
            let others = sites.iter().filter(|&&site| kind != Kind::Tail || site != home);
            let total: usize = others.map(|&site| saved(site, home)).sum();
            total.saturating_sub(match (kind, lines[sites[0] + length - 1]) {
                (Kind::Tail, _) => 0,
                (Kind::Unstacked, _) => words(sites[0]) + 3,
                (_, Line { guard: None, action: Action::Call(callee), .. }) => {
                    let is_far = address[home].abs_diff(self.addresses.labels[callee]) > NEAR;
                    address[sites[0] + length - 1] - address[sites[0]] + 1 + usize::from(is_far)
                }
                _ => words(sites[0]) + 1,
            })
        };
        if sites.len() < 2 || words(sites[0]) < 2 && length > 1 {
            return None;
        }
        let homes = (0..sites.len()).step_by(sites.len() / 16 + 1);
        let homes = homes.map(|n| if kind == Kind::Tail { sites[n] } else { middle(n) });
        let (gain, home) = homes.map(|home| (gain(home), home)).max()?;
        sites.retain(|&site| saved(site, home) > 0 && (kind != Kind::Tail || site != home));
        (gain > 0).then_some(Plan { kind, home, sites, gain })
    }
}
