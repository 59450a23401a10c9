//! Engines behind `dyn`.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use crate::{Engine, Sink, Voice};

/// Any [`Engine`], in a form that can be `dyn`. Every engine is one, and `dyn DynEngine` is an engine
/// in turn, so there is nothing here to implement or to call.
///
/// ```
/// use gizmo_apps::effects::{scale::Scale, triad::Triad};
/// use gizmo_apps::{DynEngine, Runner};
///
/// let (mut scale, mut triad) = (Scale::new(), Triad::new());
/// let wants_chords = true;
/// let chosen: &mut dyn DynEngine = if wants_chords { &mut triad } else { &mut scale };
/// let runner = Runner::new(chosen);
/// ```
pub trait DynEngine {
    #[doc(hidden)]
    fn dyn_call(&mut self, call: Call<'_>, out: &mut dyn Sink) -> Result<(), Full>;

    #[doc(hidden)]
    fn dyn_look_ahead(&mut self, clock: &Clock);

    #[doc(hidden)]
    fn dyn_deadline(&self) -> Option<Instant>;
}

/// It can't be named outside this crate, so only the one implementation exists.
#[derive(Clone, Copy, Debug)]
pub enum Call<'a> {
    Play(Voice, Channel, Note, U7),
    Release(Voice),
    Message(Message),
    Tick(Tick, &'a Clock),
    Advance(Instant),
}

impl<E: Engine> DynEngine for E {
    fn dyn_call(&mut self, call: Call<'_>, mut out: &mut dyn Sink) -> Result<(), Full> {
        let out = &mut out;
        match call {
            Call::Play(voice, channel, note, velocity) => {
                self.play(voice, channel, note, velocity, out)
            }
            Call::Release(voice) => self.release(voice, out),
            Call::Message(message) => return self.message(message, out),
            Call::Tick(tick, clock) => self.tick(tick, clock, out),
            Call::Advance(now) => self.advance(now, out),
        }
        Ok(())
    }

    fn dyn_look_ahead(&mut self, clock: &Clock) {
        self.look_ahead(clock);
    }

    fn dyn_deadline(&self) -> Option<Instant> {
        self.deadline()
    }
}

macro_rules! engines {
    ($($object:ty),*) => {$(
        impl Engine for $object {
            fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
                _ = self.dyn_call(Call::Play(voice, on, note, velocity), out);
            }

            fn release(&mut self, voice: Voice, out: &mut impl Sink) {
                _ = self.dyn_call(Call::Release(voice), out);
            }

            fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
                self.dyn_call(Call::Message(message), out)
            }

            fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
                _ = self.dyn_call(Call::Tick(tick, clock), out);
            }

            fn look_ahead(&mut self, clock: &Clock) {
                self.dyn_look_ahead(clock);
            }

            fn advance(&mut self, now: Instant, out: &mut impl Sink) {
                _ = self.dyn_call(Call::Advance(now), out);
            }

            fn deadline(&self) -> Option<Instant> {
                self.dyn_deadline()
            }
        }
    )*};
}

engines!(dyn DynEngine + '_, dyn DynEngine + Send + '_, dyn DynEngine + Send + Sync + '_);
