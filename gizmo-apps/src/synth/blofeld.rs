//! Waldorf Blofeld. An edit's address is the edit buffer and the two halves of the parameter.

use midi_wire::status::{SYSEX_END, SYSEX_START};
use midi_wire::{Full, U7, U14};

use super::edit::{Edit, Label, Outcome};
use crate::Sink;

const WALDORF: u8 = 0x3E;
const BLOFELD: u8 = 0x13;
const ANY_DEVICE: u8 = 0x7F;
const SOUND_PARAMETER: u8 = 0x20;

const LAST_PARAMETER: u16 = 382;
const SELECT_BUFFER: u16 = 400;

#[derive(Clone, Debug, Default)]
pub(super) struct Blofeld {
    buffer: u8,
}

impl Blofeld {
    pub fn convert(&mut self, number: u16, value: U7) -> Option<Outcome> {
        match number {
            ..=LAST_PARAMETER => {
                let number = U14::masked(number);
                Some(Outcome::byte([self.buffer, number.high().get(), number.low().get()], value))
            }
            SELECT_BUFFER => Outcome::select(&mut self.buffer, 0..=15, Label::Buffer, value),
            _ => None,
        }
    }
}

pub(super) fn send(edit: &Edit, out: &mut impl Sink) -> Result<(), Full> {
    let ([buffer, high, low], [value, _]) = (edit.address, edit.data);
    out.send_bytes(&[
        SYSEX_START,
        WALDORF,
        BLOFELD,
        ANY_DEVICE,
        SOUND_PARAMETER,
        buffer,
        high,
        low,
        value,
        SYSEX_END,
    ])
}
