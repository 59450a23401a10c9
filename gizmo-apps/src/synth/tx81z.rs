//! Yamaha TX81Z. An edit's address is a group, a table within it, and a parameter.

use midi_wire::status::{SYSEX_END, SYSEX_START};
use midi_wire::{Channel, Full, U7, U14};

use super::edit::{Edit, Kind, Outcome};
use crate::Sink;

const YAMAHA: u8 = 0x43;
const PARAMETER_CHANGE: u8 = 0x10;

const PERFORMANCE: u8 = 0x10;
const VOICE: u8 = 0x12;
const MORE_VOICE: u8 = 0x13;

const NO_TABLE: u8 = 0;
const SYSTEM: u8 = 0x7B;
const EFFECTS: u8 = 0x7C;
const OCTAVE_TUNING: u8 = 0x7D;
const FULL_TUNING: u8 = 0x7E;
const PROGRAMS: u8 = 0x7F;

const NUMBERS_PER_CATEGORY: u16 = 200;
const LAST_PATCH: u16 = 183;
const LOWEST_NOTE: u8 = 13;
const HIGHEST_NOTE: u8 = 108;
/// Fine tuning is in 64ths of a semitone, and arrives with this much added.
const IN_TUNE: u8 = 32;

pub(super) fn convert(number: u16, wide: U14) -> Option<Outcome> {
    let (parameter, value) = ((number % NUMBERS_PER_CATEGORY) as u8, wide.high());
    let in_table = |table| [PERFORMANCE, table, parameter];
    Some(match (number / NUMBERS_PER_CATEGORY, parameter) {
        (0, 0..=93) => Outcome::byte([VOICE, NO_TABLE, parameter], value),
        (1, 0..=22) => Outcome::byte([MORE_VOICE, NO_TABLE, parameter], value),
        (2, 0..=109) => Outcome::byte(in_table(NO_TABLE), value),
        (3, 64..=75) => {
            let pressed = if value == U7::MIN { U7::MIN } else { U7::MAX };
            Outcome::byte([MORE_VOICE, NO_TABLE, parameter], pressed).of_kind(Kind::Button)
        }
        (4, 0..=11) => tuning(in_table(OCTAVE_TUNING), wide),
        (5, 0..=127) => tuning(in_table(FULL_TUNING), wide),
        (6, 0..=127) => {
            let patch = U14::masked(wide.get().min(LAST_PATCH));
            let data = [patch.high().get(), patch.low().get()];
            Outcome::edit(in_table(PROGRAMS), data, patch.get() as i16)
        }
        (7, 0..=26) => Outcome::byte(in_table(SYSTEM), value),
        (8, 0..=54) => Outcome::byte(in_table(EFFECTS), value),
        _ => return None,
    })
}

/// The synth can only tune a note up, so a flat one starts from the note below.
fn tuning(address: [u8; 3], value: U14) -> Outcome {
    let note = value.high().get().clamp(LOWEST_NOTE, HIGHEST_NOTE);
    let data = match value.low().get().min(2 * IN_TUNE - 1) {
        fine @ IN_TUNE.. => [note, fine - IN_TUNE],
        fine @ 1.. if note > LOWEST_NOTE => [note - 1, fine + IN_TUNE],
        _ => [note, 0],
    };
    Outcome::edit(address, data, note.into())
}

pub(super) fn send(edit: &Edit, channel: Channel, out: &mut impl Sink) -> Result<(), Full> {
    let ([group, table, parameter], [first, second]) = (edit.address, edit.data);
    let device = PARAMETER_CHANGE | channel.index();
    match table {
        NO_TABLE => {
            out.send_bytes(&[SYSEX_START, YAMAHA, device, group, parameter, first, SYSEX_END])
        }
        SYSTEM | EFFECTS => out.send_bytes(&[
            SYSEX_START,
            YAMAHA,
            device,
            group,
            table,
            parameter,
            first,
            SYSEX_END,
        ]),
        _ => out.send_bytes(&[
            SYSEX_START,
            YAMAHA,
            device,
            group,
            table,
            parameter,
            first,
            second,
            SYSEX_END,
        ]),
    }
}
