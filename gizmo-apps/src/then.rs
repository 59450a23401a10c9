//! Two engines as one.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use crate::{Engine, Sink, Voice};

/// An engine that feeds another; see [`Engine::then`].
///
/// Time reaches the second before the first, so that it knows when the first one's notes come.
#[derive(Clone, Debug)]
pub struct Then<A, B>(pub A, pub B);

impl<A: Engine, B: Engine> Engine for Then<A, B> {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        self.0.play(voice, channel, note, velocity, &mut self.1.feeding(out));
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        self.0.release(voice, &mut self.1.feeding(out));
        if voice == Voice::ALL {
            // The first may have released only its own voices.
            self.1.release(voice, out);
        }
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        self.0.message(message, &mut self.1.feeding(out))
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        self.1.tick(tick, clock, out);
        self.0.tick(tick, clock, &mut self.1.feeding(out));
    }

    fn look_ahead(&mut self, clock: &Clock) {
        self.0.look_ahead(clock);
        self.1.look_ahead(clock);
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.1.advance(now, out);
        self.0.advance(now, &mut self.1.feeding(out));
    }

    fn deadline(&self) -> Option<Instant> {
        crate::engine::earlier(self.0.deadline(), self.1.deadline())
    }
}
