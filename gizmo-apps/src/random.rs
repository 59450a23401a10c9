//! Seeded chance.

/// A 16-bit xorshift generator, after George Marsaglia. The same seed gives the same numbers on
/// every target.
#[derive(Clone, Debug)]
pub struct Random(u16);

impl Random {
    /// Any seed will do.
    pub const fn new(seed: u16) -> Self {
        Self(seed)
    }

    /// The next number.
    #[inline(never)]
    pub const fn next_u16(&mut self) -> u16 {
        // Xorshift would stay at 0 for ever.
        let mut state = if self.0 == 0 { 0x9E37 } else { self.0 };
        state ^= state << 7;
        state ^= state >> 9;
        state ^= state << 8;
        self.0 = state;
        state
    }

    /// A number from 0 up to, but not including, `limit`; 0 if that is 0.
    pub const fn below(&mut self, limit: u8) -> u8 {
        match self.next_u16().checked_rem(limit as u16) {
            Some(number) => number as u8,
            None => 0,
        }
    }
}
