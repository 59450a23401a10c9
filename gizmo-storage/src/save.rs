//! Changing records, one write at a time.

use crate::crc::Crc;
use crate::eeprom::ERASED;
use crate::layout::{EMPTY, OVERHEAD, UNIT};
use crate::store::{NO_ADDRESS, Phase};
use crate::{Eeprom, Outcome, Store, header, journal};

/// A copy goes on through up to this many unchanged bytes: stopping and starting costs as much.
const BRIDGED_GAP: u8 = 2;

/// What one step of a phase came to.
enum Step {
    Again,
    Write(u16, u8),
    Enter(Phase),
    /// The last write of a phase.
    WriteAndEnter(u16, u8, Phase),
    End(Outcome),
}

impl Store<'_> {
    pub(crate) fn save(
        &mut self,
        eeprom: &mut (impl Eeprom + ?Sized),
        data: &[u8],
    ) -> Option<Outcome> {
        let step = match self.phase {
            Phase::Trim => self.trim(data),
            Phase::Check => self.check(data),
            Phase::Sign | Phase::Adopt => self.sign(),
            Phase::Journal => self.journal(eeprom, data),
            Phase::Extend => self.extend(data),
            Phase::Commit => self.commit(),
            Phase::Replay => self.replay(eeprom),
            Phase::Wipe => self.wipe(),
            _ => Step::End(self.verdict),
        };
        let (address, byte) = match step {
            Step::Again => return None,
            Step::End(outcome) => return Some(outcome),
            Step::Enter(phase) => {
                self.phase = phase;
                return None;
            }
            Step::Write(address, byte) => (address, byte),
            Step::WriteAndEnter(address, byte, phase) => {
                self.phase = phase;
                (address, byte)
            }
        };
        if eeprom.read(address) != byte {
            eeprom.start_write(address, byte);
            self.unchecked = (address, byte);
        }
        None
    }

    /// Reads back the latest write, and says whether the job must end there. Once it is committed
    /// it goes on, or the journal would be left open.
    pub(crate) fn write_has_failed(&mut self, eeprom: &mut (impl Eeprom + ?Sized)) -> bool {
        let (address, byte) = self.unchecked;
        self.unchecked.0 = NO_ADDRESS;
        if address == NO_ADDRESS || eeprom.read(address) == byte {
            return false;
        }
        self.verdict = Outcome::NotKept;
        self.phase <= Phase::Commit || address == header::STATE
    }

    /// Returns the index, and moves it on.
    #[inline(never)]
    fn advance(&mut self) -> u16 {
        self.index += 1;
        self.index - 1
    }

    /// A byte of the home as it is going to be.
    fn new_byte(&self, index: u16, data: &[u8]) -> u8 {
        match index {
            0 => self.length,
            1 => self.crc.high,
            2 => self.crc.low,
            _ => data.get(usize::from(index - OVERHEAD)).copied().unwrap_or(0),
        }
    }

    /// The length that covers both the old record and the new.
    fn reserved_length(&self) -> u8 {
        // Adding 1 puts "empty" first.
        self.length.wrapping_add(1).max(self.old_length.wrapping_add(1)).wrapping_sub(1)
    }

    fn journal_address(&mut self, eeprom: &mut (impl Eeprom + ?Sized)) -> Option<u16> {
        let reserved = self.reserved_length();
        self.cursor.next(self.layout, eeprom, self.record, reserved)
    }

    fn trim(&mut self, data: &[u8]) -> Step {
        let len = self.home.capacity - self.advance();
        if len > 0 && self.new_byte(OVERHEAD + len - 1, data) == 0 {
            return Step::Again;
        }
        self.length = len.div_ceil(UNIT) as u8;
        self.crc = Crc::for_record(self.record, self.length);
        Step::Enter(Phase::Check)
    }

    fn check(&mut self, data: &[u8]) -> Step {
        let index = OVERHEAD + self.advance();
        if index >= self.home.extent(self.length) {
            return Step::Enter(Phase::Sign);
        }
        self.crc = self.crc.with(self.new_byte(index, data));
        Step::Again
    }

    fn sign(&mut self) -> Step {
        let address = self.advance() as u8;
        if address < header::SIGNATURE_LEN {
            return Step::Write(address.into(), self.layout.signature(address));
        }
        self.foreign = false;
        Step::Enter(match (self.phase, self.record) {
            (Phase::Sign, header::ALL_RECORDS) => Phase::Commit,
            (Phase::Sign, _) => Phase::Journal,
            (_, header::ALL_RECORDS) => Phase::Wipe,
            _ => Phase::Replay,
        })
    }

    fn journal(&mut self, eeprom: &mut (impl Eeprom + ?Sized), data: &[u8]) -> Step {
        // Only bytes that both the old record and the new one use need the journal.
        let end = match self.length {
            EMPTY => 1,
            length => self.home.extent(length).min(self.home.extent(self.old_length)),
        };
        let mut last = false;
        let byte = if self.copying > 0 {
            self.copying -= 1;
            let index = self.advance();
            self.new_byte(index, data)
        } else if self.index >= end {
            if !self.changed {
                return Step::End(Outcome::Written);
            }
            last = true;
            journal::END
        } else {
            let run = self.changed_run(eeprom, data, end);
            if run == 0 && self.skipped < journal::LONGEST_SKIP {
                (self.skipped, self.index) = (self.skipped + 1, self.index + 1);
                return Step::Again;
            } else if self.skipped > 0 {
                core::mem::take(&mut self.skipped)
            } else {
                (self.copying, self.changed) = (run, true);
                journal::COPY + run
            }
        };
        match self.journal_address(eeprom) {
            None => Step::End(Outcome::NoRoom),
            Some(address) if last => Step::WriteAndEnter(address, byte, Phase::Extend),
            Some(address) => Step::Write(address, byte),
        }
    }

    /// How many bytes from the index on are worth one copy operation.
    fn changed_run(&self, eeprom: &mut (impl Eeprom + ?Sized), data: &[u8], end: u16) -> u8 {
        let (mut run, mut seen, mut index) = (0, 0, self.index);
        while index < end && seen < journal::LONGEST_COPY && seen - run <= BRIDGED_GAP {
            seen += 1;
            if eeprom.read(self.home.address + index) != self.new_byte(index, data) {
                run = seen;
            } else if run == 0 {
                break;
            }
            index += 1;
        }
        run
    }

    fn extend(&mut self, data: &[u8]) -> Step {
        let index = self.home.extent(self.old_length) + self.advance();
        if index >= self.home.extent(self.length) {
            return Step::Enter(Phase::Commit);
        }
        Step::Write(self.home.address + index, self.new_byte(index, data))
    }

    fn commit(&mut self) -> Step {
        match self.advance() as u8 {
            0 => Step::Write(header::RECORD, self.record),
            1 => Step::Write(header::RESERVED_LENGTH, self.reserved_length()),
            _ => Step::WriteAndEnter(header::STATE, header::COMMITTED, Phase::Adopt),
        }
    }

    /// Safe to repeat from the start, and stays inside the home whatever the journal says.
    fn replay(&mut self, eeprom: &mut (impl Eeprom + ?Sized)) -> Step {
        let in_home = self.index < self.home.size() && self.home.address != 0;
        let Some(address) = self.journal_address(eeprom).filter(|_| in_home) else { return CLOSE };
        let byte = eeprom.read(address);
        if self.copying > 0 {
            self.copying -= 1;
            return Step::Write(self.home.address + self.advance(), byte);
        }
        match byte {
            journal::END => return CLOSE,
            1..journal::COPY => self.index += u16::from(byte),
            journal::COPY.. => self.copying = byte - journal::COPY,
        }
        Step::Again
    }

    fn wipe(&mut self) -> Step {
        let record = self.advance() as u8;
        self.layout.home(record).map_or(CLOSE, |home| Step::Write(home.address, EMPTY))
    }
}

const CLOSE: Step = Step::WriteAndEnter(header::STATE, ERASED, Phase::Finish);
