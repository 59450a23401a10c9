//! The notes to arpeggiate, and what holds each one: its key, the pedal or the latch.

use midi_wire::{Channel, Note, U7};

use super::variations::VARIES;
use crate::Voice;

const CAPACITY: u8 = 16;

/// How a key was struck.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Touch {
    pub channel: Channel,
    pub velocity: U7,
}

#[derive(Clone, Copy, Debug, Default)]
struct Key {
    /// [`Voice::NONE`] once it is up.
    voice: Voice,
    note: Note,
    touch: [Touch; VARIES as usize],
}

impl Key {
    #[inline(always)]
    fn is_down(&self) -> bool {
        self.voice != Voice::NONE
    }
}

/// A key in one of the chord's copies, counted up or down from the chord itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub key: Note,
    pub copy: i8,
}

impl Place {
    /// Its note if the copies are `octaves` apart, unless that is off the keyboard.
    pub fn note(self, octaves: u8) -> Option<Note> {
        let semitones = i16::from(self.copy) * i16::from(octaves * 12);
        u8::try_from(i16::from(self.key.get()) + semitones).ok().and_then(Note::new)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Chord {
    // A `heapless::Vec` costs an Uno 186 bytes more.
    len: u8,
    velocity: U7,
    pedal: bool,
    latch: bool,
    /// How many keys, counted in the order pressed, have had their turn.
    pub played: u8,
    /// How many of the last places hold keys that are down, but whose notes later keys have taken over.
    shadowed: [u8; VARIES as usize],
    /// In the order pressed.
    keys: [Key; CAPACITY as usize],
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
    #[inline(never)]
    pub fn press(&mut self, voice: Voice, note: Note, touch: Touch) -> bool {
        if !self.pedal && !self.keys().iter().any(Key::is_down) {
            self.len = 0;
        }
        let is_first = self.len == 0;
        if is_first {
            self.velocity = touch.velocity;
        }
        if VARIES {
            self.shadow(voice, note);
        }
        let key = if let Some(key) = self.keys_mut().iter_mut().find(|key| key.note == note) {
            key
        } else {
            if self.len == CAPACITY {
                self.drop_released(1);
            }
            let Some(free) = self.keys.get_mut(usize::from(self.len)) else { return false };
            self.len += 1;
            free
        };
        (key.voice, key.note) = (voice, note);
        key.touch = [touch; VARIES as usize];
        is_first
    }

    pub fn release(&mut self, voice: Voice) {
        for key in self.keys_mut().iter_mut().filter(|key| voice.covers(key.voice)) {
            key.voice = Voice::NONE;
        }
        if VARIES {
            self.unshadow(voice);
        }
        if voice == Voice::ALL {
            self.len = 0;
        }
        self.set_pedal(self.pedal && !voice.covers(Voice::SUSTAIN));
    }

    pub fn set_latch(&mut self, latch: bool) {
        self.latch = latch;
        self.set_pedal(self.pedal);
    }

    pub fn set_pedal(&mut self, down: bool) {
        self.pedal = down;
        if !self.pedal && !self.latch {
            self.drop_released(CAPACITY);
        }
    }

    pub fn change_under_pedal(&mut self) {
        if self.pedal && self.keys().iter().any(Key::is_down) {
            self.drop_released(CAPACITY);
        }
    }

    /// How far apart to stack copies of the chord so that they don't overlap.
    pub fn octaves(&self) -> u8 {
        let span = self.rising(self.len.wrapping_sub(1)).get().wrapping_sub(self.rising(0).get());
        span.wrapping_add(1) / 12 + 1
    }

    /// Counts through the chord and on into copies of it, above and below.
    pub fn place(&mut self, mut index: i8, as_pressed: bool) -> Place {
        let len = self.len.max(1) as i8;
        let (stride, direction) = if index < 0 { (len, -1) } else { (-len, 1) };
        let mut copy = 0;
        while index as u8 >= len as u8 {
            (index, copy) = (index + stride, copy + direction);
        }
        let index = index as u8 % CAPACITY;
        self.played = index + 1;
        let key = if as_pressed { self.keys[usize::from(index)].note } else { self.rising(index) };
        Place { key, copy }
    }

    /// How many keys have a lower number than `limit`.
    #[inline(never)]
    pub fn below(&self, limit: u8) -> u8 {
        self.keys().iter().fold(0, |count, key| count + u8::from(key.note.get() < limit))
    }

    #[inline]
    pub fn touch(&self, note: Note) -> Option<Touch> {
        self.keys().iter().find(|key| VARIES && key.note == note)?.touch.first().copied()
    }

    pub fn has(&self, key: Note) -> bool {
        self.below(key.get()) != self.below(key.get() + 1)
    }

    /// The note that has `rank` others below it.
    #[inline(never)]
    fn rising(&self, rank: u8) -> Note {
        let mut notes = self.keys().iter().map(|key| key.note);
        notes.find(|note| self.below(note.get()) == rank).unwrap_or_default()
    }

    fn keys(&self) -> &[Key] {
        &self.keys[..usize::from(self.len.min(CAPACITY))]
    }

    fn keys_mut(&mut self) -> &mut [Key] {
        &mut self.keys[..usize::from(self.len.min(CAPACITY))]
    }

    /// Puts by another key that is down for the same note. A new note takes the room back if it must.
    fn shadow(&mut self, voice: Voice, note: Note) {
        let same = self.keys().iter().find(|key| key.note == note).copied();
        let Some(count) = self.shadowed.first_mut() else { return };
        match (same, self.len + *count < CAPACITY) {
            (None, false) => *count = count.saturating_sub(1),
            (Some(key), true) if key.is_down() && key.voice != voice => {
                *count += 1;
                self.keys[usize::from((CAPACITY - *count) % CAPACITY)] = key;
            }
            _ => {}
        }
    }

    /// Forgets the keys put by that have gone up, and gives the others the notes that have been let go.
    fn unshadow(&mut self, released: Voice) {
        let Some(&count @ 1..) = self.shadowed.first() else { return };
        let (keys, mut first) = (&mut self.keys, usize::from(CAPACITY - count));
        for place in usize::from(CAPACITY - count)..keys.len() {
            let (key, is_up) = (keys[place], released.covers(keys[place].voice));
            let mut chord = keys.iter_mut().take(self.len.into());
            let vacant = chord.find(|other| !is_up && other.note == key.note && !other.is_down());
            if vacant.map(|vacant| *vacant = key).is_some() || is_up {
                (keys[place], first) = (keys[first], first + 1);
            }
        }
        self.shadowed.fill(CAPACITY - first as u8);
    }

    /// Drops the oldest `count` notes whose keys are up.
    fn drop_released(&mut self, mut count: u8) {
        for index in 0..core::mem::take(&mut self.len) {
            let key = self.keys[usize::from(index % CAPACITY)];
            if !key.is_down() && count > 0 {
                count -= 1;
                self.played -= u8::from(self.len < self.played);
            } else {
                self.keys[usize::from(self.len % CAPACITY)] = key;
                self.len += 1;
            }
        }
    }
}
