//! One bouncing contact, as something that is on or off.

use crate::SAMPLE_INTERVAL;

/// A contact is not believed for this many samples after it changes.
const SETTLE: u8 = 20_000_u32.div_ceil(SAMPLE_INTERVAL) as u8;

#[derive(Clone, Copy, Debug)]
enum Action {
    Momentary,
    Latching,
    Pulsing,
}

/// A button or switch, sampled every [`SAMPLE_INTERVAL`]. It acts at the first touch of its
/// contact, and then ignores 20 ms of bounce.
///
/// ```
/// let mut mute = gizmo_ui::Switch::latching();
/// assert_eq!([true, false, true].map(|closed| mute.sample(closed)), [Some(true), None, None]);
/// ```
#[derive(Clone, Debug)]
pub struct Switch {
    action: Action,
    closed: bool,
    on: bool,
    settling: u8,
}

impl Switch {
    /// A push button that is on while it is held.
    pub const fn momentary() -> Self {
        Self::new(Action::Momentary)
    }

    /// A push button that goes on with one press and off with the next.
    pub const fn latching() -> Self {
        Self::new(Action::Latching)
    }

    /// A switch that stays where it is put, for a receiver that expects a push button: each flip
    /// turns it on for 20 ms.
    pub const fn pulsing() -> Self {
        Self::new(Action::Pulsing)
    }

    const fn new(action: Action) -> Self {
        Self { action, closed: false, on: false, settling: 0 }
    }

    /// Whether it is on.
    pub const fn is_on(&self) -> bool {
        self.on
    }

    /// Takes a reading, and returns whether it is on if that has changed.
    pub fn sample(&mut self, closed: bool) -> Option<bool> {
        self.settling = self.settling.saturating_sub(1);
        let on = match self.action {
            _ if self.settling > 0 => return None,
            Action::Pulsing if self.on => false,
            _ if closed == self.closed => return None,
            action => {
                (self.closed, self.settling) = (closed, SETTLE);
                match action {
                    Action::Momentary => closed,
                    Action::Latching => self.on != closed,
                    Action::Pulsing => true,
                }
            }
        };
        (core::mem::replace(&mut self.on, on) != on).then_some(on)
    }
}
