//! EEPROMs that don't keep what they are given, or hold something else.

use gizmo_storage::{Eeprom, Group, Job, Layout, Outcome, Store};
use proptest::prelude::*;

use crate::seeded;

const GROUPS: &[Group] = &[Group::new(2, 20)];
const LAYOUT: Layout = Layout::new(*b"Mx", 1, 100, GROUPS);

/// Writes can't change these bits of these addresses.
struct Stuck(Vec<u8>, std::ops::Range<usize>, u8);

impl Eeprom for Stuck {
    fn is_ready(&mut self) -> bool {
        true
    }

    fn read(&mut self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn start_write(&mut self, address: u16, byte: u8) {
        let stuck = if self.1.contains(&address.into()) { self.2 } else { 0 };
        self.0[usize::from(address)] = self.read(address) & stuck | byte & !stuck;
    }
}

fn run(layout: &Layout, chip: &mut (impl Eeprom + ?Sized), job: Job, data: &mut [u8]) -> Outcome {
    Store::open(layout, chip).run(job, chip, data)
}

fn with_records() -> Vec<u8> {
    let mut bytes = vec![0xFF; 100];
    for record in 0..2 {
        run(&LAYOUT, &mut bytes[..], Job::Save(record), &mut [0x55; 12]);
    }
    bytes
}

#[test]
fn a_protected_chip_is_reported() {
    for bytes in [vec![0xFF; 100], with_records()] {
        let mut chip = Stuck(bytes, 0..100, 0xFF);
        for job in [Job::Save(1), Job::EraseAll] {
            assert_eq!(run(&LAYOUT, &mut chip, job, &mut [1, 2]), Outcome::NotKept);
        }
    }
}

#[test]
fn so_is_one_that_is_too_short() {
    let chip = &mut [0xFF; 80][..];
    assert_eq!(run(&LAYOUT, chip, Job::Save(0), &mut [1, 2]), Outcome::Written);
    assert_eq!(run(&LAYOUT, chip, Job::Save(1), &mut [1, 2]), Outcome::NotKept);
    assert_eq!(run(&LAYOUT, chip, Job::Load(1), &mut []), Outcome::Empty);
}

#[test]
fn with_any_bit_stuck_written_means_written_and_the_other_record_is_safe() {
    let mut failures = 0;
    for bit in 0..800 {
        let mut chip = Stuck(with_records(), bit / 8..bit / 8 + 1, 1 << (bit % 8));
        let saved = run(&LAYOUT, &mut chip, Job::Save(1), &mut [0xAA; 12]);
        let [other, own] = [0, 1].map(|record| {
            let mut data = [0; 12];
            (run(&LAYOUT, &mut chip, Job::Load(record), &mut data), data[0])
        });
        assert_eq!(other, (Outcome::Loaded, 0x55));
        match (saved, own) {
            (Outcome::Written, (Outcome::Loaded, 0xAA)) => {}
            (Outcome::NotKept, (Outcome::Loaded, 0x55) | (Outcome::Damaged, 0)) => failures += 1,
            wrong => panic!("bit {bit}: {wrong:?}"),
        }
    }
    // Every bit of the data changes.
    assert!(failures >= 12 * 8);
}

#[test]
fn a_strict_layout_leaves_a_neighbouring_magic_alone() {
    const NEIGHBOUR: Layout = Layout::new(*b"My", 1, 100, GROUPS);
    let mut chip = with_records();
    assert!(!Store::open(&NEIGHBOUR, &mut chip[..]).is_foreign());
    assert_eq!(run(&NEIGHBOUR.strict(), &mut chip[..], Job::Save(0), &mut [1]), Outcome::Foreign);
    assert_eq!(chip, with_records());
    assert_eq!(run(&LAYOUT.strict(), &mut chip[..], Job::Load(0), &mut []), Outcome::Loaded);
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn no_memory_job_or_buffer_panics(
        mut bytes in prop::collection::vec(prop_oneof![Just(0x5A), Just(0xFF), any::<u8>()], 0..120),
        is_ours: bool,
        jobs in prop::collection::vec((0..4_usize, prop_oneof![0..3_u8, Just(255)], 0..600_usize), 1..5),
    ) {
        if is_ours {
            bytes.iter_mut().zip(b"Mx\x1E").for_each(|(byte, magic)| *byte = *magic);
        }
        for (kind, record, len) in jobs {
            let job = [Job::Load(record), Job::Save(record), Job::Erase(record), Job::EraseAll][kind];
            let outcome = run(&LAYOUT, &mut bytes[..], job, &mut vec![7; len]);
            prop_assert_eq!(outcome == Outcome::NoSuchRecord, record > 1 && job != Job::EraseAll);
        }
    }
}
