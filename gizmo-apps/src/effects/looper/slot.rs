//! A note of a loop, in eight bytes.

use bitflags::bitflags;
use midi_wire::{Channel, Note, U7};

use crate::Voice;

/// Times are in the looper's grains.
#[derive(Clone, Copy, Debug)]
pub(in crate::effects) struct Slot {
    start: [u8; 3],
    flags: Flags,
    /// While its key is still down, the key's voice is kept here instead.
    length: u16,
    pub note: Note,
    pub velocity: U7,
}

bitflags! {
    #[derive(Clone, Copy, Debug)]
    struct Flags: u8 {
        /// The channel's index.
        const CHANNEL = 0x0F;
        const BEGINS_LAYER = 0x10;
        const SOUNDING = 0x20;
        /// While its key is down, these two bits count the laps that it has seen, up to 3.
        const LAPS = 0xC0;
    }
}

const ONE_LAP: u8 = 0x40;

impl Slot {
    pub const FREE: Self = Self {
        start: [0; 3],
        flags: Flags::empty(),
        length: 0,
        note: Note::MIN,
        velocity: U7::MIN,
    };

    /// A note whose key has just gone down.
    pub const fn new(voice: Voice, channel: Channel, note: Note, velocity: U7) -> Self {
        let flags = Flags::from_bits_retain(channel.index() | ONE_LAP);
        Self { start: [0; 3], flags, length: voice.to_bits(), note, velocity }
    }

    /// The voice of its key, if that is still down.
    pub const fn holder(&self) -> Option<Voice> {
        if self.laps() == 0 { None } else { Some(Voice::from_bits(self.length)) }
    }

    /// Its key has gone up, but the sustain pedal holds it.
    pub const fn sustain(&mut self) {
        self.length = Voice::SUSTAIN.to_bits();
    }

    /// Whether the pedal has held it since an earlier lap.
    pub fn is_sustained_from_before(&self) -> bool {
        self.holder() == Some(Voice::SUSTAIN) && self.laps() > 1
    }

    pub fn has_pitch_of(&self, other: &Self) -> bool {
        self.note == other.note && self.channel() == other.channel()
    }

    /// 0 while its key is down.
    pub const fn length(&self) -> u16 {
        if self.laps() == 0 { self.length } else { 0 }
    }

    /// The loop, of `lap` grains, has come round. A note recorded past its end wraps.
    pub const fn come_round(&mut self, lap: u32) {
        if let Some(start) = self.start().checked_sub(lap) {
            self.set_start(start);
        } else if self.laps() != 0 && !self.flags.contains(Flags::LAPS) {
            self.flags = Flags::from_bits_retain(self.flags.bits() + ONE_LAP);
        }
    }

    /// Its key goes up, `now` grains into a loop of `lap`.
    pub fn let_go(&mut self, now: u32, lap: u32) {
        let laps = u32::from(self.laps().saturating_sub(1));
        let length = (laps * lap + now).saturating_sub(self.start());
        self.length = length.clamp(1, u16::MAX.into()) as u16;
        self.flags.remove(Flags::LAPS);
    }

    pub fn begin_layer(&mut self) {
        self.flags.insert(Flags::BEGINS_LAYER);
    }

    pub const fn channel(&self) -> Channel {
        Channel::masked(self.flags.bits())
    }

    pub const fn begins_layer(&self) -> bool {
        self.flags.contains(Flags::BEGINS_LAYER)
    }

    pub const fn is_sounding(&self) -> bool {
        self.flags.contains(Flags::SOUNDING)
    }

    pub fn set_sounding(&mut self, sounding: bool) {
        self.flags.set(Flags::SOUNDING, sounding);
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

    const fn laps(&self) -> u8 {
        self.flags.bits() / ONE_LAP
    }

    /// Where it ends in a loop of `lap` grains: always before it starts again.
    pub fn end(&self, lap: u32) -> u32 {
        let end = self.start() + u32::from(self.length).min(lap - 1);
        if end < lap { end } else { end - lap }
    }
}
