//! Which RPN or NRPN a channel's data entry changes.

use crate::{U7, controller};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Selection {
    /// The controller of the number's high half, or 0 if nothing has been selected.
    high_controller: u8,
    high: u8,
    low: u8,
}

impl Selection {
    pub const NONE: Self = Self { high_controller: 0, high: 0, low: 0 };

    /// Takes a Control Change.
    pub fn follow(&mut self, number: U7, value: u8) {
        if number == controller::RESET_ALL_CONTROLLERS {
            *self = Self::NONE;
        } else if (controller::NRPN_LOW..=controller::RPN_HIGH).contains(&number) {
            self.high_controller = number.get() | 1;
            *(if number.get() == self.high_controller { &mut self.high } else { &mut self.low }) =
                value;
        }
    }

    /// The Control Changes that select it, without their status.
    pub fn bytes(self) -> Option<[u8; 4]> {
        let low_controller = self.high_controller.checked_sub(1)?;
        Some([self.high_controller, self.high, low_controller, self.low])
    }
}
