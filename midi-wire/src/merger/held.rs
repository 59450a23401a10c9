//! Which passed notes and pedals are down at the receiver.

use crate::{U7, controller, status};

/// Rows below this hold the sixteen channels' bits for one note each; these hold the pedals.
const SUSTAIN_ROW: u8 = 128;
const SOSTENUTO_ROW: u8 = 129;

/// A key or pedal on one channel.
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
            status::CONTROL_CHANGE => {
                let row = match U7::masked(first) {
                    controller::SUSTAIN => SUSTAIN_ROW,
                    controller::SOSTENUTO => SOSTENUTO_ROW,
                    _ => return None,
                };
                (row, controller::is_on(U7::masked(second)))
            }
            _ => return None,
        };
        Some((Self { row, channel: status & 0x0F }, down))
    }

    /// The message that lets it go.
    #[inline]
    pub fn release(self) -> (u8, u8, u8) {
        let pedal = match self.row {
            SUSTAIN_ROW => controller::SUSTAIN,
            SOSTENUTO_ROW => controller::SOSTENUTO,
            note => return (status::NOTE_OFF | self.channel, note, U7::MAX.get()),
        };
        (status::CONTROL_CHANGE | self.channel, pedal.get(), 0)
    }
}

/// One bit for every switch, so that no amount of playing can overflow it.
#[derive(Clone, Debug)]
pub(super) struct Held([[u8; 2]; Self::ROWS as usize]);

impl Held {
    pub const ROWS: u8 = SOSTENUTO_ROW + 1;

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
