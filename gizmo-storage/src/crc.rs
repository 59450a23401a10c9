//! CRC-16/CCITT-FALSE, without the table that would take a quarter of an Uno's RAM.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Crc(pub [u8; 2]);

impl Crc {
    /// Covering the record's number catches data that landed in the wrong home.
    pub fn for_record(record: u8, length: u8) -> Self {
        Self([0xFF; 2]).with(record).with(length)
    }

    /// Divides by x^16 + x^12 + x^5 + 1 a byte at a time, in 8-bit operations.
    #[must_use]
    pub fn with(self, byte: u8) -> Self {
        let [high, low] = self.0;
        let mut quotient = high ^ byte;
        quotient ^= quotient >> 4;
        Self([low ^ quotient << 4 ^ quotient >> 3, quotient << 5 ^ quotient])
    }
}

#[cfg(test)]
mod tests {
    use super::Crc;

    #[test]
    fn gives_the_standard_check_value() {
        assert_eq!(b"123456789".iter().copied().fold(Crc([0xFF; 2]), Crc::with), Crc([0x29, 0xB1]));
    }
}
