//! Status bytes. Those of channel messages carry the channel's index in their low four bits.

/// Note Off.
pub const NOTE_OFF: u8 = 0x80;
/// Note On.
pub const NOTE_ON: u8 = 0x90;
/// Polyphonic key pressure.
pub const POLY_PRESSURE: u8 = 0xA0;
/// Control Change.
pub const CONTROL_CHANGE: u8 = 0xB0;
/// Program Change.
pub const PROGRAM_CHANGE: u8 = 0xC0;
/// Channel pressure.
pub const CHANNEL_PRESSURE: u8 = 0xD0;
/// Pitch bend.
pub const PITCH_BEND: u8 = 0xE0;
/// Start of System Exclusive, and the lowest status that has no channel.
pub const SYSEX_START: u8 = 0xF0;
/// A quarter frame of MIDI Time Code.
pub const TIME_CODE: u8 = 0xF1;
/// Song Position Pointer.
pub const SONG_POSITION: u8 = 0xF2;
/// Song Select.
pub const SONG_SELECT: u8 = 0xF3;
/// Tune Request.
pub const TUNE_REQUEST: u8 = 0xF6;
/// End of System Exclusive.
pub const SYSEX_END: u8 = 0xF7;
/// Timing Clock, and the lowest real-time status.
pub const CLOCK: u8 = 0xF8;
/// Start.
pub const START: u8 = 0xFA;
/// Continue.
pub const CONTINUE: u8 = 0xFB;
/// Stop.
pub const STOP: u8 = 0xFC;
/// Active Sensing.
pub const ACTIVE_SENSING: u8 = 0xFE;
/// System Reset.
pub const RESET: u8 = 0xFF;

/// Whether `byte` is a data byte rather than a status byte.
#[inline]
pub const fn is_data(byte: u8) -> bool {
    byte < NOTE_OFF
}

/// Whether `byte` is the status of a channel message.
#[inline]
pub const fn is_channel(byte: u8) -> bool {
    !is_data(byte) && byte < SYSEX_START
}

/// Whether `byte` is a real-time status, which may appear inside any other message.
#[inline]
pub const fn is_real_time(byte: u8) -> bool {
    byte >= CLOCK
}

/// A channel status without its channel, for comparing with the constants here.
#[inline]
pub const fn kind(status: u8) -> u8 {
    status & 0xF0
}

/// How many data bytes follow `status`. SysEx, which has no fixed length, gives 0.
#[inline]
pub const fn data_len(status: u8) -> u8 {
    match status {
        PROGRAM_CHANGE..PITCH_BEND | TIME_CODE | SONG_SELECT => 1,
        SONG_POSITION => 2,
        SYSEX_START.. => 0,
        _ => 2,
    }
}
