//! What an input comes to, for any of the synths.

use core::ops::RangeInclusive;

use midi_wire::U7;

/// What a [`Reading`] is of, when it is not a plain parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Label {
    /// The Blofeld's edit buffer.
    Buffer,
    /// The K4's source.
    Source,
    /// The K4's drum key.
    DrumKey,
    /// The K4's submix.
    Submix,
    /// The mute of this K4 source, 1 to 4.
    Mute(u8),
    /// The K4's vibrato shape.
    VibratoShape,
    /// The Microsampler's pattern.
    Pattern,
    /// The Microsampler's sample.
    Sample,
    /// The Microsampler's effect parameter.
    EffectParameter,
}

/// Something that was set, for a display.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Reading {
    /// `None` for a plain parameter.
    pub label: Option<Label>,
    /// The value as the synth takes it. With a label it is 0 to 127.
    pub value: i16,
}

/// How an edit may be treated while it waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Only its latest value matters.
    Value,
    /// It changes what later edits mean, so none of them overtakes it.
    Mode,
    /// Nor is it ever replaced or dropped: a button went down or up.
    Button,
}

/// A change to one parameter. Each synth lays out the bytes as suits it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edit {
    pub address: [u8; 3],
    pub data: [u8; 2],
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Outcome {
    pub reading: Reading,
    /// `None` for a selector.
    pub edit: Option<Edit>,
}

impl Outcome {
    pub const fn edit(address: [u8; 3], data: [u8; 2], shown: i16) -> Self {
        let edit = Some(Edit { address, data, kind: Kind::Value });
        Self { reading: Reading { label: None, value: shown }, edit }
    }

    /// An edit whose data is one byte.
    pub const fn byte(address: [u8; 3], value: U7) -> Self {
        Self::edit(address, [value.get(), 0], value.get() as i16)
    }

    /// Sets a selector, unless `value` is out of its range.
    pub fn select(
        selector: &mut u8,
        range: RangeInclusive<u8>,
        label: Label,
        value: U7,
    ) -> Option<Self> {
        *selector = Some(value.get()).filter(|value| range.contains(value))?;
        Some(Self {
            reading: Reading { label: Some(label), value: value.get().into() },
            edit: None,
        })
    }

    pub const fn shown_as(self, label: Label, value: U7) -> Self {
        Self { reading: Reading { label: Some(label), value: value.get() as i16 }, ..self }
    }

    pub fn of_kind(self, kind: Kind) -> Self {
        Self { edit: self.edit.map(|edit| Edit { kind, ..edit }), ..self }
    }
}
