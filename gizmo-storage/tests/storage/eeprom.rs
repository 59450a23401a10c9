//! Records in an EEPROM that is slow and can lose power.

use gizmo_storage::{Eeprom, Group, Job, Layout, Outcome, Store};
use proptest::prelude::*;

use crate::seeded;

const GROUPS: &[Group] = &[Group::new(1, 10), Group::new(2, 150)];
/// Leaves the least journal there can be: 9 bytes.
const SIZE: usize = 334;
const LAYOUT: Layout = Layout::new(*b"Te", 1, SIZE as u16, GROUPS);

#[derive(Clone)]
struct Chip {
    bytes: Vec<u8>,
    writes: Vec<(usize, u8)>,
    busy: bool,
}

impl Eeprom for Chip {
    fn is_ready(&mut self) -> bool {
        !std::mem::take(&mut self.busy)
    }

    fn read(&mut self, address: u16) -> u8 {
        assert!(!self.busy, "read during a write");
        self.bytes[usize::from(address)]
    }

    fn start_write(&mut self, address: u16, byte: u8) {
        assert_ne!(self.read(address), byte, "wrote an unchanged byte");
        self.bytes[usize::from(address)] = byte;
        self.writes.push((address.into(), byte));
        self.busy = true;
    }
}

impl Chip {
    fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, writes: Vec::new(), busy: false }
    }

    fn blank() -> Self {
        Self::new(vec![0xFF; SIZE])
    }

    fn run(&mut self, job: Job, data: &[u8]) -> Outcome {
        Store::open(&LAYOUT, self).run(job, self, &mut data.to_vec())
    }

    fn with(mut self, record: u8, data: &[u8]) -> Self {
        assert_eq!(self.run(Job::Save(record), data), Outcome::Written);
        Self::new(self.bytes)
    }

    fn contents(&mut self) -> [(Outcome, Vec<u8>); 3] {
        let mut store = Store::open(&LAYOUT, self);
        [0, 1, 2].map(|record| {
            let mut data = vec![0xAA; 150];
            (store.run(Job::Load(record), self, &mut data), data)
        })
    }

    /// The memory after a cut in each of `writes`, for each value that `torn` may leave.
    fn cuts(&self, writes: &[(usize, u8)], torn: &[u8]) -> Vec<Self> {
        let (mut bytes, mut cuts) = (self.bytes.clone(), Vec::new());
        for &(address, byte) in writes {
            for &value in torn.iter().chain(&[byte]) {
                bytes[address] = value;
                cuts.push(Self::new(bytes.clone()));
            }
        }
        cuts
    }

    fn assert_atomic(&self, job: Job, data: &[u8], torn: &[u8]) -> Self {
        let mut done = self.clone();
        done.run(job, data);
        let allowed = [self.clone().contents(), done.clone().contents()];
        for cut in self.cuts(&done.writes, torn) {
            let mut recovered = cut.clone();
            let contents = recovered.contents();
            assert!(allowed.contains(&contents), "{job:?} left {contents:?}");
            if let Some(&write) = recovered.writes.first() {
                for mut cut_again in cut.cuts(&[write], &[0x33]) {
                    assert!(allowed.contains(&cut_again.contents()), "{job:?}, cut twice");
                }
            }
        }
        Self::new(done.bytes)
    }
}

fn padded(data: &[u8]) -> Vec<u8> {
    data.iter().copied().chain(std::iter::repeat(0)).take(150).collect()
}

#[test]
fn blank_memory_is_empty_and_reading_it_writes_nothing() {
    let mut chip = Chip::blank();
    assert_eq!(chip.contents().map(|(outcome, _)| outcome), [Outcome::Empty; 3]);
    assert_eq!(chip.run(Job::Load(3), &[]), Outcome::NoSuchRecord);
    assert_eq!(chip.writes, []);
}

#[test]
fn the_bytes_are_as_documented() {
    let chip = Chip::blank().with(0, b"12345");
    assert_eq!(chip.bytes[..6], [b'T', b'e', 0x1E, 0xFF, 0, 2]);
    // The CRC of 00 02 31 32 33 34 35 00 00 00, from Python's binascii.crc_hqx.
    assert_eq!(chip.bytes[15..26], *b"\x02\xEB\x1712345\0\0\0");
}

#[test]
fn saving_the_same_again_writes_nothing() {
    let mut chip = Chip::blank().with(1, &[7; 100]);
    assert_eq!((chip.run(Job::Save(1), &[7; 100]), chip.writes), (Outcome::Written, vec![]));
}

#[test]
fn a_cut_with_any_torn_value_leaves_old_or_new() {
    let every_value: Vec<_> = (0..=255).collect();
    let mut chip = Chip::blank();
    for (job, data) in [
        (Job::Save(0), &[1, 2, 3][..]),
        (Job::Save(1), &[4; 20]),
        (Job::Save(1), &[5; 30]),
        (Job::Save(1), &[6; 5]),
        (Job::Erase(0), &[]),
        (Job::EraseAll, &[]),
    ] {
        chip = chip.assert_atomic(job, data, &every_value);
    }
    assert_eq!(chip.contents(), Chip::blank().contents());
}

#[test]
fn full_memory_takes_a_small_change_and_refuses_a_big_one() {
    let mut full = Chip::blank().with(0, &[1; 10]).with(1, &[2; 150]).with(2, &[3; 150]);
    let before = full.contents();
    assert_eq!(full.run(Job::Save(1), &[9; 150]), Outcome::NoRoom);
    assert_eq!(full.contents(), before);

    let edited = [&[2; 100][..], &[9, 9], &[2; 48]].concat();
    assert_eq!(full.clone().with(1, &edited).contents()[1], (Outcome::Loaded, edited));
    full.run(Job::Erase(1), &[]);
    assert_eq!(full.with(1, &[9; 150]).contents()[1], (Outcome::Loaded, vec![9; 150]));
}

#[test]
fn foreign_memory_is_left_alone_until_it_is_erased() {
    let mut newer = Chip::blank().with(1, &[1]);
    newer.bytes[2] = 0x2D;
    for mut chip in [Chip::new((0..SIZE).map(|n| (n * 37) as u8).collect()), newer] {
        for job in [Job::Load(1), Job::Save(1), Job::Erase(1)] {
            assert_eq!(chip.run(job, &[1]), Outcome::Foreign);
        }
        assert_eq!(chip.writes, []);
        let mut erased = chip.assert_atomic(Job::EraseAll, &[], &[0x00, 0x5A, 0xFF]);
        assert_eq!(erased.contents(), Chip::blank().contents());
    }
}

#[test]
fn any_flipped_bit_is_harmless_or_damages_one_record() {
    let mut chip = Chip::blank().with(0, &[1; 10]).with(1, &[2; 70]);
    let good = chip.contents();
    for bit in 0..SIZE * 8 {
        let mut flipped = chip.clone();
        flipped.bytes[bit / 8] ^= 1 << (bit % 8);
        let contents = flipped.contents();
        let changed: Vec<_> =
            contents.iter().zip(&good).filter(|(a, b)| a != b).map(|(a, _)| a).collect();
        assert!(changed.is_empty() || changed == [&(Outcome::Damaged, padded(&[]))], "bit {bit}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_run_of_saves_is_atomic_and_reads_back(
        saves in prop::collection::vec((1..3_u8, prop::collection::vec(0..3_u8, 0..=150)), 1..6),
        torn: u8,
    ) {
        let mut chip = Chip::blank();
        for (record, data) in saves {
            let mut expected = chip.contents();
            if chip.clone().run(Job::Save(record), &data) == Outcome::Written {
                expected[usize::from(record)] = (Outcome::Loaded, padded(&data));
            }
            chip = chip.assert_atomic(Job::Save(record), &data, &[torn]);
            prop_assert_eq!(chip.contents(), expected);
        }
    }
}
