//! Finds the sequences that occur more than once.

use std::collections::HashMap;

use super::{Action, Line};

/// In lines. A longer repeat is found a part at a time.
const LONGEST: usize = 48;

pub struct Repeat {
    pub length: usize,
    /// In order. They may overlap.
    pub starts: Vec<usize>,
}

/// Every repeated sequence that has no label or hot line, and goes on past no end.
pub fn find(lines: &[Line]) -> Vec<Repeat> {
    let mut numbers = HashMap::new();
    let number = |line: &Line| {
        let fresh = numbers.len();
        let is_usable = !line.is_hot && !matches!(line.action, Action::Label(_));
        is_usable.then(|| *numbers.entry((line.guard, line.action)).or_insert(fresh))
    };
    let tokens: Vec<_> = lines.iter().map(number).chain([None]).collect();
    let mut repeats = vec![Repeat { length: 0, starts: (0..lines.len()).collect() }];
    let mut done = 0;
    while let Some(Repeat { length, starts }) = repeats.get(done) {
        let (length, mut starts) = (*length, starts.clone());
        done += 1;
        if length == LONGEST || length > 0 && lines[starts[0] + length - 1].is_end() {
            continue;
        }
        starts.retain(|start| tokens[start + length].is_some());
        starts.sort_by_key(|start| tokens[start + length]);
        let groups = starts.chunk_by(|a, b| tokens[a + length] == tokens[b + length]);
        let longer = |starts: &[usize]| Repeat { length: length + 1, starts: starts.into() };
        repeats.extend(groups.filter(|group| group.len() > 1).map(longer));
    }
    repeats.split_off(1)
}
