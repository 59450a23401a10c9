//! Writes a type 1 MIDI file: the input's meta events in one track, the device's output in another.
//!
//! Events go out as they come, where `midly`'s writer would need the whole run in memory.

use std::borrow::Cow;
use std::io::{self, Seek, SeekFrom, Write};

use super::Sink;
use crate::input::{Action, Input};
use crate::problem::Problem;
use crate::tempo_map::{PULSES_PER_BEAT, TempoMap};

const TRACKS: u16 = 2;
const MOST_TICKS_PER_BEAT: u16 = 0x7FFF;
/// Fine enough for swing and note lengths: half a millisecond at 120 BPM.
const ENOUGH_TICKS_PER_BEAT: u16 = 960;
/// For input that is timed in milliseconds, fine enough to show single bytes on the wire.
const SCRIPT_TICKS_PER_BEAT: u16 = 9600;
const LONGEST_DELTA: u32 = 0x0FFF_FFFF;

const END_OF_TRACK: [u8; 3] = [0xFF, 0x2F, 0];
const EMPTY_TEXT: [u8; 3] = [0xFF, 0x01, 0];
const SET_TEMPO: [u8; 3] = [0xFF, 0x51, 3];
const TRACK_NAME: &[u8] = b"\xFF\x03\x05Gizmo";
/// Microseconds a beat in a tempo event's three bytes: just under 4 BPM.
const SLOWEST_TEMPO: u32 = 0xFF_FFFF;

/// Writes a Standard MIDI File that lines up with the input in a DAW.
#[derive(Debug)]
pub struct MidiFileWriter<'a, W> {
    out: W,
    tempo_map: Cow<'a, TempoMap>,
    /// Output ticks in each tick of the tempo map.
    parts: u16,
    track_start: u64,
    tick: u64,
    left_out: u64,
}

impl<'a, W: Write + Seek> MidiFileWriter<'a, W> {
    /// Begins the file. Where `input` has no tempo map, the file is at `bpm`.
    pub fn new(out: W, input: &'a Input<'_>, bpm: u16) -> io::Result<Self> {
        let bpm = u32::from(bpm.max(1));
        let tempo = ((60_000_000 + bpm / 2) / bpm).min(SLOWEST_TEMPO);
        let tempo_map = input.tempo_map().map_or_else(
            || Cow::Owned(TempoMap::steady(SCRIPT_TICKS_PER_BEAT, tempo)),
            Cow::Borrowed,
        );
        let parts = parts_for(tempo_map.ticks_per_beat());
        let mut writer = Self { out, tempo_map, parts, track_start: 0, tick: 0, left_out: 0 };

        writer.out.write_all(b"MThd\0\0\0\x06")?;
        for field in [1, TRACKS, writer.tempo_map.ticks_per_beat() * parts] {
            writer.out.write_all(&field.to_be_bytes())?;
        }
        writer.begin_track()?;
        if input.tempo_map().is_none() {
            writer.event(0, &SET_TEMPO)?;
            writer.out.write_all(&tempo.to_be_bytes()[1..])?;
        }
        for event in input.events() {
            if let Action::Meta(bytes) = event.action
                && !bytes.starts_with(&END_OF_TRACK[..2])
            {
                writer.event(event.time, bytes)?;
            }
        }
        writer.end_track(input.duration())?;
        writer.begin_track()?;
        writer.event(0, TRACK_NAME)?;
        Ok(writer)
    }

    fn begin_track(&mut self) -> io::Result<()> {
        self.out.write_all(b"MTrk\0\0\0\0")?;
        self.track_start = self.out.stream_position()?;
        self.tick = 0;
        Ok(())
    }

    fn end_track(&mut self, time: u64) -> io::Result<()> {
        self.event(time, &END_OF_TRACK)?;
        let end = self.out.stream_position()?;
        let length = u32::try_from(end - self.track_start)
            .map_err(|_| io::Error::other("a MIDI file's track can't be over 4 GiB"))?;
        self.out.seek(SeekFrom::Start(self.track_start - 4))?;
        self.out.write_all(&length.to_be_bytes())?;
        self.out.seek(SeekFrom::Start(end)).map(drop)
    }

    fn event(&mut self, time: u64, bytes: &[u8]) -> io::Result<()> {
        let mut delta = self.tempo_map.tick_at(time, self.parts).saturating_sub(self.tick);
        self.tick += delta;
        while delta > LONGEST_DELTA.into() {
            self.variable_length(LONGEST_DELTA)?;
            self.out.write_all(&EMPTY_TEXT)?;
            delta -= u64::from(LONGEST_DELTA);
        }
        self.variable_length(delta as u32)?;
        self.out.write_all(bytes)
    }

    fn variable_length(&mut self, number: u32) -> io::Result<()> {
        let digits = [number >> 21 | 0x80, number >> 14 | 0x80, number >> 7 | 0x80, number & 0x7F];
        let count = (number | 1).ilog2() as usize / 7 + 1;
        self.out.write_all(&digits.map(|digit| digit as u8)[digits.len() - count..])
    }
}

impl<W: Write + Seek> Sink for MidiFileWriter<'_, W> {
    fn message(&mut self, time: u64, bytes: &[u8]) -> io::Result<()> {
        match bytes {
            [..0xF0, ..] => self.event(time, bytes),
            [0xF0, rest @ ..] => {
                let length = u32::try_from(rest.len()).ok().filter(|&n| n <= LONGEST_DELTA);
                let length = length.ok_or_else(|| io::Error::other("a SysEx is over 256 MiB"))?;
                self.event(time, &[0xF0])?;
                self.variable_length(length)?;
                self.out.write_all(rest)
            }
            // These could be stored as escapes, but many programs refuse a file that has any.
            _ => {
                self.left_out += 1;
                Ok(())
            }
        }
    }

    fn finish(&mut self, time: u64) -> io::Result<()> {
        self.end_track(time)?;
        self.out.flush()
    }

    fn warning(&self) -> Option<Problem> {
        (self.left_out > 0).then(|| {
            Problem::new(format!(
                "a MIDI file has no place for clock, transport and other system messages \
                 ({} left out); a .txt or .syx output keeps them",
                self.left_out
            ))
        })
    }
}

/// How finely to divide the input's ticks so that, if a file can count that high, every clock pulse
/// falls on one. A whole number of parts keeps each of the input's events exactly where it was.
fn parts_for(ticks_per_beat: u16) -> u16 {
    let fewest = ENOUGH_TICKS_PER_BEAT.div_ceil(ticks_per_beat);
    (fewest..=MOST_TICKS_PER_BEAT / ticks_per_beat)
        .find(|parts| u64::from(parts * ticks_per_beat) % PULSES_PER_BEAT == 0)
        .unwrap_or(fewest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resolutions_become_whole_multiples_that_hold_a_pulse() {
        let resolutions = [1, 96, 100, 480, 960, 1024, 32767].map(|ticks| ticks * parts_for(ticks));
        assert_eq!(resolutions, [960, 960, 1200, 960, 960, 3072, 32767]);
    }
}
