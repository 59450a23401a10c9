//! What a slot's bytes are.

use gizmo_apps::drums;
use gizmo_apps::recorder::Recording;
use gizmo_apps::sequencer::{Sequence, Step};

pub(super) enum Slot {
    Sequence(Sequence),
    Recording(Recording),
    Drums(drums::Sequence),
}

impl Slot {
    /// `None` for a kind that this version doesn't know.
    pub fn new(data: &[u8]) -> Option<Self> {
        let sequence = Sequence::from_bytes(padded(data)).map(Self::Sequence);
        let recording = || Recording::from_bytes(padded(data)).map(Self::Recording);
        sequence
            .or_else(recording)
            .or_else(|| drums::Sequence::from_bytes(padded(data)).map(Self::Drums))
    }

    pub fn next_slot(&self) -> Option<u8> {
        match self {
            Self::Sequence(sequence) => sequence.next_slot(),
            Self::Recording(recording) => recording.next_slot(),
            Self::Drums(drums) => drums.next_slot(),
        }
    }

    /// The application that plays it, and what that calls it.
    pub const fn names(&self) -> (&'static str, &'static str) {
        match self {
            Self::Sequence(_) => ("sequencer", "sequence"),
            Self::Recording(_) => ("recorder", "recording"),
            Self::Drums(_) => ("drums", "drum sequence"),
        }
    }
}

/// A record with the zeros that were not stored.
pub(super) fn padded<const N: usize>(data: &[u8]) -> [u8; N] {
    std::array::from_fn(|index| data.get(index).copied().unwrap_or(0))
}

pub(super) fn steps(sequence: &Sequence, track: u8) -> impl Iterator<Item = Step> {
    (0..sequence.length()).map(move |step| sequence.step(track, step))
}

/// The tracks that are not all rests.
pub(super) fn used_tracks(sequence: &Sequence) -> impl Iterator<Item = u8> {
    (0..sequence.tracks()).filter(|&track| steps(sequence, track).any(|step| step != Step::REST))
}
