//! Each engine by itself, with no device around it.

mod arp;
mod effects;
mod extremes;
mod gauge;
mod looper;
mod measure;
mod modulator;
mod recorder;
mod rounder;
mod runner;
mod sender;
mod sequencer;
mod sharing;
mod split;
mod stored;
mod synth;
mod thru;
mod voices;

use gizmo_apps::{Engine, Sink, Voices, Wire};
use gizmo_clock::{Clock, Instant, Metronome, Tempo, Tick};
use gizmo_testing::Synth;
use midi_wire::{Event, Full, Parser};
use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;

fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

/// A wire that notes what was written, and when.
#[derive(Default)]
struct Tape {
    now: u32,
    /// How many more writes it takes, if that is limited.
    room: Option<usize>,
    written: Vec<(u32, Vec<u8>)>,
}

impl Wire for Tape {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Full> {
        if let Some(room) = &mut self.room {
            *room = room.checked_sub(1).ok_or(Full)?;
        }
        self.written.push((self.now, bytes.to_vec()));
        Ok(())
    }
}

impl Tape {
    fn bytes(&self) -> Vec<u8> {
        self.written.iter().flat_map(|(_, bytes)| bytes.clone()).collect()
    }

    /// The time in milliseconds and the key of each message of this kind, on any channel.
    fn keys(&self, kind: u8) -> Vec<(u32, u8)> {
        let of_kind = self.written.iter().filter(|(_, bytes)| bytes[0] & 0xF0 == kind);
        of_kind.map(|(time, bytes)| (time / 1000, bytes[1])).collect()
    }

    /// Whether every note-on has had its own note-off.
    fn is_silent(&self) -> bool {
        Synth::after(&self.bytes()).unended().is_empty()
    }
}

/// An engine between a keyboard and a [`Tape`], with a clock at 120 BPM.
struct Stage<E> {
    engine: E,
    out: Voices<Tape, 128>,
    clock: Clock,
    metronome: Metronome,
}

impl<E: Engine> Stage<E> {
    fn new(engine: E) -> Self {
        let metronome = Metronome::new(Tempo::DEFAULT.period(), Instant::ZERO);
        Self { engine, out: Voices::new(Tape::default()), clock: Clock::new(), metronome }
    }

    fn tape(&self) -> &Tape {
        self.out.wire()
    }

    fn now(&self) -> Instant {
        Instant::from_micros(self.tape().now)
    }

    fn midi(&mut self, bytes: &[u8]) -> &mut Self {
        self.engine.advance(self.now(), &mut self.out);
        Parser::new().feed(bytes, |event| {
            if let Event::Message(message) = event {
                self.engine.feeding(&mut self.out).receive(message);
            }
        });
        self
    }

    fn transport(&mut self, work: impl FnOnce(&mut Clock) -> Tick) -> &mut Self {
        self.engine.tick(work(&mut self.clock), &self.clock, &mut self.out);
        self
    }

    /// Does what is due before, but not at, `millis` from now.
    fn wait(&mut self, millis: u32) -> &mut Self {
        let end = self.now().after(millis * 1000);
        loop {
            let deadlines = [self.clock.deadline(), self.engine.deadline()].into_iter().flatten();
            let now = deadlines.fold(self.metronome.deadline(), Instant::earlier).earlier(end);
            self.out.wire_mut().now = now.micros();
            if now == end {
                return self;
            }
            self.engine.advance(now, &mut self.out);
            if let Some(due) = self.metronome.poll(now) {
                self.clock.pulse(due, self.metronome.period());
            }
            while let Some(tick) = self.clock.poll(now) {
                self.engine.tick(tick, &self.clock, &mut self.out);
            }
        }
    }

    /// The keys of the note-ons since the last call.
    fn take_notes(&mut self) -> Vec<u8> {
        let notes = self.tape().keys(0x90).into_iter().map(|(_, key)| key).collect();
        self.out.wire_mut().written.clear();
        notes
    }
}
