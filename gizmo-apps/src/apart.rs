//! Keeps one engine's notes apart from those of others on the same sink.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Channels, Full, Message, Note, U7, controller};

use crate::{Engine, Sink, Voice};

const PEDALS: [U7; 3] = [controller::SUSTAIN, controller::SOSTENUTO, controller::HOLD_2];

/// An engine that can end only its own notes, and lift only its own pedals.
///
/// Different engines of this crate can share a sink as they are. Two of one type, or two that are
/// given the same keys, would have the same voices. This gives the engine others, which belong to an
/// [owner](Voice::own) of your choice. Up to `N` of them, at most 256, can sound at once.
///
/// ```
/// use gizmo_apps::Apart;
/// use gizmo_apps::arp::Arpeggiator;
///
/// let [low, high] = [1, 2].map(|owner| Apart::new(Arpeggiator::new(0), owner));
/// ```
#[derive(Clone, Debug)]
pub struct Apart<E, const N: usize = 32> {
    /// The engine.
    pub engine: E,
    names: Names<N>,
}

#[derive(Clone, Debug)]
struct Names<const N: usize> {
    owner: u8,
    /// The engine's voice for each of the owner's, or [`Voice::NONE`].
    voices: [Voice; N],
    /// Where it has each of the [`PEDALS`] down.
    pedals: [Channels; PEDALS.len()],
}

impl<E> Apart<E> {
    /// Gives `engine` the voices of `owner`, from 1 to 94. Those beyond are this crate's own.
    pub const fn new(engine: E, owner: u8) -> Self {
        Self::with_room(engine, owner)
    }
}

impl<E, const N: usize> Apart<E, N> {
    /// Like [`new`](Apart::new), for any `N`.
    pub const fn with_room(engine: E, owner: u8) -> Self {
        const { assert!(N <= 256) };
        let pedals = [Channels::NONE; PEDALS.len()];
        Self { engine, names: Names { owner, voices: [Voice::NONE; N], pedals } }
    }

    /// The engine and its way to `out`, for those of its own methods that take a sink.
    pub fn with<'a, S: Sink>(&'a mut self, out: &'a mut S) -> (&'a mut E, impl Sink) {
        (&mut self.engine, Renaming { names: &mut self.names, out })
    }
}

impl<E: Engine, const N: usize> Engine for Apart<E, N> {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        let (engine, mut out) = self.with(out);
        engine.play(voice, on, note, velocity, &mut out);
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        let (engine, mut out) = self.with(out);
        engine.release(voice, &mut out);
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        let (engine, mut out) = self.with(out);
        engine.message(message, &mut out)
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        let (engine, mut out) = self.with(out);
        engine.tick(tick, clock, &mut out);
    }

    fn look_ahead(&mut self, clock: &Clock) {
        self.engine.look_ahead(clock);
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        let (engine, mut out) = self.with(out);
        engine.advance(now, &mut out);
    }

    fn deadline(&self) -> Option<Instant> {
        self.engine.deadline()
    }
}

struct Renaming<'a, S, const N: usize> {
    names: &'a mut Names<N>,
    out: &'a mut S,
}

impl<S: Sink, const N: usize> Renaming<'_, S, N> {
    fn rename(&mut self, voice: Voice) -> Option<Voice> {
        let place_of = |wanted| self.names.voices.iter().position(|&known| known == wanted);
        let Some(index) = place_of(voice).or_else(|| place_of(Voice::NONE)) else {
            self.out.report_dropped();
            return None;
        };
        self.names.voices[index] = voice;
        Some(Voice::own(self.names.owner, index as u8))
    }
}

impl<S: Sink, const N: usize> Sink for Renaming<'_, S, N> {
    fn play(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        if let Some(voice) = self.rename(voice) {
            self.out.play(voice, channel, note, velocity);
        }
    }

    fn layer(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        if let Some(voice) = self.rename(voice) {
            self.out.layer(voice, channel, note, velocity);
        }
    }

    fn release(&mut self, voice: Voice) {
        for (index, known) in self.names.voices.iter_mut().enumerate() {
            if *known != Voice::NONE && voice.covers(*known) {
                *known = Voice::NONE;
                self.out.release(Voice::own(self.names.owner, index as u8));
            }
        }
        for (controller, down) in PEDALS.into_iter().zip(&mut self.names.pedals) {
            if voice.covers(Voice::pedal(controller)) {
                for channel in core::mem::take(down).iter() {
                    // If it doesn't fit, `Voices` owes it.
                    _ = self.out.send(Message::ControlChange {
                        channel,
                        controller,
                        value: U7::MIN,
                    });
                }
            }
        }
    }

    fn set_release_velocity(&mut self, velocity: U7) {
        self.out.set_release_velocity(velocity);
    }

    fn send(&mut self, message: Message) -> Result<(), Full> {
        if let Message::ControlChange { channel, controller, value } = message
            && let Some(pedal) = PEDALS.iter().position(|&pedal| pedal == controller)
        {
            let down = &mut self.names.pedals[pedal];
            if controller::is_on(value) { down.insert(channel) } else { down.remove(channel) }
        }
        self.out.send(message)
    }

    fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.out.send_bytes(bytes)
    }

    fn report_dropped(&mut self) {
        self.out.report_dropped();
    }
}
