//! The chain with this crate's effects alone.

use gizmo_clock::{Clock, Instant, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use super::guest::NoGuest;
use super::open::OpenChain;
use super::{MAX_STAGES, Settings, Status};
use crate::effects::looper;
use crate::{Engine, Sink, Voice};

/// The engine. Its voices belong to owners 96 to 127; see [`Voice::own`].
///
/// Its echoes share room for `ECHOES` notes, its loopers for `LOOPED` and its rounders for `KEYS`,
/// up to 255 each. To save flash, `OFFERED` can be a [`Kind::set`](super::Kind::set); a stage with any other effect
/// then stays empty. To save RAM and stack, it can have fewer `STAGES`, and ignores the rest.
///
/// ```
/// use gizmo_apps::effects::chain::{Chain, Kind, Settings};
/// use gizmo_apps::{Engine, Voice, Voices};
/// use midi_wire::{Channel, Note, U7};
///
/// let mut wire = Vec::new();
/// let mut out = Voices::<_, 16>::new(|bytes: &[u8]| Ok(wire.extend_from_slice(bytes)));
/// let (mut chain, mut settings) = (Chain::<32, 200, 16>::new(), Settings::default());
/// settings.stages = [Some(Kind::Scale), Some(Kind::Double), None, None];
/// chain.configure(&settings, &mut out);
///
/// chain.play(Voice::own(0, 0), Channel::FIRST, Note::masked(61), U7::MAX, &mut out);
/// assert_eq!(wire, [0x90, 60, 127, 0x91, 60, 127]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Chain<
    const ECHOES: usize,
    const LOOPED: usize,
    const KEYS: usize,
    const OFFERED: u32 = { u32::MAX },
    const STAGES: usize = MAX_STAGES,
>(OpenChain<NoGuest, ECHOES, LOOPED, KEYS, OFFERED, STAGES>);

impl<
    const ECHOES: usize,
    const LOOPED: usize,
    const KEYS: usize,
    const OFFERED: u32,
    const STAGES: usize,
> Chain<ECHOES, LOOPED, KEYS, OFFERED, STAGES>
{
    /// A chain with no effects, which passes everything.
    #[inline(always)]
    pub const fn new() -> Self {
        Self(OpenChain::new())
    }

    /// Changes the settings. If the stages change, every note ends first, and this returns true. A
    /// loop is kept as long as the loopers keep their places.
    ///
    /// A new stage knows the time and the tempo from the next [`advance`](Engine::advance) and
    /// [`tick`](Engine::tick).
    pub fn configure(&mut self, settings: &Settings, out: &mut impl Sink) -> bool {
        self.0.configure(settings, &[None; MAX_STAGES], 0, out)
    }

    /// Sends the pans for notes that will arrive on `channel`, ahead of the first of them.
    pub fn prepare(&mut self, channel: Channel, out: &mut impl Sink) {
        self.0.prepare(channel, out);
    }

    /// Works the looper, if there is one.
    pub fn command_looper(&mut self, command: looper::Command, out: &mut impl Sink) {
        self.0.command_looper(command, out);
    }

    /// What the first looper is doing, and how many notes it has room for.
    pub fn looper(&self) -> Option<(looper::Status, u8)> {
        self.0.looper()
    }

    /// Whether a triad is there, and on.
    pub fn triad_is_on(&self) -> bool {
        self.0.triad_is_on()
    }

    /// Turns the triad on or off, if there is one.
    pub fn set_triad_on(&mut self, on: bool) {
        self.0.set_triad_on(on);
    }

    /// How many notes are being echoed.
    pub fn echoing(&self) -> u8 {
        self.0.echoing()
    }

    /// Whether an echo has a repeat to start or end, not counting those that wait for a key.
    pub fn is_ringing(&self) -> bool {
        self.0.is_ringing()
    }

    /// What the stage at `index` is doing, unless it is empty.
    pub fn status(&self, index: usize) -> Option<Status> {
        self.0.status(index)
    }
}

impl<
    const ECHOES: usize,
    const LOOPED: usize,
    const KEYS: usize,
    const OFFERED: u32,
    const STAGES: usize,
> Engine for Chain<ECHOES, LOOPED, KEYS, OFFERED, STAGES>
{
    #[inline]
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        self.0.play(voice, channel, note, velocity, out);
    }

    #[inline]
    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        self.0.release(voice, out);
    }

    #[inline]
    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        self.0.message(message, out)
    }

    #[inline]
    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        self.0.tick(tick, clock, out);
    }

    #[inline]
    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.0.advance(now, out);
    }

    #[inline]
    fn deadline(&self) -> Option<Instant> {
        self.0.deadline()
    }
}
