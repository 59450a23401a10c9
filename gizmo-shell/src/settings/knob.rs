//! How a knob reaches a setting: by the setting's number, which a learned controller stands for.

use gizmo_ui::{Rom, Table};
use midi_wire::{Channel, U7};

use super::{Area, Key, Part, Settings, Spec};

/// A setting's NRPN is this plus its number.
pub(crate) const FIRST_NRPN: u16 = 1000;
/// How many controllers can be learned.
pub(crate) const KNOBS: usize = 6;

const KNOB_BYTES: usize = 3;
const FIRST_BYTE: usize = Area::KNOBS.start as usize / 8;
const _: () = assert!(FIRST_BYTE + KNOBS * KNOB_BYTES == Area::KNOBS.end as usize / 8);

/// A setting and its number, which is the place of its first stored bit and so never changes.
#[derive(Clone, Copy, Debug)]
pub struct Numbered(u16, Part);

#[doc(hidden)]
impl Numbered {
    /// The setting that a key stores, unless it only gathers others.
    pub const fn of(key: &Key) -> Option<Self> {
        if key.bits.1 == 0 { None } else { Some(Self(key.bits.0, key.parts[0])) }
    }

    /// Puts this among the `len` that are in order.
    pub const fn insert(self, sorted: &mut [Self], mut len: usize) {
        while len > 0 && sorted[len - 1].0 > self.0 {
            (sorted[len], len) = (sorted[len - 1], len - 1);
        }
        sorted[len] = self;
    }

    pub(crate) fn find(sorted: Table<Self>, number: u16) -> Option<Rom<Spec>> {
        let (mut low, mut high) = (0, sorted.len());
        while low < high {
            let middle = low + (high - low) / 2;
            match sorted.get(middle)? {
                Self(found, part) if found == number => return Some(part.0),
                Self(found, _) if found < number => low = middle + 1,
                _ => high = middle,
            }
        }
        None
    }
}

/// A controller that has been learned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Knob {
    pub channel: Channel,
    pub controller: U7,
    /// The number of its setting.
    pub setting: u16,
}

impl Settings {
    pub(crate) fn knob(&self, index: usize) -> Option<Knob> {
        let &[first, low, high] =
            self.live.get(FIRST_BYTE + KNOB_BYTES * index..)?.first_chunk()?;
        let (controller, rest) = (U7::new(first ^ 0x80)?, u16::from_le_bytes([low, high]));
        Some(Knob { channel: Channel::masked(low), controller, setting: rest >> 4 })
    }

    pub(crate) fn keep_knob(&mut self, index: usize, knob: Option<Knob>) {
        let bytes = knob.map_or([0; KNOB_BYTES], |knob| {
            let [low, high] = (knob.setting << 4 | u16::from(knob.channel.index())).to_le_bytes();
            [0x80 | knob.controller.get(), low, high]
        });
        for record in [&mut self.live, &mut self.kept] {
            let places = record.iter_mut().skip(FIRST_BYTE + KNOB_BYTES * index);
            places.zip(bytes).for_each(|(place, byte)| *place = byte);
        }
    }
}
