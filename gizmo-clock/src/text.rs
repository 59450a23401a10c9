//! Tempos and note values as people write them.

use core::fmt;
use core::str::FromStr;

use crate::fine_tempo::MILLI;
use crate::{FineTempo, NoteSpeed, Tempo};

/// A number or a text is no value of the type asked for. It displays what would be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct OutOfRange(&'static str);

impl OutOfRange {
    pub(crate) const TEMPO: Self = Self("a whole tempo from 1 to 999");
    pub(crate) const FINE_TEMPO: Self = Self("a tempo from 1 to 999, with up to three decimals");
    pub(crate) const PULSES: Self = Self("the pulses of one of the eighteen note values");
    const NAME: Self = Self("a note value such as 1/16, 1/8t or 1/4.");
}

impl fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}", self.0)
    }
}

impl core::error::Error for OutOfRange {}

impl fmt::Display for Tempo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bpm().fmt(f)
    }
}

impl FromStr for Tempo {
    type Err = OutOfRange;

    fn from_str(text: &str) -> Result<Self, OutOfRange> {
        text.parse().ok().and_then(Self::new).ok_or(OutOfRange::TEMPO)
    }
}

/// With only the decimals that it needs: `120`, `92.5`.
impl fmt::Display for FineTempo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut digits, mut rest) = (*b"000.000", self.millibpm());
        for digit in digits.iter_mut().rev().filter(|digit| **digit != b'.') {
            (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        let text = str::from_utf8(&digits).map_err(|_| fmt::Error)?;
        f.pad_integral(true, "", text.trim_matches('0').trim_end_matches('.'))
    }
}

impl FromStr for FineTempo {
    type Err = OutOfRange;

    fn from_str(text: &str) -> Result<Self, OutOfRange> {
        let (whole, decimals) = text.split_once('.').unwrap_or((text, "0"));
        let is_fraction = decimals.len() <= 3 && decimals.bytes().all(|byte| byte.is_ascii_digit());
        match (whole.parse::<u16>(), decimals.parse::<u32>()) {
            (Ok(whole), Ok(fraction)) if is_fraction => {
                let thousandths = fraction * 10_u32.pow(3 - decimals.len() as u32);
                (u32::from(whole) * MILLI + thousandths).try_into()
            }
            _ => Err(OutOfRange::FINE_TEMPO),
        }
    }
}

fn named_speeds() -> impl Iterator<Item = (NoteSpeed, &'static str)> {
    let names =
        "1/64t 1/32t 1/32 1/16t 1/16 1/8t 1/8 1/4 1/2t 1/4. 1/2 1/1t 1/2. 1/1 1/1. 2/1 1/8. 1/4t";
    NoteSpeed::all().zip(names.split(' '))
}

impl fmt::Display for NoteSpeed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(named_speeds().find(|(speed, _)| speed == self).ok_or(fmt::Error)?.1)
    }
}

impl FromStr for NoteSpeed {
    type Err = OutOfRange;

    fn from_str(text: &str) -> Result<Self, OutOfRange> {
        let found = named_speeds().find(|(_, name)| name.eq_ignore_ascii_case(text));
        found.map(|(speed, _)| speed).ok_or(OutOfRange::NAME)
    }
}
