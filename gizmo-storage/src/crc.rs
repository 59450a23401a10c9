//! CRC-16/CCITT-FALSE, without the table that would take a quarter of an Uno's RAM.

/// The CRC-16/CCITT-FALSE of `bytes`, for checking a record on its way to or from the store.
///
/// ```
/// assert_eq!(gizmo_storage::checksum(b"123456789"), 0x29B1);
/// ```
pub fn checksum(bytes: &[u8]) -> u16 {
    let Crc { high, low } = bytes.iter().copied().fold(Crc::START, Crc::with);
    u16::from_be_bytes([high, low])
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Crc {
    pub high: u8,
    pub low: u8,
}

impl Crc {
    const START: Self = Self { high: 0xFF, low: 0xFF };

    /// Covering the record's number catches data that landed in the wrong home.
    pub fn for_record(record: u8, length: u8) -> Self {
        Self::START.with(record).with(length)
    }

    /// Divides by x^16 + x^12 + x^5 + 1 a byte at a time, in 8-bit operations.
    #[must_use]
    pub fn with(self, byte: u8) -> Self {
        let mut quotient = self.high ^ byte;
        quotient ^= quotient >> 4;
        Self { high: self.low ^ quotient << 4 ^ quotient >> 3, low: quotient << 5 ^ quotient }
    }
}

#[cfg(test)]
mod tests {
    use super::Crc;

    #[test]
    fn gives_the_standard_check_value() {
        assert_eq!(
            b"123456789".iter().copied().fold(Crc::START, Crc::with),
            Crc { high: 0x29, low: 0xB1 }
        );
    }
}
