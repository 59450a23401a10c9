//! Standard MIDI Files of types 0 to 2, bare or in an RMID wrapper.
//!
//! Events are decoded as they are needed, so a file takes little more memory than its own bytes.

mod chunks;
pub mod meta;
mod overlaps;
mod packets;
mod track;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::ops::Range;

use midly::{Format, Fps};

use self::chunks::{Division, Layout};
pub(crate) use self::overlaps::untangled;
use self::packets::Dumps;
pub use self::track::{Content, FileEvent};
use self::track::{Fault, Track};
use super::{Action, Event};
use crate::limits;
use crate::problem::{Place, Problem};
use crate::tempo_map::{DEFAULT_TEMPO, TempoMap};

/// The beat grid given to a file whose own ticks measure only time.
const TIMECODE_TICKS_PER_BEAT: u16 = 9600;

/// A MIDI file that has been read and checked.
#[derive(Debug)]
pub struct MidiFile<'a> {
    bytes: &'a [u8],
    layout: Layout,
    /// Each track's first and last ticks, and its joined SysEx. Only in type 2 is the first not 0.
    tracks: Vec<(Range<u64>, Dumps)>,
    tempo_map: TempoMap,
    /// Gives ticks their times where they count SMPTE frames, whatever the tempo.
    timecode: Option<TempoMap>,
    last_tick: u64,
    warnings: Vec<Problem>,
}

impl<'a> MidiFile<'a> {
    /// Reads a file, or names the first byte that is wrong.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Problem> {
        let layout = Layout::parse(bytes)?;
        let (ticks_per_beat, timecode) = match layout.division {
            Division::PerBeat(ticks) => (ticks, None),
            Division::PerFrame(fps, ticks) => (TIMECODE_TICKS_PER_BEAT, Some(timecode(fps, ticks))),
        };
        let mut file = Self {
            bytes,
            layout,
            tracks: Vec::new(),
            tempo_map: TempoMap::steady(ticks_per_beat, DEFAULT_TEMPO),
            timecode,
            last_tick: 0,
            warnings: Vec::new(),
        };
        let with_tempos = file.check_tracks()?;
        file.tempo_map = file.gather_tempos(with_tempos);
        if file.duration() > limits::RUN_MICROS {
            return Err(Problem::new(limits::RUN_TOO_LONG));
        }
        if file.tempo_map.tick_at(file.duration(), 1) / u64::from(ticks_per_beat) > limits::BEATS {
            return Err(Problem::new(limits::TOO_MANY_BEATS));
        }
        Ok(file)
    }

    /// What a device hears when every track comes down one cable.
    pub(super) fn events(&self) -> impl Iterator<Item = Event<'_>> {
        let channel =
            |event: &FileEvent<'_>| Some(event.content.message()?.channel()?.index().into());
        untangled(|| self.stored(), channel).map(|event| self.timed(event))
    }

    pub(super) fn timed<'b>(&self, event: FileEvent<'b>) -> Event<'b> {
        let action = match (event.content, event.content.sent()) {
            (Content::Meta(bytes), _) => Action::Meta(bytes),
            (_, (status, bytes)) => Action::Midi { status, bytes },
        };
        Event { time: self.time_of(event.tick), action }
    }

    /// The events of every track, [`merged`](Self::merged).
    pub(crate) fn stored(&self) -> impl Iterator<Item = FileEvent<'_>> {
        self.merged(0..self.tracks.len())
    }

    /// The events of these tracks by tick. On the same tick, earlier tracks go first.
    pub(crate) fn merged(
        &self,
        tracks: impl IntoIterator<Item = usize>,
    ) -> impl Iterator<Item = FileEvent<'_>> {
        let (mut readers, mut due) = (Vec::new(), BinaryHeap::new());
        for mut events in tracks.into_iter().map(|track| self.track(track)) {
            if let Some(first) = events.next() {
                due.push(Reverse((first.tick, readers.len())));
                readers.push((events, first));
            }
        }
        std::iter::from_fn(move || {
            let mut soonest = due.peek_mut()?;
            let Reverse((_, index)) = *soonest;
            let (events, waiting) = &mut readers[index];
            let event = *waiting;
            if let Some(next) = events.next() {
                (*waiting, *soonest) = (next, Reverse((next.tick, index)));
            } else {
                PeekMut::pop(soonest);
            }
            Some(event)
        })
    }

    /// One track's events, with each SysEx whole at the tick of its first packet.
    pub(crate) fn track(&self, track: usize) -> impl Iterator<Item = FileEvent<'_>> {
        let mut reader = Track::new(self.bytes, self.layout.tracks[track].range.clone());
        let (span, dumps) = &self.tracks[track];
        let (mut tick, mut join) = (span.start, dumps.joiner());
        std::iter::from_fn(move || {
            loop {
                let event = reader.next_event().ok()??;
                tick += u64::from(event.delta);
                if let Some(content) = join(event.content) {
                    return Some(FileEvent { tick, track, content });
                }
            }
        })
    }

    /// Each track's ticks, from its beginning to its end.
    pub(crate) fn spans(&self) -> impl ExactSizeIterator<Item = Range<u64>> {
        self.tracks.iter().map(|(span, _)| span.clone())
    }

    pub(crate) fn span(&self, track: usize) -> Option<Range<u64>> {
        self.tracks.get(track).map(|(span, _)| span.clone())
    }

    /// The type, 0 to 2.
    pub fn format(&self) -> u16 {
        self.layout.format as u16
    }

    /// Whether the tracks play in turn.
    pub(crate) fn is_sequential(&self) -> bool {
        self.layout.format == Format::Sequential
    }

    /// What a tick measures, as the header has it.
    pub(crate) fn division(&self) -> u16 {
        self.layout.division_field
    }

    pub(crate) fn last_tick(&self) -> u64 {
        self.last_tick
    }

    pub(crate) fn duration(&self) -> u64 {
        self.time_of(self.last_tick)
    }

    /// The times of its ticks and pulses.
    pub fn tempo_map(&self) -> &TempoMap {
        &self.tempo_map
    }

    /// Converts between the file's own ticks and time.
    pub(crate) fn ruler(&self) -> &TempoMap {
        self.timecode.as_ref().unwrap_or(&self.tempo_map)
    }

    pub(crate) fn time_of(&self, tick: u64) -> u64 {
        self.ruler().time_of_tick(tick)
    }

    pub(super) fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// Reads every track through, to find damage and to learn where each begins and ends. Returns
    /// those that set the tempo.
    fn check_tracks(&mut self) -> Result<Vec<usize>, Problem> {
        let (mut first_cut, mut with_tempos) = (None, Vec::new());
        for (number, extent) in (1..).zip(&self.layout.tracks) {
            let start = if self.is_sequential() { self.last_tick } else { 0 };
            let (mut tick, mut dumps, mut has_tempo) = (start, Dumps::default(), false);
            let mut track = Track::new(self.bytes, extent.range.clone());
            let is_cut = loop {
                match track.next_event() {
                    Ok(Some(event)) => {
                        tick += u64::from(event.delta);
                        dumps.gather(event.content);
                        has_tempo |= tempo_in(event.content).is_some();
                    }
                    Ok(None) => break extent.is_cut,
                    Err(Fault::CutShort) => break true,
                    Err(Fault::Damaged(problem)) => return Err(problem),
                }
            };
            dumps.close();
            with_tempos.extend(has_tempo.then_some(self.tracks.len()));
            self.tracks.push((start..tick, dumps));
            self.last_tick = self.last_tick.max(tick);
            if is_cut && first_cut.is_none() {
                let message = format!("track {number} is cut short; playing what there is of it");
                first_cut = Some(Problem::at(Place::Byte(extent.range.end), message));
            }
        }
        self.warnings.extend(first_cut);
        let (declared, found) = (self.layout.declared_tracks, self.layout.tracks.len());
        if found < declared {
            let message =
                format!("the header promises {declared} tracks, but the file has {found}");
            self.warnings.push(Problem::new(message));
        }
        Ok(with_tempos)
    }

    fn gather_tempos(&self, tracks: Vec<usize>) -> TempoMap {
        let mut map = self.tempo_map.clone();
        for event in self.merged(tracks) {
            let Some(tempo) = tempo_in(event.content) else { continue };
            let tick = match &self.timecode {
                Some(timecode) => map.tick_at(timecode.time_of_tick(event.tick), 1),
                None => event.tick,
            };
            map.change(tick, tempo);
        }
        map
    }
}

/// Microseconds a beat, if the event sets the tempo.
fn tempo_in(content: Content<'_>) -> Option<u32> {
    let (meta::TEMPO, &[high, middle, low, ..]) = content.meta()? else { return None };
    Some(u32::from_be_bytes([0, high, middle, low]).max(1))
}

/// A map whose "beat" is a second's worth of frames. Rate 29 stands for 30 frames in 1.001 s.
fn timecode(fps: Fps, ticks_per_frame: u8) -> TempoMap {
    let (frames, micros) = match fps {
        Fps::Fps29 => (30, 1_001_000),
        _ => (fps.as_int(), 1_000_000),
    };
    TempoMap::steady(u16::from(frames) * u16::from(ticks_per_frame), micros)
}
