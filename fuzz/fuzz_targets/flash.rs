//! After any power cuts each record is old or new, and flash with any damage opens and takes a save.
#![no_main]

use gizmo_fuzz::Choices;
use gizmo_storage::FlashError;
use gizmo_testing::flash::{Change, Flash};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let choices = &mut Choices(data);
    match choices.below(3) {
        0 => exercise(Flash::<1, 128>::new(4, choices.byte().into()), choices),
        1 => exercise(Flash::<8, 256>::new(2, choices.byte().into()), choices),
        _ => exercise(Flash::<32, 512>::new(4, choices.byte().into()), choices),
    }
});

fn exercise<const WORD: usize, const SECTOR: usize>(
    mut flash: Flash<WORD, SECTOR>,
    choices: &mut Choices,
) {
    let damage = [(); 4].map(|()| (choices.below(flash.bytes.len()), choices.byte()));
    let mut store = flash.store();
    // Four cuts in a first save can leave only an erase to go on with, which a fifth can garble.
    Change::Save(0, vec![]).make(&mut store, u64::MAX);
    while let Some(choice) = choices.more() {
        let change = match choice % 16 {
            0 => Change::EraseAll,
            1..4 => Change::Erase(choices.byte() % 8),
            _ => Change::Save(choices.byte() % 8, choices.bytes(60).into()),
        };
        change.make(&mut store, if choice < 128 { choices.byte().into() } else { u64::MAX });
    }

    damage.into_iter().for_each(|(address, bits)| flash.bytes[address] &= bits);
    let mut store = flash.store();
    match store.save(0, b"new") {
        Ok(()) => assert_eq!(flash.store().load(0, &mut [0; 3]), Ok(Some(&b"new"[..]))),
        Err(error) => assert!(matches!(error, FlashError::Foreign | FlashError::NoRoom), "{error}"),
    }
}
