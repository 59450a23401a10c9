//! An original Gizmo's memory is refused, or becomes one of ours with no damage in it, which can be
//! played and left.
#![no_main]

use gizmo_device::EepromSize::{self, Mega, Uno};
use gizmo_device::image::Image;
use gizmo_device::sim::{Cable, Simulator};
use gizmo_files::memory::{Version, export, import, import_dumps, listing};
use gizmo_fuzz::{Choices, Player};

const SLOT_BYTES: usize = 388;
const ARPEGGIO_BYTES: usize = 18;
/// The options that may not be 0: tempo, random range, divide, split channel, beats and bars.
const NOT_ZERO: [usize; 6] = [0, 53, 64, 70, 87, 88];
const LATER_NOT_ZERO: [usize; 6] = [0, 66, 36, 79, 96, 97];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let choices = &mut Choices(data);
    let (from, to) = choices.one_of([(Mega, Mega), (Mega, Uno), (Uno, Mega), (Uno, Uno)]);
    let is_later = from == Mega && choices.byte() < 128;
    let (mut bytes, starts) = plain_memory(from, is_later);
    let changes = choices.below(6);
    for _ in 0..changes {
        let (slot, kind) = (*choices.one_of(&starts[..2]), choices.one_of([21, 35, 36, 0xFF]));
        bytes[slot] = kind;
        let offset = if choices.byte() < 128 { 0 } else { choices.below(SLOT_BYTES) };
        let cells = bytes.iter_mut().skip(choices.one_of(&starts) + offset);
        cells.zip(choices.bytes(64)).for_each(|(cell, byte)| *cell = *byte);
    }
    let halves =
        Vec::from_iter(bytes[..SLOT_BYTES].iter().flat_map(|byte| [byte >> 4, byte & 0x0F]));
    let sum = halves.iter().fold(0_u8, |sum, &half| sum.wrapping_add(half)) % 128;
    let dump = [b"\xF0\x7DGIZMO\0\0", &halves[..], &[sum, 0xF7], choices.bytes(4)].concat();
    _ = import_dumps(&dump, &mut Image::blank(to), Version::Eleven, None, false);
    match import(&bytes, to) {
        Err(problem) => assert!(changes > 0, "{problem}"),
        Ok(imported) => {
            assert_eq!(imported.image.size(), to);
            _ = (listing(&imported.image), export(&imported.image, 0, Some(1), false));
            let gizmo = Simulator::boot(imported.image.into_bytes(), Cable::Instant, 0).unwrap();
            assert_eq!(gizmo.warnings(), []);
            let mut player = Player::new(gizmo);
            player.improvise(choices);
            player.leave();
        }
    }
});

/// A memory with nothing saved, and where its slots, its arpeggios and its options begin.
fn plain_memory(size: EepromSize, is_later: bool) -> (Vec<u8>, Vec<usize>) {
    let mut bytes = vec![0; size.bytes().into()];
    let mut starts: Vec<_> = (0..usize::from(size.slots())).map(|n| n * SLOT_BYTES).collect();
    starts.iter().for_each(|&slot| bytes[slot] = if is_later { 46 } else { 45 });
    let arpeggios = starts.len() * SLOT_BYTES;
    let options = arpeggios + 10 * ARPEGGIO_BYTES;
    for offset in if is_later { LATER_NOT_ZERO } else { NOT_ZERO } {
        if let Some(option) = bytes.get_mut(options + offset) {
            *option = 1;
        }
    }
    starts.extend([arpeggios, options]);
    (bytes, starts)
}
