//! The bounds on a run, which keep a damaged file from taking the machine's memory or day.

/// The largest input, in bytes.
pub const INPUT_BYTES: usize = 64 << 20;

/// The longest run, in microseconds.
pub const RUN_MICROS: u64 = 48 * 60 * 60 * 1_000_000;

/// The most beats in a file: as many as the longest run has at the device's fastest tempo.
pub const BEATS: u64 = 48 * 60 * 999;

pub(crate) const INPUT_TOO_BIG: &str = "the input is over the limit of 64 MiB";
pub(crate) const RUN_TOO_LONG: &str = "the run would be longer than the limit of 48 hours";
pub(crate) const TOO_MANY_BEATS: &str =
    "the file has more beats than the limit, which is 48 hours at 999 BPM";
