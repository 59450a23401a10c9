//! Turns three bouncing buttons into presses and long presses.

use crate::SAMPLE_INTERVAL;

const fn samples(millis: u32) -> u16 {
    (millis * 1000 / SAMPLE_INTERVAL) as u16
}

const LONG: u16 = samples(516);
/// A button's contact is not believed for this long after it closes, or opens.
const SETTLE_DOWN: u8 = samples(20) as u8;
const SETTLE_UP: u8 = samples(100) as u8;

/// The buttons, from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Button {
    /// Left.
    Back,
    /// Middle.
    Middle,
    /// Right.
    Select,
}

impl Button {
    /// From left to right.
    pub const ALL: [Self; 3] = [Self::Back, Self::Middle, Self::Select];

    /// This button's bit in a reading of all three.
    pub const fn mask(self) -> u8 {
        1 << self as u8
    }
}

/// What the player did. Every gesture acts on release; a long one was held for 516 ms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Gesture {
    /// A press of Back.
    Back,
    /// A press of Middle.
    Middle,
    /// A press of Select.
    Select,
    /// A long press of Back.
    LongBack,
    /// A long press of Middle.
    LongMiddle,
    /// A long press of Select.
    LongSelect,
    /// A long press of Middle or Select, with the other one down too.
    LongMiddleSelect,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    /// The contact, debounced.
    closed: bool,
    settling: u8,
    /// For how many samples it has been pressed. 0 if it is up, or its release means nothing.
    held: u16,
}

impl State {
    /// Returns whether the debounced contact changed.
    fn sample(&mut self, closed: bool) -> bool {
        if (1..=LONG).contains(&self.held) {
            self.held += 1;
        }
        if self.settling > 1 {
            self.settling -= 1;
            return false;
        }
        self.settling = 0;
        if closed == self.closed {
            return false;
        }
        (self.closed, self.settling) = (closed, if closed { SETTLE_DOWN } else { SETTLE_UP });
        if closed {
            // A press from elsewhere, whose release never came, must not make this one long.
            self.held = 0;
        }
        true
    }
}

/// Reads [`Gesture`]s from the three buttons, sampled every [`SAMPLE_INTERVAL`].
#[derive(Clone, Debug, Default)]
pub struct Buttons([State; 3]);

impl Buttons {
    /// Buttons that are all up.
    pub const fn new() -> Self {
        Self([State { closed: false, settling: 0, held: 0 }; 3])
    }

    /// Takes a reading, in which each button that is down has its [`mask`](Button::mask) set.
    pub fn sample(&mut self, mut down: u8) -> Option<Gesture> {
        let mut gesture = None;
        for button in Button::ALL {
            // A second release in the same sample is seen in the next.
            if gesture.is_none() && self.0[button as usize].sample(down & 1 != 0) {
                gesture = self.work(button, down & 1 != 0);
            }
            down >>= 1;
        }
        gesture
    }

    /// Presses or releases a button from elsewhere, such as a remote control, with no debouncing.
    pub fn work(&mut self, button: Button, down: bool) -> Option<Gesture> {
        let state = &mut self.0[button as usize];
        if down {
            state.held = state.held.max(1);
            return None;
        }
        let held = core::mem::take(&mut state.held);
        let (short, long, partner) = match button {
            Button::Back => (Gesture::Back, Gesture::LongBack, Button::Back),
            Button::Middle => (Gesture::Middle, Gesture::LongMiddle, Button::Select),
            Button::Select => (Gesture::Select, Gesture::LongSelect, Button::Middle),
        };
        match held {
            0 => None,
            1..=LONG => Some(short),
            _ if core::mem::take(&mut self.0[partner as usize].held) != 0 => {
                Some(Gesture::LongMiddleSelect)
            }
            _ => Some(long),
        }
    }

    /// Whether a button is down, here or elsewhere, and its release will count.
    pub const fn is_down(&self, button: Button) -> bool {
        self.0[button as usize].held != 0
    }

    /// Lets the buttons that are down now be released without a gesture.
    pub fn cancel(&mut self) {
        self.0.iter_mut().for_each(|state| state.held = 0);
    }

    /// Whether more of the same reading would change nothing.
    pub fn is_settled(&self, down: u8) -> bool {
        Button::ALL.into_iter().zip(&self.0).all(|(button, state)| {
            state.settling == 0
                && state.closed == (down & button.mask() != 0)
                && !(1..=LONG).contains(&state.held)
        })
    }
}
