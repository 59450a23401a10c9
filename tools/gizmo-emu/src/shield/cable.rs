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

#[derive(Clone)]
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

    /// What a receiver whose bits last `bit` cycles makes of a byte, and whether it finds a stop
    /// bit. A much faster one would find further frames in the rest of the byte; those are left out.
    pub fn sample(&self, byte: u8, bit: Cycle) -> (u8, bool) {
        let sent_per_sampled = bit as f64 * self.speed / MIDI_BIT as f64;
        let is_high = |index: u8| match ((f64::from(index) + 0.5) * sent_per_sampled) as u32 {
            0 => false,
            sent @ 1..=8 => byte >> (sent - 1) & 1 != 0,
            _ => true,
        };
        ((0..8).fold(0, |bits, index| bits | u8::from(is_high(index + 1)) << index), is_high(9))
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
