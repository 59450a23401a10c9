//! Time, and the beat.

use gizmo_apps::Engine;
use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::status;

use super::Services;
use crate::board::Board;
use crate::output::Home;

/// # Clock
impl<H: Home> Services<H> {
    /// The time of what is being handled.
    #[inline(always)]
    pub const fn now(&self) -> Instant {
        self.now
    }

    /// The pulses and steps, from whichever clock is in use.
    #[inline(always)]
    pub const fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Gives an engine a tick, and lets it play.
    #[inline(always)]
    pub fn tick(&mut self, engine: &mut impl Engine, tick: Tick) {
        engine.tick(tick, &self.clock, &mut self.output);
    }

    /// Tells an engine the time, and lets it play.
    #[inline(always)]
    pub fn advance(&mut self, engine: &mut impl Engine) {
        engine.advance(self.now, &mut self.output);
    }

    /// Starts the internal clock from the top. A tick follows shortly.
    pub fn start_clock(&mut self) {
        self.transport(status::START);
    }

    /// Stops it, likewise.
    pub fn stop_clock(&mut self) {
        self.transport(status::STOP);
    }

    /// With the status byte of Start, Continue or Stop.
    pub(crate) fn transport(&mut self, command: u8) {
        let (now, board) = (self.now, self.board_mut());
        board.fast_path(|fast| fast.transport(command, now));
        board.wake_fast_path();
    }

    #[inline(always)]
    pub(crate) fn set_time(&mut self, now: Instant) {
        self.now = now;
        self.output.set_time(now);
    }
}
