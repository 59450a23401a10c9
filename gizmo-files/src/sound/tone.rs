//! A pitched note: two sines a little apart, whose phase a third sine bends.

use midi_wire::{Note, U7};

use super::{decay, sine, wrapped};

/// Times are seconds.
#[derive(Debug)]
pub(super) struct Timbre {
    /// The bending sine's frequency, against the note's.
    ratio: f32,
    /// How far it bends at first, in turns; how soon that mellows; and the share that is left.
    bite: (f32, f32, f32),
    /// How far apart the two sines are, as a share of their frequency.
    spread: f32,
    attack: f32,
    /// How soon it dies down, and the share that is left.
    body: (f32, f32),
    release: f32,
    gain: f32,
}

#[rustfmt::skip]
static TIMBRES: [Timbre; 6] = [
    Timbre { ratio: 1.0, bite: (0.17, 0.35, 0.35), spread: 0.0008, attack: 0.002, body: (1.1, 0.0), release: 0.07, gain: 0.34 },
    Timbre { ratio: 1.0, bite: (0.28, 0.07, 0.5), spread: 0.0, attack: 0.002, body: (0.5, 0.5), release: 0.025, gain: 0.52 },
    Timbre { ratio: 1.0, bite: (0.16, 1.0, 1.0), spread: 0.004, attack: 0.06, body: (1.0, 1.0), release: 0.22, gain: 0.22 },
    Timbre { ratio: 3.0, bite: (0.26, 0.06, 0.08), spread: 0.0012, attack: 0.001, body: (0.4, 0.0), release: 0.06, gain: 0.38 },
    Timbre { ratio: 2.0, bite: (0.20, 0.25, 0.7), spread: 0.0018, attack: 0.005, body: (0.4, 0.75), release: 0.04, gain: 0.27 },
    Timbre { ratio: 3.5, bite: (0.17, 0.4, 0.1), spread: 0.0006, attack: 0.001, body: (0.9, 0.0), release: 0.3, gain: 0.27 },
];

impl Timbre {
    pub fn of_channel(index: u8) -> &'static Self {
        &TIMBRES[usize::from(index) % TIMBRES.len()]
    }

    /// By General MIDI's families of eight.
    pub fn of_program(program: U7) -> &'static Self {
        let by_family = [0, 5, 4, 3, 1, 2, 2, 4, 4, 4, 4, 2, 2, 3, 5, 3];
        &TIMBRES[by_family[usize::from(program.get() / 8)]]
    }
}

#[derive(Clone, Debug)]
pub(super) struct Tone {
    phases: [f32; 3],
    /// Turns a sample.
    steps: [f32; 3],
    bite: Settling,
    body: Settling,
    attack: Settling,
    /// What it fades by with each sample, once it is let go.
    pub release: f32,
}

/// A value that closes in on another.
#[derive(Clone, Debug)]
struct Settling {
    goal: f32,
    distance: f32,
    factor: f32,
}

impl Settling {
    fn new(start: f32, goal: f32, factor: f32) -> Self {
        Self { goal, distance: start - goal, factor }
    }

    fn next(&mut self) -> f32 {
        // The small offset keeps it from becoming denormal.
        self.distance = self.distance * self.factor + 1e-20;
        self.goal + self.distance
    }
}

impl Tone {
    /// `force` is from 0 to 1.
    pub fn new(timbre: &Timbre, key: Note, force: f32, rate: f32) -> Self {
        let hertz = 440.0 * ((f32::from(key.get()) - 69.0) / 12.0).exp2();
        // High notes are mellower, or their partials would fold back below half the rate.
        let bite = timbre.bite.0 * (0.4 + 0.6 * force) * (1500.0 / (hertz * timbre.ratio)).min(1.0);
        let loudness = timbre.gain * force * force.sqrt();
        Self {
            phases: [0.0; 3],
            steps: [1.0 - timbre.spread, 1.0 + timbre.spread, timbre.ratio]
                .map(|times| times * hertz / rate),
            bite: Settling::new(bite, bite * timbre.bite.2, decay(timbre.bite.1, rate)),
            body: Settling::new(loudness, loudness * timbre.body.1, decay(timbre.body.0, rate)),
            attack: Settling::new(0.0, 1.0, decay(timbre.attack, rate)),
            release: decay(timbre.release, rate),
        }
    }

    /// The next sample at `pitch` times its frequency, and the loudest that any later one can be.
    pub fn sample(&mut self, pitch: f32) -> (f32, f32) {
        for (phase, step) in self.phases.iter_mut().zip(&self.steps) {
            *phase = wrapped(*phase + step * pitch);
        }
        let ([lower, upper, bending], loudness) = (self.phases, self.body.next());
        let bend = sine(bending) * self.bite.next();
        (
            (0.65 * sine(lower + bend) + 0.35 * sine(upper + bend)) * loudness * self.attack.next(),
            loudness,
        )
    }
}
