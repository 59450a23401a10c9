//! The notes to arpeggiate, and what holds each one: its key, the pedal or the latch.

use midi_wire::{Note, U7};

use crate::Voice;

const CAPACITY: usize = 16;

#[derive(Clone, Copy, Debug, Default)]
struct Key {
    /// `Voice::NONE` once the key is up.
    voice: Voice,
    note: Note,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Chord {
    len: u8,
    velocity: U7,
    pedal: bool,
    latch: bool,
    /// In the order pressed.
    keys: [Key; CAPACITY],
    rising: [Note; CAPACITY],
}

impl Chord {
    pub const fn len(&self) -> u8 {
        self.len
    }

    /// That of the first key.
    pub const fn velocity(&self) -> U7 {
        self.velocity
    }

    /// Returns whether this begins a new chord.
    pub fn press(&mut self, voice: Voice, note: Note, velocity: U7) -> bool {
        if !self.pedal && self.keys().iter().all(|key| key.voice == Voice::NONE) {
            self.len = 0;
        }
        let is_first = self.len == 0;
        if is_first {
            self.velocity = velocity;
        }
        if let Some(key) = self.keys().iter_mut().find(|key| key.note == note) {
            key.voice = voice;
            return false;
        }
        if usize::from(self.len) == CAPACITY {
            self.drop_released(1);
        }
        if let Some(free) = self.keys.get_mut(usize::from(self.len)) {
            *free = Key { voice, note };
            self.len += 1;
        }
        self.drop_released(0);
        is_first
    }

    pub fn release(&mut self, voice: Voice) {
        for key in self.keys().iter_mut().filter(|key| voice.covers(key.voice)) {
            key.voice = Voice::NONE;
        }
        if voice == Voice::ALL {
            self.len = 0;
        }
        self.set_pedal(self.pedal && !voice.covers(Voice::PEDAL));
    }

    pub fn set_latch(&mut self, latch: bool) {
        self.latch = latch;
        self.set_pedal(self.pedal);
    }

    pub fn set_pedal(&mut self, down: bool) {
        self.pedal = down;
        if !self.pedal && !self.latch {
            self.drop_released(u8::MAX);
        }
    }

    /// How far apart to stack copies of the chord so that they don't overlap.
    pub fn octaves(&self) -> u8 {
        let highest = self.rising[usize::from(self.len.wrapping_sub(1)) % CAPACITY];
        (highest.get().wrapping_sub(self.rising[0].get()).wrapping_add(1)) / 12 + 1
    }

    /// Counts through the chord and on into copies of it, `octaves` apart, above and below.
    pub fn note(&self, mut index: i8, as_pressed: bool, octaves: u8) -> Option<Note> {
        let (len, mut shift) = (self.len.max(1) as i8, 0_i16);
        let interval = i16::from(octaves) * 12;
        while index < 0 {
            (index, shift) = (index + len, shift - interval);
        }
        while index >= len {
            (index, shift) = (index - len, shift + interval);
        }
        let index = index as usize % CAPACITY;
        let note = if as_pressed { self.keys[index].note } else { self.rising[index] };
        note.transposed(shift.try_into().ok()?)
    }

    fn keys(&mut self) -> &mut [Key] {
        self.keys.get_mut(..usize::from(self.len)).unwrap_or(&mut [])
    }

    /// Drops the oldest `count` notes whose keys are up, and sorts the rest.
    fn drop_released(&mut self, mut count: u8) {
        let mut kept = 0;
        for index in 0..usize::from(self.len).min(CAPACITY) {
            let key = self.keys[index];
            if key.voice == Voice::NONE && count > 0 {
                count -= 1;
                continue;
            }
            self.keys[kept % CAPACITY] = key;
            let mut place = kept;
            while place > 0 && self.rising[(place - 1) % CAPACITY] > key.note {
                self.rising[place % CAPACITY] = self.rising[(place - 1) % CAPACITY];
                place -= 1;
            }
            self.rising[place % CAPACITY] = key.note;
            kept += 1;
        }
        self.len = kept as u8;
    }
}
