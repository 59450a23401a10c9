//! Any memory boots, damage is reported, saving one record changes no other, and whatever the
//! records hold can be played and left.
#![no_main]

use gizmo_device::EepromSize;
use gizmo_device::image::{Contents, Image};
use gizmo_device::sim::{Cable, Simulator, Warning};
use gizmo_fuzz::{Choices, Player};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let choices = &mut Choices(data);
    let image = any_image(choices);
    let before = contents(&image);

    let gizmo = Simulator::boot(image.as_bytes().into(), Cable::Instant, 0).unwrap();
    let damaged = before.iter().filter(|&held| *held == Contents::Damaged).count();
    if image.is_foreign() {
        assert_eq!((gizmo.warnings(), gizmo.eeprom()), (vec![Warning::Foreign], image.as_bytes()));
    } else {
        // So is a record that passes its check but begins as none can.
        assert!(gizmo.warnings().len() >= damaged);
    }

    let (mut saved, mut expected) = (image.clone(), before);
    let (index, record) = choices.one_of(image.records().enumerate());
    if saved.write(record, &[1, 2, 3]).is_ok() {
        expected[index] = Contents::Data(vec![1, 2, 3]);
    }
    assert_eq!(contents(&saved), expected);

    let mut player = Player::new(gizmo);
    player.improvise(choices);
    player.leave();
});

/// Records that pass their checks whatever they hold, and then a few bytes changed anywhere.
fn any_image(choices: &mut Choices) -> Image {
    let mut image = Image::blank(choices.one_of([EepromSize::Uno, EepromSize::Mega]));
    for _ in 0..choices.below(4) {
        // One that is too long for its place is refused.
        let _ = image.write(choices.one_of(image.records()), choices.bytes(388));
    }
    let mut bytes = image.into_bytes();
    for _ in 0..choices.below(4) {
        let start = choices.below(bytes.len());
        bytes[start..].iter_mut().zip(choices.bytes(16)).for_each(|(cell, byte)| *cell = *byte);
    }
    Image::from_bytes(bytes).unwrap()
}

fn contents(image: &Image) -> Vec<Contents> {
    image.records().map(|record| image.read(record)).collect()
}
