//! Makes one note of a drum pad's bounces.

use gizmo_clock::{Instant, MILLISECOND};
use heapless::Vec;
use midi_wire::{Channel, Note, U7};

use crate::{Engine, Sink, Voice};

/// The start of a note, during which its key only decides whether it will sound on afterwards.
#[derive(Clone, Copy, Debug)]
struct Window {
    voice: Voice,
    note: Note,
    key_is_up: bool,
    ends: Instant,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Debounce {
    pub millis: u8,
    now: Instant,
    /// Oldest first, and one at most for each voice. For one too many, the oldest closes early.
    windows: Vec<Window, 32, u8>,
}

impl Debounce {
    fn close(&mut self, index: usize, out: &mut impl Sink) {
        let window = self.windows.remove(index);
        if window.key_is_up {
            out.release(window.voice);
        }
    }
}

impl Engine for Debounce {
    fn play(&mut self, voice: Voice, from: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        match self.windows.iter().position(|window| window.voice == voice) {
            Some(index) if self.windows[index].note == note => {
                self.windows[index].key_is_up = false;
                return;
            }
            Some(index) => self.close(index, out),
            None if self.windows.is_full() => self.close(0, out),
            None => {}
        }
        out.play(voice, from, note, velocity);
        if self.millis > 0 {
            let ends = self.now.after(u32::from(self.millis) * MILLISECOND);
            // Room was made above.
            _ = self.windows.push(Window { voice, note, key_is_up: false, ends });
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        if let Some(window) = self.windows.iter_mut().find(|window| window.voice == voice) {
            window.key_is_up = true;
        } else {
            self.windows.retain(|window| !voice.covers(window.voice));
            out.release(voice);
        }
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.now = now;
        while self.deadline().is_some_and(|ends| now.has_reached(ends)) {
            self.close(0, out);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.windows.first().map(|window| window.ends)
    }
}
