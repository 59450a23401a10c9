//! A sequence, which is kept in the form in which it is stored.

use midi_wire::U14;
use num_enum::{IntoPrimitive, TryFromPrimitive};

use super::{Field, Step, TrackType};
use crate::bits;

/// The size of a [`Sequence`] with everything.
pub const FULL_BYTES: usize = 388;
/// The size of one that has only notes, and no patterns, repeats or next sequence.
pub const BASIC_BYTES: usize = 374;

const STEPS: u8 = 192;
const LAYOUT_BITS: u16 = 4;
const TRACK_BITS: u8 = 25;
const STEP_BITS: u16 = 14;
const FIRST_STEP: usize = 38;

/// How the 192 steps are shared out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IntoPrimitive, TryFromPrimitive)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[repr(u8)]
pub enum Layout {
    /// 12 tracks of 16 steps.
    #[default]
    Steps16 = 1,
    /// 8 tracks of 24 steps.
    Steps24,
    /// 6 tracks of 32 steps.
    Steps32,
    /// 4 tracks of 48 steps.
    Steps48,
    /// 3 tracks of 64 steps.
    Steps64,
    /// 2 tracks of 96 steps. A sequence of [`BASIC_BYTES`] has 64 instead.
    Steps96,
}

impl Layout {
    /// The most tracks that any layout has.
    pub const MAX_TRACKS: u8 = 12;

    /// The layout of a stored sequence that begins with this byte, if it is a sequence and that byte
    /// tells. [`Sequence::is_first_byte`] knows them all.
    #[inline]
    pub const fn from_first_byte(byte: u8) -> Option<Self> {
        // `try_from` is not `const`.
        Some(match byte & 0x0F {
            1 => Self::Steps16,
            2 => Self::Steps24,
            3 => Self::Steps32,
            4 => Self::Steps48,
            5 => Self::Steps64,
            _ => return None,
        })
    }

    /// Steps in a track.
    pub const fn steps(self) -> u8 {
        let code = self as u8;
        match self {
            Self::Steps96 => 96,
            _ => 8 * if code <= 3 { code + 1 } else { 2 * code - 2 },
        }
    }

    /// How many tracks there are.
    pub const fn tracks(self) -> u8 {
        STEPS / self.steps()
    }
}

/// Tracks of steps, with their settings. Tracks and steps count from 0; those that the layout lacks
/// read as new and ignore changes.
///
/// Any bytes are a sequence, and zeros mean rests and defaults. A sequence of [`BASIC_BYTES`] is the
/// beginning of one of [`FULL_BYTES`].
///
/// ```
/// use gizmo_apps::sequencer::{Field, Layout, Sequence, Step};
/// use midi_wire::{Note, U7};
///
/// let mut sequence: Sequence = Sequence::new(Layout::Steps32);
/// sequence.set_step(0, 0, Step::note(Note::MIDDLE_C, U7::masked(100)));
/// sequence.set(0, Field::CHANNEL, 10);
/// assert_eq!(Sequence::from_bytes(*sequence.as_bytes()), Some(sequence));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Sequence<const BYTES: usize = FULL_BYTES>(pub(super) [u8; BYTES]);

impl<const BYTES: usize> Sequence<BYTES> {
    /// No layout yet, which plays as 12 empty tracks.
    pub(super) const BLANK: Self = {
        assert!(BYTES == BASIC_BYTES || BYTES == FULL_BYTES);
        Self([0; BYTES])
    };
    pub(super) const IS_FULL: bool = BYTES == FULL_BYTES;

    /// An empty sequence.
    pub const fn new(layout: Layout) -> Self {
        let mut sequence = Self::BLANK;
        sequence.lay_out(layout);
        sequence
    }

    /// `None` unless the first byte says that this is a sequence, and there are [`BASIC_BYTES`] or
    /// [`FULL_BYTES`].
    pub fn from_bytes(bytes: [u8; BYTES]) -> Option<Self> {
        let first = bytes.first().filter(|_| matches!(BYTES, BASIC_BYTES | FULL_BYTES))?;
        Self::is_first_byte(*first).then_some(Self(bytes))
    }

    /// Whether what is stored is a sequence that this size can play, if it begins with this byte.
    #[inline]
    pub const fn is_first_byte(byte: u8) -> bool {
        Layout::from_first_byte(byte).is_some() || Self::is_extended_kind(byte)
    }

    /// The stored form.
    pub const fn as_bytes(&self) -> &[u8; BYTES] {
        &self.0
    }

    /// The stored form, for loading into.
    pub const fn as_bytes_mut(&mut self) -> &mut [u8; BYTES] {
        &mut self.0
    }

    /// Becomes an empty sequence, without a second one on the stack.
    pub fn reset(&mut self, layout: Layout) {
        self.0.fill(0);
        self.lay_out(layout);
    }

    /// How the steps are shared out.
    #[inline]
    pub fn layout(&self) -> Layout {
        if self.is_extended() {
            return self.extended_layout();
        }
        Layout::from_first_byte(self.0[0]).unwrap_or_default()
    }

    /// Steps in a track.
    #[inline(never)]
    pub fn steps(&self) -> u8 {
        self.layout().steps()
    }

    /// How many tracks there are.
    pub fn tracks(&self) -> u8 {
        STEPS.checked_div(self.steps()).unwrap_or(0)
    }

    /// One step.
    pub fn step(&self, track: u8, step: u8) -> Step {
        self.cell(self.cell_index(track, step))
    }

    /// Replaces one step.
    pub fn set_step(&mut self, track: u8, step: u8, new: Step) {
        let index = self.cell_index(track, step);
        if index < STEPS {
            bits::write(&mut self.0, cell_offset(index), Step::MASK, new.0);
        }
    }

    /// Which of the four steps from `first`, a multiple of 4, are not rests; `first` is in bit 3.
    /// For drawing, it is many times quicker than reading them.
    pub fn occupied(&self, track: u8, first: u8) -> u8 {
        let index = self.cell_index(track, first);
        let group = self.0.get(FIRST_STEP + usize::from(index / 4) * 7..).filter(|_| index < STEPS);
        let Some(&[a, b, c, d, e, f, g, ..]) = group else { return 0 };
        u8::from(a | b & 0x3F != 0) << 3
            | u8::from(b & 0xC0 | c | d & 0x0F != 0) << 2
            | u8::from(d & 0xF0 | e | f & 0x03 != 0) << 1
            | u8::from(f & 0xFC | g != 0)
    }

    /// One of a track's settings.
    #[inline(never)]
    pub fn get(&self, track: u8, field: Field) -> u8 {
        if !self.has(track, field) {
            return field.default_value();
        }
        self.stored(track, field) ^ field.default_value()
    }

    #[inline(always)]
    pub(super) fn stored(&self, track: u8, field: Field) -> u8 {
        bits::read(&self.0, Self::field_offset(track, field)) as u8 & field.mask()
    }

    #[inline(always)]
    pub(super) fn store(&mut self, track: u8, field: Field, bits: u8) {
        bits::write(
            &mut self.0,
            Self::field_offset(track, field),
            field.mask().into(),
            bits.into(),
        );
    }

    /// Changes one of a track's settings, unless the track has no such setting.
    pub fn set(&mut self, track: u8, field: Field, value: u8) {
        if track < self.tracks() && self.has(track, field) {
            self.store(track, field, value ^ field.default_value());
        }
    }

    /// What a track sends.
    #[inline]
    pub fn track_type(&self, track: u8) -> TrackType {
        let byte = self.0.get(BASIC_BYTES + usize::from(track));
        let byte = byte.filter(|_| Self::IS_FULL && track < Layout::MAX_TRACKS);
        let code = byte.map_or(0, |byte| byte >> (Field::TYPE.offset() - TRACK_BITS));
        if code != 0 && self.is_extended() {
            self.extended_type(track, code)
        } else {
            TrackType::from_index(code)
        }
    }

    /// The controller or parameter that a track sends. It is 0 for notes.
    pub fn number(&self, track: u8) -> U14 {
        match self.track_type(track) {
            TrackType::Notes => U14::MIN,
            _ => U14::masked(bits::read(&self.0, Self::field_offset(track, Field::LENGTH))),
        }
    }

    /// [Resets](Self::reset_track) a track, and gives it a type and a [`number`](Self::number).
    /// A muted control track that stays a control track is only unmuted, and so keeps its values.
    pub fn set_type(&mut self, track: u8, track_type: TrackType, number: U14) {
        let stays_control =
            self.track_type(track) != TrackType::Notes && track_type != TrackType::Notes;
        if stays_control && self.get(track, Field::MUTE) != 0 {
            self.set(track, Field::MUTE, 0);
        } else {
            self.reset_track(track);
        }
        if self.is_extended() {
            self.set_extended_type(track, track_type);
        } else {
            self.set(track, Field::TYPE, track_type as u8);
        }
        if self.track_type(track) != TrackType::Notes {
            let offset = Self::field_offset(track, Field::LENGTH);
            bits::write(&mut self.0, offset, U14::MAX.get(), number.get());
        }
    }

    /// Makes every step of a track a rest.
    #[inline(never)]
    pub fn clear_track(&mut self, track: u8) {
        for step in 0..self.steps() {
            self.set_step(track, step, Step::REST);
        }
    }

    /// Clears a track, and makes it a track of notes with the default settings.
    pub fn reset_track(&mut self, track: u8) {
        self.clear_track(track);
        let shared = self.has_one_channel().then(|| self.get(0, Field::CHANNEL));
        if track < self.tracks() {
            let offset = Self::field_offset(track, Field::MUTE);
            bits::write(&mut self.0, offset, u16::MAX, 0);
            bits::write(&mut self.0, offset + 16, (1 << (TRACK_BITS - 16)) - 1, 0);
            if Self::IS_FULL {
                self.set_byte(BASIC_BYTES + usize::from(track), 0);
                shared.into_iter().for_each(|channel| self.set(0, Field::CHANNEL, channel));
                self.simplify();
            }
        }
    }

    /// How many passes a performance of it has; 0 is for ever.
    pub fn repeats(&self) -> u8 {
        self.ending().0
    }

    /// Changes the [`repeats`](Self::repeats). An [extended](Self::is_extended) sequence rounds them down
    /// to those of [`repeats_at`](crate::passes::repeats_at).
    pub fn set_repeats(&mut self, repeats: u8) {
        self.set_ending(repeats, self.ending().1);
    }

    /// The slot, below 255, of the sequence that follows it in a performance.
    pub fn next_slot(&self) -> Option<u8> {
        self.ending().1.checked_sub(1)
    }

    /// Changes the [`next_slot`](Self::next_slot). An extended sequence has none above 14.
    pub fn set_next_slot(&mut self, slot: Option<u8>) {
        self.set_ending(self.repeats(), slot.map_or(0, |slot| slot.wrapping_add(1)));
    }

    /// A step by its place among all of them, track after track.
    #[inline(never)]
    pub(super) fn cell(&self, index: u8) -> Step {
        if index >= STEPS {
            return Step::REST;
        }
        Step(bits::read(&self.0, cell_offset(index)) & Step::MASK)
    }

    #[inline(never)]
    fn cell_index(&self, track: u8, step: u8) -> u8 {
        let steps = self.steps();
        let index = u16::from(track) * u16::from(steps) + u16::from(step);
        if step < steps && index < u16::from(STEPS) { index as u8 } else { STEPS }
    }

    /// A control track's number takes the place of the length and the velocity.
    fn has(&self, track: u8, field: Field) -> bool {
        let is_for_notes = Self::IS_FULL && (field == Field::LENGTH || field == Field::VELOCITY);
        track < Layout::MAX_TRACKS
            && !(is_for_notes && self.track_type(track) != TrackType::Notes)
            && !(self.is_extended() && field == Field::FADER && self.lends_fader(track))
    }

    pub(super) fn field_offset(track: u8, field: Field) -> u16 {
        let (first, stride) = match field.offset() {
            ..TRACK_BITS => (LAYOUT_BITS, TRACK_BITS),
            _ => (8 * BASIC_BYTES as u16 - u16::from(TRACK_BITS), 8),
        };
        first + u16::from(track) * u16::from(stride) + u16::from(field.offset())
    }

    pub(super) fn set_byte(&mut self, index: usize, value: u8) {
        if let Some(byte) = self.0.get_mut(index) {
            *byte = value;
        }
    }
}

fn cell_offset(index: u8) -> u16 {
    8 * FIRST_STEP as u16 + u16::from(index) * STEP_BITS
}
