//! Moves pieces of code to where the most calls and jumps can take their one-word forms.

use std::ops::Range;

use super::{Action, Listing, NEAR};

/// How much more a long call counts in hot code, where it also costs a cycle.
const HOT_WEIGHT: usize = 4;
/// How many of the places that look best for a piece are tried in earnest.
const TRIALS: usize = 3;
const SWEEPS: usize = 2;

/// A piece, and a number of words into it.
type Spot = (usize, usize);

#[derive(Clone, Copy)]
struct Reference {
    from: Spot,
    to: Spot,
    weight: usize,
}

struct Pieces {
    words: Vec<usize>,
    references: Vec<Reference>,
}

pub fn run(listing: &mut Listing) {
    let addresses = listing.addresses();
    let gaps = listing.gaps(&addresses);
    let ranges: Vec<Range<usize>> = gaps.windows(2).map(|pair| pair[0]..pair[1]).collect();
    let spot = |at: usize| {
        let piece = gaps.partition_point(|&gap| gap <= at) - 1;
        (piece, addresses.lines[at] - addresses.lines[gaps[piece]])
    };
    let mut labels = vec![(0, 0); listing.roles.len()];
    for (at, line) in listing.lines.iter().enumerate() {
        if let Action::Label(label) = line.action {
            labels[label] = spot(at);
        }
    }
    let references = listing.lines.iter().enumerate().filter_map(|(at, line)| {
        let (from, to) = (spot(at), labels[line.target()?]);
        let weight = if line.is_hot { HOT_WEIGHT } else { 1 };
        (from.0 != to.0).then_some(Reference { from, to, weight })
    });
    let words = ranges.iter().map(|it| addresses.lines[it.end] - addresses.lines[it.start]);
    let order = Pieces { words: words.collect(), references: references.collect() }.order();
    let lines = order.into_iter().flat_map(|piece| &listing.lines[ranges[piece].clone()]);
    listing.lines = lines.copied().collect();
}

impl Pieces {
    fn order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.words.len()).collect();
        let mut own = vec![Vec::new(); order.len()];
        for &reference @ Reference { from, to, .. } in &self.references {
            own[from.0].push(reference);
            own[to.0].push(Reference { from: to, to: from, ..reference });
        }
        let mut best = self.cost(&order);
        for piece in (0..SWEEPS).flat_map(|_| 0..self.words.len()) {
            let mut others = order.clone();
            others.retain(|&other| other != piece);
            for place in self.promising_places(piece, &own[piece], &others) {
                let mut trial = others.clone();
                trial.insert(place, piece);
                let cost = self.cost(&trial);
                if cost < best {
                    (best, order) = (cost, trial);
                }
            }
        }
        order
    }

    /// The places where a piece's own references cost least, whatever that does to the others'.
    fn promising_places(&self, piece: usize, own: &[Reference], others: &[usize]) -> Vec<usize> {
        let starts = self.starts(others);
        let cost = |place: usize| {
            let start = others.get(place).map_or(starts[self.words.len()], |&next| starts[next]);
            let costs = own.iter().map(|Reference { from, to, weight }| {
                let shift = if starts[to.0] >= start { self.words[piece] } else { 0 };
                weight * price((start + from.1).abs_diff(starts[to.0] + shift + to.1))
            });
            costs.sum::<usize>()
        };
        let step = others.len() / 100 + 1;
        let mut places: Vec<_> = (piece % step..=others.len()).step_by(step).collect();
        places.sort_by_cached_key(|&place| cost(place));
        places.truncate(TRIALS);
        places
    }

    /// Where each piece starts, and last of all where they end.
    fn starts(&self, order: &[usize]) -> Vec<usize> {
        let (mut starts, mut address) = (vec![0; self.words.len() + 1], 0);
        for &piece in order {
            starts[piece] = address;
            address += self.words[piece];
        }
        starts[self.words.len()] = address;
        starts
    }

    fn cost(&self, order: &[usize]) -> usize {
        let starts = self.starts(order);
        let cost = |Reference { from, to, weight }: &Reference| {
            weight * price((starts[from.0] + from.1).abs_diff(starts[to.0] + to.1))
        };
        self.references.iter().map(cost).sum()
    }
}

/// Mostly whether a reference is long. The slope draws together what cannot yet reach.
fn price(distance: usize) -> usize {
    distance + if distance > NEAR - 8 { 8 * NEAR } else { 0 }
}
