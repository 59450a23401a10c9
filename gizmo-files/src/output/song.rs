//! Where a song goes: back into its tracks, or down one cable.

use std::io::{self, Write};
use std::mem;

use super::Sink;
use super::smf::{TRACK_NAME, parts_for};
use super::track::{END_OF_TRACK, LeftOut};
use super::tracks::Tracks;
use crate::input::{Content, FileEvent, MidiFile};
use crate::output::Assembler;
use crate::problem::Problem;

/// A coarser file has no room for swing and note lengths, so its ticks are divided.
const FEWEST_TICKS_PER_BEAT: u16 = 96;

/// Takes a song in order of time, in microseconds.
pub trait SongSink {
    /// An event of the input that stays as it is.
    fn kept(&mut self, time: u64, event: &FileEvent<'_>) -> io::Result<()>;

    /// A whole message from a device. Its track may be the one after the input's last.
    fn sent(&mut self, time: u64, track: usize, bytes: &[u8]) -> io::Result<()>;

    /// The song is over: writes and flushes whatever is left.
    fn finish(&mut self, time: u64) -> io::Result<()>;

    /// Says what the format had no room for, if anything.
    fn warning(&self) -> Option<Problem>;
}

/// Writes a MIDI file with the input's type, ticks and tracks.
pub struct SongWriter<'a, W> {
    out: W,
    input: &'a MidiFile<'a>,
    /// Output ticks in each of the input's.
    scale: u16,
    tracks: Tracks,
    /// For each of the input's tracks, how many of its opening meta events are yet to go by.
    openings: Vec<usize>,
    has_own_track: bool,
    left_out: LeftOut,
}

impl<'a, W: Write> SongWriter<'a, W> {
    /// A writer of the song that `input` becomes.
    pub fn new(out: W, input: &'a MidiFile<'a>) -> io::Result<Self> {
        let division = input.division();
        let scale = if division < FEWEST_TICKS_PER_BEAT { parts_for(division) } else { 1 };
        let (mut tracks, mut openings) = (Tracks::default(), Vec::new());
        for (track, span) in input.spans().enumerate() {
            tracks.extend(track, (span.end - span.start) * u64::from(scale));
            let mut count = 0;
            for event in input.track(track).take_while(|event| event.tick == span.start) {
                let Content::Meta(meta) = event.content else { break };
                if !is_end(meta) {
                    tracks.open_with(track, meta)?;
                    count += 1;
                }
            }
            openings.push(count);
        }
        let left_out = LeftOut::default();
        Ok(Self { out, input, scale, tracks, openings, has_own_track: false, left_out })
    }

    /// Each track of a type 2 file counts from its own beginning.
    fn add(&mut self, track: usize, tick: u64, content: Content<'_>) -> io::Result<()> {
        let start = self.input.span(track).map_or(0, |span| span.start);
        self.tracks.add(track, tick.saturating_sub(start * u64::from(self.scale)), content)
    }
}

impl<W: Write> SongSink for SongWriter<'_, W> {
    fn kept(&mut self, _time: u64, event: &FileEvent<'_>) -> io::Result<()> {
        match event.content {
            Content::Meta(meta) if is_end(meta) => Ok(()),
            Content::Meta(_) if self.openings[event.track] > 0 => {
                self.openings[event.track] -= 1;
                Ok(())
            }
            content => self.add(event.track, event.tick * u64::from(self.scale), content),
        }
    }

    fn sent(&mut self, time: u64, track: usize, bytes: &[u8]) -> io::Result<()> {
        let Some(content) = self.left_out.sift(bytes) else { return Ok(()) };
        if track == self.openings.len() && !mem::replace(&mut self.has_own_track, true) {
            self.tracks.open_with(track, TRACK_NAME)?;
        }
        self.add(track, self.input.ruler().tick_at(time, self.scale), content)
    }

    fn finish(&mut self, _time: u64) -> io::Result<()> {
        let division = self.input.division() * self.scale;
        mem::take(&mut self.tracks).write(&mut self.out, self.input.format(), division)
    }

    fn warning(&self) -> Option<Problem> {
        self.left_out.warning()
    }
}

fn is_end(meta: &[u8]) -> bool {
    meta.starts_with(&END_OF_TRACK[..2])
}

/// Merges a song's tracks, for a format that has none.
pub struct OneCable<'a>(pub Box<dyn Sink + 'a>);

impl SongSink for OneCable<'_> {
    fn kept(&mut self, time: u64, event: &FileEvent<'_>) -> io::Result<()> {
        if let Some(message) = event.content.message() {
            return self.0.message(time, &message.to_bytes());
        }
        // A SysEx or an escape may hold any bytes, and a sink takes only whole messages.
        let mut assembler = Assembler::default();
        let (first, rest) = event.content.sent();
        first.iter().chain(rest).try_for_each(|&byte| assembler.push(time, byte, &mut *self.0))?;
        assembler.flush(&mut *self.0)
    }

    fn sent(&mut self, time: u64, _track: usize, bytes: &[u8]) -> io::Result<()> {
        self.0.message(time, bytes)
    }

    fn finish(&mut self, time: u64) -> io::Result<()> {
        self.0.finish(time)
    }

    fn warning(&self) -> Option<Problem> {
        self.0.warning()
    }
}
