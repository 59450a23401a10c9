//! Times the steps, strikes their hits and ends them.
//!
//! A group's steps are counted in quarters of the clock's. Those that fall between two of the clock's
//! share the time evenly, and so swing with them.

use gizmo_clock::{Clock, Instant};
use midi_wire::Channel;

use super::{Drummer, Route};
use crate::engine::{EARLIEST_END, earlier};
use crate::passes::{Pattern, Tracks};
use crate::{Sink, Voice};

const QUARTERS: u8 = 4;

#[derive(Clone, Debug)]
pub(super) struct Timing {
    /// Where the next step lies, counted from the clock's latest.
    next_quarter: u8,
    /// Whether it is to be played at its time, between two of the clock's.
    is_between: bool,
    /// When the clock's latest came, and how many microseconds a quarter of it is.
    began: Instant,
    quarter: u32,
    wire: (u16, u16),
    /// When the hits have had their length, and when to clear the wire for the next step.
    gate_due: Option<Instant>,
    clearing_due: Option<Instant>,
}

impl Default for Timing {
    fn default() -> Self {
        let (began, wire) = (Instant::ZERO, (0, 0));
        Self {
            next_quarter: QUARTERS,
            is_between: false,
            began,
            quarter: 0,
            wire,
            gate_due: None,
            clearing_due: None,
        }
    }
}

impl Timing {
    /// Puts the next step so long after the clock's next.
    pub fn wait_quarters(&mut self, quarters: u8) {
        self.next_quarter = QUARTERS + quarters;
    }

    pub fn deadline(&self) -> Option<Instant> {
        earlier(
            earlier(self.gate_due, self.clearing_due),
            self.is_between.then(|| self.next_time()),
        )
    }

    fn next_time(&self) -> Instant {
        self.began.after(self.quarter.wrapping_mul(self.next_quarter.into()))
    }
}

impl Drummer {
    /// The step that is nearest to a key struck at `now`, and whether it is still to come.
    pub fn nearest_step(&self, now: Instant) -> (u8, bool) {
        let half = (self.timing.quarter / 2)
            .wrapping_mul(self.sequence().speed(self.group).quarters().into());
        let is_coming = !self.is_playing()
            || self.timing.quarter == 0
            || now.after(half).has_reached(self.timing.next_time());
        let coming = Some(self.next_step).filter(|&step| step < self.sequence().length(self.group));
        (if is_coming { coming.unwrap_or(0) } else { self.position() }, is_coming)
    }

    /// Begins the next pass a little early if this one has had its last step, so that a hit can be entered
    /// in the group that is about to play.
    pub fn begin_coming_pass(&mut self, out: &mut impl Sink) {
        if self.is_playing() && self.next_step >= self.sequence().length(self.group) {
            self.turn_pass(out);
        }
    }

    /// Leaves a track out of the next step, since the player has heard its hit.
    pub fn skip(&mut self, track: u8) {
        self.skipped.set(track, true);
    }

    /// Strikes a track's drum on behalf of a voice, even if it is muted.
    #[inline(never)]
    pub fn audition(&self, track: u8, voice: Voice, out: &mut impl Sink) {
        let settings = self.sequence().track(track);
        if let Some(channel) = self.channel(track) {
            out.play(voice, channel, settings.key, self.settings.curve.velocity(settings.level));
        }
    }

    /// Where a track plays.
    #[inline(never)]
    pub fn channel(&self, track: u8) -> Option<Channel> {
        self.channel_of(self.sequence().track(self.leader(track)).route)
    }

    pub(super) fn take_clock_step(&mut self, clock: &Clock, out: &mut impl Sink) {
        // The clock has hurried past these.
        while self.timing.next_quarter < QUARTERS {
            if !self.turn_pass(out) {
                return;
            }
            self.move_on();
        }
        self.timing.next_quarter -= QUARTERS;
        let is_now = self.timing.next_quarter == 0;
        if is_now && !self.play_step(out) {
            return;
        }
        let timing = &mut self.timing;
        (timing.began, timing.wire) = (clock.step_time(), clock.wire());
        timing.quarter = timing.began.until(clock.next_step_time()) / u32::from(QUARTERS);
        if is_now {
            self.time_the_gate();
        }
        self.time_the_next();
    }

    pub(super) fn plan(&mut self, clock: &Clock) {
        let is_next = self.is_playing() && self.timing.next_quarter == QUARTERS;
        if is_next && clock.ahead_of_step(u8::MAX, EARLIEST_END).is_some() {
            self.timing.clearing_due = clock.ahead_of_step(self.ending_bytes(), EARLIEST_END);
        }
    }

    pub(super) fn do_what_is_due(&mut self, now: Instant, out: &mut impl Sink) {
        if now.take_due(&mut self.timing.gate_due) {
            self.end_hits(out);
        }
        if now.take_due(&mut self.timing.clearing_due) {
            self.clear_the_wire(out);
        }
        if self.timing.is_between && now.has_reached(self.timing.next_time()) && self.play_step(out)
        {
            self.time_the_gate();
            self.time_the_next();
        }
    }

    #[inline(never)]
    pub(super) fn silence(&mut self, out: &mut impl Sink) {
        let timing = &mut self.timing;
        (timing.is_between, timing.gate_due, timing.clearing_due) = (false, None, None);
        self.end_all(out);
    }

    #[inline(never)]
    pub(super) fn end_all(&mut self, out: &mut impl Sink) {
        self.end_hits(out);
        core::mem::take(&mut self.ringing).iter().for_each(|track| out.release(voice(track)));
    }

    #[inline(never)]
    fn end_hits(&mut self, out: &mut impl Sink) {
        core::mem::take(&mut self.sounding).iter().for_each(|track| out.release(voice(track)));
    }

    /// Does all that can be done before a step, so that the step itself is note-ons.
    fn clear_the_wire(&mut self, out: &mut impl Sink) {
        self.end_hits(out);
        if self.turn_pass(out) && self.ringing != Tracks::NONE {
            for track in self.sequence().hits(self.heard_group(), self.next_step).iter() {
                let is_sure =
                    !matches!(self.sequence().pattern(self.group, track), Pattern::Hushed(_));
                if is_sure && !self.is_muted(track) && self.is_in_pattern(track) {
                    self.choke(track, self.sequence().track(track).route, out);
                }
            }
        }
    }

    /// Returns whether the music goes on.
    #[inline(never)]
    fn play_step(&mut self, out: &mut impl Sink) -> bool {
        (self.timing.gate_due, self.timing.clearing_due) = (None, None);
        self.end_hits(out);
        if !self.turn_pass(out) {
            return false;
        }
        let (hits, last) = (
            self.sequence().hits(self.heard_group(), self.next_step),
            self.sequence().layout().tracks() - 1,
        );
        let accent = match hits.contains(last).then(|| self.sequence().track(last).route) {
            Some(Route::Accent(levels)) if !self.is_muted(last) && self.comes_through(last) => {
                levels
            }
            _ => 0,
        };
        hits.iter().for_each(|track| self.strike(track, accent, out));
        self.skipped = Tracks::NONE;
        self.move_on();
        true
    }

    fn move_on(&mut self) {
        self.next_step += 1;
        self.timing.next_quarter += self.sequence().speed(self.group).quarters();
    }

    #[inline(never)]
    fn strike(&mut self, track: u8, accent: i8, out: &mut impl Sink) {
        let settings = self.sequence().track(track);
        if self.is_silenced(track, settings)
            || self.skipped.contains(track)
            || !self.comes_through(track)
        {
            return;
        }
        if self.ringing != Tracks::NONE {
            self.choke(track, settings.route, out);
        }
        let channel = if settings.route.is_ordinary() {
            self.channel_of(settings.route)
        } else {
            self.channel(track)
        };
        if let Some(channel) = channel {
            let velocity =
                self.settings.curve.velocity(settings.level.saturating_add_signed(accent));
            out.play(voice(track), channel, settings.key, velocity);
            let rings = self.rings(track, settings.route);
            if rings { &mut self.ringing } else { &mut self.sounding }.set(track, true);
        }
    }

    /// Whether its pattern lets this hit of a track sound.
    #[inline(never)]
    fn comes_through(&mut self, track: u8) -> bool {
        match self.sequence().pattern(self.group, track) {
            Pattern::Hushed(eighths) => !self.dice.comes_up(eighths),
            pattern => self.dice.lets_play(track, pattern, self.progress.pass),
        }
    }

    /// Ends what rings until this track's hit.
    #[inline(never)]
    fn choke(&mut self, track: u8, route: Route, out: &mut impl Sink) {
        for choked in [track, if route == Route::Choke { self.leader(track) } else { track }] {
            if self.ringing.set(choked, false) {
                out.release(voice(choked));
            }
        }
    }

    #[inline(never)]
    fn rings(&self, track: u8, route: Route) -> bool {
        let below = (track + 1..self.sequence().layout().tracks())
            .map(|below| self.sequence().track(below).route);
        route == Route::SelfChoke
            || (route.is_ordinary()
                && below
                    .take_while(|route| !route.is_ordinary())
                    .any(|route| route == Route::Choke))
    }

    /// The track whose channel this one has.
    #[inline(never)]
    fn leader(&self, track: u8) -> u8 {
        let borrows =
            |track| matches!(self.sequence().track(track).route, Route::Choke | Route::SelfChoke);
        (0..=track).rfind(|&above| !borrows(above)).unwrap_or(0)
    }

    fn channel_of(&self, route: Route) -> Option<Channel> {
        match route {
            Route::Channel(channel) => Some(channel),
            Route::Default => self.settings.channel,
            _ => None,
        }
    }

    #[inline(never)]
    fn time_the_gate(&mut self) {
        if self.settings.length < 100 {
            let step = self.sequence().speed(self.group).quarters();
            let percent = |percent: u16| (self.timing.quarter / 100).wrapping_mul(percent.into());
            let start = self.timing.quarter.wrapping_mul((self.timing.next_quarter - step).into());
            let gate = percent(u16::from(step) * u16::from(self.settings.length));
            self.timing.gate_due = Some(self.timing.began.after(start.wrapping_add(gate)));
        }
    }

    #[inline(never)]
    fn time_the_next(&mut self) {
        self.timing.is_between = self.timing.next_quarter < QUARTERS;
        if let (true, (byte_time @ 1.., spare)) = (self.timing.is_between, self.timing.wire) {
            let needed = u32::from(byte_time) * u32::from(self.ending_bytes()) + u32::from(spare);
            let lead = needed.min(EARLIEST_END.into()).min(self.timing.quarter / 2);
            self.timing.clearing_due = Some(self.timing.next_time().after(lead.wrapping_neg()));
        }
    }

    /// A new pass takes as long to work out as a few bytes to send.
    #[inline(never)]
    fn ending_bytes(&self) -> u8 {
        let turns = self.next_step >= self.sequence().length(self.group);
        let (mut bytes, mut running) = (if turns { 3 } else { 0 }, None);
        for track in self.sounding.iter().chain(self.ringing.iter()) {
            let channel = self.channel(track);
            bytes += if core::mem::replace(&mut running, channel) == channel { 2 } else { 3 };
        }
        bytes
    }
}

const fn voice(track: u8) -> Voice {
    Voice::own(0, track)
}
