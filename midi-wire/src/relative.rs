//! Control Changes that say how far an encoder has turned, not where it is.

use crate::U7;

const SIGN: u8 = 0x40;

/// How a signed number of steps is written in seven bits. Sender and receiver must agree.
///
/// ```
/// use midi_wire::Relative;
///
/// let encodings = [Relative::TwosComplement, Relative::SignMagnitude, Relative::BinaryOffset];
/// assert_eq!(encodings.map(|encoding| encoding.encode(-1).get()), [127, 65, 63]);
/// assert_eq!(encodings.map(|encoding| encoding.encode(1).get()), [1, 1, 65]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Relative {
    /// -64 to 63, counting down from 127 for -1.
    TwosComplement,
    /// -63 to 63, with 64 added to the size of a negative number.
    SignMagnitude,
    /// -64 to 63, with 64 added to every number.
    BinaryOffset,
}

impl Relative {
    /// The value for `steps`, or for as many as fit.
    pub fn encode(self, steps: i8) -> U7 {
        let steps = steps.clamp(-64, 63);
        U7::masked(match self {
            Self::SignMagnitude if steps < 0 => SIGN | steps.unsigned_abs().min(63),
            Self::TwosComplement | Self::SignMagnitude => steps as u8,
            Self::BinaryOffset => SIGN.wrapping_add_signed(steps),
        })
    }

    /// The steps that `value` stands for.
    pub const fn decode(self, value: U7) -> i8 {
        let value = value.get() as i8;
        match self {
            Self::BinaryOffset => value - 64,
            _ if value < 64 => value,
            Self::TwosComplement => value | i8::MIN,
            Self::SignMagnitude => 64 - value,
        }
    }

    /// Values that add up to `steps`, each of at most `most`, which is taken as 1 to 63. Some
    /// programs ignore more than 15 at once.
    pub fn split(self, mut steps: i16, most: u8) -> impl Iterator<Item = U7> {
        let most = i16::from(most.clamp(1, 63));
        core::iter::from_fn(move || {
            let part = steps.clamp(-most, most);
            steps -= part;
            (part != 0).then(|| self.encode(part as i8))
        })
    }
}
