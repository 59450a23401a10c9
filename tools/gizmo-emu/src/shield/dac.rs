//! The MCP4725's write commands.

/// The code that these bytes set, once they make a whole command.
pub fn code(bytes: &[u8]) -> Option<u16> {
    match *bytes {
        [high @ 0x00..=0x0F, low] => Some(u16::from_be_bytes([high, low])),
        [0x40 | 0x60, high, low] => Some(u16::from_be_bytes([high, low]) >> 4),
        _ => None,
    }
}
