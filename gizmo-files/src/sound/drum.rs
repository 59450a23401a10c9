//! A drum: a sine that falls in pitch, and a burst of noise.

use midi_wire::Note;

use super::{decay, sine, wrapped};

const HI_HATS: [u8; 3] = [42, 44, 46];

/// Whether one drum's hit ends another's sound.
pub(super) fn chokes(new: Note, old: Note) -> bool {
    [new, old].iter().all(|key| HI_HATS.contains(&key.get()))
}

#[derive(Clone, Debug)]
pub(super) struct Drum {
    phase: f32,
    /// Turns a sample.
    step: f32,
    /// The extra pitch, the sine's level, the noise's, and how much is still held back by the attack.
    levels: [f32; 4],
    decays: [f32; 4],
    /// How much of the noise's low end is taken out, and that low end.
    thinning: f32,
    low: f32,
}

impl Drum {
    /// By General MIDI's keys. `force` is from 0 to 1.
    pub fn new(key: Note, force: f32, rate: f32) -> Self {
        let number = f32::from(key.get());
        // Hertz and how far above that it starts; the sine's level and seconds; the noise's, and its lowest hertz.
        let (pitch, tone, noise) = match key.get() {
            ..=36 => ((50.0, 3.0), (1.2, 0.11), (0.1, 0.004, 800.0)),
            37 | 75..=77 => ((number * 22.0, 0.0), (0.45, 0.014), (0.2, 0.004, 2000.0)),
            38 | 40 => ((185.0, 0.6), (0.5, 0.045), (0.6, 0.06, 1200.0)),
            39 => ((900.0, 0.0), (0.05, 0.01), (0.7, 0.045, 700.0)),
            42 | 44 | 69 | 70 | 82 => ((0.0, 0.0), (0.0, 0.01), (0.5, 0.018, 9000.0)),
            46 | 54 => ((0.0, 0.0), (0.0, 0.01), (0.42, 0.13, 8000.0)),
            41 | 43 | 45 | 47 | 48 | 50 => {
                ((number * 11.0 - 370.0, 0.7), (0.75, 0.13), (0.1, 0.015, 500.0))
            }
            49 | 52 | 55 | 57 => ((0.0, 0.0), (0.0, 0.01), (0.4, 0.45, 4500.0)),
            51 | 53 | 59 => ((3100.0, 0.0), (0.03, 0.25), (0.22, 0.25, 7000.0)),
            56 | 67 | 68 | 80 | 81 => ((number * 10.0, 0.0), (0.35, 0.07), (0.05, 0.01, 3000.0)),
            _ => ((number * 4.0, 0.25), (0.55, 0.06), (0.12, 0.008, 1500.0)),
        };
        let loudness = 0.75 * force * force.sqrt();
        Self {
            phase: 0.0,
            step: pitch.0 / rate,
            levels: [pitch.1, tone.0 * loudness, noise.0 * loudness, 1.0],
            decays: [0.018, tone.1, noise.1, 0.0002].map(|seconds| decay(seconds, rate)),
            thinning: 1.0 - decay(1.0 / (std::f32::consts::TAU * noise.2), rate),
            low: 0.0,
        }
    }

    /// The next sample, and the loudest that any later one can be.
    pub fn sample(&mut self, noise: f32) -> (f32, f32) {
        // The small offset keeps them from becoming denormal.
        (0..4)
            .for_each(|index| self.levels[index] = self.levels[index] * self.decays[index] + 1e-20);
        let [sweep, tone, hiss, held_back] = self.levels;
        self.phase = wrapped(self.phase + self.step * (1.0 + sweep));
        self.low += (noise - self.low) * self.thinning;
        ((sine(self.phase) * tone + (noise - self.low) * hiss) * (1.0 - held_back), tone + hiss)
    }
}
