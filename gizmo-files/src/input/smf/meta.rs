//! The kinds of meta event: the byte after the `FF`.

pub(crate) const TRACK_NAME: u8 = 0x03;
pub(crate) const INSTRUMENT: u8 = 0x04;
pub(crate) const MARKER: u8 = 0x06;
pub(crate) const PORT_NAME: u8 = 0x09;
/// The channel that later meta events are about.
pub const CHANNEL_PREFIX: u8 = 0x20;
/// The cable that a track plays on.
pub const PORT: u8 = 0x21;
/// Microseconds a beat.
pub const TEMPO: u8 = 0x51;
/// The time code at which a track starts.
pub const SMPTE_OFFSET: u8 = 0x54;
/// Beats in a bar, and their length.
pub const TIME_SIGNATURE: u8 = 0x58;
/// Sharps or flats, and the mode.
pub const KEY_SIGNATURE: u8 = 0x59;
