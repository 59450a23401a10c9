//! Which passed notes and pedals are down at the receiver.

use crate::{Message, U7, controller, status};

/// A row holds the sixteen channels' bits. A note's row is its number, and a pedal's is its
/// controller number plus this, which comes just after the notes.
const PEDAL_ROWS: u8 = 64;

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
            status::CONTROL_CHANGE if controller::holds_notes(U7::masked(first)) => {
                (PEDAL_ROWS.wrapping_add(first), controller::is_on(U7::masked(second)))
            }
            _ => return None,
        };
        Some((Self { row, channel: status & 0x0F }, down))
    }

    /// The message that lets it go.
    #[inline]
    pub fn release(self) -> (u8, u8, u8) {
        match self.row {
            note @ ..128 => (status::NOTE_OFF | self.channel, note, U7::CENTER.get()),
            pedal => (status::CONTROL_CHANGE | self.channel, pedal - PEDAL_ROWS, 0),
        }
    }
}

/// One bit for every switch, so that no amount of playing can overflow it.
#[derive(Clone, Debug)]
pub(super) struct Held([[u8; 2]; Self::ROWS as usize]);

impl Held {
    pub const ROWS: u8 = PEDAL_ROWS + controller::HOLD_2.get() + 1;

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

/// The notes, and the [pedals that hold notes](controller::holds_notes), that a stream has left down.
/// It has a bit for each, and takes 268 bytes.
///
/// ```
/// use midi_wire::{Channel, HeldNotes, Message, Note, U7};
///
/// let (channel, note, mut held) = (Channel::FIRST, Note::MIDDLE_C, HeldNotes::new());
/// held.follow(Message::NoteOn { channel, note, velocity: U7::MAX });
/// assert_eq!(held.release_one(), Some(Message::NoteOff { channel, note, velocity: U7::CENTER }));
/// assert_eq!(held.release_one(), None);
/// ```
#[derive(Clone, Debug, Default)]
pub struct HeldNotes(Held);

impl HeldNotes {
    /// With nothing down.
    pub const fn new() -> Self {
        Self(Held::new())
    }

    /// Takes the stream's next message.
    pub fn follow(&mut self, message: Message) {
        let (status, first, second) = message.to_parts();
        if let Some((switch, is_down)) = Switch::worked_by(status, first, second) {
            self.0.replace(switch, is_down);
        }
    }

    /// Forgets one that is down, and gives the message that ends it. The pedals come last.
    pub fn release_one(&mut self) -> Option<Message> {
        let row = self.0.0.iter().position(|&row| row != [0; 2])?;
        let switch = self.0.first_in(row as u8)?;
        self.0.replace(switch, false);
        let (status, first, second) = switch.release();
        Message::from_parts(status, U7::masked(first), U7::masked(second))
    }
}
