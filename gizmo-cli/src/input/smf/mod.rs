//! Standard MIDI Files of types 0 to 2, bare or in an RMID wrapper.
//!
//! Events are decoded as they are needed, so a file takes little more memory than its own bytes.

mod chunks;
mod track;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use midly::{Format, Fps};

use self::chunks::{Division, Layout};
use self::track::{Fault, Track, TrackEvent};
use super::Event;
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
    /// The tick at which each track begins: 0, except in a type 2 file.
    starts: Vec<u64>,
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
            starts: Vec::new(),
            tempo_map: TempoMap::steady(ticks_per_beat, DEFAULT_TEMPO),
            timecode,
            last_tick: 0,
            warnings: Vec::new(),
        };
        file.check_tracks()?;
        file.gather_tempos();
        if file.duration() > limits::RUN_MICROS {
            return Err(Problem::new(limits::RUN_TOO_LONG));
        }
        if file.tempo_map.tick_at(file.duration(), 1) / u64::from(ticks_per_beat) > limits::BEATS {
            return Err(Problem::new(limits::TOO_MANY_BEATS));
        }
        Ok(file)
    }

    pub(super) fn events(&self) -> impl Iterator<Item = Event<'a>> {
        self.merged().map(|(tick, event)| Event { time: self.time_of(tick), action: event.action })
    }

    pub(super) fn duration(&self) -> u64 {
        self.time_of(self.last_tick)
    }

    pub(super) fn tempo_map(&self) -> &TempoMap {
        &self.tempo_map
    }

    pub(super) fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    fn time_of(&self, tick: u64) -> u64 {
        self.timecode.as_ref().unwrap_or(&self.tempo_map).time_of_tick(tick)
    }

    /// Reads every track through, to find damage and to learn where each begins and ends.
    fn check_tracks(&mut self) -> Result<(), Problem> {
        let mut first_cut = None;
        for (number, extent) in (1..).zip(&self.layout.tracks) {
            let mut tick =
                if self.layout.format == Format::Sequential { self.last_tick } else { 0 };
            self.starts.push(tick);
            let mut track = Track::new(self.bytes, extent.range.clone());
            let is_cut = loop {
                match track.next_event() {
                    Ok(Some(event)) => tick += u64::from(event.delta),
                    Ok(None) => break extent.is_cut,
                    Err(Fault::CutShort) => break true,
                    Err(Fault::Damaged(problem)) => return Err(problem),
                }
            };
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
        Ok(())
    }

    fn gather_tempos(&mut self) {
        for (tick, event) in self.merged() {
            let Some(tempo) = event.tempo else { continue };
            let tick = match &self.timecode {
                Some(timecode) => self.tempo_map.tick_at(timecode.time_of_tick(tick), 1),
                None => tick,
            };
            self.tempo_map.change(tick, tempo);
        }
    }

    /// The events of all tracks by tick. On the same tick, earlier tracks go first.
    fn merged(&self) -> impl Iterator<Item = (u64, TrackEvent<'a>)> + use<'a> {
        let mut tracks = Vec::new();
        let mut due = BinaryHeap::new();
        for (extent, start) in self.layout.tracks.iter().zip(&self.starts) {
            let mut track = Track::new(self.bytes, extent.range.clone());
            if let Ok(Some(first)) = track.next_event() {
                due.push(Reverse((start + u64::from(first.delta), tracks.len())));
                tracks.push((track, first));
            }
        }
        std::iter::from_fn(move || {
            let mut soonest = due.peek_mut()?;
            let Reverse((tick, index)) = *soonest;
            let (track, waiting) = &mut tracks[index];
            let event = *waiting;
            if let Ok(Some(next)) = track.next_event() {
                *waiting = next;
                *soonest = Reverse((tick + u64::from(next.delta), index));
            } else {
                PeekMut::pop(soonest);
            }
            Some((tick, event))
        })
    }
}

/// A map whose "beat" is a second's worth of frames. Rate 29 stands for 30 frames in 1.001 s.
fn timecode(fps: Fps, ticks_per_frame: u8) -> TempoMap {
    let (frames, micros) = match fps {
        Fps::Fps29 => (30, 1_001_000),
        _ => (fps.as_int(), 1_000_000),
    };
    TempoMap::steady(u16::from(frames) * u16::from(ticks_per_frame), micros)
}
