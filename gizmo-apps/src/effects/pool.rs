//! Lets an effect keep its notes in memory that it doesn't own, so that the stages of a chain can
//! share one pool, and no code is repeated for each size.

/// An effect and its share of a pool. It must be lent the same slots every time.
pub(super) struct Lent<'a, State, Slot> {
    pub state: &'a mut State,
    pub slots: &'a mut [Slot],
}

/// Implements `Engine` for an effect that owns its `state` and `slots`.
macro_rules! engine_with_own_pool {
    ($effect:ident, $state:ty, $slot:ty) => {
        impl<const N: usize> $effect<N> {
            fn lent(&mut self) -> Lent<'_, $state, $slot> {
                Lent { state: &mut self.state, slots: &mut self.slots }
            }
        }

        impl<const N: usize> Engine for $effect<N> {
            fn play(
                &mut self,
                voice: Voice,
                channel: Channel,
                note: Note,
                velocity: U7,
                out: &mut impl Sink,
            ) {
                self.lent().play(voice, channel, note, velocity, out);
            }

            fn release(&mut self, voice: Voice, out: &mut impl Sink) {
                self.lent().release(voice, out);
            }

            fn message(
                &mut self,
                message: midi_wire::Message,
                out: &mut impl Sink,
            ) -> Result<(), midi_wire::Full> {
                self.lent().message(message, out)
            }

            fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
                self.lent().tick(tick, clock, out);
            }

            fn advance(&mut self, now: Instant, out: &mut impl Sink) {
                self.lent().advance(now, out);
            }

            fn deadline(&self) -> Option<Instant> {
                self.state.deadline()
            }
        }
    };
}
pub(super) use engine_with_own_pool;
