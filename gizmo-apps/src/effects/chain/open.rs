//! The chain itself.

use gizmo_clock::{Clock, Instant, Period, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use super::guest::Guest;
use super::pools::{Pools, share_len};
use super::registry::{Kind, Stage};
use super::stages::{Event, Rest, Stages};
use super::{FIRST_OWNER, MAX_STAGES, OWNERS_PER_STAGE, Settings, Status};
use crate::effects::{echo, looper, rounder};
use crate::engine::earlier;
use crate::recorder::{Recording, Refused};
use crate::{Engine, Sink, Voice};

/// A [`Chain`](super::Chain) whose stages can also hold [`Guest`]s, from outside this crate.
#[derive(Clone, Debug)]
pub struct OpenChain<
    G,
    const ECHOES: usize,
    const LOOPED: usize,
    const KEYS: usize,
    const OFFERED: u32 = { u32::MAX },
    const STAGES: usize = MAX_STAGES,
> {
    activity: u8,
    /// Whether an effect that has a pool comes twice.
    shares_a_pool: bool,
    now: Instant,
    /// The earliest of the stages' deadlines.
    due: Option<Instant>,
    stages: [Stage<G>; STAGES],
    echoes: [echo::Slot; ECHOES],
    loops: [looper::Slot; LOOPED],
    keys: [rounder::Key; KEYS],
}

impl<
    G: Guest,
    const ECHOES: usize,
    const LOOPED: usize,
    const KEYS: usize,
    const OFFERED: u32,
    const STAGES: usize,
> OpenChain<G, ECHOES, LOOPED, KEYS, OFFERED, STAGES>
{
    /// A chain with no effects, which passes everything.
    #[inline(always)]
    pub const fn new() -> Self {
        const { assert!((ECHOES | LOOPED | KEYS) <= u8::MAX as usize && STAGES <= MAX_STAGES) };
        // As constants the arrays are cleared in place; loops would fill copies on the stack.
        Self {
            activity: 0,
            shares_a_pool: false,
            now: Instant::ZERO,
            due: None,
            stages: const { [const { Stage::Empty }; STAGES] },
            echoes: const { [echo::Slot::FREE; ECHOES] },
            loops: const { [looper::Slot::FREE; LOOPED] },
            keys: const { [rounder::Key::FREE; KEYS] },
        }
    }

    /// As [`Chain::configure`](super::Chain::configure). A stage for which `guests` has a number holds
    /// that guest, whatever `settings` say. New guests get seeds that are made from `seed`.
    pub fn configure(
        &mut self,
        settings: &Settings,
        guests: &[Option<u8>; MAX_STAGES],
        seed: u16,
        out: &mut impl Sink,
    ) -> bool {
        let guest = |index: usize| guests[index].filter(|&number| G::exists(number));
        let wanted = |index: usize| {
            settings.stages[index].filter(|kind| kind.is_in(OFFERED) && guest(index).is_none())
        };
        let (mut changes, mut loopers_move) = (false, false);
        for index in 0..STAGES {
            let (old, new) = (self.stages[index].kind(), wanted(index));
            changes |= old != new || self.stages[index].guest() != guest(index);
            loopers_move |= (old == Some(Kind::Looper)) != (new == Some(Kind::Looper));
        }
        if changes {
            self.release(Voice::ALL, out);
        }
        // Settings take effect from now, which the stages may not have heard yet.
        _ = self.handle(&Event::Advance, out);
        for (index, stage) in self.stages.iter_mut().enumerate() {
            if loopers_move || stage.kind() != wanted(index) || stage.guest() != guest(index) {
                let owner = FIRST_OWNER + OWNERS_PER_STAGE * index as u8;
                let seed = seed.wrapping_add(index as u16).wrapping_mul(0x9E37);
                match guest(index) {
                    Some(number) => G::make(number, owner, seed, |new| *stage = Stage::Guest(new)),
                    None => stage.replace(wanted(index), owner, OFFERED),
                }
            }
            stage.configure(settings, OFFERED);
        }
        let is_repeat = |at| (0..at).any(|other| wanted(other) == wanted(at));
        self.shares_a_pool = (0..STAGES).any(|at| self.stages[at].has_pool() && is_repeat(at));
        self.find_deadline();
        changes
    }

    /// Sends the pans for notes that will arrive on `channel`, ahead of the first of them.
    pub fn prepare(&mut self, channel: Channel, out: &mut impl Sink) {
        _ = self.handle(&Event::Prepare(channel), out);
    }

    /// Works the looper, if there is one.
    pub fn command_looper(&mut self, command: looper::Command, out: &mut impl Sink) {
        _ = self.handle(&Event::Loop(command), out);
    }

    /// What the first looper is doing, and how many notes it has room for.
    pub fn looper(&self) -> Option<(looper::Status, u8)> {
        let mut stages = self.stages.iter();
        let status = stages.find_map(|stage| match stage {
            Stage::Looper(looper) if Kind::Looper.is_in(OFFERED) => Some(looper.status()),
            _ => None,
        })?;
        Some((status, share_len(LOOPED, Kind::Looper, stages.as_slice()) as u8))
    }

    /// [Writes](looper::Looper::transcribe) the first looper's loop into a recording, if there is one.
    pub fn transcribe_loop(
        &self,
        period: Period,
        into: &mut Recording,
    ) -> Option<Result<(), Refused>> {
        self.stages.iter().find_map(|stage| match stage {
            Stage::Looper(looper) if Kind::Looper.is_in(OFFERED) => {
                Some(looper.transcribe(&self.loops, period, into))
            }
            _ => None,
        })
    }

    /// Whether a triad is there, and on.
    pub fn triad_is_on(&self) -> bool {
        self.stages.iter().any(|stage| matches!(stage, Stage::Triad(triad) if triad.is_on()))
    }

    /// Turns the triad on or off, if there is one.
    pub fn set_triad_on(&mut self, on: bool) {
        for stage in &mut self.stages {
            if let Stage::Triad(triad) = stage {
                triad.set_on(on);
            }
        }
    }

    /// How many notes are being echoed.
    pub fn echoing(&self) -> u8 {
        self.echoes.iter().filter(|slot| !slot.is_free()).count() as u8
    }

    /// Whether an echo has a repeat to start or end, not counting those that wait for a key.
    pub fn is_ringing(&self) -> bool {
        self.stages
            .iter()
            .any(|stage| matches!(stage, Stage::Echo(echo) if echo.deadline().is_some()))
    }

    /// What the stage at `index` is doing, unless it is empty or a guest.
    pub fn status(&self, index: usize) -> Option<Status> {
        let kind = self.stages.get(index)?.kind()?;
        Some(Status { kind, activity: self.activity_at(index) })
    }

    /// The guest at `index`, if there is one, and its [`Status::activity`].
    pub fn guest(&self, index: usize) -> Option<(&G, bool)> {
        let Stage::Guest(guest) = self.stages.get(index)? else { return None };
        Some((guest, self.activity_at(index)))
    }

    /// Lets `change` work on each guest, to give it its settings.
    pub fn change_guests(&mut self, mut change: impl FnMut(&mut G)) {
        if !G::ANY {
            return;
        }
        for stage in &mut self.stages {
            if let Stage::Guest(guest) = stage {
                change(guest);
            }
        }
        self.find_deadline();
    }

    fn activity_at(&self, index: usize) -> bool {
        self.activity >> (STAGES - 1 - index) & 1 != 0
    }

    #[inline]
    fn handle(&mut self, event: &Event, out: &mut impl Sink) -> Result<(), Full> {
        match self.shares_a_pool {
            true => self.handle_in_parts::<STAGES, _>(event, out),
            false => self.handle_in_parts::<1, _>(event, out),
        }
    }

    #[inline(never)]
    fn handle_in_parts<const PARTS: usize, S: Sink>(
        &mut self,
        event: &Event,
        out: &mut S,
    ) -> Result<(), Full> {
        let Self { activity, now, stages, echoes, loops, keys, .. } = self;
        let pools = &mut [const { None }; PARTS][..];
        if let [whole, parts @ ..] = pools {
            let whole = whole.insert(Pools { echoes, loops, keys });
            if PARTS > 1 {
                whole.share_out(parts, stages);
            }
        }
        let rest = &mut Rest { pools, activity, now, out, passed: None };
        let outcome = Stages::<G, S, OFFERED> { stages, rest }.handle(event);
        self.find_deadline();
        outcome
    }

    fn find_deadline(&mut self) {
        self.due = None;
        for stage in &self.stages {
            self.due = earlier(self.due, stage.deadline(OFFERED));
        }
    }
}

impl<
    G: Guest,
    const ECHOES: usize,
    const LOOPED: usize,
    const KEYS: usize,
    const OFFERED: u32,
    const STAGES: usize,
> Default for OpenChain<G, ECHOES, LOOPED, KEYS, OFFERED, STAGES>
{
    fn default() -> Self {
        Self::new()
    }
}

impl<
    G: Guest,
    const ECHOES: usize,
    const LOOPED: usize,
    const KEYS: usize,
    const OFFERED: u32,
    const STAGES: usize,
> Engine for OpenChain<G, ECHOES, LOOPED, KEYS, OFFERED, STAGES>
{
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        _ = self.handle(&Event::Play(voice, channel, note, velocity), out);
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        _ = self.handle(&Event::Release(voice), out);
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        self.handle(&Event::Message(message), out)
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        // A needless journey would hold up a note that is about to be played.
        if (G::ANY || tick != Tick::Step) && self.stages.iter().any(|stage| stage.wants(tick)) {
            _ = self.handle(&Event::Tick(tick, clock), out);
        }
    }

    fn look_ahead(&mut self, clock: &Clock) {
        if G::ANY && self.stages.iter().any(|stage| stage.wants(Tick::Step)) {
            self.change_guests(|guest| guest.look_ahead(clock));
        }
    }

    #[inline]
    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.now = now;
        if self.due.is_some_and(|due| now.has_reached(due)) {
            _ = self.handle(&Event::Advance, out);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.due
    }
}
