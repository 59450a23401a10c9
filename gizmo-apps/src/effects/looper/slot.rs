//! A note of a loop, in eight bytes.

use midi_wire::{Channel, Note, U7};

use crate::Voice;

/// Times are in the looper's grains.
#[derive(Clone, Copy, Debug)]
pub(in crate::effects) struct Slot {
    start: [u8; 3],
    /// The flags, over the channel's index.
    flags: u8,
    /// While its key is still down, the key's voice is kept here instead.
    length: u16,
    pub note: Note,
    pub velocity: U7,
}

const BEGINS_LAYER: u8 = 0x10;
const SOUNDING: u8 = 0x20;
/// While its key is down, these two bits count the laps that it has seen, up to 3.
const LAPS: u8 = 0xC0;
const ONE_LAP: u8 = 0x40;

impl Slot {
    pub const FREE: Self =
        Self { start: [0; 3], flags: 0, length: 0, note: Note::MIN, velocity: U7::MIN };

    /// A note whose key has just gone down.
    pub const fn new(voice: Voice, channel: Channel, note: Note, velocity: U7) -> Self {
        let flags = channel.index() | ONE_LAP;
        Self { start: [0; 3], flags, length: voice.to_bits(), note, velocity }
    }

    /// The voice of its key, if that is still down.
    pub const fn holder(&self) -> Option<Voice> {
        if self.flags & LAPS == 0 { None } else { Some(Voice::from_bits(self.length)) }
    }

    /// Its key has gone up, but the sustain pedal holds it.
    pub const fn sustain(&mut self) {
        self.length = Voice::SUSTAIN.to_bits();
    }

    /// Whether the pedal has held it since an earlier lap.
    pub fn is_sustained_from_before(&self) -> bool {
        self.holder() == Some(Voice::SUSTAIN) && self.flags & LAPS > ONE_LAP
    }

    pub fn has_pitch_of(&self, other: &Self) -> bool {
        self.note == other.note && self.channel() == other.channel()
    }

    /// 0 while its key is down.
    pub const fn length(&self) -> u16 {
        if self.flags & LAPS == 0 { self.length } else { 0 }
    }

    /// The loop, of `lap` grains, has come round. A note recorded past its end wraps.
    pub const fn come_round(&mut self, lap: u32) {
        if let Some(start) = self.start().checked_sub(lap) {
            self.set_start(start);
        } else if self.flags & LAPS != 0 && self.flags & LAPS != LAPS {
            self.flags += ONE_LAP;
        }
    }

    /// Its key goes up, `now` grains into a loop of `lap`.
    pub fn let_go(&mut self, now: u32, lap: u32) {
        let laps = u32::from((self.flags / ONE_LAP).saturating_sub(1));
        let length = (laps * lap + now).saturating_sub(self.start());
        self.length = length.clamp(1, u16::MAX.into()) as u16;
        self.flags &= !LAPS;
    }

    pub const fn begin_layer(&mut self) {
        self.flags |= BEGINS_LAYER;
    }

    pub const fn channel(&self) -> Channel {
        Channel::masked(self.flags)
    }

    pub const fn begins_layer(&self) -> bool {
        self.flags & BEGINS_LAYER != 0
    }

    pub const fn is_sounding(&self) -> bool {
        self.flags & SOUNDING != 0
    }

    pub const fn set_sounding(&mut self, sounding: bool) {
        self.flags = self.flags & !SOUNDING | if sounding { SOUNDING } else { 0 };
    }

    #[inline]
    pub const fn start(&self) -> u32 {
        let [low, middle, high] = self.start;
        u32::from_le_bytes([low, middle, high, 0])
    }

    pub const fn set_start(&mut self, start: u32) {
        let [low, middle, high, _] = start.to_le_bytes();
        self.start = [low, middle, high];
    }

    /// Where it ends in a loop of `lap` grains: always before it starts again.
    pub fn end(&self, lap: u32) -> u32 {
        let end = self.start() + u32::from(self.length).min(lap - 1);
        if end < lap { end } else { end - lap }
    }
}
