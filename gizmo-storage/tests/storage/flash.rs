//! Records in NOR flash.

use gizmo_storage::{FlashError, FlashStore};
use gizmo_testing::flash::{Change, Flash, MAGIC, Records};
use proptest::prelude::*;

use crate::seeded;

fn with(records: &[(u8, &[u8])]) -> Flash<4, 128> {
    let mut flash = Flash::new(4, 0);
    records.iter().for_each(|(record, data)| flash.store().save(*record, data).unwrap());
    flash
}

#[test]
fn the_bytes_are_as_documented() {
    let flash = with(&[(7, b"123456789")]);
    // The checks are from Python's zlib.crc32.
    let signature = b"Tst1\0\0\0\0\xAA\x08\x42\xE4";
    let entry = b"\x07\0\x09\0\x26\x39\xF4\xCB\xCF\x72\xD1\x74123456789\xFF\xFF\xFF\xFF";
    assert_eq!(flash.bytes[..49], [&signature[..], signature, entry].concat());
}

#[test]
fn loading_and_saving_the_same_again_write_nothing() {
    let (mut blank, mut used) = (with(&[]), with(&[(1, b"one")]));
    (blank.power, used.power) = (0, 0);
    assert_eq!(blank.store().load(1, &mut []), Ok(None));
    assert_eq!((blank.store().erase(1), blank.store().erase_all()), (Ok(()), Ok(())));
    assert_eq!(used.store().save(1, b"one"), Ok(()));
}

#[test]
fn a_typical_save_costs_a_fraction_of_an_erase_and_every_sector_wears_alike() {
    // Gizmo's nine slots, on a chip like a Pico's.
    let mut flash = Flash::<1, 4096>::new(8, 0);
    let mut store = flash.store();
    (0..1000_u32).for_each(|save| store.save((save % 9) as u8, &[save as u8; 388]).unwrap());
    assert!(flash.erases.iter().sum::<u32>() < 1000 / 7, "{:?}", flash.erases);
    assert!(flash.erases.iter().all(|erases| erases.abs_diff(flash.erases[0]) <= 1));
}

#[test]
fn each_refusal_names_its_cause_and_changes_nothing() {
    let mut flash = with(&[(1, &[1; 100]), (2, &[2; 100])]);
    let before = flash.bytes.clone();
    assert_eq!(flash.store().save(3, &[3; 20]), Err(FlashError::NoRoom));
    assert_eq!(flash.store().save(1, &[0; 70_000]), Err(FlashError::NoRoom));
    assert_eq!(flash.store().load(1, &mut [0; 99]), Err(FlashError::ShortBuffer(100)));
    for (start, end) in [(0, 0), (0, 128), (0, 384), (4, 260), (256, 768), (256, 0), (0, u32::MAX)]
    {
        assert_eq!(
            FlashStore::open(&mut flash, start..end, MAGIC).err(),
            Some(FlashError::BadRange)
        );
    }
    assert_eq!(flash.bytes, before);
    // A full store can still change and erase.
    assert_eq!((flash.store().save(1, &[9; 100]), flash.store().erase(2)), (Ok(()), Ok(())));
    assert_eq!(flash.records(), Records::from([(1, vec![9; 100])]));
}

#[test]
fn a_store_keeps_to_its_range() {
    let mut flash = Flash::<4, 128>::new(4, 0);
    let mut store = FlashStore::open(&mut flash, 128..384, MAGIC).unwrap();
    (0..50).for_each(|save| store.save(0, &[save; 30]).unwrap());
    assert_eq!((flash.erases[0], flash.erases[3]), (0, 0));
    assert_eq!([&flash.bytes[..128], &flash.bytes[384..]], [[0xFF; 128]; 2]);
}

#[test]
fn foreign_flash_is_left_alone_until_it_is_erased() {
    let (mut program, mut newer) = (with(&[]), with(&[(1, b"one")]));
    program.bytes[300..400].fill(0x42);
    FlashStore::open(&mut newer, 0..512, *b"Tst2").unwrap().erase_all().unwrap();
    let mut smaller = with(&[]);
    FlashStore::open(&mut smaller, 0..256, MAGIC).unwrap().save(1, b"one").unwrap();
    for mut flash in [program, newer, smaller] {
        let (before, mut store) = (flash.bytes.clone(), flash.store());
        assert!(store.is_foreign());
        assert_eq!(store.save(1, b"x"), Err(FlashError::Foreign));
        assert_eq!(store.load(1, &mut []), Err(FlashError::Foreign));
        assert_eq!(store.flash_mut().bytes, before);
        store.erase_all().unwrap();
        assert_eq!(flash.records(), Records::new());
    }
}

#[test]
fn any_flipped_bit_costs_at_most_one_records_latest_version() {
    let flash = with(&[(0, b"old"), (1, b"other"), (0, b"new")]);
    for bit in 0..8 * flash.bytes.len() {
        let mut flipped = flash.clone();
        flipped.bytes[bit / 8] ^= 1 << (bit % 8);
        let (mut store, mut buffers) = (flipped.store(), ([0; 8], [0; 8]));
        let found = (store.load(0, &mut buffers.0), store.load(1, &mut buffers.1));
        assert!(
            matches!(
                found,
                (Ok(Some(b"new" | b"old")) | Err(FlashError::Damaged), Ok(Some(b"other")))
                    | (Ok(Some(b"new")), Ok(None) | Err(FlashError::Damaged))
            ),
            "bit {bit}: {found:?}"
        );
    }
}

#[test]
fn a_worn_cell_is_left_behind_or_reported() {
    let mut flash = with(&[(1, b"one")]);
    flash.stuck = Some((52, 0xFF));
    flash.store().save(2, b"two").unwrap();
    assert_eq!(flash.records(), Records::from([(1, b"one".into()), (2, b"two".into())]));

    flash.stuck = Some((36, 0xFF));
    assert_eq!(flash.store().save(2, &[2; 200]), Err(FlashError::NotKept));
    assert_eq!(flash.records(), Records::from([(1, b"one".into()), (2, b"two".into())]));
}

/// Cuts the power in every step of each change, and again early in the next try.
fn cut_everywhere<const WORD: usize, const SECTOR: usize>(
    mut flash: Flash<WORD, SECTOR>,
    changes: &[Change],
) {
    for change in changes {
        for power in 0.. {
            let mut cut = flash.clone();
            if !change.make(&mut cut.store(), power) {
                flash = cut;
                break;
            }
            let mut store = cut.store();
            change.make(&mut store, power % 3);
            assert!(!change.make(&mut store, u64::MAX));
        }
    }
}

fn any_change() -> impl Strategy<Value = Change> {
    let record = || prop_oneof![0..3_u8, Just(u8::MAX)];
    let data = prop::collection::vec(prop_oneof![Just(0xFF), any::<u8>()], 0..50);
    prop_oneof![
        8 => (record(), data).prop_map(|(record, data)| Change::Save(record, data)),
        2 => record().prop_map(Change::Erase),
        1 => Just(Change::EraseAll),
    ]
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_cut_in_any_write_or_erase_leaves_old_or_new(
        changes in prop::collection::vec(any_change(), 8..16),
        seed: u64,
    ) {
        cut_everywhere(Flash::<1, 64>::new(6, seed), &changes);
        cut_everywhere(Flash::<8, 256>::new(2, seed), &changes);
        cut_everywhere(Flash::<256, 1024>::new(6, seed), &changes);
    }
}

fn image_in(flash: &mut Flash<4, 128>) -> [u8; 40] {
    let mut image = [0x55; 40];
    flash.store().load_image(&mut image).unwrap();
    image
}

#[test]
fn an_image_starts_blank_and_a_cut_in_any_save_leaves_the_old_or_the_new() {
    let mut flash = with(&[]);
    for save in 1..8 {
        let old = image_in(&mut flash);
        assert_eq!(old, [if save == 1 { 0xFF } else { save - 1 }; 40]);
        flash = (0..)
            .find_map(|power| {
                let mut cut = flash.clone();
                cut.power = power;
                let is_saved = cut.store().save_image(&[save; 40]).is_ok();
                cut.power = flash.power;
                assert!([old, [save; 40]].contains(&image_in(&mut cut)), "{save}, {power}");
                is_saved.then_some(cut)
            })
            .unwrap();
    }
}

#[test]
fn an_image_outlasts_any_flipped_bit_and_foreign_flash_reads_as_zeros_until_it_is_saved_over() {
    let mut flash = with(&[]);
    flash.store().save_image(&[7; 40]).unwrap();
    for bit in 0..8 * flash.bytes.len() {
        let mut flipped = flash.clone();
        flipped.bytes[bit / 8] ^= 1 << (bit % 8);
        assert_eq!(image_in(&mut flipped), [7; 40], "bit {bit}");
    }

    flash.bytes.fill(0x42);
    let mut image = [1; 40];
    assert_eq!((flash.store().load_image(&mut image), image), (Err(FlashError::Foreign), [0; 40]));
    flash.store().save_image(&[8; 40]).unwrap();
    assert_eq!(image_in(&mut flash), [8; 40]);
}
