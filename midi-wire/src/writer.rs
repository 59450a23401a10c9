//! Messages to bytes, with running status.

use crate::framer::{Framer, Step};
use crate::{Message, status};

/// Leaves out every status byte that the receiver already has.
///
/// The writer reads back each byte that the wire accepts, and no other, so it cannot disagree with
/// the receiver: after a refused byte, a cut-off message, a SysEx or a Reset, the next status is
/// sent in full.
///
/// ```
/// use midi_wire::{Channel, Message, U7, Writer};
///
/// let (mut writer, mut wire) = (Writer::new(), Vec::new());
/// for program in [1, 2] {
///     let message = Message::ProgramChange { channel: Channel::FIRST, program: U7::masked(program) };
///     writer.write(message, |byte| Ok::<(), ()>(wire.push(byte)))?;
/// }
/// assert_eq!(wire, [0xC0, 1, 2]);
/// # Ok::<(), ()>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Writer {
    pub(crate) wire: Framer,
    may_omit: bool,
}

impl Writer {
    /// A writer whose first status byte is sent.
    pub const fn new() -> Self {
        Self { wire: Framer::new(), may_omit: false }
    }

    /// Sends the next status byte even if it is a repeat, for a receiver plugged in late.
    #[inline]
    pub const fn refresh(&mut self) {
        self.may_omit = false;
    }

    /// Gives `put` the bytes of `message`.
    ///
    /// # Errors
    /// The first error of `put`. It is safe to go on with this or any other message.
    pub fn write<E>(
        &mut self,
        message: Message,
        mut put: impl FnMut(u8) -> Result<(), E>,
    ) -> Result<(), E> {
        message.to_bytes().iter().try_for_each(|&byte| self.write_byte(byte, &mut put))
    }

    /// Gives `put` one byte of any stream, SysEx included, unless running status covers it.
    ///
    /// # Errors
    /// The error of `put`, in which case the byte counts as not sent.
    pub fn write_byte<E>(
        &mut self,
        byte: u8,
        put: impl FnOnce(u8) -> Result<(), E>,
    ) -> Result<(), E> {
        if !self.can_omit(byte) {
            put(byte)?;
        }
        self.sent(byte);
        Ok(())
    }

    #[inline]
    pub(crate) fn can_omit(&self, byte: u8) -> bool {
        self.may_omit && byte == self.wire.status && !self.wire.open
    }

    /// Notes that the receiver has `byte`, and says whether it completes a message.
    #[inline]
    pub(crate) fn sent(&mut self, byte: u8) -> bool {
        if status::is_real_time(byte) {
            self.may_omit &= byte != status::RESET;
            return false;
        }
        if !status::is_data(byte) {
            self.may_omit = status::is_channel(byte);
        }
        self.wire.push(byte) == Step::Complete
    }
}
