//! A run as sound, written as it goes.

use std::io::{self, Seek, Write};

use hound::{SampleFormat, WavSpec};

use super::Synth;
use crate::limits;
use crate::output::{Sink, short_message};

const RATE: u32 = 44_100;
const SPEC: WavSpec = WavSpec {
    channels: 2,
    sample_rate: RATE,
    bits_per_sample: 16,
    sample_format: SampleFormat::Int,
};
/// How many samples the last notes get to die away in.
const LONGEST_TAIL: u32 = 4 * RATE;

/// Plays the messages on a [`Synth`], into a stereo WAV file of 16 bits at 44,100 Hz.
pub struct WavWriter<W: Write + Seek> {
    file: hound::WavWriter<W>,
    synth: Synth,
}

impl<W: Write + Seek> WavWriter<W> {
    /// Begins the file, for a run that will last at least `duration` microseconds.
    ///
    /// # Errors
    /// If that is over [`limits::SOUND_MICROS`], or `out` fails.
    pub fn new(out: W, duration: u64) -> io::Result<Self> {
        check_length(duration)?;
        Ok(Self { file: hound::WavWriter::new(out, SPEC).map_err(as_io)?, synth: Synth::new(RATE) })
    }

    fn play_until(&mut self, time: u64) -> io::Result<()> {
        check_length(time)?;
        (self.file.duration().into()..self.synth.sample_at(time))
            .try_for_each(|_| self.write_sample())
    }

    fn write_sample(&mut self) -> io::Result<()> {
        let sides = self.synth.sample().map(|sample| (sample * f32::from(i16::MAX)).round() as i16);
        sides.into_iter().try_for_each(|side| self.file.write_sample(side)).map_err(as_io)
    }
}

impl<W: Write + Seek> Sink for WavWriter<W> {
    fn message(&mut self, time: u64, bytes: &[u8]) -> io::Result<()> {
        self.play_until(time)?;
        short_message(bytes).into_iter().for_each(|message| self.synth.hear(message));
        Ok(())
    }

    fn finish(&mut self, time: u64) -> io::Result<()> {
        self.play_until(time)?;
        self.synth.release_all();
        let end = self.file.duration() + LONGEST_TAIL;
        while !self.synth.is_silent() && self.file.duration() < end {
            self.write_sample()?;
        }
        self.file.flush().map_err(as_io)
    }
}

fn check_length(micros: u64) -> io::Result<()> {
    if micros > limits::SOUND_MICROS {
        Err(io::Error::other(limits::SOUND_TOO_LONG))
    } else {
        Ok(())
    }
}

fn as_io(error: hound::Error) -> io::Error {
    if let hound::Error::IoError(error) = error { error } else { io::Error::other(error) }
}
