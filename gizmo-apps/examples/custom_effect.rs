//! An effect of your own, between two of Gizmo's.

use gizmo_apps::effects::echo::{self, Delay, Echo};
use gizmo_apps::effects::scale::Scale;
use gizmo_apps::{Engine, Sink, Voice, Voices};
use gizmo_clock::{Instant, MILLISECOND};
use midi_wire::{Channel, Message, Note, U7};

/// Adds to each note its reflection in an axis.
struct Mirror {
    axis: Note,
}

impl Engine for Mirror {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        out.play(voice, channel, note, velocity);
        let distance = self.axis.get() as i8 - note.get() as i8;
        if let Some(reflection) = self.axis.transposed(distance).filter(|_| distance != 0) {
            out.play(voice, channel, reflection, velocity);
        }
    }
}

/// Plays an F sharp for 100 ms, and returns each message that comes out with its millisecond.
fn perform() -> Vec<(u32, Vec<u8>)> {
    let (mut echo, mut settings) = (Echo::<16>::new(1), echo::Settings::default());
    (settings.delay, settings.repeats) = (Delay::Millis(300), 1);
    echo.configure(settings);
    let mut chain = Scale::new().then(Mirror { axis: Note::masked(62) }).then(echo);

    let (now, mut sent) = (std::cell::Cell::new(Instant::ZERO), Vec::new());
    let mut out = Voices::<_, 32>::new(|bytes: &[u8]| {
        sent.push((now.get().micros() / MILLISECOND, bytes.to_vec()));
        Ok(())
    });

    let (channel, note) = (Channel::FIRST, Note::masked(66));
    for (millis, velocity) in [(0, U7::masked(100)), (100, U7::MIN)] {
        now.set(Instant::ZERO.after(millis * MILLISECOND));
        chain.advance(now.get(), &mut out);
        chain.feeding(&mut out).receive(Message::NoteOn { channel, note, velocity });
    }
    while let Some(due) = chain.deadline() {
        now.set(due);
        chain.advance(due, &mut out);
    }
    sent
}

fn main() {
    for (millis, bytes) in perform() {
        println!("{millis:3} ms  {bytes:02X?}");
    }
}

#[test]
fn the_reflection_is_echoed_and_every_note_ends() {
    let pairs = [(0, 0x90, 100), (100, 0x80, 64), (300, 0x90, 70), (400, 0x80, 64)].map(
        |(millis, status, velocity)| [65, 59].map(|key| (millis, vec![status, key, velocity])),
    );
    assert_eq!(perform(), pairs.concat());
}
