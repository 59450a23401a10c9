//! Makes each note a little different.

use gizmo_clock::{Instant, MILLISECOND};
use heapless::Vec;
use midi_wire::{Channel, Full, Message, Note, U7};

use crate::engine::earlier;
use crate::voice::free_index;
use crate::{Engine, Random, Sink, Voice};

/// In place of the time left: its key is still down.
const HELD: u16 = u16::MAX;

/// The most that a note is changed by. A change applies from the next key on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Added to its velocity or taken from it.
    pub velocity: u8,
    /// Milliseconds that it comes late.
    pub millis: u8,
    /// Semitones up or down.
    pub pitch: u8,
}

impl Settings {
    /// None of the three counts beyond this.
    pub const MOST: u8 = 63;
}

impl Default for Settings {
    fn default() -> Self {
        Self { velocity: 10, millis: 10, pitch: 0 }
    }
}

#[derive(Clone, Copy, Debug)]
struct Varied {
    voice: Voice,
    /// The index of the voice that it is played in.
    index: u8,
    channel: Channel,
    key: Note,
    note: Note,
    /// 0 once it has started.
    velocity: U7,
    delay_millis: u8,
    /// Microseconds until it starts and ends.
    starts_in: u16,
    ends_in: u16,
}

impl Varied {
    fn next_in(&self) -> u16 {
        if self.velocity == U7::MIN { self.ends_in } else { self.starts_in }
    }
}

/// The engine. A late note ends as much late, so it keeps its length. Beyond `N` at once, up to 32,
/// notes come on time. Key pressure follows its note.
#[derive(Clone, Debug)]
pub struct Humanize<const N: usize = 15> {
    settings: Settings,
    owner: u8,
    random: Random,
    now: Instant,
    due: Option<Instant>,
    /// Oldest first.
    notes: Vec<Varied, N, u8>,
}

impl<const N: usize> Humanize<N> {
    /// With the default settings. Its voices belong to `owner`; see [`Voice::own`].
    pub fn new(seed: u16, owner: u8) -> Self {
        const { assert!(N <= u32::BITS as usize) };
        let (settings, random) = (Settings::default(), Random::new(seed));
        Self { settings, owner, random, now: Instant::ZERO, due: None, notes: Vec::new() }
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings.
    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    fn either_way(&mut self, most: u8) -> i8 {
        match most.min(Settings::MOST) {
            0 => 0,
            most => self.random.below(2 * most + 1) as i8 - most as i8,
        }
    }

    /// Starts and ends what has waited long enough, now that `micros` have gone by.
    fn count_down(&mut self, micros: u16, out: &mut impl Sink) {
        let mut soonest = HELD;
        self.notes.retain_mut(|note| {
            let voice = Voice::own(self.owner, note.index);
            note.starts_in = note.starts_in.saturating_sub(micros);
            if note.starts_in == 0 && note.velocity != U7::MIN {
                out.play(voice, note.channel, note.note, core::mem::take(&mut note.velocity));
            }
            if note.ends_in != HELD {
                note.ends_in = note.ends_in.saturating_sub(micros);
            }
            if note.ends_in == 0 {
                out.release(voice);
                return false;
            }
            soonest = soonest.min(note.next_in());
            true
        });
        self.due = (soonest != HELD).then(|| self.now.after(soonest.into()));
    }
}

const fn micros(millis: u8) -> u16 {
    millis as u16 * MILLISECOND as u16
}

impl<const N: usize> Engine for Humanize<N> {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        key: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        let varied = velocity.get().saturating_add_signed(self.either_way(self.settings.velocity));
        let velocity = U7::saturating(varied.max(1).into());
        let note = key.transposed(self.either_way(self.settings.pitch)).unwrap_or(key);
        let most = self.settings.millis.min(Settings::MOST);
        if self.notes.is_full() || (most == 0 && note == key) {
            return out.play(voice, channel, note, velocity);
        }
        let (index, delay_millis) =
            (free_index(self.notes.iter().map(|note| note.index)), self.random.below(most + 1));
        let (starts_in, ends_in) = (micros(delay_millis), HELD);
        // It is not full.
        _ = self.notes.push(Varied {
            voice,
            index,
            channel,
            key,
            note,
            velocity: if starts_in == 0 { U7::MIN } else { velocity },
            delay_millis,
            starts_in,
            ends_in,
        });
        match starts_in {
            0 => out.play(Voice::own(self.owner, index), channel, note, velocity),
            _ => self.due = earlier(self.due, Some(self.now.after(starts_in.into()))),
        }
    }

    fn release(&mut self, voice: Voice, out: &mut impl Sink) {
        out.release(voice);
        if voice == Voice::ALL {
            self.notes.clear();
        }
        for note in &mut self.notes {
            if note.ends_in == HELD && voice.covers(note.voice) {
                note.ends_in = micros(note.delay_millis);
            }
        }
        self.count_down(0, out);
    }

    fn message(&mut self, mut message: Message, out: &mut impl Sink) -> Result<(), Full> {
        if let Message::PolyPressure { channel, note, .. } = &mut message
            && let Some(varied) =
                self.notes.iter().rfind(|it| (it.channel, it.key) == (*channel, *note))
        {
            *note = varied.note;
        }
        out.send(message)
    }

    fn advance(&mut self, now: Instant, out: &mut impl Sink) {
        let elapsed = now.since(core::mem::replace(&mut self.now, now));
        if self.due.is_some() && elapsed > 0 {
            self.count_down(elapsed.try_into().unwrap_or(u16::MAX), out);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.due
    }
}
