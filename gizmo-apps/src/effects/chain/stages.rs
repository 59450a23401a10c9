//! Carries an event down the chain. The stages after any one are the same type of sink however
//! many they are, so each effect is compiled once.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use super::guest::Guest;
use super::pools::Pools;
use super::registry::{Kind, Stage, each_effect};
use crate::effects::looper;
use crate::effects::pool::Lent;
use crate::effects::tracking::Tracking;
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
pub(super) struct Stages<'a, 'r, G, S, const OFFERED: u32> {
    pub stages: &'a mut [Stage<G>],
    pub rest: &'a mut Rest<'r, S>,
}

pub(super) struct Rest<'a, S> {
    /// Each stage's parts, the last stage's first. Or, if no pool is shared, just the whole pools.
    pub pools: &'a mut [Option<Pools<'a>>],
    /// A bit for each stage, the last one lowest, that flips with each note that comes to it.
    pub activity: &'a mut u8,
    pub now: &'a Instant,
    pub out: &'a mut S,
    /// The latest message that went past the stages.
    pub passed: Option<Message>,
}

impl<'r, G: Guest, S: Sink, const OFFERED: u32> Stages<'_, 'r, G, S, OFFERED> {
    #[inline(never)]
    pub fn handle(&mut self, event: &Event) -> Result<(), Full> {
        let Some((stage, later)) = &mut self.split() else {
            return match *event {
                Event::Message(copy) if G::ANY && self.rest.passed == Some(copy) => Ok(()),
                _ => deliver(event, self.rest.out),
            };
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
        let Some(pools) = self.pools() else { return Ok(()) };
        let slots = core::mem::take(&mut pools.loops);
        let outcome = self.handle(&Event::Loop(command));
        let mut looper = Lent { state, slots };
        looper.advance(*self.rest.now, self);
        looper.command(command, self);
        if let Some(pools) = self.pools() {
            pools.loops = slots;
        }
        outcome
    }

    /// Those of the stage in front of these. It takes its own out while it plays.
    #[inline(always)]
    pub fn pools(&mut self) -> Option<&mut Pools<'r>> {
        match &mut *self.rest.pools {
            [whole] => whole.as_mut(),
            parts => parts.get_mut(self.stages.len())?.as_mut(),
        }
    }

    /// The first stage that isn't empty, and those after it.
    #[inline(always)]
    fn split(&mut self) -> Option<(&mut Stage<G>, Stages<'_, 'r, G, S, OFFERED>)> {
        let mut stages = &mut *self.stages;
        while let [Stage::Empty, rest @ ..] = stages {
            stages = rest;
        }
        let (stage, stages) = stages.split_first_mut()?;
        Some((stage, Stages { stages, rest: self.rest }))
    }

    /// Takes what is for every stage, though a tick goes no further than it is needed.
    #[inline(never)]
    fn pass_on(&mut self, event: &Event) {
        match *event {
            Event::Tick(tick, _) if !self.stages.iter().any(|stage| stage.wants(tick)) => {}
            _ => _ = self.handle(event),
        }
    }

    /// Gives an event to the engine in front of these stages. Time comes with the event, which is
    /// quicker than a journey of its own. What is for every stage reaches the later ones first,
    /// except a step: they are to strike the notes that it brings them.
    #[inline(never)]
    pub fn feed_from(&mut self, engine: &mut impl Engine, event: &Event) -> Result<(), Full> {
        let is_step = G::ANY && matches!(event, Event::Tick(Tick::Step, _));
        if !is_step && !matches!(event, Event::Play(..) | Event::Release(_) | Event::Message(_)) {
            self.pass_on(event);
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
        if is_step {
            self.pass_on(event);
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

impl<G: Guest, S: Sink, const OFFERED: u32> Sink for Stages<'_, '_, G, S, OFFERED> {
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

    fn play_past(&mut self, voice: Voice, channel: Channel, note: Note, velocity: U7) {
        self.rest.out.play_past(voice, channel, note, velocity);
    }

    fn release_past(&mut self, voice: Voice) {
        self.rest.out.release_past(voice);
        self.release(voice);
    }

    fn send_past(&mut self, message: Message, copy: Option<Message>) -> Result<(), Full> {
        let sent = self.rest.out.send_past(message, None);
        let earlier = self.rest.passed.replace(message);
        let copied = copy.map_or(Ok(()), |copy| self.send(copy));
        self.rest.passed = earlier;
        sent.and(copied)
    }

    fn report_dropped(&mut self) {
        self.rest.out.report_dropped();
    }
}

macro_rules! handle {
    ($(
        $(#[doc = $doc:literal])*
        $kind:ident: $engine:ty = $new:expr $(, settings $field:ident)? $(, pool $pool:ident)?;
    )*) => {
        impl<G: Guest> Stage<G> {
            #[inline(always)]
            fn handle<const OFFERED: u32>(
                &mut self,
                event: &Event,
                later: &mut Stages<G, impl Sink, OFFERED>,
            ) -> Result<(), Full> {
                match self {
                    $(Self::$kind(engine) if Kind::$kind.is_in(OFFERED) => {
                        $(
                            let Some(pools) = later.pools() else { return Ok(()) };
                            let slots = core::mem::take(&mut pools.$pool);
                            let engine = &mut Lent { state: engine, slots };
                        )?
                        let outcome = later.feed_from(engine, event);
                        $(if let Some(pools) = later.pools() {
                            pools.$pool = slots;
                        })?
                        outcome
                    })*
                    Self::Guest(guest) => later.feed_from(guest, event),
                    _ => later.handle(event),
                }
            }
        }
    };
}

each_effect!(handle);
