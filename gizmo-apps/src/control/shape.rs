//! What a modulator plays.

use midi_wire::U14;

use super::{Envelope, RandomWalk};

/// What a [`Modulator`](super::Modulator) plays.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Shape {
    /// Ramps that you lay out.
    Envelope(Envelope),
    /// Ramps or steps by chance.
    RandomWalk(RandomWalk),
}

/// Where a shape has got to.
pub(super) struct Point {
    pub value: U14,
    pub ahead: Ahead,
}

pub(super) enum Ahead {
    /// The line bends or jumps after this much more time.
    Corner(u32),
    /// There is no moment worth waiting for.
    Open,
    /// It is over.
    End,
}

impl Shape {
    pub(super) fn restart(&mut self) {
        match self {
            Self::Envelope(envelope) => envelope.restart(),
            Self::RandomWalk(walk) => walk.restart(),
        }
    }

    pub(super) fn resume(&mut self) {
        if let Self::RandomWalk(walk) = self {
            walk.resume();
        }
    }

    pub(super) fn advance(&mut self, time: u32) -> Point {
        match self {
            Self::Envelope(envelope) => envelope.advance(time),
            Self::RandomWalk(walk) => walk.advance(time),
        }
    }
}

/// The value at `elapsed` on a straight line that takes `length`, which is above it and below 2^18.
pub(super) fn ramp(from: U14, to: U14, elapsed: u32, length: u32) -> U14 {
    let moved = (u32::from(from.get().abs_diff(to.get())) * elapsed / length) as u16;
    U14::masked(if to > from { from.get() + moved } else { from.get() - moved })
}
