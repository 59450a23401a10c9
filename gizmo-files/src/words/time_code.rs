//! MIDI Time Code in words.

use std::fmt;

use midi_wire::U7;

const FIELDS: [&str; 4] = ["frames", "seconds", "minutes", "hours"];
const RATES: [&str; 4] = ["24", "25", "29.97", "30"];

/// Hours with the frame rate above them, minutes, seconds and frames: `01:02:03:04 at 25 fps`.
pub struct TimeCode(pub [u8; 4]);

impl fmt::Display for TimeCode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, minutes, seconds, frames] = self.0;
        let (hours, rate) = (first & 0x1F, RATES[usize::from(first >> 5 & 3)]);
        write!(out, "{hours:02}:{minutes:02}:{seconds:02}:{frames:02} at {rate} fps")
    }
}

/// An eighth of a time code: `seconds low = 3`.
pub struct QuarterFrame(pub U7);

impl QuarterFrame {
    fn piece_and_value(&self) -> (usize, u8) {
        (usize::from(self.0.get() >> 4), self.0.get() & 0xF)
    }
}

impl fmt::Display for QuarterFrame {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (piece, value) = self.piece_and_value();
        write!(out, "{} {} = {value}", FIELDS[piece / 2], ["low", "high"][piece % 2])
    }
}

/// The pieces that have come in a row, from the first.
#[derive(Debug, Default)]
pub struct Pieces(Vec<u8>);

impl Pieces {
    /// The time that this piece completes.
    pub fn push(&mut self, frame: &QuarterFrame) -> Option<TimeCode> {
        let (piece, value) = frame.piece_and_value();
        if piece != self.0.len() {
            self.0.clear();
        }
        if piece == self.0.len() {
            self.0.push(value);
        }
        let pieces: [u8; 8] = self.0.as_slice().try_into().ok()?;
        Some(TimeCode([6, 4, 2, 0].map(|low| pieces[low + 1] << 4 | pieces[low])))
    }
}
