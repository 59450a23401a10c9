//! A player who plays like a person, along with a DAW's clock. Times are in milliseconds.

use std::ops::Range;

use gizmo_apps::Random;

use crate::player::Player;

/// At 125 BPM.
pub const PULSE: u64 = 20;
pub const STEP: u64 = 6 * PULSE;
pub const MEASURE: u64 = 16 * STEP;

/// How one chord gives way to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Touch {
    /// The keys are up before the next go down.
    Detached,
    /// They are up just after.
    Legato,
    /// They are up early, and the pedal holds them until just after.
    Pedalled,
}

#[derive(Debug)]
pub struct Key {
    pub note: u8,
    pub down: Range<u64>,
    /// When it would stop sounding on a piano.
    pub damped: u64,
}

#[derive(Debug)]
pub struct Chord {
    /// The beat that it is meant for.
    pub beat: u64,
    pub keys: Vec<Key>,
}

pub struct Take {
    pub touch: Touch,
    pub chords: Vec<Chord>,
    events: Vec<(u64, Vec<u8>)>,
    random: Random,
}

impl Take {
    /// A measure's rest, and then a chord in each of `measures` measures, with the wheels moving.
    /// Each chord is up to 30 ms early or late, and is rolled over up to 40 ms.
    pub fn new(seed: u16, measures: u64) -> Self {
        let touch = [Touch::Detached, Touch::Legato, Touch::Pedalled][usize::from(seed % 3)];
        let random = Random::new(seed.wrapping_mul(40_503));
        let mut take = Self { touch, chords: Vec::new(), events: vec![(0, vec![0xFA])], random };
        // The clock is put in first, so that it comes before the notes of its tick.
        let end = (measures + 2) * MEASURE;
        take.events.extend((0..end).step_by(PULSE as usize).map(|time| (time, vec![0xF8])));
        let begins = Vec::from_iter((1..measures + 2).map(|at| at * MEASURE + take.upto(60) - 30));
        for (measure, pair) in (1..).zip(begins.windows(2)) {
            take.add_chord(measure, pair[0]..pair[1]);
        }
        take.events.sort_by_key(|&(time, _)| time);
        take
    }

    /// Plays it from now.
    pub fn play<'a>(&self, player: &'a mut Player) -> &'a mut Player {
        let start = player.gizmo.now();
        for (time, bytes) in &self.events {
            player.gizmo.run_until(start + 1000 * time);
            player.midi(bytes);
        }
        player.wait(PULSE)
    }

    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.chords.iter().flat_map(|chord| &chord.keys)
    }

    /// The messages that are not notes or clock.
    pub fn expression(&self) -> impl Iterator<Item = &(u64, Vec<u8>)> {
        self.events.iter().filter(|(_, bytes)| (0xB0..0xF0).contains(&bytes[0]))
    }

    fn upto(&mut self, most: u8) -> u64 {
        self.random.below(most + 1).into()
    }

    /// `span` runs from its first key to the next chord's.
    fn add_chord(&mut self, measure: u64, span: Range<u64>) {
        // Neighbouring chords take alternate keys, since no hand can strike a key that is down.
        let mut choices = Vec::from_iter((48 + measure as u8 % 2..72).step_by(2));
        let (roll, pedal_up) = (self.upto(40) as u8, span.end + 10 + self.upto(60));
        let mut keys = Vec::new();
        for finger in 0..=self.upto(3) {
            let note = choices.remove(self.random.below(choices.len() as u8).into());
            let down = span.start + if finger == 0 { 0 } else { self.upto(roll) };
            let up = match self.touch {
                Touch::Detached => span.end - 1 - self.upto(80),
                Touch::Legato => span.end + 1 + self.upto(40),
                Touch::Pedalled => span.start + 400 + self.upto(200),
            };
            let [strike, lift] = [1, 0].map(|least| least + self.upto(126) as u8);
            self.events.extend([(down, vec![0x90, note, strike]), (up, vec![0x80, note, lift])]);
            let damped = if self.touch == Touch::Pedalled { pedal_up } else { up };
            keys.push(Key { note, down: down..up, damped });
        }
        self.chords.push(Chord { beat: measure * MEASURE, keys });
        if self.touch == Touch::Pedalled {
            let pedal = [(span.start + 200, 127), (pedal_up, 0)];
            self.events.extend(pedal.map(|(time, value)| (time, vec![0xB0, 64, value])));
        }
        for wheel in [&[0xE0, 0][..], &[0xB0, 1], &[0xD0]] {
            let time = span.start + 5 * self.upto(250);
            self.events.push((time, [wheel, &[self.random.below(128)]].concat()));
        }
    }
}
