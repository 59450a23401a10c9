//! Follows a passing RPN or NRPN, whose messages only make sense together.

use crate::{U7, controller, status};

/// How many unrelated messages may follow a selection before its value is given up on.
const AWAITING_VALUE: u8 = 8;
/// The high half of the value has passed; a low half comes next or never.
const AWAITING_LOW_HALF: u8 = 1;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ParameterRun {
    status: u8,
    /// Counts down to 0, when no run is open.
    patience: u8,
}

impl ParameterRun {
    pub const NONE: Self = Self { status: 0, patience: 0 };

    /// Notes a passing message that has just left.
    #[inline]
    pub fn passed(&mut self, status: u8, first: u8, second: u8) {
        let controller = U7::masked(first);
        if status::kind(status) != status::CONTROL_CHANGE || !controller::is_parameter(controller) {
            self.patience = self.patience.saturating_sub(1);
            return;
        }
        self.status = status;
        self.patience = match controller {
            controller::DATA_ENTRY => AWAITING_LOW_HALF,
            // The null RPN.
            controller::RPN_LOW if second == U7::MAX.get() => 0,
            _ if controller >= controller::NRPN_LOW => AWAITING_VALUE,
            _ => 0,
        };
    }

    pub fn pause(&mut self) {
        if self.patience == AWAITING_LOW_HALF {
            self.patience = 0;
        }
    }

    /// Whether a generated message must wait. One that is `overdue` waits only for the high half,
    /// or an endless run of those would hold it for ever.
    #[inline]
    pub fn excludes(&self, status: u8, controller: u8, overdue: bool) -> bool {
        status == self.status
            && self.patience > if overdue { AWAITING_LOW_HALF } else { 0 }
            && controller::is_parameter(U7::masked(controller))
    }
}
