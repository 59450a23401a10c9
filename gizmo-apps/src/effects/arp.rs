//! The arpeggiator as one effect among others.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use crate::arp::{Arpeggiator, Pattern, Settings, Variations};
use crate::engine::sustain_after;
use crate::{Engine, Sink, Voice};

/// An [`Arpeggiator`] that can stand anywhere in a chain, or twice. Each note keeps its key's channel,
/// and releases go on to the engines after it.
#[derive(Clone, Debug)]
pub struct Arp(Arpeggiator);

impl Arp {
    /// With the default settings. Its voices belong to `owner`; see [`Voice::own`].
    #[inline]
    pub fn new(seed: u16, owner: u8) -> Self {
        let mut arp = Self(Arpeggiator::new(seed));
        arp.0.set_owner(owner);
        arp.configure(Settings::default(), Variations::default());
        arp
    }

    /// Changes the settings, from the next step on. Those about channels make no difference.
    pub fn configure(&mut self, settings: Settings, variations: Variations) {
        self.0.configure(settings);
        self.0.vary(Variations { keeps_channels: true, ..variations });
    }

    /// The arpeggiator, to be asked what it is doing.
    pub const fn arpeggiator(&self) -> &Arpeggiator {
        &self.0
    }

    /// Its [pattern](Arpeggiator::pattern), for replacing.
    pub const fn pattern_mut(&mut self) -> &mut Pattern {
        self.0.pattern_mut()
    }
}

impl Engine for Arp {
    fn play(&mut self, voice: Voice, on: Channel, note: Note, velocity: U7, out: &mut impl Sink) {
        self.0.play(voice, on, note, velocity, out);
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        self.0.release(voice, out);
        out.release(voice);
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        if sustain_after(&message) == Some(false) {
            self.0.change_under_pedal();
        }
        self.0.message(message, out)
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        self.0.tick(tick, clock, out);
    }

    fn look_ahead(&mut self, clock: &Clock) {
        self.0.look_ahead(clock);
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.0.advance(now, out);
    }

    fn deadline(&self) -> Option<Instant> {
        self.0.deadline()
    }
}
