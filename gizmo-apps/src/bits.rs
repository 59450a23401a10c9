//! Fields of up to 16 bits at any place in a run of bytes, lowest bit first. Sequences and
//! the device's settings are packed this way.
//!
//! ```
//! let mut bytes = [0xFF, 0];
//! gizmo_apps::bits::write(&mut bytes, 6, 0b1111, 0b1010);
//! assert_eq!(bytes, [0b1011_1111, 0b10]);
//! ```

/// The 16 bits from `offset` on. Past the end they are 0.
#[inline(never)]
pub fn read(bytes: &[u8], offset: u16) -> u16 {
    let byte = |ahead| bytes.get(usize::from(offset / 8) + ahead).copied().unwrap_or(0);
    (u32::from_le_bytes([byte(0), byte(1), byte(2), 0]) >> (offset % 8)) as u16
}

/// Changes the bits that `mask` covers, as far as `bytes` goes.
#[inline(never)]
pub fn write(bytes: &mut [u8], offset: u16, mask: u16, value: u16) {
    let mut flips = u32::from((read(bytes, offset) ^ value) & mask) << (offset % 8);
    let mut index = usize::from(offset / 8);
    while flips != 0
        && let Some(byte) = bytes.get_mut(index)
    {
        *byte ^= flips as u8;
        (flips, index) = (flips >> 8, index + 1);
    }
}
