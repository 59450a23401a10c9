//! Makes notes last.

use gizmo_clock::{Clock, Instant, NoteSpeed, Period, Tempo, Tick};
use heapless::Vec;
use midi_wire::{Channel, Full, Message, Note, U7, controller};
use num_enum::{IntoPrimitive, TryFromPrimitive};

use crate::engine::{earlier, sustain_after};
use crate::voice::free_index;
use crate::{Engine, Sink, Voice};

/// When a note ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Mode {
    /// After [`Settings::length`], whatever its key does.
    #[default]
    Length,
    /// When a key is struck after all have been let go.
    Latch,
    /// When its key and the sustain pedal are both up. The pedal goes no further.
    Pedal,
}

/// How long. A change applies to the notes that are sounding too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// What ends a note.
    pub mode: Mode,
    /// For [`Mode::Length`].
    pub length: NoteSpeed,
}

impl Default for Settings {
    fn default() -> Self {
        Self { mode: Mode::Length, length: NoteSpeed::EIGHTH }
    }
}

#[derive(Clone, Copy, Debug)]
struct Held {
    /// [`Voice::NONE`] once its key is up.
    voice: Voice,
    /// The index of the voice that it is played in.
    index: u8,
    channel: Channel,
    note: Note,
    began: Instant,
}

/// The engine. It holds up to `N` notes, at most 32; for one more, the oldest ends.
#[derive(Clone, Debug)]
pub struct Hold<const N: usize = 19> {
    settings: Settings,
    owner: u8,
    pedal: bool,
    now: Instant,
    period: Period,
    due: Option<Instant>,
    /// Oldest first.
    notes: Vec<Held, N, u8>,
}

impl<const N: usize> Hold<N> {
    /// Every note is an eighth. Its voices belong to `owner`; see [`Voice::own`].
    pub fn new(owner: u8) -> Self {
        const { assert!(N > 0 && N <= u32::BITS as usize) };
        let (settings, period) = (Settings::default(), Tempo::DEFAULT.period());
        Self {
            settings,
            owner,
            pedal: false,
            now: Instant::ZERO,
            period,
            due: None,
            notes: Vec::new(),
        }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings. Notes that this leaves with nothing to hold them end at the next
    /// [`advance`](Engine::advance).
    pub fn configure(&mut self, settings: Settings) {
        if core::mem::replace(&mut self.settings, settings) != settings && !self.notes.is_empty() {
            self.due = Some(self.now);
        }
    }

    fn length(&self) -> u32 {
        self.period.times(self.settings.length.pulses())
    }

    fn end(&mut self, is_over: impl Fn(&Held) -> bool, out: &mut impl Sink) {
        self.notes.retain(|held| {
            let ends = is_over(held);
            if ends {
                out.release(Voice::own(self.owner, held.index));
            }
            !ends
        });
    }

    fn end_what_is_over(&mut self, out: &mut impl Sink) {
        self.due = None;
        match self.settings.mode {
            Mode::Length => {
                let (now, length) = (self.now, self.length());
                self.end(|held| now.since(held.began) >= length, out);
                self.due = self.notes.first().map(|oldest| oldest.began.after(length));
            }
            Mode::Pedal if !self.pedal => self.end(|held| held.voice == Voice::NONE, out),
            Mode::Pedal | Mode::Latch => {}
        }
    }
}

impl<const N: usize> Engine for Hold<N> {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        let is_up = |held: &Held| held.voice == Voice::NONE;
        let replaces_all = self.settings.mode == Mode::Latch && self.notes.iter().all(is_up);
        // Two voices that both hold a pitch share it.
        let is_timed = self.settings.mode == Mode::Length;
        let is_same =
            |held: &Held| (held.channel, held.note) == (channel, note) && (is_timed || is_up(held));
        self.end(|held| replaces_all || is_same(held), out);
        if self.notes.is_full() {
            out.release(Voice::own(self.owner, self.notes.remove(0).index));
        }
        let index = free_index(self.notes.iter().map(|held| held.index));
        out.play(Voice::own(self.owner, index), channel, note, velocity);
        // Room was made above.
        _ = self.notes.push(Held { voice, index, channel, note, began: self.now });
        if is_timed {
            self.due = earlier(self.due, Some(self.now.after(self.length())));
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        if voice == Voice::ALL {
            self.notes.clear();
        }
        for held in self.notes.iter_mut().filter(|held| voice.covers(held.voice)) {
            held.voice = Voice::NONE;
        }
        self.pedal &= !voice.covers(Voice::SUSTAIN);
        self.end_what_is_over(out);
        out.release(voice);
    }

    fn message(&mut self, message: Message, out: &mut impl Sink) -> Result<(), Full> {
        let Some(is_down) = sustain_after(&message) else { return out.send(message) };
        self.pedal = is_down;
        self.end_what_is_over(out);
        let is_pedal =
            matches!(message, Message::ControlChange { controller: controller::SUSTAIN, .. });
        if !is_pedal || self.settings.mode != Mode::Pedal {
            return out.send(message);
        }
        if !is_down {
            // It may have gone on before the mode was chosen.
            out.release(Voice::SUSTAIN);
        }
        Ok(())
    }

    fn tick(&mut self, _: Tick, clock: &Clock, _: &mut impl Sink) {
        self.period = clock.period();
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        self.now = now;
        if now.take_due(&mut self.due) {
            self.end_what_is_over(out);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.due
    }
}
