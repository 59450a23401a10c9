//! The computer's keyboard as a piano.
//!
//! Most terminals report only that a key went down, and then again as it repeats. There, keys that
//! go down together are a chord, which lasts until the next one or until they stop repeating.

use std::collections::BTreeMap;

use midi_wire::{Note, U7};

/// From C, a semitone each.
pub(super) const KEYS: &str = "awsedftgyhujkolp;";

/// Keys within this many microseconds of the last belong to its chord. One key again so soon is
/// repeating.
const TOGETHER: u64 = 100_000;

/// Longer than a keyboard waits before it starts to repeat.
const FIRST_WAIT: u64 = 700_000;
const REPEAT_WAIT: u64 = 150_000;

const OCTAVE: u8 = 12;
const HIGHEST_C: u8 = 108;

#[derive(Debug)]
pub(super) struct Piano {
    /// The note of the first key.
    pub lowest: u8,
    pub velocity: U7,
    /// Whether a key stays down until it is pressed again.
    pub is_sticky: bool,
    /// By semitone, the note that each key had when it went down.
    down: BTreeMap<u8, Note>,
    latest: Option<(u8, u64)>,
    release_at: Option<u64>,
    /// A note that is down and must be struck anew.
    again: Option<Note>,
}

impl Default for Piano {
    fn default() -> Self {
        Self {
            lowest: Note::MIDDLE_C.get(),
            velocity: U7::masked(100),
            is_sticky: false,
            down: BTreeMap::new(),
            latest: None,
            release_at: None,
            again: None,
        }
    }
}

impl Piano {
    /// The semitone of a letter.
    pub fn key(letter: char) -> Option<u8> {
        KEYS.find(letter.to_ascii_lowercase()).map(|index| index as u8)
    }

    pub fn note(&self, key: u8) -> Note {
        Note::masked(self.lowest + key)
    }

    /// A key goes down, and its [`release`](Self::release) will be reported.
    pub fn press(&mut self, key: u8) {
        self.release_at = None;
        if !(self.is_sticky && self.down.remove(&key).is_some()) {
            let note = self.note(key);
            self.down.entry(key).or_insert(note);
        }
    }

    pub fn release(&mut self, key: u8) {
        if !self.is_sticky {
            self.down.remove(&key);
        }
    }

    /// A key goes down or repeats, and its release will not be reported.
    pub fn strike(&mut self, key: u8, now: u64) {
        let recent = self.latest.replace((key, now)).filter(|&(_, time)| now - time < TOGETHER);
        let is_repeat = recent.is_some_and(|(latest, _)| latest == key);
        if !is_repeat {
            self.again = self.down.get(&key).copied().filter(|_| !self.is_sticky);
            if recent.is_none() && self.again.is_none() && !self.is_sticky {
                self.down.clear();
            }
            self.press(key);
        }
        let wait = if is_repeat { REPEAT_WAIT } else { FIRST_WAIT };
        self.release_at = Some(now + wait).filter(|_| !self.is_sticky);
    }

    pub fn release_all(&mut self) {
        self.down.clear();
        self.release_at = None;
    }

    /// Turning it on keeps the keys that are down, and turning it off lets them go.
    pub fn toggle_sticky(&mut self) {
        (self.is_sticky, self.release_at) = (!self.is_sticky, None);
        if !self.is_sticky {
            self.release_all();
        }
    }

    pub fn shift_octave(&mut self, octaves: i8) {
        self.lowest = self.lowest.saturating_add_signed(octaves * OCTAVE as i8).min(HIGHEST_C);
    }

    pub fn shift_velocity(&mut self, amount: i8) {
        let velocity = self.velocity.get().saturating_add_signed(amount);
        self.velocity = U7::saturating(velocity.max(1).into());
    }

    pub fn deadline(&self) -> Option<u64> {
        self.release_at
    }

    /// The notes that are down at `now`, and one among them to strike anew.
    pub fn notes(&mut self, now: u64) -> (Vec<Note>, Option<Note>) {
        if self.release_at.is_some_and(|time| time <= now) {
            self.release_all();
        }
        (self.down.values().copied().collect(), self.again.take())
    }
}
