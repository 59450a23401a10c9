//! The tracks and chains of `gizmo memory export`.

use gizmo_apps::sequencer::{Field, Layout, Sequence, Step};
use gizmo_device::EepromSize;
use gizmo_device::image::{Image, Record};
use midi_wire::{Note, U7};

use crate::program::Folder;
use crate::smf_builder::meta;
use crate::smf_reader::Read;

/// The ticks in sixteen sixteenths.
const PASS: u32 = 4 * 960;

/// A sequence with a key on the first step of each of these tracks.
fn sequence(keys: &[(u8, u8)], repeats: u8, next: Option<u8>) -> Sequence {
    let mut sequence: Sequence = Sequence::new(Layout::Steps16);
    for &(track, key) in keys {
        sequence.set_step(track, 0, Step::note(Note::masked(key), U7::masked(100)));
    }
    sequence.set_repeats(repeats);
    sequence.set_next_slot(next);
    sequence
}

fn export(slots: &[Sequence], args: &str) -> (Read, String) {
    let mut image = Image::blank(EepromSize::Mega);
    for (slot, sequence) in (0..).zip(slots) {
        image.write(Record::Slot(slot), sequence.as_bytes()).unwrap();
    }
    let folder = Folder::with_input(image.as_bytes());
    let warnings = folder.run(&format!("memory export in --slot 0 -o out.mid {args}")).err;
    (Read::new(&folder.read("out.mid")), warnings)
}

#[test]
fn each_track_has_its_own_even_on_one_channel() {
    let mut three = sequence(&[(0, 60), (1, 60), (4, 36)], 0, None);
    three.set(4, Field::CHANNEL, 10);
    let (file, warnings) = export(&[three], "");
    assert_eq!((file.tracks.len(), &*warnings), (4, ""));
    for (track, name, channel, key) in [(1, 1, 1, 60), (2, 2, 1, 60), (3, 5, 10, 36)] {
        assert_eq!(file.tracks[track][0].1, meta(3, format!("Track {name}")));
        assert_eq!(
            [file.notes(track), file.endings(track)],
            [0, 240].map(|at| [(at, channel, key)])
        );
    }
}

#[test]
fn a_chain_is_followed_with_its_repeats() {
    let slots = [
        sequence(&[(0, 60)], 2, Some(2)),
        sequence(&[(0, 64)], 1, None),
        sequence(&[(0, 62), (3, 40)], 0, Some(1)),
    ];
    let (file, warnings) = export(&slots, "--chain");
    let keys = [(0, 60), (1, 60), (2, 62), (3, 64)].map(|(pass, key)| (pass * PASS, 1, key));
    assert_eq!((file.notes(1), file.notes(2)), (keys.into(), vec![(2 * PASS, 1, 40)]));
    assert!(file.tracks[0].contains(&(2 * PASS, meta(6, "Slot 2"))) && warnings.is_empty());
    assert!(file.tracks.iter().all(|track| track.last().unwrap().0 == 4 * PASS));
    // Only the sequence that repeats for ever needs to be told how often.
    assert_eq!(export(&slots, "--chain --passes 3").0.notes(1).len(), 2 + 3 + 1);

    let (file, warnings) = export(&slots, "");
    assert_eq!(file.notes(1), [(0, 1, 60)]);
    assert!(warnings.contains("slot 2; --chain"), "{warnings}");
}

#[test]
fn a_chain_ends_where_it_comes_round_or_finds_nothing() {
    for (next, why) in [(0, "has been played"), (1, "has been played"), (5, "is empty")] {
        let slots = [sequence(&[(0, 60)], 1, Some(1)), sequence(&[(0, 62)], 1, Some(next))];
        let (file, warnings) = export(&slots, "--chain");
        assert_eq!(file.notes(1), [(0, 1, 60), (PASS, 1, 62)]);
        assert!(warnings.contains(why), "{warnings}");
    }
}
