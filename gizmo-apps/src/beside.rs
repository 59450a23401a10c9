//! Two engines side by side.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use crate::{Apart, Engine, Sink, Voice};

/// Two engines that both get every key, message and tick, and share an output without ending each
/// other's notes. Either can be a `Beside` itself. A message that both send on goes out twice.
///
/// A sequencer passes keys on. To have only an arpeggiator hear them, use `arp.then(sequencer)`.
///
/// ```
/// use gizmo_apps::arp::{Arpeggiator, Order};
/// use gizmo_apps::Beside;
///
/// let mut both = Beside::new(Arpeggiator::new(0), Arpeggiator::new(0));
/// let mut settings = both.1.engine.settings();
/// settings.order = Order::Down;
/// both.1.engine.configure(settings);
/// ```
#[derive(Clone, Debug)]
pub struct Beside<A, B>(pub Apart<A>, pub Apart<B>);

impl<A, B> Beside<A, B> {
    /// Their voices belong to owners 93 and 94; see [`Voice::own`].
    pub const fn new(first: A, second: B) -> Self {
        Self(Apart::new(first, 93), Apart::new(second, 94))
    }
}

impl<A: Engine, B: Engine> Engine for Beside<A, B> {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        self.0.play(voice, on, note, velocity, out);
        self.1.play(voice, on, note, velocity, out);
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        self.0.release(voice, out);
        self.1.release(voice, out);
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        self.0.message(message, out).and(self.1.message(message, out))
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        self.0.tick(tick, clock, out);
        self.1.tick(tick, clock, out);
    }

    fn look_ahead(&mut self, clock: &Clock) {
        self.0.look_ahead(clock);
        self.1.look_ahead(clock);
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.0.advance(now, out);
        self.1.advance(now, out);
    }

    fn deadline(&self) -> Option<Instant> {
        crate::engine::earlier(self.0.deadline(), self.1.deadline())
    }
}
