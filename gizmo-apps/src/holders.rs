//! Engines and sinks behind `&mut`, `Box` and `Option`.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use crate::{Engine, Sink, Voice};

macro_rules! hand_on_to_the_engine {
    ($this:ident => $engine:expr) => {
        fn play(
            &mut $this,
            voice: Voice,
            on: Channel,
            note: Note,
            velocity: U7,
            out: &mut impl Sink,
        ) {
            $engine.play(voice, on, note, velocity, out);
        }

        fn release(&mut $this, voice: Voice, out: &mut impl Sink) {
            $engine.release(voice, out);
        }

        fn message(&mut $this, message: Message, out: &mut impl Sink) -> Result<(), Full> {
            $engine.message(message, out)
        }

        fn tick(&mut $this, tick: Tick, clock: &Clock, out: &mut impl Sink) {
            $engine.tick(tick, clock, out);
        }

        fn look_ahead(&mut $this, clock: &Clock) {
            $engine.look_ahead(clock);
        }

        fn advance(&mut $this, now: Instant, out: &mut impl Sink) {
            $engine.advance(now, out);
        }

        fn deadline(&$this) -> Option<Instant> {
            $engine.deadline()
        }
    };
}
#[cfg(feature = "patching")]
pub(crate) use hand_on_to_the_engine;

impl<E: Engine + ?Sized> Engine for &mut E {
    hand_on_to_the_engine!(self => **self);
}

#[cfg(feature = "alloc")]
impl<E: Engine + ?Sized> Engine for alloc::boxed::Box<E> {
    hand_on_to_the_engine!(self => **self);
}

/// `None` passes everything. Release [`Voice::ALL`] before an engine is taken out.
impl<E: Engine> Engine for Option<E> {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        match self {
            Some(engine) => engine.play(voice, on, note, velocity, out),
            None => out.play(voice, on, note, velocity),
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        match self {
            Some(engine) => engine.release(voice, out),
            None => out.release(voice),
        }
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        match self {
            Some(engine) => engine.message(message, out),
            None => out.send(message),
        }
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        self.iter_mut().for_each(|engine| engine.tick(tick, clock, out));
    }

    fn look_ahead(&mut self, clock: &Clock) {
        self.iter_mut().for_each(|engine| engine.look_ahead(clock));
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.iter_mut().for_each(|engine| engine.advance(now, out));
    }

    fn deadline(&self) -> Option<Instant> {
        self.as_ref()?.deadline()
    }
}

impl<S: Sink + ?Sized> Sink for &mut S {
    fn play(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        S::play(self, voice, channel, note, velocity);
    }

    fn layer(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        S::layer(self, voice, channel, note, velocity);
    }

    fn release(&mut self, voice: Voice) {
        S::release(self, voice);
    }

    fn release_at(&mut self, voice: Voice, velocity: U7) {
        S::release_at(self, voice, velocity);
    }

    fn set_release_velocity(&mut self, velocity: U7) {
        S::set_release_velocity(self, velocity);
    }

    fn send(&mut self, message: Message) -> Result<(), Full> {
        S::send(self, message)
    }

    fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full> {
        S::send_bytes(self, bytes)
    }

    fn play_past(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        S::play_past(self, voice, channel, note, velocity);
    }

    fn release_past(&mut self, voice: Voice) {
        S::release_past(self, voice);
    }

    fn send_past(&mut self, message: Message, copy: Option<Message>) -> Result<(), Full> {
        S::send_past(self, message, copy)
    }

    fn report_dropped(&mut self) {
        S::report_dropped(self);
    }

    fn receive(&mut self, message: Message) {
        S::receive(self, message);
    }

    fn relay(&mut self, message: Message) {
        S::relay(self, message);
    }
}
