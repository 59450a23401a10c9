//! A recording, which is kept in the form in which it is stored.

use core::fmt;

use gizmo_clock::PULSES_PER_MEASURE;
use midi_wire::{Note, U7};

use crate::passes::{index_of, repeats_at};

const KIND: u8 = 6;
const MEASURES: usize = 1;
const NOTES: usize = 2;
const FIRST_EVENT: u16 = 3;
/// No note reaches it. It counts only with a number of repeats.
const NEXT: usize = Recording::BYTES - 1;
/// A wait of this many pulses is followed by another wait, not by an event.
const LONG_WAIT: u8 = u8::MAX;
const RELEASE: u8 = 0x80;
/// A key that comes up a sixteenth after a bar line, or sooner, was meant to come up on it.
const LATE_RELEASE: u16 = PULSES_PER_MEASURE as u16 / 16;

/// A key going down or up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Event {
    /// When, from the start of the recording.
    pub pulse: u16,
    /// Which key.
    pub note: Note,
    /// 0 if it goes up.
    pub velocity: U7,
}

impl Event {
    /// `note` going down at `pulse`, or up if `velocity` is 0.
    pub const fn new(pulse: u16, note: Note, velocity: U7) -> Self {
        Self { pulse, note, velocity }
    }
}

/// Why an [`Event`] was not added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Refused {
    /// There is no room for it.
    Full,
    /// It is past the last measure.
    TooLate,
    /// It is earlier than the event before.
    OutOfOrder,
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Full => "the recording is full",
            Self::TooLate => "the event is past the last measure that a recording can have",
            Self::OutOfOrder => "the event is earlier than the one before",
        })
    }
}

impl core::error::Error for Refused {}

/// Notes, timed to the pulse. Any bytes are safe to play, and a note that has no release ends with
/// the last measure.
///
/// ```
/// use gizmo_apps::recorder::{Event, Recording};
/// use midi_wire::{Note, U7};
///
/// let mut recording = Recording::new();
/// recording.push(Event::new(24, Note::MIDDLE_C, U7::masked(100)))?;
/// recording.push(Event::new(36, Note::MIDDLE_C, U7::MIN))?;
/// assert_eq!(recording.as_bytes()[..8], [6, 1, 1, 24, 60, 100, 12, 0x80 + 60]);
/// # Ok::<(), gizmo_apps::recorder::Refused>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Recording([u8; Self::BYTES]);

impl Recording {
    /// The size of the stored form.
    pub const BYTES: usize = 374;
    /// This many notes always fit, with their releases.
    pub const MAX_NOTES: u8 = 72;
    /// The most measures, of 96 pulses each.
    pub const MAX_MEASURES: u8 = 21;
    pub(super) const MAX_PULSES: u16 = Self::MAX_MEASURES as u16 * PULSES_PER_MEASURE as u16;
    /// One to load into or to [clear](Self::clear), which is not marked as a recording yet. It is all
    /// zeros, so a board need not keep a copy to make it from.
    pub const BLANK: Self = Self([0; Self::BYTES]);

    /// An empty recording.
    pub const fn new() -> Self {
        let mut recording = Self::BLANK;
        recording.0[0] = KIND;
        recording
    }

    /// Whether what is stored is a recording, if it begins with this byte.
    #[inline]
    pub const fn is_first_byte(byte: u8) -> bool {
        byte & 0x0F == KIND
    }

    /// `None` unless the first byte says that this is a recording.
    pub fn from_bytes(bytes: [u8; Self::BYTES]) -> Option<Self> {
        Self::is_first_byte(bytes[0]).then_some(Self(bytes))
    }

    /// The stored form.
    pub const fn as_bytes(&self) -> &[u8; Self::BYTES] {
        &self.0
    }

    /// The stored form, for loading into.
    pub const fn as_bytes_mut(&mut self) -> &mut [u8; Self::BYTES] {
        &mut self.0
    }

    /// Becomes empty.
    #[inline(never)]
    pub fn clear(&mut self) {
        self.0.fill(0);
        self.0[0] = KIND;
    }

    /// How many notes there are.
    pub const fn notes(&self) -> u8 {
        self.0[NOTES]
    }

    /// How long a pass is: at least one measure, and enough for every note but the end of one that
    /// lasts up to a sixteenth past the last bar line.
    pub fn measures(&self) -> u8 {
        self.0[MEASURES].clamp(1, Self::MAX_MEASURES)
    }

    /// Adds silence at the end, so that there are at least this many measures.
    pub fn extend_to(&mut self, measures: u8) {
        self.0[MEASURES] = self.0[MEASURES].max(measures.min(Self::MAX_MEASURES));
    }

    /// How many passes it has, if it has a number of its own.
    pub const fn repeats(&self) -> Option<u8> {
        if self.0[0] >> 4 == 0 { None } else { Some(repeats_at(self.0[0] >> 4)) }
    }

    /// The slot, below 255, of the recording that follows those passes.
    pub fn next_slot(&self) -> Option<u8> {
        self.repeats().and(self.0[NEXT].checked_sub(1))
    }

    /// Changes both. The repeats are rounded down to those of [`repeats_at`], and without any there is no
    /// next slot.
    ///
    /// # Errors
    /// [`Refused::Full`], if releases that end no note have taken the room.
    pub fn set_ending(
        &mut self,
        repeats: Option<u8>,
        next_slot: Option<u8>,
    ) -> Result<(), Refused> {
        if self.repeats().is_none() && self.0[NEXT - 2..] != [0; 3] {
            return Err(Refused::Full);
        }
        let index = index_of(repeats.unwrap_or(0), 15, repeats_at);
        self.0[0] = KIND | index << 4;
        self.0[NEXT] = next_slot.filter(|_| index > 0).map_or(0, |slot| slot.wrapping_add(1));
        Ok(())
    }

    /// Takes its notes out, and keeps its repeats.
    pub(super) fn clear_notes(&mut self) {
        let (first, next) = (self.0[0], self.next_slot().map_or(0, |slot| slot + 1));
        self.clear();
        (self.0[0], self.0[NEXT]) = (first & 0xF0 | KIND, next);
    }

    /// The events, in order.
    pub fn events(&self) -> impl Iterator<Item = Event> {
        let mut cursor = Cursor::START;
        core::iter::from_fn(move || cursor.read(self).then_some(cursor.event))
    }

    /// Adds an event after the others.
    ///
    /// # Errors
    /// [`Refused`], and nothing has changed.
    pub fn push(&mut self, event: Event) -> Result<(), Refused> {
        let mut cursor = Cursor::START;
        let mut end = cursor.clone();
        while cursor.read(self) {
            end = cursor.clone();
        }
        let wait = event.pulse.checked_sub(end.event.pulse).ok_or(Refused::OutOfOrder)?;
        let is_press = event.velocity != U7::MIN;
        let size = wait / u16::from(LONG_WAIT) + 2 + u16::from(is_press);
        if event.pulse.saturating_add(is_press.into()) > Self::MAX_PULSES {
            return Err(Refused::TooLate);
        } else if usize::from(FIRST_EVENT + end.index + size)
            > self.repeats().map_or(Self::BYTES, |_| NEXT - 3)
            || (is_press && self.notes() >= Self::MAX_NOTES)
        {
            return Err(Refused::Full);
        }
        end.write(self, event.pulse, event.note, event.velocity);
        Ok(())
    }
}

impl Default for Recording {
    fn default() -> Self {
        Self::new()
    }
}

const _: () = {
    let long_waits = Recording::MAX_PULSES / LONG_WAIT as u16;
    assert!(FIRST_EVENT + 5 * Recording::MAX_NOTES as u16 + long_waits <= NEXT as u16 - 3);
};

/// A place between two events.
#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    index: u16,
    /// The one before. Writing keeps only its time.
    pub event: Event,
}

impl Cursor {
    pub const START: Self = Self { index: 0, event: Event::new(0, Note::MIN, U7::MIN) };

    /// Moves past the next event, if there is one.
    #[inline(never)]
    pub fn read(&mut self, recording: &Recording) -> bool {
        loop {
            let wait = self.take(recording);
            self.event.pulse = self.event.pulse.saturating_add(wait.into());
            if wait != LONG_WAIT {
                break;
            }
        }
        let key = self.take(recording);
        self.event.note = Note::masked(key);
        self.event.velocity = U7::masked(if key < RELEASE { self.take(recording) } else { 0 });
        key >= RELEASE || self.event.velocity != U7::MIN
    }

    /// Adds an event that is in order, and for which there is room.
    #[inline(never)]
    pub fn write(&mut self, recording: &mut Recording, pulse: u16, note: Note, velocity: U7) {
        let mut wait = pulse.saturating_sub(core::mem::replace(&mut self.event.pulse, pulse));
        while wait >= u16::from(LONG_WAIT) {
            self.put(recording, LONG_WAIT);
            wait -= u16::from(LONG_WAIT);
        }
        self.put(recording, wait as u8);
        let end = if velocity == U7::MIN {
            self.put(recording, RELEASE | note.get());
            pulse.saturating_sub(LATE_RELEASE)
        } else {
            self.put(recording, note.get());
            self.put(recording, velocity.get());
            recording.0[NOTES] += 1;
            pulse + 1
        };
        recording.extend_to(end.div_ceil(PULSES_PER_MEASURE.into()) as u8);
    }

    #[inline(never)]
    fn take(&mut self, recording: &Recording) -> u8 {
        self.index += 1;
        recording.0.get(usize::from(FIRST_EVENT + self.index - 1)).copied().unwrap_or(0)
    }

    #[inline(never)]
    fn put(&mut self, recording: &mut Recording, byte: u8) {
        if let Some(place) = recording.0.get_mut(usize::from(FIRST_EVENT + self.index)) {
            (*place, self.index) = (byte, self.index + 1);
        }
    }
}
