//! The way out for everything that an application plays: through the effects if they are in use,
//! then Transpose and Volume, to the wire and the control voltages.

mod cv;
mod outlet;
mod rack;

use gizmo_apps::{Engine, Sink, Voice};
use gizmo_clock::{Clock, Instant, SECOND, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

pub use self::cv::CvMode;
pub(crate) use self::outlet::{Outlet, UNITY_VOLUME};
pub use self::rack::{Home, NoRack, Parts, Rack, Routing};
use crate::settings::Settings;
use crate::sizes::EXTRAS;

/// The [`Sink`] that an application plays on. It remembers where each note went, and ends it there.
#[derive(Debug)]
pub struct Output<H: Parts> {
    pub(crate) outlet: Outlet<H>,
    in_use: bool,
    /// Whether only the keys that are played along go through the chain.
    is_dry: [bool; EXTRAS as usize],
    /// The Out channel when the chain was last configured.
    configured_for: Option<Channel>,
    /// When the screen stops saying that a note was dropped.
    full_until: Option<Instant>,
    now: Instant,
    pub(crate) chain: <H::Rack as Rack>::Chain,
}

impl<H: Home> Output<H> {
    pub(crate) const fn new(board: H::Board) -> Self {
        Self {
            outlet: Outlet::new(board),
            in_use: false,
            is_dry: [false; EXTRAS as usize],
            now: Instant::ZERO,
            configured_for: None,
            full_until: None,
            chain: H::Rack::EMPTY,
        }
    }

    #[inline(always)]
    pub(crate) fn set_time(&mut self, now: Instant) {
        if H::Rack::IS_FITTED {
            self.now = now;
        }
    }

    /// Follows the settings and the running application. A chain that is out of use keeps its loop.
    #[inline(never)]
    pub(crate) fn configure(
        &mut self,
        routing: Routing,
        settings: &Settings,
        seed: u16,
        clock: &Clock,
    ) {
        let is_wet = routing == Routing::Always
            || (routing == Routing::IfAsked && H::Rack::follows_apps(settings));
        let is_dry =
            EXTRAS && !is_wet && routing == Routing::IfAsked && H::Rack::takes_keys(settings);
        let in_use = is_wet || is_dry;
        let channel = self.outlet.channel;
        // A bend belongs to the channel that it was sent on.
        let moves = core::mem::replace(&mut self.configured_for, channel) != channel;
        if self.in_use && (moves || !in_use || is_dry != self.is_dry()) {
            self.release(Voice::ALL);
        }
        self.is_dry = [is_dry; EXTRAS as usize];
        let mut starts = !core::mem::replace(&mut self.in_use, in_use);
        if in_use {
            self.catch_up();
            starts |= H::Rack::configure(&mut self.chain, settings, seed, &mut self.outlet);
        }
        self.outlet.end_notes_with_note_on(in_use && H::Rack::ends_with_note_on(&self.chain));
        if in_use && starts {
            self.outlet.take_dropped();
            self.full_until = None;
            // New stages must learn the tempo even if no pulse comes.
            self.tick(Tick::Continue, clock);
            if let Some(channel) = channel {
                H::Rack::prepare(&mut self.chain, channel, &mut self.outlet);
            }
        }
    }

    #[inline(never)]
    pub(crate) fn tick(&mut self, tick: Tick, clock: &Clock) {
        if self.catch_up() {
            self.chain.tick(tick, clock, &mut self.outlet);
        }
    }

    #[inline(always)]
    pub(crate) fn look_ahead(&mut self, clock: &Clock) {
        if self.is_in_use() {
            self.chain.look_ahead(clock);
        }
    }

    /// Lets what `play` does count as keys that are played along.
    #[inline(always)]
    pub(crate) fn as_keys(&mut self, play: impl FnOnce(&mut Self)) {
        let was_dry = core::mem::replace(&mut self.is_dry, [false; EXTRAS as usize]);
        play(self);
        self.is_dry = was_dry;
    }

    /// The chain, if notes go through it.
    #[inline(always)]
    pub(crate) fn chain_in_use(&self) -> Option<&<H::Rack as Rack>::Chain> {
        self.is_in_use().then_some(&self.chain)
    }

    /// When [`flush`](Self::flush) next has something to play.
    #[inline(always)]
    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.chain_in_use()?.deadline()
    }

    /// Plays what is due, and sends what did not fit on the wire before.
    #[inline]
    pub(crate) fn flush(&mut self) {
        self.outlet.flush();
        if self.is_in_use() {
            self.run_timers();
        }
    }

    /// As the outlet's, and ends the echoes and stops the loop.
    pub(crate) fn hush(&mut self) {
        if H::Rack::IS_FITTED {
            self.release(Voice::ALL);
        }
        self.outlet.hush();
    }

    /// Whether the effects dropped a note in the last second.
    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.is_in_use() && self.full_until.is_some_and(|until| !self.now.has_reached(until))
    }

    /// Tells the chain the time, and returns whether it is in use.
    #[inline(always)]
    pub(crate) fn catch_up(&mut self) -> bool {
        if self.is_in_use() {
            self.advance_chain();
        }
        self.is_in_use()
    }

    #[inline(always)]
    const fn is_in_use(&self) -> bool {
        H::Rack::IS_FITTED && self.in_use
    }

    #[inline(always)]
    const fn is_dry(&self) -> bool {
        matches!(self.is_dry.first(), Some(true))
    }

    /// Whether what is played now goes through the chain.
    #[inline(always)]
    const fn is_wet(&self) -> bool {
        self.is_in_use() && !self.is_dry()
    }

    #[inline(never)]
    fn run_timers(&mut self) {
        self.catch_up();
        if self.outlet.take_dropped() {
            self.full_until = Some(self.now.after(SECOND));
        } else if !self.is_full() {
            self.full_until = None;
        }
    }

    /// Out of line, so that a note that meets no effect doesn't wait for the registers it saves.
    #[inline(never)]
    fn advance_chain(&mut self) {
        self.chain.advance(self.now, &mut self.outlet);
    }

    #[inline(never)]
    fn play_in_chain(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        self.chain.advance(self.now, &mut self.outlet);
        self.chain.feeding(&mut self.outlet).play(voice, channel, note, velocity);
    }

    #[inline(never)]
    fn release_in_chain(&mut self, voice: Voice) {
        self.chain.advance(self.now, &mut self.outlet);
        self.chain.release(voice, &mut self.outlet);
    }

    #[inline(never)]
    fn send_in_chain(&mut self, message: Message) -> Result<(), Full> {
        self.advance_chain();
        self.chain.message(message, &mut self.outlet)
    }
}

impl<H: Home> Sink for Output<H> {
    #[inline]
    fn play(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        match self.is_wet() {
            true => self.play_in_chain(voice, channel, note, velocity),
            false => self.outlet.play(voice, channel, note, velocity),
        }
    }

    fn layer(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        match self.is_wet() {
            true => self.play(voice, channel, note, velocity),
            false => self.outlet.layer(voice, channel, note, velocity),
        }
    }

    #[inline]
    fn release(&mut self, voice: Voice) {
        let may_be_keys = || voice.covers(Voice::ALL_KEYS) || Voice::ALL_KEYS.covers(voice);
        match self.is_in_use() && (!self.is_dry() || may_be_keys()) {
            true => self.release_in_chain(voice),
            false => self.outlet.release(voice),
        }
    }

    #[inline]
    fn set_release_velocity(&mut self, velocity: U7) {
        // Repeats that are due to end are not the key's.
        self.catch_up();
        self.outlet.set_release_velocity(velocity);
    }

    fn send(&mut self, message: Message) -> Result<(), Full> {
        match self.is_wet() {
            true => self.send_in_chain(message),
            false => self.outlet.send(message),
        }
    }

    fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.outlet.send_bytes(bytes)
    }

    fn report_dropped(&mut self) {
        self.outlet.report_dropped();
    }
}
