//! A program as a list of lines, in the order in which they will lie in flash.

mod arrange;
mod assemble;
mod blocks;
mod branches;
mod flatten;
mod outline;
mod repeats;
#[cfg(test)]
mod tests;

pub use flatten::flatten;

use crate::op::{Condition, Op, Test};
use crate::opcode;
use crate::set::Set;

/// How many words `rjmp` and `rcall` reach, either way.
const NEAR: usize = 2047;
/// How many words a conditional branch reaches, either way.
const BRANCH_REACH: usize = 63;

/// Of outlining. A later round finds sequences that hold calls of earlier routines.
const ROUNDS: usize = 3;

pub type Label = usize;

#[derive(Default)]
pub struct Listing {
    pub lines: Vec<Line>,
    /// Where each entry of the vector table leads.
    vectors: Vec<Label>,
    /// The word address of the first line.
    start: usize,
    /// What each label marks.
    roles: Vec<Role>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// The program's own code, or a shared routine that goes on into it.
    Program,
    /// A shared routine, whose calls stack so many return addresses.
    Routine(u8),
    /// A shared routine that works on its caller's stack, and so must be called, not jumped to.
    Unstacked,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    /// The action happens only if this holds.
    guard: Option<Condition>,
    action: Action,
    /// The word address of the instruction that it came from, unless it is in a shared routine.
    pub origin: Option<usize>,
    is_hot: bool,
    /// The registers that are in use just before or after it.
    busy: Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Action {
    Label(Label),
    Do(Op),
    Jump(Label),
    Call(Label),
}

impl Line {
    /// An unguarded line in the same place.
    fn with(self, action: Action) -> Self {
        Self { guard: None, action, ..self }
    }

    fn target(&self) -> Option<Label> {
        match self.action {
            Action::Jump(label) | Action::Call(label) => Some(label),
            _ => None,
        }
    }

    /// Whether the next line cannot be reached from this one.
    fn is_end(&self) -> bool {
        self.guard.is_none()
            && match self.action {
                Action::Do(op) => op.is_end(),
                action => matches!(action, Action::Jump(_)),
            }
    }

    /// Whether it is one instruction if its target is close enough.
    fn is_branch(&self) -> bool {
        matches!((self.guard, self.action), (Some(Condition(Test::Flag(_), _)), Action::Jump(_)))
    }

    /// Its size, if its target is so many words from its start.
    fn words(&self, distance: usize) -> usize {
        if self.is_branch() && distance <= BRANCH_REACH {
            return 1;
        }
        let action = match self.action {
            Action::Label(_) => 0,
            Action::Do(op) => opcode::words(op),
            // A guard puts the instruction up to two words further on.
            Action::Jump(_) | Action::Call(_) => 1 + usize::from(distance > NEAR - 2),
        };
        action
            + match self.guard {
                None => 0,
                Some(Condition(Test::Equal(..), true)) => 2,
                Some(_) => 1,
            }
    }
}

/// Word addresses.
pub struct Addresses {
    /// Of each line, and of the end.
    pub lines: Vec<usize>,
    labels: Vec<usize>,
}

impl Addresses {
    fn words(&self, line: usize) -> usize {
        self.lines[line + 1] - self.lines[line]
    }
}

impl Listing {
    pub fn shrink(&mut self) {
        branches::tighten(self);
        arrange::run(self);
        for _ in 0..ROUNDS {
            outline::run(self);
            branches::tighten(self);
            arrange::run(self);
        }
        branches::relay(self);
    }

    fn new_label(&mut self) -> Label {
        self.roles.push(Role::Program);
        self.roles.len() - 1
    }

    /// Starts with every line at its shortest, and lengthens those that do not reach.
    pub fn addresses(&self) -> Addresses {
        let mut sizes: Vec<_> = self.lines.iter().map(|line| line.words(0)).collect();
        loop {
            let (mut lines, mut labels) = (vec![self.start], vec![0; self.roles.len()]);
            for (at, line) in self.lines.iter().enumerate() {
                if let Action::Label(label) = line.action {
                    labels[label] = lines[at];
                }
                lines.push(lines[at] + sizes[at]);
            }
            let mut is_settled = true;
            for (at, line) in self.lines.iter().enumerate() {
                let Some(label) = line.target() else { continue };
                let size = line.words(lines[at].abs_diff(labels[label]));
                if size > sizes[at] {
                    (sizes[at], is_settled) = (size, false);
                }
            }
            if is_settled {
                return Addresses { lines, labels };
            }
        }
    }

    /// The indices of the lines before which code can be put without lengthening a branch.
    fn gaps(&self, addresses: &Addresses) -> Vec<usize> {
        let mut is_spanned = vec![false; addresses.lines[self.lines.len()] + 1];
        for (at, line) in self.lines.iter().enumerate() {
            if let Some(label) =
                line.target().filter(|_| line.is_branch() && addresses.words(at) == 1)
            {
                let (from, to) = (addresses.lines[at], addresses.labels[label]);
                is_spanned[from.min(to) + 1..=from.max(to)].fill(true);
            }
        }
        let is_gap = |&at: &usize| self.lines[at - 1].is_end() && !is_spanned[addresses.lines[at]];
        [0].into_iter().chain((1..=self.lines.len()).filter(is_gap)).collect()
    }
}
