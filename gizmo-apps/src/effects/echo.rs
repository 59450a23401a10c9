//! The echo: each note again and again, fading.

use gizmo_clock::{Clock, Instant, MILLISECOND, NoteSpeed, Tick};
use midi_wire::{Channel, Full, Message, Note, U7};

use super::pool::{Lent, engine_with_own_pool};
use super::timeline::{PULSE, Timeline, has_reached};
use crate::{Engine, Sink, Voice};

/// The time between repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Delay {
    /// A note value. It follows the clock, and keeps the last tempo while that is stopped.
    Note(NoteSpeed),
    /// Milliseconds; 0 counts as 1.
    Millis(u16),
}

/// How to echo. A change applies to the repeats that have yet to start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// The time between repeats.
    pub delay: Delay,
    /// How many there are, up to [`MAX_REPEATS`](Self::MAX_REPEATS).
    pub repeats: u8,
    /// Each one's velocity in percent of the one before, rounded down. They stop at velocity 0.
    pub decay: u8,
    /// Semitones added with each one. They stop at the end of the keyboard.
    pub transpose: i8,
}

impl Settings {
    /// The most repeats.
    pub const MAX_REPEATS: u8 = 8;
}

impl Default for Settings {
    fn default() -> Self {
        Self { delay: Delay::Note(NoteSpeed::EIGHTH), repeats: 3, decay: 70, transpose: 0 }
    }
}

/// The engine. Each repeat lasts as long as its note was held, and gets its key's pressure.
///
/// Up to `N` notes, at most 255, can be echoing at once. One more is still played, but has no echo.
///
/// ```
/// use gizmo_apps::effects::echo::Echo;
/// use gizmo_apps::{Engine, Voice, Voices};
/// use midi_wire::{Channel, Note, U7};
///
/// let mut velocities = Vec::new();
/// let mut out = Voices::<_, 16>::new(|bytes: &[u8]| {
///     Ok(velocities.extend((bytes[0] == 0x90).then_some(bytes[2])))
/// });
/// let (mut echo, key) = (Echo::<8>::new(1), Voice::key(Channel::FIRST, Note::MIDDLE_C));
/// echo.play(key, Channel::FIRST, Note::MIDDLE_C, U7::masked(100), &mut out);
/// echo.release(key, &mut out);
/// while let Some(due) = echo.deadline() {
///     echo.advance(due, &mut out);
/// }
/// assert_eq!(velocities, [100, 70, 49, 34]);
/// ```
#[derive(Clone, Debug)]
pub struct Echo<const N: usize> {
    state: State,
    slots: [Slot; N],
}

impl<const N: usize> Echo<N> {
    /// Three eighth-note repeats. Its voices are `owner`'s, and take one further owner for each 32
    /// notes after the first 32; see [`Voice::own`].
    pub fn new(owner: u8) -> Self {
        const { assert!(N <= u8::MAX as usize) };
        Self { state: State::new(owner), slots: [Slot::FREE; N] }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.state.settings
    }

    /// Changes the settings.
    pub fn configure(&mut self, settings: Settings) {
        self.state.configure(settings);
    }
}

engine_with_own_pool!(Echo, State, Slot);

/// In a slot's `place`, beside its channel. With neither, it is free.
const HELD: u8 = 0x10;
const RELEASED: u8 = 0x20;

/// A note and all its repeats, in twelve bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    place: u8,
    note: Note,
    /// That of the next repeat, or 0 if there is none.
    velocity: U7,
    /// How many repeats have started, and in the high half how many of those have ended.
    counts: u8,
    /// Where on the timeline the note, or its latest repeat, started and ended. While it is held, `end`
    /// keeps its voice instead.
    start: u32,
    end: u32,
}

impl Slot {
    pub const FREE: Self =
        Self { place: 0, note: Note::MIN, velocity: U7::MIN, counts: 0, start: 0, end: 0 };

    pub const fn is_free(&self) -> bool {
        self.place == 0
    }

    const fn channel(&self) -> Channel {
        Channel::masked(self.place)
    }

    /// Its voice, while it is held.
    const fn holder(&self) -> Option<Voice> {
        if self.place & HELD != 0 { Some(Voice::from_bits(self.end as u16)) } else { None }
    }

    const fn is_released(&self) -> bool {
        self.place & RELEASED != 0
    }

    const fn started(&self) -> u8 {
        self.counts & 0x0F
    }

    const fn ended(&self) -> u8 {
        self.counts >> 4
    }

    fn has_more_to_start(&self) -> bool {
        self.velocity != U7::MIN
    }

    const fn has_more_to_end(&self) -> bool {
        self.is_released() && self.ended() < self.started()
    }
}

#[derive(Clone, Debug)]
pub(super) struct State {
    settings: Settings,
    owner: u8,
    /// Slots are taken in turn from here, so from here on they are oldest first.
    cursor: u8,
    /// The delay on the timeline.
    delay: u32,
    timeline: Timeline,
}

impl State {
    pub fn new(owner: u8) -> Self {
        let settings = Settings::default();
        let mut state =
            Self { settings, owner, cursor: 0, delay: 0, timeline: Timeline::new(true) };
        state.configure(settings);
        state
    }

    pub fn configure(&mut self, settings: Settings) {
        self.settings = settings;
        self.settings.repeats = settings.repeats.min(Settings::MAX_REPEATS);
        self.timeline.set_musical(matches!(settings.delay, Delay::Note(_)));
        self.delay = match settings.delay {
            Delay::Note(speed) => u32::from(speed.pulses()) * PULSE,
            Delay::Millis(millis) => u32::from(millis.max(1)) * MILLISECOND,
        };
        self.timeline.hurry();
    }

    pub const fn deadline(&self) -> Option<Instant> {
        self.timeline.deadline()
    }

    /// Each repeat has a voice of its own, since a long note's repeats overlap.
    fn voice(&self, index: u8, repeat: u8) -> Voice {
        let [owner, first] = (u16::from(index) * u16::from(Settings::MAX_REPEATS)).to_be_bytes();
        Voice::own(self.owner.wrapping_add(owner), first + repeat)
    }

    fn pitch(&self, slot: &Slot, repeat: u8) -> Option<Note> {
        slot.note.transposed(self.settings.transpose.checked_mul(repeat as i8 + 1)?)
    }

    fn fade(&self, velocity: U7) -> U7 {
        U7::saturating(u16::from(velocity.get()) * u16::from(self.settings.decay) / 100)
    }

    /// If a delay has gone by since `mark`, moves that on and returns true.
    fn step(&self, mark: &mut u32, position: u32) -> bool {
        let due = mark.wrapping_add(self.delay);
        if !has_reached(position, due) {
            return false;
        }
        // When the delay is shortened, the repeats that it has skipped must not come all at once.
        *mark = if position.wrapping_sub(due) < self.delay { due } else { position };
        true
    }

    fn wake_after(&mut self, mark: u32) {
        self.timeline.wake_by(mark.wrapping_add(self.delay));
    }

    fn end_repeat(&mut self, slot: &mut Slot, index: u8, position: u32, out: &mut impl Sink) {
        if slot.has_more_to_end() && self.step(&mut slot.end, position) {
            out.release(self.voice(index, slot.ended()));
            slot.counts += 0x10;
        }
    }

    fn start_repeat(&mut self, slot: &mut Slot, index: u8, position: u32, out: &mut impl Sink) {
        if slot.has_more_to_start() && self.step(&mut slot.start, position) {
            let velocity = core::mem::take(&mut slot.velocity);
            let pitch = self.pitch(slot, slot.started());
            if let Some(pitch) = pitch.filter(|_| slot.started() < self.settings.repeats) {
                out.play(self.voice(index, slot.started()), slot.channel(), pitch, velocity);
                slot.counts += 1;
                if slot.started() < self.settings.repeats {
                    slot.velocity = self.fade(velocity);
                }
            }
        }
    }

    /// Sets the alarm for what the slot does next, or frees it.
    fn plan(&mut self, slot: &mut Slot) {
        if slot.has_more_to_start() {
            self.wake_after(slot.start);
        }
        if slot.has_more_to_end() {
            self.wake_after(slot.end);
        } else if slot.is_released() && !slot.has_more_to_start() {
            slot.place = 0;
        }
    }

    fn let_go(&mut self, slot: &mut Slot) {
        (slot.place, slot.end) = (RELEASED | slot.channel().index(), self.timeline.position());
        self.plan(slot);
    }
}

impl Lent<'_, State, Slot> {
    fn after(&self, index: u8) -> u8 {
        if usize::from(index) + 1 < self.slots.len() { index + 1 } else { 0 }
    }

    fn run(&mut self, out: &mut impl Sink) {
        while self.state.timeline.is_due() {
            let position = self.state.timeline.position();
            self.state.timeline.clear_alarm();
            // Ends go first, so that a line that was played legato is repeated legato.
            for starting in [false, true] {
                let mut index = self.state.cursor;
                for _ in 0..self.slots.len() {
                    match self.slots.get_mut(usize::from(index)).filter(|slot| !slot.is_free()) {
                        Some(slot) if starting => {
                            self.state.start_repeat(slot, index, position, out);
                            self.state.plan(slot);
                        }
                        Some(slot) => self.state.end_repeat(slot, index, position, out),
                        None => {}
                    }
                    index = self.after(index);
                }
            }
        }
    }
}

impl Engine for Lent<'_, State, Slot> {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        out.play(voice, channel, note, velocity);
        // Some drum pads never send a note-off.
        for slot in self.slots.iter_mut() {
            if slot.holder() == Some(voice) && slot.note == note && slot.channel() == channel {
                self.state.let_go(slot);
            }
        }
        for _ in 0..self.slots.len() {
            let index = self.state.cursor;
            self.state.cursor = self.after(index);
            if let Some(slot) = self.slots.get_mut(usize::from(index)).filter(|slot| slot.is_free())
            {
                let (velocity, start) = (self.state.fade(velocity), self.state.timeline.position());
                let (place, end) = (HELD | channel.index(), voice.to_bits().into());
                *slot = Slot { place, note, velocity, counts: 0, start, end };
                return self.state.plan(slot);
            }
        }
        out.report_dropped();
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        out.release(voice);
        if voice == Voice::ALL {
            self.slots.iter_mut().for_each(|slot| slot.place = 0);
            self.state.cursor = 0;
            return self.state.timeline.clear_alarm();
        }
        for slot in self.slots.iter_mut() {
            if slot.holder().is_some_and(|holder| voice.covers(holder)) {
                self.state.let_go(slot);
            }
        }
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        out.send(message)?;
        // Repeats at the key's own pitch have had it now.
        let (Message::PolyPressure { channel, note, pressure }, false) =
            (message, self.state.settings.transpose == 0)
        else {
            return Ok(());
        };
        let is_key = |slot: &&Slot| {
            slot.holder().is_some() && slot.note == note && slot.channel() == channel
        };
        let Some(slot) = self.slots.iter().find(is_key) else { return Ok(()) };
        let mut pitches = (0..slot.started()).filter_map(|repeat| self.state.pitch(slot, repeat));
        pitches.try_for_each(|note| out.send(Message::PolyPressure { channel, note, pressure }))
    }

    fn tick(&mut self, tick: Tick, clock: &Clock, out: &mut impl Sink) {
        self.state.timeline.tick(tick, clock);
        self.run(out);
    }

    #[inline]
    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.state.timeline.now = now;
        if self.state.timeline.is_due() {
            self.run(out);
        }
    }
}
