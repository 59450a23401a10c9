//! The chain's place in the device: between whichever application is running and the output.

use core::ops::{Deref, DerefMut};

use gizmo_apps::effects::chain::{self, Kind};
use gizmo_apps::effects::looper::Command;
use gizmo_apps::{Engine, Sink, Voice};
use gizmo_clock::{Clock, Instant, SECOND, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use super::list::OFFERED;
use super::settings;
use crate::output::Output;
use crate::settings::Settings;
use crate::{Board, buffer_size};

/// Each stage takes about 150 bytes of RAM, most of it stack.
pub(super) const STAGES: usize = buffer_size(chain::MAX_STAGES, 2);
pub(super) const ECHOES: usize =
    if cfg!(feature = "effects-echo") { buffer_size(48, 10) } else { 0 };
const LOOPED: usize = if cfg!(feature = "effects-looper") { buffer_size(200, 24) } else { 0 };
const KEYS: usize = if cfg!(feature = "effects-rounder") { buffer_size(16, 8) } else { 0 };

type Chain = chain::Chain<ECHOES, LOOPED, KEYS, OFFERED, STAGES>;

/// When an application's notes go through the effects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Routing {
    #[default]
    Never,
    /// With AFTER APPS on.
    After,
    Always,
}

/// Stands in for the [`Output`] in an image that has effects. What is played on it goes through the
/// chain, if that is in use; the output's own methods, such as the one for the click, go past.
#[derive(Debug)]
pub(crate) struct Rack<B> {
    output: Output<B>,
    in_use: bool,
    /// The Out channel when the chain was last configured.
    configured_for: Option<Channel>,
    /// When the screen stops saying that a note was dropped.
    full_until: Option<Instant>,
    now: Instant,
    pub(super) chain: Chain,
}

impl<B: Board> Rack<B> {
    pub const fn new(board: B) -> Self {
        Self {
            output: Output::new(board),
            in_use: false,
            now: Instant::ZERO,
            configured_for: None,
            full_until: None,
            chain: Chain::new(),
        }
    }

    #[inline]
    pub fn set_time(&mut self, now: Instant) {
        self.now = now;
    }

    /// Follows the settings and the running application. A chain that is out of use keeps its loop.
    #[inline(never)]
    pub fn configure(&mut self, routing: Routing, settings: &Settings, clock: &Clock) {
        let in_use = routing == Routing::Always
            || (routing == Routing::After && settings.is_on(settings::AFTER));
        let channel = self.output.channel;
        // The rounder's bend belongs to the channel that it was sent on.
        let moves = core::mem::replace(&mut self.configured_for, channel) != channel;
        if self.in_use && (moves || !in_use) {
            self.release(Voice::ALL);
        }
        let mut starts = !core::mem::replace(&mut self.in_use, in_use);
        if in_use {
            self.catch_up();
            starts |= self.chain.configure(&settings::for_chain(settings), &mut self.output);
        }
        self.output.end_notes_with_note_on(in_use && self.has(Kind::Rounder));
        if in_use && starts {
            self.output.take_dropped();
            self.full_until = None;
            // New stages must learn the tempo even if no pulse comes.
            self.tick(Tick::Continue, clock);
            if let Some(channel) = channel {
                self.chain.prepare(channel, &mut self.output);
            }
        }
    }

    #[inline(never)]
    pub fn tick(&mut self, tick: Tick, clock: &Clock) {
        if self.catch_up() {
            self.chain.tick(tick, clock, &mut self.output);
        }
    }

    /// When [`flush`](Self::flush) next has something to play.
    #[inline]
    pub fn deadline(&self) -> Option<Instant> {
        if self.in_use { self.chain.deadline() } else { None }
    }

    /// About how many times as many bytes leave as an application plays.
    pub fn fan_out(&self) -> u16 {
        let stages = (0..STAGES).filter(|_| self.in_use).filter_map(|at| self.chain.status(at));
        let factors = stages.map(|stage| match stage.kind {
            // A copy on another channel also breaks running status.
            Kind::Double | Kind::Adt | Kind::Drums => 3,
            Kind::Triple | Kind::Triad => 4,
            _ => 1,
        });
        factors.product::<u16>().min(16)
    }

    /// Plays what is due, and sends what did not fit on the wire before.
    #[inline]
    pub fn flush(&mut self) {
        self.output.flush();
        if self.in_use {
            self.run_timers();
        }
    }

    /// As the output's, and ends the echoes and stops the loop.
    pub fn hush(&mut self) {
        self.release(Voice::ALL);
        self.output.hush();
    }

    /// Whether a note was dropped in the last second.
    pub fn is_full(&self) -> bool {
        self.in_use && self.full_until.is_some_and(|until| !self.now.has_reached(until))
    }

    /// For how many microseconds the echoes would ring after a note that ended now, if they are
    /// ringing at all.
    #[cfg(feature = "sim")]
    pub fn ringing_time(&self, settings: &Settings, clock: &Clock) -> Option<u64> {
        use gizmo_apps::effects::echo::Delay;

        let chain =
            (self.in_use && self.chain.is_ringing()).then(|| settings::for_chain(settings))?;
        let delay = match chain.echo.delay {
            Delay::Note(speed) => u64::from(clock.period().times(speed.pulses())),
            Delay::Millis(millis) => u64::from(millis) * 1000,
            _ => 0,
        };
        let echoes = chain.stages.iter().filter(|&&kind| kind == Some(Kind::Echo)).count();
        Some(delay * u64::from(chain.echo.repeats) * echoes as u64)
    }

    pub(super) fn has(&self, kind: Kind) -> bool {
        let is_at = |index| self.chain.status(index).is_some_and(|status| status.kind == kind);
        Kind::set(&[kind]) & OFFERED != 0 && (0..STAGES).any(is_at)
    }

    pub(super) fn command_looper(&mut self, command: Command) {
        self.catch_up();
        self.chain.command_looper(command, &mut self.output);
    }

    #[inline(never)]
    fn run_timers(&mut self) {
        self.catch_up();
        if self.output.take_dropped() {
            self.full_until = Some(self.now.after(SECOND));
        } else if !self.is_full() {
            self.full_until = None;
        }
    }

    /// Tells the chain the time, and returns whether it is in use.
    #[inline]
    fn catch_up(&mut self) -> bool {
        if self.in_use {
            self.advance_chain();
        }
        self.in_use
    }

    /// Out of line, so that a note that meets no effect doesn't wait for the registers it saves.
    #[inline(never)]
    fn advance_chain(&mut self) {
        self.chain.advance(self.now, &mut self.output);
    }

    #[inline(never)]
    fn play_in_chain(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        self.chain.advance(self.now, &mut self.output);
        self.chain.feeding(&mut self.output).play(voice, channel, note, velocity);
    }

    #[inline(never)]
    fn release_in_chain(&mut self, voice: Voice) {
        self.chain.advance(self.now, &mut self.output);
        self.chain.release(voice, &mut self.output);
    }
}

impl<B: Board> Sink for Rack<B> {
    #[inline]
    fn play(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        match self.in_use {
            true => self.play_in_chain(voice, channel, note, velocity),
            false => self.output.play(voice, channel, note, velocity),
        }
    }

    fn layer(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        match self.in_use {
            true => self.play(voice, channel, note, velocity),
            false => self.output.layer(voice, channel, note, velocity),
        }
    }

    #[inline]
    fn release(&mut self, voice: Voice) {
        match self.in_use {
            true => self.release_in_chain(voice),
            false => self.output.release(voice),
        }
    }

    #[inline]
    fn set_release_velocity(&mut self, velocity: U7) {
        // Repeats that are due to end are not the key's.
        self.catch_up();
        self.output.set_release_velocity(velocity);
    }

    #[inline(never)]
    fn send(&mut self, message: Message) -> Result<(), Full> {
        match self.catch_up() {
            true => self.chain.message(message, &mut self.output),
            false => self.output.send(message),
        }
    }

    fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.output.send_bytes(bytes)
    }

    fn report_dropped(&mut self) {
        self.output.report_dropped();
    }
}

impl<B> Deref for Rack<B> {
    type Target = Output<B>;

    #[inline(always)]
    fn deref(&self) -> &Output<B> {
        &self.output
    }
}

impl<B> DerefMut for Rack<B> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Output<B> {
        &mut self.output
    }
}
