//! A note of a loop, in eight bytes.

use midi_wire::{Channel, Note, U7};

/// Times are in the looper's grains.
#[derive(Clone, Copy, Debug)]
pub(in crate::effects) struct Slot {
    start: [u8; 3],
    /// The flags, over the channel's index.
    flags: u8,
    /// 0 while its key is still down.
    pub length: u16,
    pub note: Note,
    pub velocity: U7,
}

const BEGINS_LAYER: u8 = 0x10;
const SOUNDING: u8 = 0x20;

impl Slot {
    pub const FREE: Self = Self::new(Channel::FIRST, Note::MIN, U7::MIN, false);

    pub const fn new(channel: Channel, note: Note, velocity: U7, begins_layer: bool) -> Self {
        let flags = channel.index() | if begins_layer { BEGINS_LAYER } else { 0 };
        Self { start: [0; 3], flags, length: 0, note, velocity }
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
