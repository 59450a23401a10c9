//! Holds notes to a scale.

use midi_wire::{Channel, Full, Message, Note, OutOfRange, U7};

use crate::{Engine, Sink, Voice};

/// The notes of a scale, relative to its root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "u16", into = "u16"))]
pub struct Degrees(u16);

impl Degrees {
    /// The Ionian mode.
    pub const MAJOR: Self = Self::new(&[2, 4, 5, 7, 9, 11]);
    /// The Aeolian mode, or natural minor.
    pub const MINOR: Self = Self::new(&[2, 3, 5, 7, 8, 10]);
    /// Minor with a major sixth.
    pub const DORIAN: Self = Self::new(&[2, 3, 5, 7, 9, 10]);
    /// Minor with a minor second.
    pub const PHRYGIAN: Self = Self::new(&[1, 3, 5, 7, 8, 10]);
    /// Major with an augmented fourth.
    pub const LYDIAN: Self = Self::new(&[2, 4, 6, 7, 9, 11]);
    /// Major with a minor seventh.
    pub const MIXOLYDIAN: Self = Self::new(&[2, 4, 5, 7, 9, 10]);
    /// Phrygian with a diminished fifth.
    pub const LOCRIAN: Self = Self::new(&[1, 3, 5, 6, 8, 10]);
    /// Minor with a major seventh.
    pub const HARMONIC_MINOR: Self = Self::new(&[2, 3, 5, 7, 8, 11]);
    /// Major without its fourth and seventh.
    pub const MAJOR_PENTATONIC: Self = Self::new(&[2, 4, 7, 9]);
    /// Minor without its second and sixth.
    pub const MINOR_PENTATONIC: Self = Self::new(&[3, 5, 7, 10]);
    /// The minor pentatonic and a diminished fifth.
    pub const BLUES: Self = Self::new(&[3, 5, 6, 7, 10]);
    /// Six equal steps.
    pub const WHOLE_TONE: Self = Self::new(&[2, 4, 6, 8, 10]);
    /// Major with a minor third, as the melodic minor is on its way up.
    pub const MELODIC_MINOR: Self = Self::new(&[2, 3, 5, 7, 9, 11]);

    /// The root, and the notes that are these many semitones above it, in any octave.
    pub const fn new(mut semitones: &[u8]) -> Self {
        let mut bits = 1;
        while let [first, rest @ ..] = semitones {
            (bits, semitones) = (bits | 1 << (*first % 12), rest);
        }
        Self(bits)
    }

    const fn contains(self, semitones: u8) -> bool {
        self.0 >> (semitones % 12) & 1 != 0
    }
}

/// A bit for each semitone above the root, lowest first.
impl From<Degrees> for u16 {
    fn from(degrees: Degrees) -> Self {
        degrees.0
    }
}

/// The root's bit must be set, and none from the octave up.
impl TryFrom<u16> for Degrees {
    type Error = OutOfRange;

    fn try_from(bits: u16) -> Result<Self, OutOfRange> {
        (bits & 0xF001 == 1).then_some(Self(bits)).ok_or(OutOfRange)
    }
}

/// Which scale. A change applies from the next key on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// The root, in any octave.
    pub root: Note,
    /// The other notes.
    pub degrees: Degrees,
}

impl Default for Settings {
    fn default() -> Self {
        Self { root: Note::MIDDLE_C, degrees: Degrees::MAJOR }
    }
}

/// The engine. It moves each note to the nearest in the scale, and down on a tie. Key pressure
/// follows its note.
#[derive(Clone, Debug, Default)]
pub struct Scale {
    settings: Settings,
}

impl Scale {
    /// C major.
    pub fn new() -> Self {
        Self::default()
    }

    /// The settings in force.
    pub const fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings.
    pub const fn configure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// Where `note` goes, or `None` if that is off the keyboard.
    pub fn nearest(&self, note: Note) -> Option<Note> {
        // Two octaves up, so that looking down never goes below 0.
        let above_root = note.get() + 24 - self.settings.root.get() % 12;
        let mut step = 0_i8;
        // 0, -1, 1, -2 and so on. The root is never more than 6 away.
        while !self.settings.degrees.contains(above_root.wrapping_add_signed(step)) {
            step = if step < 0 { -step } else { -step - 1 };
        }
        note.transposed(step)
    }

    /// The scale's next note above `note`, or `None` if that is off the keyboard.
    pub fn above(&self, note: Note) -> Option<Note> {
        let above_root = note.get() + 12 - self.settings.root.get() % 12;
        let step = (1..=12).find(|step| self.settings.degrees.contains(above_root + step))?;
        Note::new(note.get() + step)
    }
}

impl Engine for Scale {
    fn play(
        &mut self,
        voice: Voice,
        channel: Channel,
        note: Note,
        velocity: U7,
        out: &mut impl Sink,
    ) {
        if let Some(note) = self.nearest(note) {
            out.play(voice, channel, note, velocity);
        }
    }

    fn message(&mut self, mut message: Message, out: &mut impl Sink) -> Result<(), Full> {
        if let Message::PolyPressure { note, .. } = &mut message {
            let Some(nearest) = self.nearest(*note) else { return Ok(()) };
            *note = nearest;
        }
        out.send(message)
    }
}
