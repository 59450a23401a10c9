//! Korg Microsampler. An edit's address is an object and its parameter; its data is a signed value
//! of fourteen bits, low half first.

use core::ops::RangeInclusive;

use midi_wire::status::{SYSEX_END, SYSEX_START};
use midi_wire::{Channel, Full, U7, U14};

use super::edit::{Edit, Kind, Label, Outcome};
use crate::Sink;

const KORG: u8 = 0x42;
const FIRST_CHANNEL: u8 = 0x30;
const MICROSAMPLER: u8 = 0x7F;
const PARAMETER_CHANGE: u8 = 0x41;

const BANK: u8 = 0x00;
const BEFORE_FIRST_SAMPLE: u8 = 0x0F;
const EFFECT: u8 = 0x50;
const SEQUENCER: u8 = 0x62;

const TEMPO: u8 = 8;
const SEMITONE: u8 = 25;
const VELOCITY_INTENSITY: u8 = 28;
const EFFECT_TYPE: u8 = 31;
const EFFECT_VALUE: u8 = 34;
const SELECT_PATTERN: u8 = 50;
const SELECT_SAMPLE: u8 = 51;
const SELECT_EFFECT_PARAMETER: u8 = 52;

const PATTERNS: RangeInclusive<u8> = 1..=16;
const SAMPLES: RangeInclusive<u8> = 1..=36;
const EFFECT_PARAMETERS: RangeInclusive<u8> = 0..=19;

#[derive(Clone, Debug)]
pub(super) struct Microsampler {
    pattern: u8,
    sample: u8,
    effect_parameter: u8,
    effect_type: u8,
}

impl Default for Microsampler {
    fn default() -> Self {
        Self { pattern: 1, sample: 1, effect_parameter: 0, effect_type: 0 }
    }
}

impl Microsampler {
    pub fn convert(&mut self, number: u16, wide: U14) -> Option<Outcome> {
        // The hundreds, from 1, name a pattern, sample or effect parameter in place of its selector.
        let (hundreds, number, value) = ((number / 100) as u8, (number % 100) as u8, wide.high());
        let named = |selected: u8, range: RangeInclusive<u8>| match hundreds.checked_sub(1) {
            None => Some(selected),
            Some(steps) => Some(range.start() + steps).filter(|named| range.contains(named)),
        };
        Some(match number {
            10 => edit(SEQUENCER, named(self.pattern, PATTERNS)?, value, false),
            11 => edit(SEQUENCER, named(self.pattern, PATTERNS)? + 0x10, value, false),
            12..=30 => {
                let sample = BEFORE_FIRST_SAMPLE + named(self.sample, SAMPLES)?;
                let is_signed = matches!(number, SEMITONE | VELOCITY_INTENSITY);
                edit(sample, sample_parameter(number), value, is_signed)
            }
            EFFECT_VALUE => {
                let parameter = named(self.effect_parameter, EFFECT_PARAMETERS)?;
                edit(EFFECT, parameter + 0x10, value, is_signed(self.effect_type, parameter))
            }
            _ if hundreds > 0 => return None,
            0..=7 => edit(BANK, number, value, false),
            TEMPO => wide_edit(BANK, 0x10, wide.get().clamp(200, 3000) as i16),
            9 => edit(BANK, 0x12, value, false),
            EFFECT_TYPE => {
                self.effect_type = value.get();
                edit(EFFECT, 0x01, value, false).of_kind(Kind::Mode)
            }
            32 | 33 => edit(EFFECT, number - 30, value, false),
            SELECT_PATTERN => Outcome::select(&mut self.pattern, PATTERNS, Label::Pattern, value)?,
            SELECT_SAMPLE => Outcome::select(&mut self.sample, SAMPLES, Label::Sample, value)?,
            SELECT_EFFECT_PARAMETER => {
                let selector = &mut self.effect_parameter;
                Outcome::select(selector, EFFECT_PARAMETERS, Label::EffectParameter, value)?
            }
            _ => return None,
        })
    }
}

/// The sampler's own number for NRPN 12 to 30.
const fn sample_parameter(number: u8) -> u8 {
    match number {
        ..=19 => number - 12,
        20..=22 => number - 20 + 0x10,
        23..=24 => number - 23 + 0x15,
        25..=26 => number - 25 + 0x1B,
        27 => 0x18,
        28 => 0x1D,
        29.. => number - 29 + 0x19,
    }
}

const fn is_signed(effect_type: u8, parameter: u8) -> bool {
    matches!(
        (effect_type, parameter),
        (2, 5 | 11)
            | (3, 5 | 8 | 11 | 15)
            | (4, 4 | 7 | 10 | 13)
            | (5, 6 | 11)
            | (9, 14 | 17)
            | (10, 11)
            | (12, 3 | 7)
            | (13, 9 | 12)
            | (14 | 16, 6 | 9)
            | (15, 10 | 13)
            | (17, 3 | 4 | 6 | 11)
            | (19, 1 | 2)
            | (20, 1 | 7 | 13)
    )
}

/// A signed value arrives in seven bits of two's complement.
const fn edit(object: u8, parameter: u8, value: U7, is_signed: bool) -> Outcome {
    let value = value.get() as i16;
    wide_edit(object, parameter, if is_signed && value >= 64 { value - 128 } else { value })
}

const fn wide_edit(object: u8, parameter: u8, value: i16) -> Outcome {
    let bits = U14::masked(value as u16);
    Outcome::edit([object, parameter, 0], [bits.low().get(), bits.high().get()], value)
}

pub(super) fn send(edit: &Edit, channel: Channel, out: &mut impl Sink) -> Result<(), Full> {
    let ([object, parameter, _], [low, high]) = (edit.address, edit.data);
    out.send_bytes(&[
        SYSEX_START,
        KORG,
        FIRST_CHANNEL | channel.index(),
        MICROSAMPLER,
        PARAMETER_CHANGE,
        object,
        0,
        parameter,
        0,
        low,
        high,
        SYSEX_END,
    ])
}
