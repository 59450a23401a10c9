//! The sender at the far end of the MIDI In cable.

use std::collections::VecDeque;

use crate::time::{Cycle, MIDI_BIT, NEVER};

/// What is wrong with a byte as the receiver gets it.
#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    None,
    NoStopBit,
    /// The byte before it was overrun.
    AfterLostByte,
}

pub struct Cable {
    /// The sender's baud rate as a share of 31,250.
    pub speed: f64,
    /// Each byte's start, its value, and its flaw.
    queue: VecDeque<(Cycle, u8, Flaw)>,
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
    pub fn send(&mut self, now: Cycle, byte: u8, flaw: Flaw) {
        let start = self.free_at.max(now as f64);
        self.queue.push_back((start as Cycle, byte, flaw));
        self.free_at = start + (10 * MIDI_BIT) as f64 / self.speed;
    }

    pub fn next_start(&self) -> Cycle {
        self.queue.front().map_or(NEVER, |&(start, ..)| start)
    }

    /// The byte that starts at `now`, and its flaw.
    pub fn take(&mut self, now: Cycle) -> Option<(u8, Flaw)> {
        let next = if self.next_start() == now { self.queue.pop_front() } else { None };
        next.map(|(_, byte, flaw)| (byte, flaw))
    }
}
