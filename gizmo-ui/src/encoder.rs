//! Turns a rotary encoder's two contacts into clicks.

/// Where an encoder comes to rest, of the four states that its contacts go through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Detents {
    /// At one of them, as most do.
    #[default]
    Whole = 4,
    /// At every second.
    Half = 2,
    /// At each, or it turns smoothly.
    Quarter = 1,
}

/// A quadrature encoder, polled or read from a pin-change interrupt.
///
/// A bouncing contact only goes back and forth between two states, and adds up to nothing. A state
/// that went by unseen is made up for, and the count stays in step with the detents.
///
/// ```
/// use gizmo_ui::{Detents, Encoder};
///
/// let mut encoder = Encoder::new(Detents::Whole);
/// // A bounces as it closes, and the state with only B closed is missed.
/// let readings = [(0, 0), (1, 0), (0, 0), (1, 0), (1, 1), (0, 0)];
/// assert_eq!(readings.map(|(a, b)| encoder.sample(a == 1, b == 1)), [0, 0, 0, 0, 0, 1]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Encoder {
    detents: Detents,
    /// The place in the cycle of four states.
    phase: Option<u8>,
    /// States gone through since the last detent.
    travel: i8,
    went_backwards: bool,
    /// Whether it left the detent by a missed state, so that its direction is a guess.
    is_guessing: bool,
}

impl Encoder {
    /// An encoder whose first reading will be taken as a detent.
    pub const fn new(detents: Detents) -> Self {
        Self { detents, phase: None, travel: 0, went_backwards: false, is_guessing: false }
    }

    /// Takes a reading, and returns how many detents were reached: positive if `a` changes first.
    pub fn sample(&mut self, a: bool, b: bool) -> i8 {
        let (phase, per_detent) = (u8::from(b) << 1 | u8::from(a != b), self.detents as i8);
        let step = match phase.wrapping_sub(self.phase.replace(phase).unwrap_or(phase)) % 4 {
            0 => return 0,
            1 => 1,
            3 => -1,
            _ => {
                self.is_guessing |= self.travel == 0;
                let backwards = self.travel < 0 || (self.travel == 0 && self.went_backwards);
                if backwards { -2 } else { 2 }
            }
        };
        self.travel += step;
        // From half way round, coming back against the guess is going on the other way.
        let clicks =
            if self.travel == 0 && self.is_guessing { step } else { self.travel / per_detent };
        if clicks != 0 {
            self.travel %= per_detent;
            (self.went_backwards, self.is_guessing) = (clicks < 0, false);
        }
        clicks
    }
}
