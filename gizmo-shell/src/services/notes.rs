//! Notes out.

use core::any::Any;

use gizmo_apps::{Sink, Voice};
use gizmo_clock::{PULSES_PER_BEAT, Tick};
use midi_wire::{Channel, Message, U14, controller};

use super::Services;
use crate::board::Dac;
use crate::options;
use crate::output::{Home, Output};
use crate::sizes::NICETIES;

/// Whether the keyboard goes straight to the synth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bypass {
    /// It does not.
    Off,
    /// Everything passes, and the application is silenced.
    Full,
    /// The keys pass, and the application plays on without hearing them.
    PlayAlong,
}

/// # Notes out
impl<H: Home> Services<H> {
    /// What to play on.
    #[inline(always)]
    pub const fn out(&mut self) -> &mut Output<H> {
        &mut self.output
    }

    /// The same, past any effects.
    #[inline(always)]
    pub fn dry_out(&mut self) -> &mut impl Sink {
        &mut self.output.outlet
    }

    /// The Out channel, unless that is off.
    #[inline(always)]
    pub const fn out_channel(&self) -> Option<Channel> {
        self.output.outlet.channel
    }

    /// Whether Out is [`SAME`](options::Out::SAME).
    #[inline(always)]
    pub const fn keeps_channels(&self) -> bool {
        matches!(self.output.outlet.keeps_channels.first(), Some(true))
    }

    /// The Out channel for a message from the keyboard.
    #[inline(always)]
    pub fn out_channel_for(&self, message: &Message) -> Option<Channel> {
        if self.keeps_channels() { message.channel() } else { self.out_channel() }
    }

    /// Plays a message from the keyboard on another channel. With none, it only ends what is sounding.
    #[inline(never)]
    pub fn relay(&mut self, message: &Message, to: Option<Channel>) {
        self.output.as_keys(|out| Self::relay_to(out, message, to));
    }

    #[inline(always)]
    fn relay_to(out: &mut Output<H>, message: &Message, to: Option<Channel>) {
        match (*message, to) {
            (Message::NoteOff { channel, note, velocity }, _) => {
                out.release_at(Voice::key(channel, note), velocity);
            }
            (Message::NoteOn { channel, note, velocity }, Some(to)) => {
                out.play(Voice::key(channel, note), to, note, velocity);
            }
            _ if !NICETIES => return,
            (other, Some(to)) if other.channel().is_some() => {
                out.send(other.with_channel(to)).unwrap_or_else(|_| out.report_dropped());
            }
            _ => {}
        }
        if let Message::ControlChange { controller, value, .. } = *message
            && controller::holds_notes(controller)
            && !controller::is_on(value)
        {
            // It may have gone down on another channel.
            out.release(Voice::pedal(controller));
        }
    }

    /// Keeps the click, a note of one pulse: ends it when its time is up, and strikes it if `strikes`
    /// and the latest pulse was a beat.
    #[inline(never)]
    pub fn click(&mut self, tick: Tick, strikes: bool) {
        let in_beat = self.clock.pulse_in_measure() % PULSES_PER_BEAT;
        if in_beat == 1 || !matches!(tick, Tick::Pulse | Tick::Step) {
            self.end_click();
        } else if strikes
            && in_beat == 0
            && let Some(note) = self.get(options::CLICK)
        {
            self.output.outlet.click(note, self.settings.get(options::CLICK_VELOCITY));
        }
    }

    /// Ends the click now.
    #[inline(always)]
    pub fn end_click(&mut self) {
        self.output.outlet.end_click();
    }

    /// Sets a control voltage, if the board has them.
    #[inline(always)]
    pub fn set_voltage(&mut self, dac: Dac, value: U14) {
        if let Some(cv) = self.output.outlet.cv.first_mut() {
            cv.set(dac, value.get() / 4);
        }
    }

    /// The bypass in force.
    #[inline(always)]
    pub const fn bypass(&self) -> Bypass {
        self.bypass
    }

    /// Lets the keys play along, or ends any bypass.
    pub fn toggle_play_along(&mut self) {
        self.set_bypass(if self.bypass == Bypass::Off { Bypass::PlayAlong } else { Bypass::Off });
    }

    /// Lets what `work` sends leave even in bypass.
    #[inline(always)]
    pub fn despite_bypass(&mut self, work: impl FnOnce(&mut Self)) {
        let muted = core::mem::take(&mut self.output.outlet.muted);
        work(self);
        self.output.outlet.muted = muted;
    }

    /// The edition's [chain of effects](crate::Rack::Chain), if that is a `C`.
    #[inline(always)]
    pub fn chain<C: Any>(&self) -> Option<&C> {
        <dyn Any>::downcast_ref(&self.output.chain)
    }

    /// The same to work on, and what it plays on.
    #[inline(always)]
    pub fn chain_mut<C: Any>(&mut self) -> Option<(&mut C, &mut impl Sink)> {
        self.output.catch_up();
        Some((<dyn Any>::downcast_mut(&mut self.output.chain)?, &mut self.output.outlet))
    }

    pub(crate) fn set_bypass(&mut self, bypass: Bypass) {
        (self.bypass, self.stale) = (bypass, true);
    }
}
