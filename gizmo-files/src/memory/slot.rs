//! What a slot's bytes are.

use gizmo_apps::recorder::Recording;
use gizmo_apps::sequencer::{Sequence, Step};

pub(super) enum Slot {
    Sequence(Sequence),
    Recording(Recording),
}

impl Slot {
    /// `None` for a kind that this version doesn't know.
    pub fn new(data: &[u8]) -> Option<Self> {
        let sequence = Sequence::from_bytes(padded(data)).map(Self::Sequence);
        sequence.or_else(|| Recording::from_bytes(padded(data)).map(Self::Recording))
    }
}

/// A record with the zeros that were not stored.
pub(super) fn padded<const N: usize>(data: &[u8]) -> [u8; N] {
    std::array::from_fn(|index| data.get(index).copied().unwrap_or(0))
}

pub(super) fn steps(sequence: &Sequence, track: u8) -> impl Iterator<Item = Step> {
    (0..sequence.steps()).map(move |step| sequence.step(track, step))
}

/// The tracks that are not all rests.
pub(super) fn used_tracks(sequence: &Sequence) -> impl Iterator<Item = u8> {
    (0..sequence.tracks()).filter(|&track| steps(sequence, track).any(|step| step != Step::REST))
}
