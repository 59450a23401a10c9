//! The sender at the far end of the MIDI In cable.

use std::collections::VecDeque;

use crate::time::{Cycle, MIDI_BIT, NEVER};

pub struct Cable {
    /// The sender's baud rate as a share of 31,250.
    pub speed: f64,
    /// Each byte's start, its value, and whether its stop bit is missing.
    queue: VecDeque<(Cycle, u8, bool)>,
    /// In cycles, with the fraction that an odd speed leaves.
    free_at: f64,
}

impl Default for Cable {
    fn default() -> Self {
        Self { speed: 1.0, queue: VecDeque::new(), free_at: 0.0 }
    }
}

impl Cable {
    /// Sends a byte as soon as the cable is free.
    pub fn send(&mut self, now: Cycle, byte: u8, is_broken: bool) {
        let start = self.free_at.max(now as f64);
        self.queue.push_back((start as Cycle, byte, is_broken));
        self.free_at = start + (10 * MIDI_BIT) as f64 / self.speed;
    }

    pub fn next_start(&self) -> Cycle {
        self.queue.front().map_or(NEVER, |&(start, ..)| start)
    }

    /// The byte that starts at `now`, and whether it is broken.
    pub fn take(&mut self, now: Cycle) -> Option<(u8, bool)> {
        let next = if self.next_start() == now { self.queue.pop_front() } else { None };
        next.map(|(_, byte, is_broken)| (byte, is_broken))
    }
}
