//! A sequence: two bytes a step, with each track's settings spread over their top bits.

use std::ops::RangeInclusive;

use gizmo_apps::sequencer::{BASIC_BYTES, Field, Layout, Sequence, Step, TrackType};
use gizmo_device::EepromSize;
use midi_wire::{Note, U7, U14};

use super::{Conversion, Converted};

const FIRST_TRACK: usize = 4;
const LAYOUTS: [Layout; 5] =
    [Layout::Steps16, Layout::Steps24, Layout::Steps32, Layout::Steps48, Layout::Steps64];
const REPEATS: [u8; 16] = [0, 1, 2, 3, 4, 5, 6, 8, 9, 12, 16, 18, 24, 32, 64, 128];

/// A setting's name, its field here, its bits there, and its highest value there.
type Setting = (&'static str, Field, RangeInclusive<usize>, u8);

const MEGA_NOTES: &[Setting] = &[
    ("mute", Field::MUTE, 1..=1, 1),
    ("channel", Field::CHANNEL, 2..=6, Field::DEFAULT_CHANNEL),
    ("length", Field::LENGTH, 7..=13, Field::DEFAULT_LENGTH),
    ("velocity", Field::VELOCITY, 14..=20, 127),
    ("transpose", Field::TRANSPOSABLE, 21..=21, 1),
    ("fader", Field::FADER, 22..=26, 31),
    ("pattern", Field::PATTERN, 27..=30, 15),
];
const MEGA_CONTROL: &[Setting] = &[("channel", Field::CHANNEL, 18..=22, Field::DEFAULT_CHANNEL)];
const UNO_NOTES: &[Setting] = &[
    ("mute", Field::MUTE, 0..=0, 1),
    ("channel", Field::CHANNEL, 1..=5, Field::DEFAULT_CHANNEL),
    ("length", Field::LENGTH, 6..=12, Field::DEFAULT_LENGTH),
    ("velocity", Field::VELOCITY, 13..=20, 128),
    ("fader", Field::FADER, 21..=25, 31),
];

pub(super) fn convert(slot: &[u8], index: u8, conversion: &mut Conversion) -> Converted {
    let layouts = if conversion.is_from_mega() { &LAYOUTS } else { &LAYOUTS[..3] };
    let layout = layouts.get(usize::from(slot[1])).ok_or(format!("its format is {}", slot[1]))?;
    let mut sequence = Sequence::new(*layout);
    if conversion.is_from_mega() {
        let next = (slot[2] >> 4).checked_sub(1);
        if let Some(next) = next.filter(|&next| next >= conversion.from.slots()) {
            return Err(format!("it goes on to slot {next}"));
        }
        sequence.set_next_slot(next);
        sequence.set_repeats(REPEATS[usize::from(slot[2] & 0x0F)]);
    }

    let mut warnings = Vec::new();
    for (number, bytes) in (0..).zip(slot[FIRST_TRACK..].chunks(2 * usize::from(layout.steps()))) {
        let track = Track { number, bytes };
        let name = format!("slot {index}, track {}", number + 1);
        if !conversion.is_from_mega() {
            track.copy_notes(UNO_NOTES, &mut sequence)?;
        } else if track.bits(0..=0) == 0 {
            track.copy_notes(MEGA_NOTES, &mut sequence)?;
        } else if conversion.to == EepromSize::Uno {
            warnings.push(format!("{name} is left out, as an Uno has no control tracks"));
        } else {
            let kind = track.copy_control(&mut sequence)?;
            warnings.push(format!(
                "{name} is {kind} track, and the original never stored all of its type and number; \
                 it has its values but is muted, so set its TYPE again"
            ));
        }
    }

    let mut data = sequence.as_bytes().to_vec();
    if conversion.to == EepromSize::Uno && data.drain(BASIC_BYTES..).any(|byte| byte != 0) {
        warnings
            .push(format!("slot {index} loses its patterns and performance settings on an Uno"));
    }
    warnings.into_iter().for_each(|warning| conversion.warn(warning));
    Ok(data)
}

struct Track<'a> {
    number: u8,
    bytes: &'a [u8],
}

impl Track<'_> {
    /// The top bits of these bytes, the most significant first.
    fn bits(&self, bytes: RangeInclusive<usize>) -> u8 {
        self.bytes[bytes].iter().fold(0, |value, byte| value << 1 | byte >> 7)
    }

    /// Each step's number, and its two halves.
    fn steps(&self) -> impl Iterator<Item = (u8, U14)> {
        let halves = |pair: &[u8]| U14::from_halves(U7::masked(pair[0]), U7::masked(pair[1]));
        (0..).zip(self.bytes.chunks(2).map(halves))
    }

    fn copy_settings(&self, settings: &[Setting], sequence: &mut Sequence) -> Result<(), String> {
        for (name, field, bytes, highest) in settings {
            let value = self.bits(bytes.clone());
            if value > *highest {
                return Err(format!("track {} has {name} {value}", self.number + 1));
            }
            // The original's menu lets a velocity reach 128.
            sequence.set(self.number, *field, value.min(U7::MAX.get()));
        }
        Ok(())
    }

    fn copy_notes(&self, settings: &[Setting], sequence: &mut Sequence) -> Result<(), String> {
        for (index, halves) in self.steps() {
            let step = match (halves.high().get(), halves.low()) {
                (1, U7::MIN) => Step::TIE,
                (key, velocity) => Step::note(Note::masked(key), velocity),
            };
            sequence.set_step(self.number, index, step);
        }
        self.copy_settings(settings, sequence)
    }

    /// Returns what the track seems to send.
    fn copy_control(&self, sequence: &mut Sequence) -> Result<&'static str, String> {
        let value = |halves: U14| halves.get().checked_sub(1).map(U14::masked);
        let values: Vec<_> =
            self.steps().filter_map(|(index, halves)| Some((index, value(halves)?))).collect();
        // Two types share each code, but the values tell seven bits from fourteen.
        let is_wide = values.iter().any(|(_, value)| value.low() != U7::MIN);
        let (kind, name) = match (self.bits(1..=3), is_wide) {
            (0, false) => (TrackType::Controller, "a CC"),
            (0, true) => (TrackType::WideController, "a 14-bit CC"),
            (1, _) => (TrackType::Nrpn, "an NRPN or RPN"),
            (2, false) => (TrackType::Program, "a program change or bend"),
            (2, true) => (TrackType::Bend, "a bend"),
            (3, _) => (TrackType::Pressure, "an aftertouch"),
            (code, _) => return Err(format!("track {} has type {code}", self.number + 1)),
        };
        sequence.set_type(self.number, kind, U14::MIN);
        sequence.set(self.number, Field::MUTE, 1);
        for (index, value) in values {
            sequence.set_step(self.number, index, Step::value(value));
        }
        self.copy_settings(MEGA_CONTROL, sequence).map(|()| name)
    }
}
