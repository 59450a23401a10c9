//! The kinds of meta event: the byte after the `FF`.

pub(crate) const TRACK_NAME: u8 = 0x03;
pub(crate) const INSTRUMENT: u8 = 0x04;
pub(crate) const MARKER: u8 = 0x06;
pub(crate) const PORT_NAME: u8 = 0x09;
pub(crate) const CHANNEL_PREFIX: u8 = 0x20;
pub(crate) const PORT: u8 = 0x21;
pub(crate) const TEMPO: u8 = 0x51;
pub(crate) const SMPTE_OFFSET: u8 = 0x54;
pub(crate) const TIME_SIGNATURE: u8 = 0x58;
pub(crate) const KEY_SIGNATURE: u8 = 0x59;
