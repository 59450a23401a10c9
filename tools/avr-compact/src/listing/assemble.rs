//! Turns lines into machine code.

use super::{Action, Addresses, Line, Listing, NEAR};
use crate::op::{Condition, Test};
use crate::opcode::{self, CALL, JMP, RCALL, RJMP};

impl Listing {
    /// Gives all of `.text`, from the old one's vector table and tables.
    pub fn assemble(&self, addresses: &Addresses, old: &[u16]) -> Vec<u16> {
        let mut code = Vec::new();
        for &label in &self.vectors {
            let to = addresses.labels[label];
            // `rjmp` is a cycle quicker.
            transfer([RJMP, JMP], to, if to < NEAR { 1 } else { 2 }, &mut code);
            code.resize(code.len().next_multiple_of(2), 0);
        }
        code.extend(&old[code.len()..self.start]);
        let data_start = (addresses.lines[self.lines.len()] * 2) as u16;
        for (line, &end) in self.lines.iter().zip(&addresses.lines[1..]) {
            let to = line.target().map_or(0, |label| addresses.labels[label]);
            if let Some(Condition(Test::Flag(mask), when)) = line.guard
                && end - code.len() == 1
            {
                code.push(opcode::branch(mask, when, to as isize - end as isize));
                continue;
            }
            guard(line, end, &mut code);
            match line.action {
                Action::Label(_) => {}
                Action::Do(op) => opcode::encode(op, data_start, &mut code),
                Action::Jump(_) => transfer([RJMP, JMP], to, end - code.len(), &mut code),
                Action::Call(_) => transfer([RCALL, CALL], to, end - code.len(), &mut code),
            }
            assert_eq!(code.len(), end, "{line:?} is not the size that was planned");
        }
        code
    }
}

/// Appends what goes on to `end` unless the line's guard holds.
fn guard(line: &Line, end: usize, code: &mut Vec<u16>) {
    let Some(condition @ Condition(test, when)) = line.guard else { return };
    if let Test::Flag(mask) = test {
        code.push(opcode::branch(mask, !when, (end - code.len() - 1) as isize));
    } else if let Some(skip) = opcode::skip(condition.inverse()) {
        code.push(skip);
    } else {
        code.extend(opcode::skip(condition));
        transfer([RJMP, JMP], end, 1, code);
    }
}

fn transfer([short, long]: [u16; 2], to: usize, words: usize, code: &mut Vec<u16>) {
    if words == 1 {
        let offset = to as isize - code.len() as isize - 1;
        assert!((-2048..2048).contains(&offset), "a short jump cannot reach {offset} words");
        code.push(short | offset as u16 & 0xFFF);
    } else {
        code.extend([long, to as u16]);
    }
}
