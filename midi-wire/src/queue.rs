//! A ring of bytes with one-byte indices.

use core::fmt;

/// There was no room, and nothing was queued.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Full;

impl fmt::Display for Full {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the queue is full")
    }
}

impl core::error::Error for Full {}

/// A first-in, first-out queue of `N - 1` bytes, where `N` is a power of two up to 256.
///
/// It exists for interrupt handlers on 8-bit chips, where a general queue's word-sized arithmetic
/// costs both time and flash.
#[derive(Clone, Debug)]
pub struct ByteQueue<const N: usize> {
    pushed: u8,
    popped: u8,
    bytes: [u8; N],
}

impl<const N: usize> ByteQueue<N> {
    /// How many bytes fit.
    pub const CAPACITY: u8 = {
        assert!(N.is_power_of_two() && N <= 256);
        (N - 1) as u8
    };

    /// An empty queue.
    pub const fn new() -> Self {
        Self { pushed: 0, popped: 0, bytes: [0; N] }
    }

    /// How many bytes are waiting.
    #[inline]
    pub const fn len(&self) -> u8 {
        self.pushed.wrapping_sub(self.popped)
    }

    /// Whether none is.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.pushed == self.popped
    }

    /// How many more bytes fit.
    #[inline]
    pub const fn room(&self) -> u8 {
        Self::CAPACITY.wrapping_sub(self.len())
    }

    /// Adds a byte at the back.
    ///
    /// # Errors
    /// [`Full`].
    #[inline]
    pub const fn push(&mut self, byte: u8) -> Result<(), Full> {
        if self.len() == Self::CAPACITY {
            return Err(Full);
        }
        self.bytes[(self.pushed & Self::CAPACITY) as usize] = byte;
        self.pushed = self.pushed.wrapping_add(1);
        Ok(())
    }

    /// The byte that is `skip` places from the front.
    #[inline]
    pub const fn peek(&self, skip: u8) -> Option<u8> {
        if skip >= self.len() {
            return None;
        }
        Some(self.bytes[(self.popped.wrapping_add(skip) & Self::CAPACITY) as usize])
    }

    /// Takes the byte at the front.
    #[inline]
    pub const fn pop(&mut self) -> Option<u8> {
        let byte = self.peek(0);
        if byte.is_some() {
            self.popped = self.popped.wrapping_add(1);
        }
        byte
    }
}

impl<const N: usize> Default for ByteQueue<N> {
    fn default() -> Self {
        Self::new()
    }
}
