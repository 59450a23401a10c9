//! A store in a 24LC256 EEPROM or an FM24 FRAM, over `embedded-hal` I2C. Here the chip is a pretend
//! one; on a board, give `Memory` your I2C bus.

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};
use gizmo_storage::{Eeprom, Group, Job, Layout, Outcome, Store};

const ADDRESS: u8 = 0x50;
const LAYOUT: Layout = Layout::new(*b"Ex", 1, 1024, &[Group::new(8, 64)]);
/// A write takes 5 ms at most, which is fewer calls than this even on a bus of 1 MHz.
const PATIENCE: u16 = 1000;

/// Any chip with two address bytes.
struct Memory<I: I2c> {
    bus: I,
    unanswered: u16,
    /// The first thing that went wrong on the bus. An [`Eeprom`] can't say, so look here.
    fault: Option<I::Error>,
}

impl<I: I2c> Memory<I> {
    fn note(&mut self, outcome: Result<(), I::Error>) {
        self.fault = self.fault.take().or(outcome.err());
    }
}

impl<I: I2c> Eeprom for Memory<I> {
    /// An EEPROM ignores its address while it writes. An FRAM always answers, and so does this once
    /// the chip seems to be missing, or the store would wait for ever.
    fn is_ready(&mut self) -> bool {
        let answers = self.bus.write(ADDRESS, &[0, 0]).is_ok();
        self.unanswered = if answers { 0 } else { self.unanswered.saturating_add(1) };
        answers || self.unanswered > PATIENCE
    }

    fn read(&mut self, address: u16) -> u8 {
        let mut byte = [0xFF];
        let outcome = self.bus.write_read(ADDRESS, &address.to_be_bytes(), &mut byte);
        self.note(outcome);
        byte[0]
    }

    fn start_write(&mut self, address: u16, byte: u8) {
        // After a read that failed, the store's idea of the memory can't be trusted.
        if self.fault.is_none() {
            let [high, low] = address.to_be_bytes();
            let outcome = self.bus.write(ADDRESS, &[high, low, byte]);
            self.note(outcome);
        }
    }
}

fn save_and_load<I: I2c>(bus: I) -> (Outcome, [u8; 3], Option<I::Error>) {
    let mut memory = Memory { bus, unanswered: 0, fault: None };
    let mut store = Store::open(&LAYOUT, &mut memory);
    let saved = store.run(Job::Save(0), &mut memory, &mut [60, 64, 67]);
    let mut loaded = [0; 3];
    store.run(Job::Load(0), &mut memory, &mut loaded);
    (saved, loaded, memory.fault)
}

fn main() {
    let (saved, loaded, fault) = save_and_load(Chip::new());
    println!("{saved}; it reads {loaded:?}; fault on the bus: {fault:?}");
}

/// A 24LC256, which is deaf for a few calls after each write.
struct Chip {
    bytes: Vec<u8>,
    busy: u32,
    is_protected: bool,
}

impl Chip {
    fn new() -> Self {
        Self { bytes: vec![0xFF; 32_768], busy: 0, is_protected: false }
    }
}

impl ErrorType for Chip {
    type Error = ErrorKind;
}

impl I2c for Chip {
    fn transaction(&mut self, _: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        if let Some(busy) = self.busy.checked_sub(1) {
            self.busy = busy;
            return Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address));
        }
        let at = |high, low| usize::from(u16::from_be_bytes([high, low]));
        match operations {
            [Operation::Write([high, low]), Operation::Read([byte])] => {
                *byte = self.bytes[at(*high, *low)]
            }
            [Operation::Write([high, low, byte])] if !self.is_protected => {
                (self.bytes[at(*high, *low)], self.busy) = (*byte, 3);
            }
            _ => {}
        }
        Ok(())
    }
}

#[test]
fn a_good_chip_keeps_a_record_and_a_protected_or_missing_one_is_reported() {
    assert_eq!(save_and_load(Chip::new()), (Outcome::Written, [60, 64, 67], None));
    assert_eq!(
        save_and_load(Chip { is_protected: true, ..Chip::new() }),
        (Outcome::NotKept, [0; 3], None)
    );
    let (saved, _, fault) = save_and_load(Chip { busy: u32::MAX, ..Chip::new() });
    assert!(saved == Outcome::NotKept && fault.is_some());
}
