//! Which passed notes and sustain pedals are down at the receiver.

use crate::{U7, controller, status};

/// Rows below this hold the sixteen channels' bits for one note each; this one holds the pedals.
const PEDAL_ROW: u8 = 128;

/// A key or sustain pedal on one channel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Switch {
    row: u8,
    channel: u8,
}

impl Switch {
    /// The switch that a message works, and whether it goes down.
    #[inline]
    pub fn worked_by(status: u8, first: u8, second: u8) -> Option<(Self, bool)> {
        let (row, down) = match status::kind(status) {
            status::NOTE_OFF => (first, false),
            status::NOTE_ON => (first, second != 0),
            status::CONTROL_CHANGE if first == controller::SUSTAIN.get() => {
                (PEDAL_ROW, controller::is_on(U7::masked(second)))
            }
            _ => return None,
        };
        Some((Self { row, channel: status & 0x0F }, down))
    }

    /// The message that lets it go.
    #[inline]
    pub fn release(self) -> (u8, u8, u8) {
        if self.row == PEDAL_ROW {
            (status::CONTROL_CHANGE | self.channel, controller::SUSTAIN.get(), 0)
        } else {
            (status::NOTE_OFF | self.channel, self.row, U7::MAX.get())
        }
    }
}

/// One bit for every switch, so that no amount of playing can overflow it.
#[derive(Clone, Debug)]
pub(super) struct Held([[u8; 2]; Self::ROWS as usize]);

impl Held {
    pub const ROWS: u8 = PEDAL_ROW + 1;

    pub const fn new() -> Self {
        Self([[0; 2]; Self::ROWS as usize])
    }

    /// Moves a switch, and returns whether it was down.
    #[inline]
    pub fn replace(&mut self, switch: Switch, down: bool) -> bool {
        let Some(row) = self.0.get_mut(usize::from(switch.row)) else { return false };
        let bits = &mut row[usize::from(switch.channel & 8 != 0)];
        let (old, mask) = (*bits, 1 << (switch.channel & 7));
        *bits = if down { old | mask } else { old & !mask };
        old & mask != 0
    }

    /// The lowest channel's switch that is down in `row`.
    #[inline]
    pub fn first_in(&self, row: u8) -> Option<Switch> {
        let mut bits = u16::from_le_bytes(*self.0.get(usize::from(row))?);
        let mut channel = 0;
        while bits != 0 {
            if bits & 1 != 0 {
                return Some(Switch { row, channel });
            }
            (bits, channel) = (bits >> 1, channel + 1);
        }
        None
    }
}

impl Default for Held {
    fn default() -> Self {
        Self::new()
    }
}
