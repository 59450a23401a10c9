//! Lifts the pedals that an effect has stopped working.

use midi_wire::{U7, controller};

use crate::{Sink, Voice};

/// A bit for each controller from the sustain pedal on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Abandoned(u8);

impl Abandoned {
    /// Says that this controller, which may be a pedal that is down, will get no more values.
    pub fn add(&mut self, number: U7) {
        if controller::holds_notes(number) {
            self.0 |= 1 << (number.get() - controller::SUSTAIN.get());
        }
    }

    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn lift(&mut self, out: &mut impl Sink) {
        while !self.is_empty() {
            let number = controller::SUSTAIN.get() + self.0.trailing_zeros() as u8;
            out.release(Voice::pedal(U7::masked(number)));
            self.0 &= self.0 - 1;
        }
    }
}
