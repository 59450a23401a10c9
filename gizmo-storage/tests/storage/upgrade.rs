//! Giving the first record more room.

use gizmo_storage::{Eeprom, Group, Job, Layout, Outcome, Store};

const OLD: Layout = Layout::new(*b"Te", 1, 128, &[Group::new(1, 12), Group::new(2, 20)]);
const NEW: Layout = Layout::new(*b"Te", 2, 128, &[Group::new(1, 28), Group::new(2, 20)]);

/// It keeps a copy of itself from before each write, with that write's address.
struct Chip(Vec<u8>, Vec<(Vec<u8>, usize)>);

impl Eeprom for Chip {
    fn is_ready(&mut self) -> bool {
        true
    }

    fn read(&mut self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn start_write(&mut self, address: u16, byte: u8) {
        self.1.push((self.0.clone(), address.into()));
        self.0[usize::from(address)] = byte;
    }
}

impl Chip {
    fn run(&mut self, job: Job, buffer: &mut [u8]) -> Outcome {
        let mut store = Store::unopened(&OLD);
        store.reopen_either(&OLD, &NEW, self);
        while store.begin(job).is_err() {
            store.poll(self, &mut []);
        }
        std::iter::repeat_with(|| store.poll_upgrading(&NEW, self, buffer))
            .flatten()
            .next()
            .unwrap()
    }

    fn load(&mut self, record: u8) -> Vec<u8> {
        let mut data = vec![0; 28];
        assert_eq!(self.run(Job::Load(record), &mut data), Outcome::Loaded);
        data.retain(|&byte| byte != 0);
        data
    }
}

#[test]
fn only_a_larger_first_record_under_a_new_version_is_an_upgrade() {
    const TOO_SMALL: Layout = Layout::new(*b"Te", 2, 128, &[Group::new(1, 26), Group::new(2, 20)]);
    const MOVED: Layout = Layout::new(*b"Te", 2, 128, &[Group::new(1, 28), Group::new(2, 16)]);
    assert_eq!(
        [NEW, OLD, TOO_SMALL, MOVED].map(|layout| layout.upgrades(&OLD)),
        [true, false, false, false]
    );
}

#[test]
fn the_version_changes_only_when_it_must() {
    let mut chip = Chip(vec![0xFF; 128], Vec::new());
    assert_eq!((chip.run(Job::Save(0), &mut [1; 12]), chip.0[2]), (Outcome::Written, 0x1E));
    let mut blank = Chip(vec![0xFF; 128], Vec::new());
    assert_eq!((blank.run(Job::Save(0), &mut [1; 13]), blank.0[2]), (Outcome::Written, 0x2D));
}

#[test]
fn a_cut_at_any_byte_with_any_value_leaves_every_record_and_can_be_got_over() {
    let mut chip = Chip(vec![0xFF; 128], Vec::new());
    (0..3).for_each(|record| _ = chip.run(Job::Save(record), &mut [record + 1; 12]));
    chip.1.clear();
    assert_eq!(chip.run(Job::Save(0), &mut [9; 28]), Outcome::Written);
    for (bytes, address) in chip.1 {
        for torn in 0..=255 {
            let mut cut = Chip(bytes.clone(), Vec::new());
            cut.0[address] = torn;
            assert!([vec![1; 12], vec![9; 28]].contains(&cut.load(0)), "{torn:02X} at {address}");
            assert_eq!(cut.run(Job::Save(1), &mut [7; 12]), Outcome::Written);
            assert_eq!(cut.run(Job::Save(0), &mut [8; 28]), Outcome::Written);
            assert_eq!(
                [0, 1, 2].map(|record| cut.load(record)),
                [vec![8; 28], vec![7; 12], vec![3; 12]]
            );
        }
    }
}

#[test]
fn a_part_of_a_record_is_read_at_once_and_only_if_all_of_it_is_good() {
    let (mut chip, mut part) = (Chip(vec![0xFF; 128], Vec::new()), [0xAA; 4]);
    chip.run(Job::Save(2), &mut [1, 2, 3, 4]);
    let store = Store::open(&OLD, &mut chip);
    assert_eq!(
        (store.read_part(2, 2, &mut chip, &mut part), part),
        (Outcome::Loaded, [3, 4, 0, 0])
    );
    chip.0[128 - 20] ^= 1;
    assert_eq!((store.read_part(2, 2, &mut chip, &mut part), part), (Outcome::Damaged, [0; 4]));
}
