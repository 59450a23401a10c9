//! Carries an event down the chain. The stages after any one are the same type of sink however
//! many they are, so each effect is compiled once.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use super::registry::{Kind, Stage};
use crate::effects::pool::Lent;
use crate::effects::tracking::Tracking;
use crate::effects::{echo, looper, rounder};
use crate::{Engine, Sink, Voice};

pub(super) enum Event<'a> {
    Play(Voice, Channel, Note, U7),
    Release(Voice),
    Message(Message),
    // The rest are for every stage.
    Tick(Tick, &'a Clock),
    Advance,
    Prepare(Channel),
    Loop(looper::Command),
}

/// Some stages, and what lies around them.
pub(super) struct Stages<'a, 'r, S, const OFFERED: u32> {
    pub stages: &'a mut [Stage],
    pub rest: &'a mut Rest<'r, S>,
}

/// What is left of the pools, and where the stages lead. Only a stage that shares a pool makes a
/// new one.
pub(super) struct Rest<'a, S> {
    pub echoes: &'a mut [echo::Slot],
    pub loops: &'a mut [looper::Slot],
    pub keys: &'a mut [rounder::Key],
    /// A bit for each stage, the last one lowest, that flips with each note that comes to it.
    pub activity: &'a mut u8,
    /// Whether any pool has more than one stage to serve.
    pub is_shared: bool,
    pub now: &'a Instant,
    pub out: &'a mut S,
}

impl<S> Rest<'_, S> {
    #[inline(always)]
    pub fn reborrow(&mut self) -> Rest<'_, S> {
        let Self { echoes, loops, keys, activity, is_shared, now, out } = self;
        Rest { echoes, loops, keys, activity, is_shared: *is_shared, now, out }
    }
}

/// Takes one stage's part of a pool, which it shares equally with the later ones of its kind.
#[inline(always)]
fn share<'a, T>(pool: &mut &'a mut [T], kind: Kind, later: &[Stage]) -> &'a mut [T] {
    let len = share_len(pool.len(), kind, later);
    let (own, rest) = core::mem::take(pool).split_at_mut_checked(len).unwrap_or_default();
    *pool = rest;
    own
}

#[inline(always)]
pub(super) fn share_len(len: usize, kind: Kind, later: &[Stage]) -> usize {
    match later.iter().fold(0_u8, |others, stage| others + u8::from(stage.is(kind))) {
        0 => len,
        others => (len as u8 / (others + 1)).into(),
    }
}

impl<'r, S: Sink, const OFFERED: u32> Stages<'_, 'r, S, OFFERED> {
    #[inline(never)]
    pub fn handle(&mut self, event: &Event) -> Result<(), Full> {
        let Some((stage, later)) = &mut self.split() else {
            return deliver(event, self.rest.out);
        };
        match (event, stage) {
            (&Event::Prepare(channel), Stage::Adt(tracking) | Stage::Triple(tracking)) => {
                later.prepare(tracking, channel)
            }
            (&Event::Loop(command), Stage::Looper(state)) if Kind::Looper.is_in(OFFERED) => {
                later.command(state, command)
            }
            (_, stage) => stage.handle(event, later),
        }
    }

    #[inline(never)]
    fn prepare(&mut self, tracking: &mut Tracking, channel: Channel) -> Result<(), Full> {
        tracking.prepare(channel, self);
        self.handle(&Event::Prepare(channel))
    }

    #[inline(never)]
    fn command(&mut self, state: &mut looper::State, command: looper::Command) -> Result<(), Full> {
        let rest = &mut self.rest.reborrow();
        let slots = share(&mut rest.loops, Kind::Looper, self.stages);
        let later = &mut Stages::<S, OFFERED> { stages: self.stages, rest };
        later.handle(&Event::Loop(command))?;
        let mut looper = Lent { state, slots };
        looper.advance(*later.rest.now, later);
        looper.command(command, later);
        Ok(())
    }

    /// Like [`feed_from`](Self::feed_from), for an effect of this `kind` that keeps its notes in
    /// `pool`.
    #[inline(always)]
    pub fn lend<State, Slot: 'static>(
        &mut self,
        state: &mut State,
        event: &Event,
        kind: Kind,
        pool: impl for<'p, 'q> Fn(&'p mut Rest<'q, S>) -> &'p mut &'q mut [Slot],
    ) -> Result<(), Full>
    where
        for<'l> Lent<'l, State, Slot>: Engine,
    {
        if self.rest.is_shared {
            return self.lend_share(state, event, kind, pool);
        }
        let slots = core::mem::take(pool(self.rest));
        let outcome = self.feed_from(&mut Lent { state, slots }, event);
        *pool(self.rest) = slots;
        outcome
    }

    #[inline(never)]
    fn lend_share<State, Slot: 'static>(
        &mut self,
        state: &mut State,
        event: &Event,
        kind: Kind,
        pool: impl for<'p, 'q> Fn(&'p mut Rest<'q, S>) -> &'p mut &'q mut [Slot],
    ) -> Result<(), Full>
    where
        for<'l> Lent<'l, State, Slot>: Engine,
    {
        let rest = &mut self.rest.reborrow();
        let slots = share(pool(rest), kind, self.stages);
        let later = &mut Stages::<S, OFFERED> { stages: self.stages, rest };
        later.feed_from(&mut Lent { state, slots }, event)
    }

    /// The first stage that isn't empty, and those after it.
    #[inline(always)]
    fn split(&mut self) -> Option<(&mut Stage, Stages<'_, 'r, S, OFFERED>)> {
        let mut stages = &mut *self.stages;
        while let [Stage::Empty, rest @ ..] = stages {
            stages = rest;
        }
        let (stage, stages) = stages.split_first_mut()?;
        Some((stage, Stages { stages, rest: self.rest }))
    }

    /// Gives an event to the engine in front of these stages. Time comes with the event, which is
    /// quicker than a journey of its own. What is for every stage reaches the later ones first.
    #[inline(never)]
    pub fn feed_from(&mut self, engine: &mut impl Engine, event: &Event) -> Result<(), Full> {
        if !matches!(event, Event::Play(..) | Event::Release(_) | Event::Message(_)) {
            self.handle(event)?;
        }
        engine.advance(*self.rest.now, self);
        match *event {
            Event::Play(voice, channel, note, velocity) => {
                *self.rest.activity ^= 1 << (self.stages.len() % 8);
                engine.play(voice, channel, note, velocity, self);
            }
            Event::Release(voice) => engine.release(voice, self),
            Event::Message(message) => return engine.message(message, self),
            Event::Tick(tick, clock) => engine.tick(tick, clock, self),
            _ => {}
        }
        Ok(())
    }
}

fn deliver(event: &Event, out: &mut impl Sink) -> Result<(), Full> {
    match *event {
        Event::Play(voice, channel, note, velocity) => out.play(voice, channel, note, velocity),
        Event::Release(voice) => out.release(voice),
        Event::Message(message) => return out.send(message),
        _ => {}
    }
    Ok(())
}

impl<S: Sink, const OFFERED: u32> Sink for Stages<'_, '_, S, OFFERED> {
    #[inline(never)]
    fn play(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        _ = self.handle(&Event::Play(voice, channel, note, velocity));
    }

    fn layer(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        self.play(voice, channel, note, velocity);
    }

    #[inline(never)]
    fn release(&mut self, voice: Voice) {
        _ = self.handle(&Event::Release(voice));
    }

    fn set_release_velocity(&mut self, velocity: U7) {
        self.rest.out.set_release_velocity(velocity);
    }

    fn send(&mut self, message: Message) -> Result<(), Full> {
        self.handle(&Event::Message(message))
    }

    fn send_bytes(&mut self, bytes: &[u8]) -> Result<(), Full> {
        self.rest.out.send_bytes(bytes)
    }

    fn report_dropped(&mut self) {
        self.rest.out.report_dropped();
    }
}
