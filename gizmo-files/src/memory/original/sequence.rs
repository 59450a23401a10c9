//! A sequence: two bytes a step, with each track's settings spread over their top bits.

use std::ops::RangeInclusive;

use gizmo_apps::passes::{Pattern, repeats_at};
use gizmo_apps::sequencer::{
    BASIC_BYTES, Chord, Field, Layout, Sequence, Step, TrackType, Turn, Voicing,
};
use gizmo_device::EepromSize;
use midi_wire::{Note, U7, U14};

use super::Conversion;

const FIRST_TRACK: usize = 4;
/// Where version 11 has the pattern of a track of notes and of a control track, the fader, and whether that
/// is a chord.
const PATTERNS: [RangeInclusive<usize>; 2] = [27..=30, 23..=26];
const FADER: RangeInclusive<usize> = 22..=26;
const IS_CHORD: RangeInclusive<usize> = 31..=31;
const LATER_UNITY: u16 = 16;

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

/// `None` if it is left out.
pub(super) fn convert(
    slot: &[u8],
    index: u8,
    conversion: &mut Conversion,
) -> Result<Option<Vec<u8>>, String> {
    let (format, formats) = match conversion.is_later() {
        true => (slot[1] & 7, 6),
        false => (slot[1], if conversion.is_from_mega() { 5 } else { 3 }),
    };
    let layout = Layout::try_from(format.wrapping_add(1)).ok().filter(|_| format < formats);
    let layout = layout.ok_or(format!("its format is {format}"))?;
    let mut sequence = Sequence::new(layout);
    if conversion.is_from_mega() {
        sequence.set_next_slot(conversion.next_slot(slot[2])?);
        sequence.set_repeats(repeats_at(slot[2] & 0x0F));
    }
    if conversion.is_later() {
        sequence.set_voicing(
            Voicing::try_from(slot[3]).map_err(|_| format!("its mode is {}", slot[3]))?,
        );
        match slot[1] >> 3 {
            0 => {}
            code if layout.shortest() - 1 + code <= layout.steps() => {
                sequence.set_length(layout.shortest() - 1 + code)
            }
            code => return Err(format!("its length is {code} of {} steps", layout.steps())),
        }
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
        if conversion.is_later() {
            track.reread_for_version_11(&mut sequence)?;
        }
    }
    if conversion.to == EepromSize::Uno && sequence.is_extended() {
        conversion.warn(format!(
            "slot {index} is left out, as an Uno has none of the sequencer's later additions"
        ));
        return Ok(None);
    }

    let mut data = sequence.as_bytes().to_vec();
    if conversion.to == EepromSize::Uno && data.drain(BASIC_BYTES..).any(|byte| byte != 0) {
        warnings
            .push(format!("slot {index} loses its patterns and performance settings on an Uno"));
    }
    warnings.into_iter().for_each(|warning| conversion.warn(warning));
    Ok(Some(data))
}

/// Version 11 has five of the patterns stand for chances, which are in eighths.
pub(super) fn later_pattern(code: u8, chance: impl Fn(u8) -> Pattern) -> Pattern {
    match code {
        0 => Pattern::OneOf(0b1111),
        14 => Pattern::OneOf(0b1000),
        13 => chance(4),
        6 => chance(2),
        9 => chance(1),
        passes => Pattern::Passes(passes),
    }
}

/// Our fader has no odd sixteenths, so the velocities take them.
fn fade_for_good(sequence: &mut Sequence, track: u8, sixteenths: u8) {
    let faded =
        |velocity: u8| U7::saturating(u16::from(velocity) * u16::from(sixteenths) / LATER_UNITY);
    let fixed = sequence.get(track, Field::VELOCITY);
    let is_silent = fixed != 0 && faded(fixed) == U7::MIN;
    sequence.set(track, Field::FADER, if is_silent { 0 } else { Field::UNITY_FADER });
    sequence.set(track, Field::VELOCITY, faded(fixed).get());
    for step in (0..sequence.steps()).filter(|_| fixed == 0) {
        if let Some((note, velocity)) = sequence.step(track, step).as_note() {
            sequence.set_step(track, step, Step::note(note, faded(velocity.get())));
        }
    }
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

    fn reread_for_version_11(&self, sequence: &mut Sequence) -> Result<(), String> {
        let (track, is_control, fader) = (self.number, self.bits(0..=0), self.bits(FADER));
        let code = self.bits(PATTERNS[usize::from(is_control)].clone());
        if sequence.voicing() == Voicing::Poly {
            sequence.set_pattern(track, later_pattern(code, Pattern::Sometimes));
        } else if sequence.first_of_turn(track) == track {
            sequence.set_turn(track, Turn::from_index(code));
        }
        if is_control != 0 {
            return Ok(());
        } else if self.bits(IS_CHORD) != 0 {
            let chord =
                Chord::from_index(fader).ok_or(format!("track {} has chord {fader}", track + 1))?;
            sequence.set_chord(track, Some(chord));
        } else if fader % 2 == 0 {
            sequence.set(track, Field::FADER, fader / 2);
        } else {
            fade_for_good(sequence, track, fader);
        }
        Ok(())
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
