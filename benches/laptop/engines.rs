//! The clock, and the arpeggiator on top of it.

use std::hint::black_box;

use criterion::Throughput;
use gizmo_apps::arp::Arpeggiator;
use gizmo_apps::{Engine, Sink, Voices};
use gizmo_benches::{Table, Target};
use gizmo_clock::{Clock, Instant, Metronome, NoteSpeed, Tempo, Tick};
use midi_wire::{Channel, Message, Note, U7};

use crate::stopwatch::Stopwatch;

const STEPS: u64 = 10_000;

pub fn measure(stopwatch: &mut Stopwatch) -> Table {
    let entries: [(_, fn()); 2] =
        [("clock", || keep_time(|tick, _| _ = black_box(tick))), ("arpeggiator", arpeggiate)];
    let times = stopwatch.race("engines", Throughput::Elements(STEPS), entries);
    let names = [
        "Metronome and clock, a swung sixteenth of six pulses",
        "The same, arpeggiating four keys to MIDI bytes",
    ];
    let mut table = Table::new(&["Result"]);
    for (name, seconds) in names.into_iter().zip(times) {
        table.row(name, Target::None, (0, "ns"), [seconds.map(|all| all * 1e9 / STEPS as f64)]);
    }
    table
}

/// Jumps from one deadline to the next until [`STEPS`] have begun.
fn keep_time(mut on_tick: impl FnMut(Tick, &Clock)) {
    let mut metronome = Metronome::new(black_box(Tempo::DEFAULT).period(), Instant::ZERO);
    let mut clock = Clock::new();
    clock.set_speed(black_box(NoteSpeed::SIXTEENTH));
    clock.set_swing(black_box(30));
    let mut steps = 0;
    while steps < STEPS {
        let pulse = metronome.deadline();
        let now = clock.deadline().map_or(pulse, |step| step.earlier(pulse));
        if let Some(at) = metronome.poll(now) {
            clock.pulse(at, metronome.period());
        }
        while let Some(tick) = clock.poll(now) {
            steps += u64::from(tick == Tick::Step);
            on_tick(tick, &clock);
        }
    }
}

fn arpeggiate() {
    let mut played = 0;
    let mut out = Voices::<_, 16>::new(|bytes: &[u8]| {
        played += black_box(bytes).len() as u64;
        Ok(())
    });
    let mut arp = Arpeggiator::new(0);
    for note in black_box([60, 64, 67, 70]).map(Note::masked) {
        let key = Message::NoteOn { channel: Channel::FIRST, note, velocity: U7::MAX };
        arp.feeding(&mut out).receive(key);
    }
    keep_time(|tick, clock| arp.tick(tick, clock, &mut out));
    // A Note On for each step, and a Note Off for all but the last.
    assert_eq!(played, 3 * (2 * STEPS - 1));
}
