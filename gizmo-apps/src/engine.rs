//! What every engine can do.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7, controller};

use crate::{Sink, Then, Voice};

/// The most microseconds that a note is shortened by, to clear the wire for a step.
pub(crate) const EARLIEST_END: u16 = 12_250;

/// Takes notes, messages and time, and writes to a [`Sink`]. By default everything passes through,
/// so an engine spells out only what it changes.
#[expect(unused_variables, reason = "the defaults show the names")]
pub trait Engine {
    /// A note starts. The same voice may start several, or the same one again.
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        out.play(voice, channel, note, velocity);
    }

    /// The voices that `voice` [covers](Voice::covers) end. After [`Voice::ALL`] nothing that the
    /// engine started may be left sounding.
    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        out.release(voice);
    }

    /// Any message other than a note-on or note-off arrives.
    ///
    /// # Errors
    /// [`Full`], if it should have gone on and was dropped.
    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        out.send(message)
    }

    /// Something happened on `clock`.
    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {}

    /// `clock` has no more ticks for now. An engine that plays on steps may set a
    /// [`deadline`](Self::deadline) just [ahead of the next](Clock::ahead_of_step), to end its notes
    /// and leave the step to note-ons. Without this call it ends them on the step.
    fn look_ahead(&mut self, clock: &Clock) {}

    /// Time has moved on to `now`. Call this at the [`deadline`](Self::deadline), and before input:
    /// an engine that times its input takes the time from here.
    fn advance(&mut self, now: Instant, out: &mut impl Sink) {}

    /// When [`advance`](Self::advance) next has something to do.
    fn deadline(&self) -> Option<Instant> {
        None
    }

    /// This engine in front of `out`, as a sink for a keyboard or for another engine.
    fn feeding<'a, S: Sink>(&'a mut self, out: &'a mut S) -> Feeding<'a, Self, S> {
        Feeding { engine: self, out }
    }

    /// This engine and then `next`, as one engine.
    fn then<E: Engine>(self, next: E) -> Then<Self, E>
    where
        Self: Sized,
    {
        Then(self, next)
    }
}

/// An engine in front of a sink; see [`Engine::feeding`].
#[derive(Debug)]
pub struct Feeding<'a, E: ?Sized, S> {
    engine: &'a mut E,
    out: &'a mut S,
}

impl<E: Engine + ?Sized, S: Sink> Sink for Feeding<'_, E, S> {
    #[inline]
    fn play(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        if velocity != U7::MIN {
            self.engine.play(voice, channel, note, velocity, self.out);
        }
    }

    #[inline]
    fn layer(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        self.play(voice, channel, note, velocity);
    }

    #[inline]
    fn release(&mut self, voice: Voice) {
        self.engine.release(voice, self.out);
    }

    #[inline]
    fn set_release_velocity(&mut self, velocity: U7) {
        self.out.set_release_velocity(velocity);
    }

    #[inline]
    fn send(&mut self, message: Message) -> Result<(), Full> {
        self.engine.message(message, self.out)
    }

    #[inline]
    fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.out.send_bytes(bytes)
    }

    fn play_past(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        self.out.play_past(voice, channel, note, velocity);
    }

    fn release_past(&mut self, voice: Voice) {
        self.out.release_past(voice);
        self.release(voice);
    }

    fn send_past(&mut self, message: Message, copy: Option<Message>) -> Result<(), Full> {
        self.out.send_past(message, None).and(copy.map_or(Ok(()), |copy| self.send(copy)))
    }

    #[inline]
    fn report_dropped(&mut self) {
        self.out.report_dropped();
    }
}

/// The earlier of two deadlines. An iterator would cost every turn of a main loop a stack frame.
#[inline]
pub(crate) fn earlier(first: Option<Instant>, second: Option<Instant>) -> Option<Instant> {
    match (first, second) {
        (Some(first), Some(second)) => Some(first.earlier(second)),
        _ => first.or(second),
    }
}

/// Whether the sustain pedal is down, if `message` says.
#[inline(never)]
pub(crate) fn sustain_after(message: &Message) -> Option<bool> {
    match *message {
        Message::ControlChange { controller: controller::SUSTAIN, value, .. } => {
            Some(controller::is_on(value))
        }
        Message::ControlChange { controller: controller::RESET_ALL_CONTROLLERS, .. } => Some(false),
        _ => None,
    }
}

/// Whether a player's hands, feet or breath work this controller while notes sound.
pub(crate) const fn is_expressive(controller: U7) -> bool {
    // Modulation, breath, foot and expression, and their low halves.
    matches!(controller.get(), 1 | 2 | 4 | 11 | 33 | 34 | 36 | 43)
        || controller::is_pedal(controller)
}
