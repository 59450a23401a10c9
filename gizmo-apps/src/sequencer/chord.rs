//! The notes that a track adds to its own.

/// One of 24: fourteen intervals, the minor and the major triad in three positions each, and four
/// sevenths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Chord(u8);

impl Chord {
    /// How many there are.
    pub const COUNT: u8 = 24;

    /// The one at this place, from 0.
    pub const fn from_index(index: u8) -> Option<Self> {
        if index < Self::COUNT { Some(Self(index)) } else { None }
    }

    /// Its place.
    pub const fn index(self) -> u8 {
        self.0
    }

    /// The semitones from the track's note to each of the others.
    #[inline(never)]
    pub fn intervals(self) -> impl Iterator<Item = i8> {
        // Not a table, which an AVR would keep in RAM.
        let index = self.0 as i8;
        let all = match index {
            ..=2 => [index + 3, 0, 0],
            3..=6 => [index + 4, 0, 0],
            7 => [12, 0, 0],
            8 | 9 => [index + 7, 0, 0],
            10 => [19, 0, 0],
            11 => [24, 0, 0],
            12 => [-12, 0, 0],
            13 => [-24, 0, 0],
            14 => [3, 7, 0],
            15 => [4, 9, 0],
            16 => [5, 8, 0],
            17 => [4, 7, 0],
            18 => [3, 8, 0],
            19 => [5, 9, 0],
            20 => [4, 7, 10],
            21 => [3, 7, 10],
            22 => [4, 7, 11],
            _ => [3, 6, 9],
        };
        all.into_iter().take_while(|&semitones| semitones != 0)
    }
}
