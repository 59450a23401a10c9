//! Reading a record.

use crate::crc::Crc;
use crate::layout::{EMPTY, OVERHEAD, UNIT};
use crate::{Eeprom, Job, Outcome, Store};

/// How many bytes one poll reads.
const PIECE: u8 = 8;

impl Store<'_> {
    /// Checks a whole record at once, and fills `buffer` from `offset` on, as a load would. The memory
    /// must be ready. A job that is under way goes on, but the record that it is changing may read as
    /// damaged.
    pub fn read_part(
        &self,
        record: u8,
        offset: u16,
        eeprom: &mut (impl Eeprom + ?Sized),
        buffer: &mut [u8],
    ) -> Outcome {
        let mut reader = self.reader();
        let outcome = reader.run(Job::Load(record), eeprom, &mut []);
        buffer.fill(0);
        if outcome == Outcome::Loaded {
            let stored = offset.saturating_add(OVERHEAD)..reader.home.extent(reader.old_length);
            for (place, index) in buffer.iter_mut().zip(stored) {
                *place = eeprom.read(reader.home.address + index);
            }
        }
        outcome
    }

    pub(crate) fn load(
        &mut self,
        eeprom: &mut (impl Eeprom + ?Sized),
        buffer: &mut [u8],
    ) -> Option<Outcome> {
        let (home, length) = (self.home, self.old_length);
        if self.index == 0 {
            buffer.fill(0);
            if self.foreign {
                return Some(Outcome::Foreign);
            } else if length == EMPTY {
                return Some(Outcome::Empty);
            }
            self.crc = Crc::for_record(self.record, length);
        }
        for _ in 0..PIECE {
            if OVERHEAD + self.index >= home.extent(length) {
                let (high, low) = (eeprom.read(home.address + 1), eeprom.read(home.address + 2));
                if (Crc { high, low }) == self.crc
                    && u16::from(length) * UNIT < home.capacity + UNIT
                {
                    return Some(Outcome::Loaded);
                }
                buffer.fill(0);
                return Some(Outcome::Damaged);
            }
            let byte = eeprom.read(home.address + OVERHEAD + self.index);
            if let Some(place) = buffer.get_mut(usize::from(self.index)) {
                *place = byte;
            }
            (self.crc, self.index) = (self.crc.with(byte), self.index + 1);
        }
        None
    }
}
