//! Everything between two MIDI ports but the engine.

mod controls;
mod silence;
mod time;

use gizmo_clock::{Instant, SECOND, Tick};
use midi_wire::{Channel, Channels, Event, Merger, Message, Parser, controller, status};

use self::silence::Silence;
pub use self::time::ClockSource;
use self::time::Time;
use crate::engine::earlier;
use crate::{Engine, Sink, Voice, Voices};

/// How long before a step its note-offs should have left a slow wire, in microseconds.
const SPARE_TIME: u16 = 500;
/// Pulses that were missed by more than this are not made up for.
const LONGEST_LAG: u32 = SECOND / 2;

/// Runs an [`Engine`]: bytes and time in, bytes and the next deadline out.
///
/// Give it each byte with [`receive`](Self::receive). Call [`poll`](Self::poll) by the
/// [`deadline`](Self::deadline), or simply all the time, and then take the output with
/// [`next_byte`](Self::next_byte) or [`next_event`](Self::next_event). Time must not go back, and
/// must be given at least every half hour.
///
/// The engine gets the messages of the [input channels](Self::set_input). Other channels, SysEx and
/// system messages pass. All Sound Off and Reset silence the engine, and the keys are let go if their
/// sender stops its Active Sensing.
///
/// `VOICES` notes can sound at once. `QUEUE` bytes, a power of two from 32 to 256, can wait for the
/// output, and as many again that are passing. So take the output as a long SysEx comes in.
#[derive(Clone, Debug)]
pub struct Runner<E, const VOICES: usize = 64, const QUEUE: usize = 256> {
    engine: E,
    /// The latest time that was given.
    now: Option<Instant>,
    input: Channels,
    byte_time: u16,
    parser: Parser,
    silence: Silence,
    time: Time,
    out: Voices<Merger<QUEUE, QUEUE>, VOICES>,
    output_parser: Parser,
}

impl<E: Engine> Runner<E> {
    /// A runner that listens on every channel, and plays sixteenths at 120 BPM from the first time
    /// that it is given.
    pub const fn new(engine: E) -> Self {
        Self::with_room(engine)
    }
}

impl<E: Engine, const VOICES: usize, const QUEUE: usize> Runner<E, VOICES, QUEUE> {
    /// Like [`new`](Runner::new), for other sizes: `Runner::<_, 16, 32>::with_room(engine)`.
    pub const fn with_room(engine: E) -> Self {
        Self {
            engine,
            now: None,
            input: Channels::ALL,
            byte_time: 0,
            parser: Parser::new(),
            silence: Silence::NONE,
            time: Time::new(),
            out: Voices::new(Merger::new()),
            output_parser: Parser::new(),
        }
    }

    /// Takes a byte that arrived at `now`. What was due before then is done first, but a step that
    /// is due just then waits for [`poll`](Self::poll), so that it gets the whole of a chord.
    pub fn receive(&mut self, byte: u8, now: Instant) {
        self.catch_up(now);
        self.engine.advance(now, &mut self.out);
        self.silence.heard(byte, now);
        let (input, source) = (self.input, self.time.source);
        self.out.wire_mut().receive(byte, |status| match status {
            ..status::SYSEX_START => !input.contains(Channel::masked(status)),
            status::SONG_POSITION | status::CLOCK..=status::STOP => source != ClockSource::Generate,
            _ => true,
        });
        if let Some(Event::Message(message)) = self.parser.push(byte) {
            self.hear(message, now);
        }
    }

    /// Takes bytes that arrived together, such as a message from a host.
    pub fn receive_bytes(&mut self, bytes: &[u8], now: Instant) {
        bytes.iter().for_each(|&byte| self.receive(byte, now));
    }

    /// Says that the port lost or garbled a byte. It may have ended a note, so every key is let go.
    pub fn receive_error(&mut self) {
        self.parser = Parser::new();
        self.out.wire_mut().input_garbled();
        self.let_go();
    }

    /// Does everything that is due by `now`, in order. If its own clock has fallen over half a second
    /// behind, that goes on from `now` instead of playing every step that it missed.
    pub fn poll(&mut self, now: Instant) {
        self.catch_up(now);
        self.run(now);
    }

    /// When [`poll`](Self::poll) next has something to do, which may be at once. It is `None` until
    /// the runner has been given a time.
    pub fn deadline(&self) -> Option<Instant> {
        let music = earlier(self.time.deadline(), self.engine.deadline());
        self.now.and(earlier(music, self.silence.deadline()))
    }

    /// The next byte for a wire, under running status. Call it only when the port can take one.
    pub fn next_byte(&mut self) -> Option<u8> {
        self.out.flush();
        let merger = self.out.wire_mut();
        while merger.is_empty() && merger.tidy() {}
        merger.next_byte()
    }

    /// The same output as whole messages and pieces of SysEx, for a synth or a host. Use only one of
    /// the two.
    pub fn next_event(&mut self) -> Option<Event> {
        loop {
            let byte = self.next_byte()?;
            if let Some(event) = self.output_parser.push(byte) {
                return Some(event);
            }
        }
    }

    /// Takes each [event](Self::next_event) that is waiting.
    pub fn events(&mut self) -> impl Iterator<Item = Event> {
        core::iter::from_fn(|| self.next_event())
    }

    /// The engine.
    pub const fn engine(&self) -> &E {
        &self.engine
    }

    /// The same, to configure.
    pub const fn engine_mut(&mut self) -> &mut E {
        &mut self.engine
    }

    /// The engine and what it plays on, for those of its methods that take a sink.
    pub const fn parts_mut(&mut self) -> (&mut E, &mut impl Sink) {
        (&mut self.engine, &mut self.out)
    }

    /// Ends every note, the engine's and those that passed. Take the output afterwards.
    pub fn release_all(&mut self) {
        self.silence_engine();
        self.out.wire_mut().release_passed();
    }

    /// Whether a note has been dropped for want of room since the last call.
    pub const fn take_dropped(&mut self) -> bool {
        self.out.take_dropped()
    }

    /// Does what was due before `now`, each thing at its own time.
    fn catch_up(&mut self, now: Instant) {
        if self.now.is_none() {
            self.time.metronome.restart(now);
            self.now = Some(now);
            self.engine.advance(now, &mut self.out);
        }
        if self.time.metronome.deadline().until(now) > LONGEST_LAG {
            self.time.metronome.restart(now);
        }
        let mut latest = None;
        // A deadline that running has not moved must not hold up the rest for ever.
        while let Some(due) = self.deadline().filter(|&due| now.has_reached(due.after(1)))
            && latest.replace(due) != Some(due)
        {
            self.run(self.now.filter(|given| given.has_reached(due)).unwrap_or(due));
        }
        self.now = Some(now);
    }

    fn run(&mut self, now: Instant) {
        self.now = Some(now);
        self.engine.advance(now, &mut self.out);
        while self.time.take_own_pulse(now) {
            self.generate(Message::Clock);
            self.run_clock(now);
        }
        self.run_clock(now);
        let loss = self.time.take_loss(now);
        self.tick(loss);
        if now.take_due(&mut self.silence.pause) {
            self.out.wire_mut().input_paused();
        }
        if now.take_due(&mut self.silence.stall) {
            self.out.wire_mut().input_stalled();
        }
        if now.take_due(&mut self.silence.lost_sender) {
            self.let_go();
        }
    }

    fn run_clock(&mut self, now: Instant) {
        let mut has_ticked = false;
        while let Some(tick) = self.time.clock.poll(now) {
            self.tick(Some(tick));
            has_ticked = true;
        }
        if has_ticked {
            let wobble = if self.time.follows() { self.time.follower.tolerance() } else { 0 };
            self.time.clock.set_wire(self.byte_time, SPARE_TIME + wobble);
            self.engine.look_ahead(&self.time.clock);
        }
    }

    fn hear(&mut self, message: Message, now: Instant) {
        match message {
            Message::Reset => self.silence_engine(),
            Message::Clock if self.time.follows() => {
                self.time.follow_pulse(now);
                self.run_clock(now);
            }
            _ if message.channel().is_some_and(|channel| self.input.contains(channel)) => {
                if let Message::ControlChange { controller: controller::ALL_SOUND_OFF, .. } =
                    message
                {
                    self.silence_engine();
                }
                self.engine.feeding(&mut self.out).receive(message);
            }
            _ if self.time.follows() => {
                let tick = self.time.transport(message, now);
                self.tick(tick);
            }
            _ => {}
        }
    }

    fn tick(&mut self, tick: Option<Tick>) {
        if let Some(tick) = tick {
            self.engine.tick(tick, &self.time.clock, &mut self.out);
        }
    }

    fn generate(&mut self, message: Message) {
        if self.time.source == ClockSource::Generate {
            // It fits unless nobody takes the output.
            _ = self.out.wire_mut().send(message);
        }
    }

    fn silence_engine(&mut self) {
        self.engine.release(Voice::ALL, &mut self.out);
        self.out.release(Voice::ALL);
    }

    fn let_go(&mut self) {
        self.engine.release(Voice::ALL_KEYS, &mut self.out);
        self.out.release(Voice::ALL_KEYS);
        self.out.wire_mut().release_passed();
    }
}
