//! The run loop: an input through the device in simulated time.

use std::{fmt, io};

use gizmo_shell::Edition;
use gizmo_shell::sim::Simulator;

use crate::input::{Action, Input};
use crate::limits;
use crate::output::Assembler;
use crate::output::Sink;
use crate::tempo_map::TempoMap;

/// The most time, and the most input, between two visits to the output. They keep the device's
/// backlog small however long the run is.
pub(crate) const STRIDE_MICROS: u64 = 1_000_000;
const STRIDE_BYTES: usize = 4096;

/// How often the device is asked whether it has gone quiet, once the input is over.
const SETTLE_MICROS: u64 = 1000;

/// What sets the pace of the device's internal clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// The input's tempo map, if it has one.
    Input,
    /// The device's own settings.
    Device,
}

/// Why a run stopped early.
#[derive(Debug)]
#[non_exhaustive]
pub enum PlayError {
    /// The device was still busy at [`limits::RUN_MICROS`].
    TooLong,
    /// The sink failed.
    Output(io::Error),
}

impl fmt::Display for PlayError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => write!(f, "{}; stop it with an 'end' line", limits::RUN_TOO_LONG),
            Self::Output(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for PlayError {}

impl From<io::Error> for PlayError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Plays `input` through a freshly booted `device`, ends its notes, and finishes `sink`.
///
/// `progress` is told the time reached, about once in each simulated second.
pub fn play(
    device: &mut Simulator<impl Edition>,
    input: &Input<'_>,
    pace: Pace,
    sink: &mut dyn Sink,
    progress: &mut dyn FnMut(u64),
) -> Result<(), PlayError> {
    let conductor = input.tempo_map().filter(|_| pace == Pace::Input).map(Conductor::new);
    let (mut deck, mut next_stride) = (Deck::new(device, conductor), 0);
    let mut stride = |deck: &mut Deck<'_, _>, sink: &mut dyn Sink, limit: u64| {
        while next_stride < limit {
            deck.advance(next_stride, sink)?;
            progress(next_stride);
            next_stride += STRIDE_MICROS;
        }
        deck.advance(limit, sink)
    };
    let mut has_met_end = false;
    for event in input.events() {
        stride(&mut deck, sink, event.time)?;
        match event.action {
            Action::Midi { status, bytes } => deck.receive(status, bytes, sink)?,
            Action::Button(button, down) => deck.device.set_button(button, down),
            Action::Pot(pot, position) => deck.device.set_pot(pot, position),
            Action::Screen => {
                deck.collect(sink)?;
                sink.screen(deck.now, &deck.device.screen())?;
            }
            Action::Meta(_) => {}
            Action::End => has_met_end = true,
        }
    }
    while !has_met_end && !deck.ring_out_by(deck.now + STRIDE_MICROS, sink)? {
        if deck.now > limits::RUN_MICROS {
            return Err(PlayError::TooLong);
        }
        progress(deck.now);
    }
    deck.finish(sink)?;
    Ok(sink.finish(deck.now)?)
}

/// Beats time for the device from a tempo map.
pub struct Conductor<'a> {
    tempo_map: &'a TempoMap,
    /// The tick and the time of the first pulse, which is the device's time 0.
    origin: (u64, u64),
    pulse: u64,
    /// When the next pulse is.
    pub due: u64,
}

impl<'a> Conductor<'a> {
    /// One that starts at the top.
    pub fn new(tempo_map: &'a TempoMap) -> Self {
        Self::starting_at(tempo_map, 0)
    }

    /// One whose time 0 is `time` in the song.
    pub fn starting_at(tempo_map: &'a TempoMap, time: u64) -> Self {
        Self { tempo_map, origin: (tempo_map.tick_at(time, 1), time), pulse: 0, due: 0 }
    }

    /// The time and length of the next pulse, if it comes before `limit`.
    pub fn pulse_before(&mut self, limit: u64) -> Option<(u64, u32)> {
        let time = self.due;
        (time < limit).then(|| {
            self.pulse += 1;
            let (tick, start) = self.origin;
            self.due = self.tempo_map.time_of_pulse_from(tick, self.pulse).saturating_sub(start);
            (time, u32::try_from(self.due - time).unwrap_or(u32::MAX))
        })
    }
}

/// A device in simulated time, whose output goes to a sink as whole messages.
pub(crate) struct Deck<'a, E: Edition> {
    device: &'a mut Simulator<E>,
    conductor: Option<Conductor<'a>>,
    assembler: Assembler,
    pub now: u64,
}

impl<'a, E: Edition> Deck<'a, E> {
    pub fn new(device: &'a mut Simulator<E>, conductor: Option<Conductor<'a>>) -> Self {
        Self { device, conductor, assembler: Assembler::default(), now: 0 }
    }

    /// Does everything that is due before `time`.
    pub fn advance(&mut self, time: u64, sink: &mut dyn Sink) -> io::Result<()> {
        if time <= self.now {
            return Ok(());
        }
        self.now = time;
        while let Some((due, length)) =
            self.conductor.as_mut().and_then(|conductor| conductor.pulse_before(time))
        {
            self.device.run_until(due);
            self.device.conduct(length);
            self.collect(sink)?;
        }
        self.device.run_until(time);
        self.collect(sink)
    }

    pub fn receive(
        &mut self,
        status: Option<u8>,
        bytes: &[u8],
        sink: &mut dyn Sink,
    ) -> io::Result<()> {
        self.device.midi_in(status.as_slice());
        bytes.chunks(STRIDE_BYTES).try_for_each(|part| {
            self.device.midi_in(part);
            self.collect(sink)
        })
    }

    /// Goes on until the device has gone quiet or it is about `time`, and says whether it has.
    pub fn ring_out_by(&mut self, time: u64, sink: &mut dyn Sink) -> io::Result<bool> {
        while self.device.has_more_to_play() {
            if self.now >= time {
                return Ok(false);
            }
            self.advance(self.now + SETTLE_MICROS, sink)?;
        }
        Ok(true)
    }

    /// Ends the device's notes, and takes the last of its output.
    pub fn finish(&mut self, sink: &mut dyn Sink) -> io::Result<()> {
        while !self.device.finish_by(self.device.now() + STRIDE_MICROS) {
            self.collect(sink)?;
        }
        self.collect(sink)?;
        self.assembler.flush(sink)
    }

    fn collect(&mut self, sink: &mut dyn Sink) -> io::Result<()> {
        let mut output = self.device.drain_output();
        output.try_for_each(|(time, byte)| self.assembler.push(time, byte, sink))
    }
}
