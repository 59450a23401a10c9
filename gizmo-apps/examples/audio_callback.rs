//! An arpeggiator inside an audio callback: it takes the host's tempo and keys a block at a time,
//! and gives each note its own sample.

use gizmo_apps::{Runner, arp::Arpeggiator};
use gizmo_clock::{FineTempo, Instant};
use midi_wire::{Event, Message};

const RATE: u32 = 48_000;
const BLOCK: u64 = 512;

/// Does the block that begins at sample `start`. Keys and notes are timed by their offsets in it.
fn process(
    runner: &mut Runner<Arpeggiator>,
    start: u64,
    bpm: f64,
    keys: &[(u64, [u8; 3])],
    mut emit: impl FnMut(u64, Message),
) {
    if let Some(tempo) = FineTempo::from_bpm(bpm) {
        runner.set_tempo(tempo);
    }
    let (mut keys, mut offset) = (keys.iter().peekable(), 0);
    while offset < BLOCK {
        let now = Instant::from_sample(start + offset, RATE);
        // Keys go first, so that a step on this very sample gets the whole chord.
        while let Some((_, bytes)) = keys.next_if(|(at, _)| *at <= offset) {
            runner.receive_bytes(bytes, now);
        }
        runner.poll(now);
        for event in runner.events() {
            if let Event::Message(message) = event {
                emit(offset, message);
            }
        }
        let due =
            runner.deadline().map_or(BLOCK, |due| due.to_sample(start + offset, RATE) - start);
        offset = keys.peek().map_or(due, |(at, _)| due.min(*at)).max(offset + 1);
    }
}

/// Plays the host, with a C major chord held from the first sample. Gives each message's sample.
fn host(bpm: f64, blocks: u64) -> Vec<(u64, Message)> {
    let chord = [60, 64, 67].map(|key| (0, [0x90, key, 100]));
    let (mut runner, mut played) = (Runner::new(Arpeggiator::new(0)), Vec::new());
    for start in (0..blocks).map(|block| block * BLOCK) {
        let keys = if start == 0 { &chord[..] } else { &[] };
        process(&mut runner, start, bpm, keys, |at, message| played.push((start + at, message)));
    }
    played
}

fn main() {
    for (sample, message) in host(112.5, 60) {
        println!("block {:2}, offset {:3}: {message}", sample / BLOCK, sample % BLOCK);
    }
}

#[test]
fn every_note_starts_on_its_own_sample() {
    // A sixteenth at 112.5 BPM is 48,000 * 60 / 112.5 / 4 = 6,400 samples, or 12.5 blocks.
    let starts = host(112.5, 1250).into_iter().filter_map(|(sample, message)| match message {
        Message::NoteOn { note, .. } => Some((sample, note.get())),
        _ => None,
    });
    let expected = (0..100).map(|step| step * 6_400).zip([60, 64, 67].into_iter().cycle());
    assert_eq!(Vec::from_iter(starts), Vec::from_iter(expected));
}
