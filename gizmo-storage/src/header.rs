//! The first six bytes: whose memory this is, and whether a job was cut short.

use crate::eeprom::ERASED;
use crate::{Eeprom, Layout};

pub(crate) const SIGNATURE_LEN: u8 = 3;
pub(crate) const VERSION: u16 = 2;
pub(crate) const STATE: u16 = 3;
pub(crate) const RECORD: u16 = 4;
pub(crate) const RESERVED_LENGTH: u16 = 5;
pub(crate) const LEN: u16 = 6;

/// Four bits away from an erased byte, so that no small fault looks like it.
pub(crate) const COMMITTED: u8 = 0x5A;
pub(crate) const ALL_RECORDS: u8 = 0xFF;

/// One flipped bit must not turn everything stored into somebody else's, unless the layout is strict.
pub(crate) fn is_signed(layout: &Layout, eeprom: &mut (impl Eeprom + ?Sized)) -> bool {
    let mut wrong_bits = 0;
    for address in 0..SIGNATURE_LEN {
        let mut wrong = eeprom.read(address.into()) ^ layout.signature(address);
        while wrong != 0 {
            (wrong, wrong_bits) = (wrong & (wrong - 1), wrong_bits + 1_u8);
        }
    }
    wrong_bits <= layout.forgiven
}

/// The signature is left out: it is written first, and a cut may have left anything there.
pub(crate) fn is_blank(layout: &Layout, eeprom: &mut (impl Eeprom + ?Sized)) -> bool {
    (SIGNATURE_LEN.into()..layout.size()).all(|address| eeprom.read(address) == ERASED)
}
