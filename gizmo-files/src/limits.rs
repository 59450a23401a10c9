//! The bounds on a run, which keep a damaged file from taking the machine's memory or day.

/// The largest input, in bytes.
pub const INPUT_BYTES: usize = 64 << 20;

/// The longest run, in microseconds.
pub const RUN_MICROS: u64 = 48 * 60 * 60 * 1_000_000;

/// The most beats in a file: as many as the longest run has at the device's fastest tempo.
pub const BEATS: u64 = 48 * 60 * 999;

/// The most parts in a song: every channel of 64 ports.
pub const PARTS: usize = 1024;

/// The largest MIDI file that keeps its input's tracks, in bytes. It is put together in memory.
pub const SONG_BYTES: usize = 128 << 20;

/// The longest sound file, in microseconds. It takes 635 MB.
pub const SOUND_MICROS: u64 = 60 * 60 * 1_000_000;

/// The largest memory in the text form, in bytes. A full one takes a twentieth of that.
pub const TEXT_BYTES: usize = 1 << 20;

pub(crate) const SOUND_TOO_LONG: &str = "the sound would be longer than the limit of an hour";
pub(crate) const TEXT_TOO_BIG: &str = "the text is over the limit of 1 MiB for a memory";
pub(crate) const TOO_MANY_PARTS: &str =
    "the file has more parts than the limit of 1024; a part is one channel of one track";
pub(crate) const SONG_TOO_BIG: &str = "the song would be over the limit of 128 MiB";
/// The message for an input over the limit.
pub const INPUT_TOO_BIG: &str = "the input is over the limit of 64 MiB";
pub(crate) const RUN_TOO_LONG: &str = "the run would be longer than the limit of 48 hours";
pub(crate) const TOO_MANY_BEATS: &str =
    "the file has more beats than the limit, which is 48 hours at 999 BPM";
