//! Writes a type 1 MIDI file: the input's meta events in one track, the device's output in another.
//!
//! Events go out as they come, where `midly`'s writer would need the whole run in memory.

use std::borrow::Cow;
use std::io::{self, Seek, SeekFrom, Write};

use super::Sink;
use super::track::{END_OF_TRACK, LeftOut, TrackWriter, write_header};
use crate::input::{Action, Content, Input};
use crate::problem::Problem;
use crate::tempo_map::{PULSES_PER_BEAT, TempoMap};

const TRACKS: u16 = 2;
const MOST_TICKS_PER_BEAT: u16 = 0x7FFF;
/// Fine enough for swing and note lengths: half a millisecond at 120 BPM.
const ENOUGH_TICKS_PER_BEAT: u16 = 960;
/// For input that is timed in milliseconds, fine enough to show single bytes on the wire.
const SCRIPT_TICKS_PER_BEAT: u16 = 9600;

const SET_TEMPO: [u8; 3] = [0xFF, 0x51, 3];
pub(super) const TRACK_NAME: &[u8] = b"\xFF\x03\x05Gizmo";
/// Microseconds a beat in a tempo event's three bytes: just under 4 BPM.
const SLOWEST_TEMPO: u32 = 0xFF_FFFF;

/// Writes a Standard MIDI File that lines up with the input in a DAW.
#[derive(Debug)]
pub struct MidiFileWriter<'a, W> {
    track: TrackWriter<W>,
    tempo_map: Cow<'a, TempoMap>,
    /// Output ticks in each tick of the tempo map.
    parts: u16,
    track_start: u64,
    left_out: LeftOut,
}

impl<'a, W: Write + Seek> MidiFileWriter<'a, W> {
    /// Begins the file. Where `input` has no tempo map, the file is at `bpm`.
    pub fn new(mut out: W, input: &'a Input<'_>, bpm: u16) -> io::Result<Self> {
        let bpm = u32::from(bpm.max(1));
        let tempo = ((60_000_000 + bpm / 2) / bpm).min(SLOWEST_TEMPO);
        let tempo_map = input.tempo_map().map_or_else(
            || Cow::Owned(TempoMap::steady(SCRIPT_TICKS_PER_BEAT, tempo)),
            Cow::Borrowed,
        );
        let parts = parts_for(tempo_map.ticks_per_beat());
        write_header(&mut out, [1, TRACKS, tempo_map.ticks_per_beat() * parts])?;
        let (track, left_out) = (TrackWriter { out, tick: 0 }, LeftOut::default());
        let mut writer = Self { track, tempo_map, parts, track_start: 0, left_out };

        writer.begin_track()?;
        if input.tempo_map().is_none() {
            writer.event(0, Content::Meta(&[&SET_TEMPO, &tempo.to_be_bytes()[1..]].concat()))?;
        }
        for event in input.stored_events() {
            if let Action::Meta(bytes) = event.action
                && !bytes.starts_with(&END_OF_TRACK[..2])
            {
                writer.event(event.time, Content::Meta(bytes))?;
            }
        }
        writer.end_track(input.duration())?;
        writer.begin_track()?;
        writer.event(0, Content::Meta(TRACK_NAME))?;
        Ok(writer)
    }

    fn begin_track(&mut self) -> io::Result<()> {
        self.track.out.write_all(b"MTrk\0\0\0\0")?;
        self.track_start = self.track.out.stream_position()?;
        self.track.tick = 0;
        Ok(())
    }

    fn end_track(&mut self, time: u64) -> io::Result<()> {
        self.event(time, Content::Meta(END_OF_TRACK))?;
        let out = &mut self.track.out;
        let end = out.stream_position()?;
        let length = u32::try_from(end - self.track_start)
            .map_err(|_| io::Error::other("a MIDI file's track can't be over 4 GiB"))?;
        out.seek(SeekFrom::Start(self.track_start - 4))?;
        out.write_all(&length.to_be_bytes())?;
        out.seek(SeekFrom::Start(end)).map(drop)
    }

    fn event(&mut self, time: u64, content: Content<'_>) -> io::Result<()> {
        self.track.event(self.tempo_map.tick_at(time, self.parts), content)
    }
}

impl<W: Write + Seek> Sink for MidiFileWriter<'_, W> {
    fn message(&mut self, time: u64, bytes: &[u8]) -> io::Result<()> {
        self.left_out.sift(bytes).map_or(Ok(()), |content| self.event(time, content))
    }

    fn finish(&mut self, time: u64) -> io::Result<()> {
        self.end_track(time)?;
        self.track.out.flush()
    }

    fn warning(&self) -> Option<Problem> {
        self.left_out.warning()
    }
}

/// How finely to divide the input's ticks so that, if a file can count that high, every clock pulse
/// falls on one. A whole number of parts keeps each of the input's events exactly where it was.
pub(super) fn parts_for(ticks_per_beat: u16) -> u16 {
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
