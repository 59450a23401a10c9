//! Kawai K4. An edit's address is the parameter and whose it is; its data is a value of eight bits.

use midi_wire::status::{SYSEX_END, SYSEX_START};
use midi_wire::{Channel, Full, U7, U14, controller};

use super::edit::{Edit, Label, Outcome};
use crate::Sink;

const KAWAI: u8 = 0x40;
const PARAMETER_SEND: u8 = 0x10;
const SYNTHESIZERS: u8 = 0x00;
const K4_AND_K4R: u8 = 0x04;

const VIBRATO_SHAPE: u8 = 17;
const SOURCE_WAVE: u8 = 36;
const SOURCE_LEVEL: u8 = 44;
const DRUM_WAVE_1: u8 = 74;
const DRUM_WAVE_2: u8 = 75;

const SELECT_SOURCE: u8 = 100;
const SELECT_DRUM_KEY: u8 = 101;
const SELECT_SUBMIX: u8 = 102;
const FIRST_MUTE: u8 = 103;
const LAST_MUTE: u8 = 106;
const ALSO_VIBRATO_SHAPE: u8 = 107;

const LAST_PARAMETER: u8 = 88;
const CC_UPPER_HALF: u8 = 100;
const CC_SELECT: u8 = 101;

const SOURCES: u8 = 4;
const FILTERS: u8 = 2;
const FULL_LEVEL: u8 = 100;

#[derive(Clone, Debug)]
pub(super) struct K4 {
    source: u8,
    drum_key: u8,
    submix: u8,
    /// The K4 has no message for muting a source, so a mute sets its level to 0 and back to this.
    levels: [u8; SOURCES as usize],
    /// If it takes Control Changes, whether they mean the upper 128 waves.
    is_upper: Option<bool>,
}

impl Default for K4 {
    fn default() -> Self {
        Self {
            source: 0,
            drum_key: 0,
            submix: 0,
            levels: [FULL_LEVEL; SOURCES as usize],
            is_upper: None,
        }
    }
}

impl K4 {
    pub fn by_cc() -> Self {
        Self { is_upper: Some(false), ..Self::default() }
    }

    pub const fn takes(&self, controller: U7) -> bool {
        self.is_upper.is_some()
            && matches!(controller.get(), 0..=LAST_PARAMETER | CC_UPPER_HALF | CC_SELECT)
    }

    pub fn convert_cc(&mut self, controller: U7, value: U7) -> Option<Outcome> {
        let (number, high) = (controller.get(), U14::from_halves(value, U7::MIN));
        match number {
            CC_UPPER_HALF => self.is_upper = Some(controller::is_on(value)),
            // The last that has such a number is shown.
            CC_SELECT => {
                let selectors = [SELECT_DRUM_KEY, SELECT_SUBMIX, SELECT_SOURCE].into_iter();
                return selectors
                    .fold(None, |shown, selector| self.convert(selector.into(), high).or(shown));
            }
            SOURCE_WAVE | DRUM_WAVE_1 | DRUM_WAVE_2 => {
                let half = U7::masked((self.is_upper == Some(true)).into());
                return self.convert(number.into(), U14::from_halves(half, value));
            }
            _ => return self.convert(number.into(), high),
        }
        None
    }

    pub fn convert(&mut self, number: u16, wide: U14) -> Option<Outcome> {
        let value = wide.high();
        match u8::try_from(number).ok()? {
            SELECT_SOURCE => {
                Outcome::select(&mut self.source, 0..=SOURCES - 1, Label::Source, value)
            }
            SELECT_DRUM_KEY => Outcome::select(&mut self.drum_key, 0..=60, Label::DrumKey, value),
            SELECT_SUBMIX => Outcome::select(&mut self.submix, 0..=7, Label::Submix, value),
            mute @ FIRST_MUTE..=LAST_MUTE => {
                let source = mute - FIRST_MUTE;
                let level = if value.get() == 0 { self.levels[usize::from(source)] } else { 0 };
                let outcome = edit(SOURCE_LEVEL, source, level);
                Some(outcome.shown_as(Label::Mute(source + 1), value))
            }
            ALSO_VIBRATO_SHAPE => {
                Some(edit(VIBRATO_SHAPE, 0, value.get()).shown_as(Label::VibratoShape, value))
            }
            wave @ (SOURCE_WAVE | DRUM_WAVE_1 | DRUM_WAVE_2) => {
                Some(edit(wave, self.owner(wave)?, u8::try_from(wide.get()).unwrap_or(u8::MAX)))
            }
            parameter => {
                if parameter == SOURCE_LEVEL {
                    self.levels[usize::from(self.source % SOURCES)] = value.get();
                }
                Some(edit(parameter, self.owner(parameter)?, value.get()))
            }
        }
    }

    /// Which source, filter, drum key or submix a parameter belongs to, if there is one.
    fn owner(&self, parameter: u8) -> Option<u8> {
        match parameter {
            0..=33 | 70..=72 | 82..=85 => Some(0),
            34..=54 => Some(self.source),
            // A filter goes by the first of its two sources, as in Edisyn. Kawai doesn't say.
            55..=69 if self.source < FILTERS => Some(2 * self.source),
            73..=81 => Some(self.drum_key),
            86..=88 => Some(self.submix),
            _ => None,
        }
    }
}

const fn edit(parameter: u8, owner: u8, value: u8) -> Outcome {
    Outcome::edit([parameter, owner, 0], [value, 0], value as i16)
}

pub(super) fn send(edit: &Edit, channel: Channel, out: &mut impl Sink) -> Result<(), Full> {
    let ([parameter, owner, _], [value, _]) = (edit.address, edit.data);
    out.send_bytes(&[
        SYSEX_START,
        KAWAI,
        channel.index(),
        PARAMETER_SEND,
        SYNTHESIZERS,
        K4_AND_K4R,
        parameter,
        owner * 2 + value / 128,
        value % 128,
        SYSEX_END,
    ])
}
