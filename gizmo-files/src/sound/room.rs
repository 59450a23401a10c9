//! A little reverberation: four echoes that feed one another, after Jot's feedback delay networks.

use super::{INAUDIBLE, louder};

/// No two have a common measure, so that no pitch rings.
const SECONDS: [f32; 4] = [0.0297, 0.0411, 0.0533, 0.0671];
const FEEDBACK: f32 = 0.72;
const BRIGHTNESS: f32 = 0.35;
const WETNESS: f32 = 0.11;

#[derive(Clone, Debug)]
pub(super) struct Room {
    lines: [Line; 4],
    /// For how many samples nothing has gone in.
    quiet: usize,
}

#[derive(Clone, Debug)]
struct Line {
    samples: Vec<f32>,
    place: usize,
    dulled: f32,
}

impl Room {
    pub fn new(rate: f32) -> Self {
        let line =
            |seconds| Line { samples: vec![0.0; (seconds * rate) as usize], place: 0, dulled: 0.0 };
        Self { lines: SECONDS.map(line), quiet: usize::MAX }
    }

    pub fn is_still(&self) -> bool {
        self.quiet > self.lines[3].samples.len()
    }

    /// A sample, with the room's sound added.
    pub fn around(&mut self, [left, right]: [f32; 2]) -> [f32; 2] {
        let echoes = self.lines.each_mut().map(|line| {
            line.dulled += (line.samples[line.place] - line.dulled) * BRIGHTNESS;
            line.dulled
        });
        let (shared, mut loudest) = (echoes.iter().sum::<f32>() / 2.0, 0.0_f32);
        for (line, echo) in self.lines.iter_mut().zip(echoes) {
            // The small offset keeps it from becoming denormal.
            let sample = (left + right) / 2.0 + (echo - shared) * FEEDBACK + 1e-20;
            (line.samples[line.place], loudest) = (sample, louder(loudest, sample));
            line.place = if line.place + 1 < line.samples.len() { line.place + 1 } else { 0 };
        }
        self.quiet = if loudest < INAUDIBLE { self.quiet.saturating_add(1) } else { 0 };
        [left + (echoes[0] - echoes[2]) * WETNESS, right + (echoes[1] - echoes[3]) * WETNESS]
    }
}
